//! The stage that turns a path into a trajectory.

use std::time::Instant;

use pathlore_constraint::Line;
use pathlore_cspace::{Constrained, Context, Path, Random, Validity};
use pathlore_formats::{Rows, SampledTrajectory};
use pathlore_kinematics::{Group, Track, Twist, Vec3};
use pathlore_trajectory::{Limits, Samples, SpeedCap, Timing, TimingSettings, Trajectory};

use super::found::{Found, Piece};
use super::job::Job;
use super::layout::Layout;
use super::rates::limits;
use crate::error::Error;

/// A path that was worth improving gets this many times the usual effort.
const IMPROVED_EFFORT: f64 = 8.0;
/// The spacing of the checks along a line, in metres of the gauge. A curve's boxes shrink with it.
const STEP_ALONG_A_LINE: f64 = 2e-3;

/// What timing the job's path takes.
pub(super) struct Timer<'a> {
    job: Job<'a>,
    limits: Limits,
    step: f64,
    cap: Option<ToolSpeed>,
}

impl<'a> Timer<'a> {
    /// `None` if the job wants no trajectory.
    pub(super) fn new(job: Job<'a>, group: &Group) -> Result<Option<Self>, Error> {
        let Some(step) = job.options.timing.step else { return Ok(None) };
        let cap = job.options.timing.tool_speed.map(|most| {
            let (link, point) = job.problem.tool().map_err(Error::problem)?;
            let freedoms =
                group.space().components().flat_map(|(kind, at)| at..at + kind.dimension());
            Ok::<_, Error>(ToolSpeed {
                track: Track::new(group, link),
                point,
                most,
                freedoms: freedoms.collect(),
            })
        });
        Ok(Some(Self { job, limits: limits(job, group)?, step, cap: cap.transpose()? }))
    }

    /// Times the path of `found`, if it has one. If its rival turns out quicker, that takes its place.
    pub(super) fn time(
        &self,
        layout: &Layout,
        checker: &mut dyn Validity,
        found: &mut Found,
    ) -> Result<(), Error> {
        let (Ok(solution), began) = (&mut found.result, Instant::now()) else { return Ok(()) };
        let (space, path) = (layout.full.space(), &solution.path);
        let effort = if self.job.options.improving.is_wanted() { IMPROVED_EFFORT } else { 1.0 };
        let whole = [Piece { waypoints: 0..path.len(), line: None }];
        let pieces = if found.pieces.is_empty() { &whole[..] } else { &found.pieces };
        let mut time_piece = |Piece { waypoints, line }: &Piece| {
            let part = Path::through(space, waypoints.clone().map(|at| &path[at]));
            self.time_path(layout, checker, (&part, line.as_ref()), effort)
        };
        let first = time_piece(&pieces[0])?;
        let mut best = pieces[1..]
            .iter()
            .try_fold(first, |all, it| Ok::<_, Error>(all.then(time_piece(it)?)))?;
        if let Some(rival) = found.rival.take() {
            let other = self.time_path(layout, checker, (&rival, None), 1.0)?;
            if other.duration() < best.duration() {
                (best, solution.path) = (other, rival);
            }
        }
        solution.certified &= best.is_proven();
        let Samples { times, positions, velocities, accelerations, .. } = best
            .sample(self.step)
            .map_err(|cause| Error::option("trajectory", cause.to_string()))?;
        let mut sampled = SampledTrajectory::default();
        [sampled.positions, sampled.velocities, sampled.accelerations] =
            [positions, velocities, accelerations]
                .map(|values| Rows::new(values, space.coordinate_count()));
        sampled.times = times;
        (found.timed, found.notes.trajectory) = (Some((sampled, began.elapsed())), Some(best));
        Ok(())
    }

    fn time_path(
        &self,
        layout: &Layout,
        checker: &mut dyn Validity,
        (path, line): (&Path, Option<&Line>),
        effort: f64,
    ) -> Result<Trajectory, Error> {
        let (job, mut settings) = (self.job, TimingSettings::default());
        (settings.round, settings.effort) = (job.options.timing.rounds_corners, effort);
        let mut constraints = layout.constraints.clone();
        if let Some(line) = line {
            constraints = constraints.with(line.clone());
            (settings.effort, settings.step) = (0.0, Some(STEP_ALONG_A_LINE));
        }
        let mut constrained;
        let validity: &mut dyn Validity = if constraints.is_empty() {
            checker
        } else {
            constrained = Constrained::new(checker, constraints);
            &mut constrained
        };
        // Vast limits would make the steps of the checks vast too.
        let waypoints = Vec::from_iter(path.waypoints());
        let windows = layout.scales.windows(job.problem, &layout.usual, &waypoints, 0.0);
        let (space, mut random) =
            (windows.first().unwrap_or(&layout.usual).space(), Random::from_seed(job.options.seed));
        let mut context = Context::new(space, validity, &mut random);
        context.alarm = job.limits_past_search().alarm(job.began);
        let timing = Timing::new(&self.limits).with_settings(settings);
        let timing = self.cap.iter().fold(timing, |timing, cap| timing.with_speed_cap(cap));
        timing.time(&mut context, path).map_err(Error::problem)
    }
}

/// A cap on the speed of the tool's point.
struct ToolSpeed {
    track: Track,
    point: Vec3,
    most: f64,
    /// The place in a velocity of each degree of freedom.
    freedoms: Vec<usize>,
}

impl SpeedCap for ToolSpeed {
    fn load(&self, q: &[f64], velocity: &[f64]) -> f64 {
        let mut columns = vec![Twist::default(); self.freedoms.len()];
        let point = self.track.jacobian(q, &mut columns).transform_point(self.point);
        let parts =
            columns.iter().zip(&self.freedoms).map(|(column, &at)| column.at(point) * velocity[at]);
        parts.sum::<Vec3>().length() / self.most
    }
}
