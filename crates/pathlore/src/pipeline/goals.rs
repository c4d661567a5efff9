//! The stage that turns a problem's start and goals into a query of configurations.

use pathlore_cspace::Random;
use pathlore_planners::{EndFault, Failure, Query};

use super::found::Found;
use super::job::Job;
use super::pose_goals::configurations_for_poses;
use super::prepare::Prepared;
use crate::error::Error;

/// A query whose ends are within the hard limits, or why there is none.
///
/// The search tests the ends for contact.
pub(super) fn resolve(
    job: Job<'_>,
    prepared: &mut Prepared,
    random: &mut Random,
) -> Result<Result<Query, Box<Found>>, Error> {
    let (problem, tolerance) = (job.problem, job.options.planning.limit_tolerance);
    if !(0.0..f64::INFINITY).contains(&tolerance) {
        return Err(Error::Planner(format!(
            "the limit tolerance must be zero or more, not {tolerance}"
        )));
    } else if problem.pose_goals.iter().any(|goal| goal.link >= prepared.layout.full.link_count()) {
        return Err(Error::Planner("a pose goal names a link that the robot lacks".into()));
    }
    let refused = |failure: Failure| Ok(Err(Box::new(Found::failed(failure))));
    let space = prepared.layout.full.space();
    let start = prepared.layout.full.configuration(&problem.state);
    if let Err(fault) = space.validate(&start, tolerance) {
        return refused(Failure::InvalidStart(fault.into()));
    }
    let mut goals = problem.goals.clone();
    goals.retain(|goal| space.contains(goal, tolerance));
    if goals.is_empty() || !problem.pose_goals.is_empty() {
        // A fault of the start is reported before any of the goal.
        if !prepared.checker.is_valid(&start) {
            return refused(Failure::InvalidStart(EndFault::NotFree(
                prepared.checker.explain(&start),
            )));
        }
        let outside = problem.goals.first().and_then(|goal| space.validate(goal, tolerance).err());
        match configurations_for_poses(job, prepared, &start, random) {
            Ok(reached) => drop(goals.splice(..0, reached)),
            Err(unreached) if goals.is_empty() => return Ok(Err(unreached)),
            Err(_) => {}
        }
        if goals.is_empty() {
            return refused(
                outside.map_or(Failure::NoGoal, |fault| Failure::InvalidGoal(fault.into())),
            );
        }
    }
    Ok(Ok(Query::to_any(start, goals)))
}
