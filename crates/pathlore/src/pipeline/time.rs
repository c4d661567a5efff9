//! The stage that turns a path into a trajectory.

use std::time::Instant;

use pathlore_cspace::{Context, Path, Random, Validity};
use pathlore_formats::{Rows, SampledTrajectory};
use pathlore_trajectory::{Limits, Samples, Timing, TimingSettings, Trajectory};

use super::found::Found;
use super::job::Job;
use super::layout::Layout;
use crate::error::Error;

/// A path that was worth improving gets this many times the usual effort.
const IMPROVED_EFFORT: f64 = 8.0;

/// Times the path of `found`, if it has one. If a rival of it turns out quicker, that takes its place.
pub(super) fn time(
    job: Job<'_>,
    (layout, checker): (&Layout, &mut dyn Validity),
    (limits, step): (&Limits, f64),
    found: &mut Found,
) -> Result<(), Error> {
    let (Ok(solution), began) = (&mut found.result, Instant::now()) else { return Ok(()) };
    let effort = if job.options.improving.is_wanted() { IMPROVED_EFFORT } else { 1.0 };
    let mut best = time_path(job, (layout, checker), limits, (&solution.path, effort))?;
    if let Some(rival) = found.rival.take() {
        let other = time_path(job, (layout, checker), limits, (&rival, 1.0))?;
        if other.duration() < best.duration() {
            (best, solution.path) = (other, rival);
        }
    }
    solution.certified &= best.is_proven();
    let Samples { times, positions, velocities, accelerations, .. } =
        best.sample(step).map_err(|cause| Error::option("trajectory", cause.to_string()))?;
    let (mut sampled, width) =
        (SampledTrajectory::default(), layout.full.space().coordinate_count());
    [sampled.positions, sampled.velocities, sampled.accelerations] =
        [positions, velocities, accelerations].map(|values| Rows::new(values, width));
    sampled.times = times;
    (found.timed, found.notes.trajectory) = (Some((sampled, began.elapsed())), Some(best));
    Ok(())
}

fn time_path(
    job: Job<'_>,
    (layout, checker): (&Layout, &mut dyn Validity),
    limits: &Limits,
    (path, effort): (&Path, f64),
) -> Result<Trajectory, Error> {
    // Vast limits would make the steps of the checks vast too.
    let waypoints = Vec::from_iter(path.waypoints());
    let windows = layout.scales.windows(job.problem, &layout.usual, &waypoints, 0.0);
    let (space, mut random) =
        (windows.first().unwrap_or(&layout.usual).space(), Random::from_seed(job.options.seed));
    let mut context = Context::new(space, checker, &mut random);
    context.alarm = job.limits_past_search().alarm(job.began);
    let mut settings = TimingSettings::default();
    (settings.round, settings.effort) = (job.options.timing.rounds_corners, effort);
    Timing::new(limits).with_settings(settings).time(&mut context, path).map_err(Error::problem)
}
