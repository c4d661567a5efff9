//! The stage that turns a problem's start and goals into a query of configurations.

use pathlore_collision::Checker;
use pathlore_contact::ContactError;
use pathlore_cspace::Metric;
use pathlore_planners::{EndFault, Failure, Query};
use pathlore_problem::JointRange;

use super::contacts::{Lifter, may_rest, refusal};
use super::found::Found;
use super::job::Job;
use super::layout::Layout;
use super::prepare::Prepared;
use super::seeker::{MOST_TRIES, Seeker};
use super::target::Target;
use crate::error::Error;

/// A query whose ends are within the hard limits. The search tests them for contact.
pub(super) struct Ends<'a> {
    pub(super) query: Query,
    /// Finds more goals, if there are poses or regions.
    pub(super) seeker: Option<Seeker<'a>>,
}

/// The ends of the job's query, or why it has none.
pub(super) fn resolve<'a>(
    job: Job<'a>,
    layout: &'a Layout,
    checker: &mut dyn Checker,
    lifter: &'a Lifter<'a>,
) -> Result<Result<Ends<'a>, Box<Found>>, Error> {
    let (problem, tolerance) = (job.problem, job.options.planning.limit_tolerance);
    if !(0.0..f64::INFINITY).contains(&tolerance) {
        return Err(Error::Planner(format!(
            "the limit tolerance must be zero or more, not {tolerance}"
        )));
    }
    let refused = |failure: Failure| Ok(Err(Box::new(Found::failed(failure))));
    let (space, mut start) = (layout.full.space(), layout.full.configuration(&problem.state));
    if let Err(fault) = space.validate(&start, tolerance) {
        return refused(Failure::InvalidStart(fault.into()));
    }
    if let Some(cause) = layout.constraints.explain(&start) {
        return Ok(Err(refused_for(End::Start, cause)));
    }
    let mut goals = problem.goals.clone();
    goals.retain(|goal| space.contains(goal, tolerance) && layout.constraints.holds(goal));
    let is_plain = problem.pose_goals.is_empty()
        && problem.combined_goals.is_empty()
        && problem.goal_regions.is_empty();
    if is_plain && !goals.is_empty() && !may_rest(job) {
        return Ok(Ok(Ends { query: Query::to_any(start, goals), seeker: None }));
    }
    // A fault of the start is reported before any of the goal.
    if !checker.is_valid(&start) {
        match lifter.lift(&start) {
            Ok(free) => start = free,
            Err(error) => return Ok(Err(in_contact(job, checker, End::Start, &start, error))),
        }
    }
    let (mut reached, mut free, mut first_error) = (Vec::new(), Vec::new(), None);
    for goal in goals {
        match if checker.is_valid(&goal) { Ok(goal.clone()) } else { lifter.lift(&goal) } {
            Ok(lifted) => {
                free.push(lifted);
                reached.push(goal);
            }
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    let (mut goals, (targets, out_of_limits)) = (free, targets(job, layout, &start, &reached)?);
    let mut seeker =
        (!targets.is_empty()).then(|| Seeker::new((job, layout, lifter), &start, targets));
    if let Some(seeker) = &mut seeker {
        goals.splice(..0, seeker.first(checker, !goals.is_empty()));
    }
    if !goals.is_empty() {
        return Ok(Ok(Ends { query: Query::to_any(start, goals), seeker }));
    }
    match (seeker, out_of_limits, problem.goals.first()) {
        (Some(seeker), ..) => Ok(Err(Box::new(unreached(job, &seeker.targets[0], checker)))),
        (None, _, Some(goal)) => match space.validate(goal, tolerance) {
            Ok(()) => Ok(Err(match layout.constraints.explain(goal) {
                Some(cause) => refused_for(End::Goal, cause),
                None => in_contact(job, checker, End::Goal, goal, first_error.flatten()),
            })),
            Err(outside) => refused(Failure::InvalidGoal(outside.into())),
        },
        (None, Some(cause), None) => refused(Failure::InvalidGoal(EndFault::NotFree(Some(cause)))),
        (None, None, None) => refused(Failure::NoGoal),
    }
}

/// The best of the first free configurations that meet the job's poses. The start need not be free.
pub(crate) fn first_goal(
    job: Job<'_>,
    Prepared { checker, layout, .. }: &mut Prepared,
) -> Result<Option<Vec<f64>>, Error> {
    let (start, lifter) = (layout.full.configuration(&job.problem.state), Lifter::new(job, layout));
    let (targets, _) = targets(job, layout, &start, &[])?;
    if targets.is_empty() {
        return Ok(None);
    }
    let goals = Seeker::new((job, layout, &lifter), &start, targets).first(&mut **checker, false);
    let nearness = |goal: &Vec<f64>| layout.full.space().distance(&start, goal);
    // A goal in contact has been lifted out of it, and so is no longer at its pose.
    let is_met = |q: &Vec<f64>| {
        job.problem.pose_goals.iter().any(|it| it.is_met(&layout.full.link_poses(q)[it.link]))
    };
    Ok(goals.into_iter().filter(is_met).min_by(|a, b| nearness(a).total_cmp(&nearness(b))))
}

#[derive(Clone, Copy)]
enum End {
    Start,
    Goal,
}

impl End {
    fn failure(self, cause: Option<String>) -> (Failure, &'static str) {
        match self {
            Self::Start => (Failure::InvalidStart(EndFault::NotFree(cause)), "start"),
            Self::Goal => (Failure::InvalidGoal(EndFault::NotFree(cause)), "goal"),
        }
    }
}

fn refused_for(end: End, cause: String) -> Box<Found> {
    let (failure, end) = end.failure(Some(cause.clone()));
    Box::new(Found { reason: Some(format!("at the {end}, {cause}")), ..Found::failed(failure) })
}

fn in_contact(
    job: Job<'_>,
    checker: &mut dyn Checker,
    end: End,
    q: &[f64],
    error: Option<ContactError>,
) -> Box<Found> {
    if error == Some(ContactError::Interrupted) {
        return Box::new(Found::failed(job.interruption().unwrap_or(Failure::TimeLimit)));
    }
    let (failure, end) = end.failure(checker.explain(q));
    let reason =
        refusal(job, checker, q, error.as_ref()).map(|cause| format!("at the {end}, {cause}"));
    Box::new(Found { reason, ..Found::failed(failure) })
}

/// The problem's poses and combined goals, and its regions around goals that are not among `free`.
/// With them comes the cause, if one had to be left out for a range past a joint's limits.
fn targets(
    job: Job<'_>,
    layout: &Layout,
    start: &[f64],
    free: &[Vec<f64>],
) -> Result<(Vec<Target>, Option<String>), Error> {
    let problem = job.problem;
    let poses = problem.pose_goals.chunks(1).map(|pose| (pose, &[] as &[JointRange]));
    let combined = problem.combined_goals.iter().map(|goal| (&goal.poses[..], &goal.joints[..]));
    let regions = problem.goal_regions.iter().filter(|region| {
        let is_around = |goal: &Vec<f64>| region.is_around(goal);
        problem.goals.iter().any(is_around) && !free.iter().any(is_around)
    });
    let (mut targets, mut cause) = (Vec::new(), None);
    for (poses, ranges) in
        poses.chain(combined).chain(regions.map(|region| (&[][..], &region.ranges[..])))
    {
        match Target::new((problem, layout), start, poses, ranges)? {
            Ok(target) => targets.push(target),
            Err(words) => cause = cause.or(Some(words)),
        }
    }
    Ok((targets, cause))
}

fn unreached(job: Job<'_>, target: &Target, checker: &mut dyn Checker) -> Found {
    let (reason, nearest) = target.excuse(job, checker);
    let (failure, reason) = match job.interruption().filter(|_| target.tries < MOST_TRIES) {
        Some(Failure::TimeLimit) => {
            (Failure::TimeLimit, format!("the time ran out; so far {reason}"))
        }
        Some(other) => (other.clone(), format!("{other}; so far {reason}")),
        None => (Failure::InvalidGoal(EndFault::NotFree(Some(reason.clone()))), reason),
    };
    let mut found = Found { reason: Some(reason), ..Found::failed(failure) };
    found.notes.nearest = Some(nearest);
    found
}
