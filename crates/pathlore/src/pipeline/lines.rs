//! Motions of which some parts are straight moves of the tool.

use std::sync::Arc;
use std::time::Instant;

use pathlore_constraint::{Halt, Line};
use pathlore_cspace::{Context, Metric, Path, Random, Space};
use pathlore_formats::Problem;
use pathlore_kinematics::{Group, InverseKinematics, PoseGoal, Quat, Region, Vec3};
use pathlore_planners::{EndFault, Failure, GoalSource, Solution};
use pathlore_problem::Manner;

use super::contacts::Lifter;
use super::found::{Found, Piece};
use super::goals;
use super::job::Job;
use super::prepare::{Cache, Prepared};
use super::tracing::{Traced, Tracer};
use crate::error::Error;
use crate::settings::Improvement;

/// How often a line is tried anew with the spare joints, and how often if other goals can be tried.
const TRIES: usize = 300;
const TRIES_FOR_ONE_OF_MANY: usize = 8;
/// The goals that an approach is sought for, and how many with one are enough.
const MOST_GOALS: usize = 64;
const ENOUGH_GOALS: usize = 4;
/// The rounds of inverse kinematics for those goals, and the work of each in checks.
const GOAL_ROUNDS: usize = 12;
const CHECKS_PER_ROUND: u64 = 6000;
/// A goal's tolerance above this, in metres or radians, is room to be used.
const WIDE: f64 = 0.01;

/// Plans for a problem without lines.
pub(super) type Free<'a> = &'a mut dyn FnMut(Job<'_>, &mut Cache) -> Result<Found, Error>;
type Made<T> = Result<Result<T, Box<Found>>, Error>;

/// The retreat, then a free or a straight motion, then the approach.
pub(super) fn solve(job: Job<'_>, cache: &mut Cache, free: Free<'_>) -> Result<Found, Error> {
    let (began, manner) = (Instant::now(), &job.problem.manner);
    let group = cache.prepare(job.problem, job.options)?.layout.full.clone();
    let mut rest = job.problem.clone();
    rest.pin_constraints(&group).map_err(Error::problem)?;
    rest.manner = Manner::default();
    let base = rest.clone();
    let tool = job.problem.tool().map_err(Error::problem)?;
    let mut lines =
        Lines { tracer: Tracer::new(Job { problem: &base, ..job }), cache, group, tool, manner };
    let mut found = lines.solve(&mut rest, free)?.unwrap_or_else(|found| *found);
    let timings = &mut found.effort.get_or_insert_default().timings;
    timings.plan = began.elapsed().saturating_sub(timings.simplify + timings.certify);
    Ok(found)
}

struct Lines<'a> {
    tracer: Tracer<'a>,
    cache: &'a mut Cache,
    group: Group,
    tool: (usize, Vec3),
    manner: &'a Manner,
}

impl Lines<'_> {
    fn solve(&mut self, rest: &mut Problem, free: Free<'_>) -> Made<Found> {
        let (job, start) = (self.tracer.job, self.group.configuration(&rest.state));
        if let Some(refusal) = self.tracer.refusal_of_start(self.cache, &start)? {
            return Ok(Err(refusal));
        }
        let mut before = Vec::new();
        if let Some(shift) = self.manner.retreat {
            match self.shifted(&start, shift, TRIES)? {
                Ok(traced) => before.push(traced),
                Err(halt) => {
                    return Ok(Err(self.halted(Failure::InvalidStart, "the retreat", halt)));
                }
            }
        }
        let here = before.last().map_or(start, Traced::end);
        if self.manner.straight || !self.manner.via.is_empty() {
            return Ok(self
                .straight(here, &mut before)?
                .map(|()| joined(self.group.space(), &before, None, &[])));
        }
        rest.set_start(&here).map_err(Error::problem)?;
        let mut approaches = Vec::new();
        if let Some(shift) = self.manner.approach {
            match self.approaches(Job { problem: rest, ..job }, shift)? {
                Ok(all) => approaches = all,
                Err(found) => return Ok(Err(found)),
            }
            rest.clear_goals();
            rest.goals = approaches.iter().map(|it| it.path[0].to_vec()).collect();
        }
        let (space, mut options) = (self.group.space().clone(), job.options.clone());
        let around = move |found: Found| joined(&space, &before, Some(found), &approaches);
        // A listener is to hear of whole paths.
        if let Some(listener) = options.improving.listener.take() {
            let (around, space) = (around.clone(), self.group.space().clone());
            options.improving.listener = Some(Arc::new(move |part: &Improvement| {
                let found = Found::solved(Solution::new(Path::through(&space, &part.path), true));
                let Ok(whole) = around(found).result else { return };
                listener(&Improvement {
                    path: whole.path.waypoints().map(<[f64]>::to_vec).collect(),
                    ..part.clone()
                });
            }));
        }
        Ok(Ok(around(free(Job { problem: rest, options: &options, ..job }, self.cache)?)))
    }

    /// Adds the lines from `here` by way of the manner's places to the pose goal.
    fn straight(&mut self, mut here: Vec<f64>, lines: &mut Vec<Traced>) -> Made<()> {
        let problem = self.tracer.job.problem;
        let ([goal], true) = (
            &problem.pose_goals[..],
            problem.goals.is_empty() && problem.combined_goals.is_empty(),
        ) else {
            return Err(Error::problem("a straight motion needs one pose as its only goal"));
        };
        self.tool = (goal.link, goal.point);
        let (position, orientation) = self.aim_within(goal, &here)?;
        let approach = self.manner.approach.map(|shift| (position - shift, orientation));
        let places = Vec::from_iter(
            self.manner.via.iter().copied().chain(approach).chain([(position, orientation)]),
        );
        for (number, &(position, orientation)) in (1..).zip(&places) {
            match self.line_to(&here, (position, orientation), orientation.is_none(), TRIES)? {
                Ok(traced) => here = lines.push_mut(traced).end(),
                Err(halt) => {
                    let what = if places.len() > 1 {
                        format!("line {number} of {}", places.len())
                    } else {
                        "the line".into()
                    };
                    return Ok(Err(self.halted(Failure::InvalidGoal, &what, halt)));
                }
            }
        }
        Ok(Ok(()))
    }

    /// The middle of `goal`; or where its tolerances are wide, what the robot reaches from `q`.
    fn aim_within(&self, goal: &PoseGoal, q: &[f64]) -> Result<(Vec3, Option<Quat>), Error> {
        if goal.link >= self.group.link_count() {
            return Err(Error::problem("a pose goal names a link that the robot lacks"));
        }
        let mut reached = q.to_vec();
        let is_reached =
            InverseKinematics::new(&self.group, goal.link).reach_pose(goal, &mut reached);
        let near = Some(self.group.link_poses(&reached)[goal.link]).filter(|_| is_reached);
        let (center, room) = match goal.region {
            Some(Region::Ball { center, radius }) => (center, radius),
            Some(Region::Box { pose, half_extents }) => {
                (pose.translation, half_extents.max_element())
            }
            _ => (self.group.link_poses(q)[goal.link].transform_point(goal.point), 0.0),
        };
        let position =
            near.filter(|_| room > WIDE).map_or(center, |pose| pose.transform_point(goal.point));
        let turned =
            near.filter(|_| goal.angle_tolerances.max_element() > WIDE).map(|pose| pose.rotation);
        Ok((position, goal.orientation.map(|middle| turned.unwrap_or(middle))))
    }

    /// For some of the job's goals, the line by which `shift` leads to it.
    fn approaches(&mut self, job: Job<'_>, shift: Vec3) -> Made<Vec<Traced>> {
        // The lines need the cache meanwhile.
        let mut own = Cache::default();
        let Prepared { checker, layout, .. } = own.prepare(job.problem, job.options)?;
        let (checker, layout) = (&mut **checker, &*layout);
        let lifter = Lifter::new(job, layout);
        let mut ends = match goals::resolve(job, layout, checker, &lifter)? {
            Ok(ends) => ends,
            Err(found) => return Ok(Err(found)),
        };
        let tries = if ends.seeker.is_some() { TRIES_FOR_ONE_OF_MANY } else { TRIES };
        let (mut lines, mut furthest, mut tried) = (Vec::new(), None::<Halt>, 0);
        for _ in 0..GOAL_ROUNDS {
            while let Some(goal) = ends
                .query
                .goals
                .get(tried)
                .filter(|_| lines.len() < ENOUGH_GOALS && tried < MOST_GOALS)
            {
                tried += 1;
                match self.shifted(&lifter.resting_end(goal), -shift, tries)? {
                    Ok(traced) => lines.push(traced.reversed(self.group.space())),
                    Err(halt) => {
                        furthest = Some(
                            furthest.take().filter(|it| it.share >= halt.share).unwrap_or(halt),
                        )
                    }
                }
            }
            let Some(seeker) =
                ends.seeker.as_mut().filter(|_| lines.is_empty() && job.interruption().is_none())
            else {
                break;
            };
            let mut random = Random::from_seed(job.options.seed);
            let mut context = Context::new(layout.full.space(), &mut *checker, &mut random);
            seeker.more(&mut context, CHECKS_PER_ROUND, &mut ends.query.goals);
        }
        Ok(match furthest.filter(|_| lines.is_empty()) {
            Some(halt) => Err(self.halted(
                Failure::InvalidGoal,
                "the approach, going back from the goal,",
                halt,
            )),
            None => Ok(lines),
        })
    }

    /// The line by which the tool moves from `q` by `shift`.
    fn shifted(
        &mut self,
        q: &[f64],
        shift: Vec3,
        tries: usize,
    ) -> Result<Result<Traced, Halt>, Error> {
        let position = self.group.link_poses(q)[self.tool.0].transform_point(self.tool.1) + shift;
        let problem = self.tracer.job.problem;
        let is_turn_free = problem.all_poses().next().is_some()
            && problem.all_poses().all(|it| it.orientation.is_none());
        self.line_to(q, (position, None), is_turn_free, tries)
    }

    /// Without an orientation the tool keeps its own, unless that fails and it `may_turn`.
    fn line_to(
        &mut self,
        q: &[f64],
        (position, orientation): (Vec3, Option<Quat>),
        may_turn: bool,
        tries: usize,
    ) -> Result<Result<Traced, Halt>, Error> {
        let kept = orientation.unwrap_or(self.group.link_poses(q)[self.tool.0].rotation);
        let mut trace = |orientation| {
            let line = Line::new(&self.group, self.tool, q, position, orientation)
                .map_err(Error::problem)?;
            self.tracer.trace(self.cache, line, q, tries)
        };
        match trace(Some(kept))? {
            Err(_) if may_turn => trace(None),
            other => Ok(other),
        }
    }

    fn halted(&self, failure: fn(EndFault) -> Failure, what: &str, halt: Halt) -> Box<Found> {
        let Halt { share, configuration, cause, .. } = halt;
        let reason = format!(
            "{what} can be followed for only {:.1}% of its way; there {cause}",
            100.0 * share
        );
        let failure = self
            .tracer
            .job
            .interruption()
            .unwrap_or_else(|| failure(EndFault::NotFree(Some(reason.clone()))));
        let mut found = Found { reason: Some(reason), ..Found::failed(failure) };
        found.notes.nearest = Some(configuration);
        Box::new(found)
    }
}

/// The lines `before`, then the free motion if there is one, then the one of `approaches` that it leads to.
fn joined(space: &Space, before: &[Traced], free: Option<Found>, approaches: &[Traced]) -> Found {
    let is_free = free.is_some();
    let mut found = free.unwrap_or_else(|| Found::solved(Solution::new(Path::new(space), true)));
    let Ok(Solution { path, .. }) = &mut found.result else { return found };
    let gap = |it: &&Traced| space.distance(&it.path[0], &path[path.len() - 1]);
    let approach = approaches.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
    let of_line = |it: &Traced| (it.path.clone(), Some(it.line.clone()));
    let parts = before
        .iter()
        .map(of_line)
        .chain(is_free.then(|| (path.clone(), None)))
        .chain(approach.map(of_line));
    let mut whole = Path::new(space);
    for (part, line) in parts {
        let first = whole.len().saturating_sub(1);
        part.waypoints().skip(usize::from(!whole.is_empty())).for_each(|q| whole.push(q));
        whole = whole.unwrapped(space);
        found.pieces.push(Piece { waypoints: first..whole.len(), line });
    }
    (*path, found.rival) = (whole, None);
    for pair in before.iter().chain(approach).flat_map(|it| &it.contacts) {
        if !found.notes.contacts.contains(pair) {
            found.notes.contacts.push(pair.clone());
        }
    }
    found
}
