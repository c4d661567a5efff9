//! The last stage: from what was found to the result line.

use std::time::Duration;

use pathlore_cspace::ConfigurationError;
use pathlore_formats::{ResultLine, Status};
use pathlore_planners::{EndFault, Failure};
use pathlore_trajectory::Trajectory;

use super::found::{Found, Notes};
use super::job::Job;
use super::layout::Layout;
use crate::error::Error;

/// The answer to one query.
pub(crate) struct Report {
    pub(crate) line: ResultLine,
    pub(crate) notes: Notes,
}

/// `layout` is missing if the job was stopped before it had one.
pub(super) fn report(
    name: &str,
    job: Job<'_>,
    layout: Option<&Layout>,
    found: Found,
) -> Result<Report, Error> {
    let total = job.began.elapsed();
    let Found { result, reason, effort, mut notes, timed, .. } = found;
    let mut line = ResultLine::new(name, Status::Solved);
    line.contacts.clone_from(&notes.contacts);
    match result {
        Ok(solution) => {
            line.certified = solution.certified;
            line.path = solution.path.waypoints().map(<[f64]>::to_vec).collect();
            line.length = layout.map(|layout| solution.path.length(layout.full.space()));
        }
        Err(failure) => {
            let (status, words) = explain(&failure, layout)?;
            (line.status, line.reason, notes.failure) =
                (status, reason.or(Some(words)), Some(failure));
        }
    }
    if let Some(layout) = layout {
        line.joint_names = layout.full.coordinate_names().to_vec();
        let tolerance = job.options.planning.limit_tolerance;
        notes.warnings.extend(layout.end_warnings(&line.path, tolerance));
    }
    let is_bad_end = notes.nearest.is_none() && layout.is_some();
    if let Some(effort) = effort.or(is_bad_end.then(Default::default)) {
        line.nodes = Some(effort.nodes as u64);
        (line.samples, line.checks) = (Some(effort.work.samples), Some(effort.work.checks));
    }
    let (timings, micros) =
        (effort.unwrap_or_default().timings, |time: Duration| time.as_nanos() as f64 / 1e3);
    let (trajectory, timing) = timed.unzip();
    let timing = timing.unwrap_or_default();
    (line.trajectory, line.micros.timing) = (trajectory, micros(timing));
    line.duration = notes.trajectory.as_ref().map(Trajectory::duration);
    line.micros.setup =
        micros(total.saturating_sub(timings.plan + timings.simplify + timings.certify + timing));
    line.micros.plan = micros(timings.plan);
    line.micros.simplify = micros(timings.simplify);
    line.micros.certify = micros(timings.certify);
    Ok(Report { line, notes })
}

fn explain(failure: &Failure, layout: Option<&Layout>) -> Result<(Status, String), Error> {
    let at = |end: &str, fault: &EndFault| match (fault, layout) {
        (EndFault::Outside(error), Some(layout)) => {
            let is_past = matches!(error, ConfigurationError::PastLimit { .. });
            let mend =
                if is_past { "; if that is rounding, raise `--limit-tolerance`" } else { "" };
            format!("at the {end}, {}{mend}", layout.describe(error))
        }
        _ => format!("at the {end}, {fault}"),
    };
    match failure {
        Failure::InvalidStart(fault) => Ok((Status::InvalidStart, at("start", fault))),
        Failure::InvalidGoal(fault) => Ok((Status::InvalidGoal, at("goal", fault))),
        Failure::TimeLimit => {
            Ok((Status::Timeout, format!("{failure}; `--time-limit` gives more")))
        }
        Failure::WorkLimit => Ok((
            Status::Timeout,
            format!("{failure}; `--max-iterations` and `--max-checks` give more"),
        )),
        Failure::Cancelled => Ok((Status::Timeout, failure.to_string())),
        _ => Err(Error::Planner(failure.to_string())),
    }
}
