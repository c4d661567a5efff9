//! The stage that tells what touches at the ends of a path, or why an end is refused.

use pathlore_collision::Checker;
use pathlore_planners::{EndFault, Failure};

use super::contacts::{Lifter, enclosure_warning, fixed_contacts, refusal};
use super::found::Found;
use super::job::Job;
use super::layout::Layout;

pub(super) fn finish(
    job: Job<'_>,
    layout: &Layout,
    checker: &mut dyn Checker,
    lifter: &Lifter<'_>,
    found: &mut Found,
) {
    let Found { result, reason, notes, .. } = found;
    let (space, start) = (layout.full.space(), layout.full.configuration(&job.problem.state));
    let tolerance = job.options.planning.limit_tolerance;
    let mut goal =
        job.problem.goals.first().map(Vec::as_slice).filter(|q| space.contains(q, tolerance));
    let (fixed, warning) = fixed_contacts(checker);
    notes.contacts = fixed;
    notes.warnings.extend(warning);
    match result {
        Ok(solution) => {
            for pair in lifter.extend(&mut solution.path, &start) {
                if !notes.contacts.contains(&pair) {
                    notes.contacts.push(pair);
                }
            }
            goal = solution.path.waypoints().next_back();
        }
        Err(Failure::InvalidStart(EndFault::NotFree(_))) if reason.is_none() => {
            *reason =
                refusal(job, checker, &start, None).map(|cause| format!("at the start, {cause}"));
        }
        Err(Failure::InvalidGoal(EndFault::NotFree(_))) if reason.is_none() => {
            let cause = goal.and_then(|goal| refusal(job, checker, goal, None));
            *reason = cause.map(|cause| format!("at the goal, {cause}"));
        }
        Err(_) => {}
    }
    for (end, q) in [("start", Some(&start[..])), ("goal", goal)] {
        notes.warnings.extend(q.and_then(|q| enclosure_warning(checker, end, q)));
    }
}
