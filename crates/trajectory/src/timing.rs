//! The way from a path to a trajectory.

use pathlore_cspace::{Context, Path};

use crate::chart::{Chart, Vector};
use crate::corners::Course;
use crate::error::TimingError;
use crate::judge::Judge;
use crate::limits::Limits;
use crate::ramp::{Ramp, total_duration};
use crate::route::{Waypoint, route_along};
use crate::shortcuts::take_shortcuts;
use crate::speed_cap::SpeedCap;
use crate::straighten::straighten;
use crate::trajectory::Trajectory;

/// The changes to the route, and the shortcuts, that are tried for each corner at an effort of one.
const TRIES_PER_CORNER: [f64; 2] = [16.0, 12.0];
/// The default step, as a share of the gauge's diameter.
const STEP_PER_DIAMETER: f64 = 0.005;

/// How far a trajectory may leave its path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimingSettings {
    /// Whether it may leave the path at all. If not, it stops at every waypoint. Default true.
    pub round: bool,
    /// How hard it looks for quicker ways than the path's. At zero it only rounds corners. Default 1.
    pub effort: f64,
    /// The spacing, in the context's gauge, of the checks that come before a proof. By default it is
    /// a 200th of the gauge's diameter.
    pub step: Option<f64>,
}

impl Default for TimingSettings {
    fn default() -> Self {
        Self { round: true, effort: 1.0, step: None }
    }
}

/// Times paths under some limits.
#[derive(Clone)]
#[must_use]
pub struct Timing<'a> {
    limits: &'a Limits,
    cap: Option<&'a dyn SpeedCap>,
    settings: TimingSettings,
}

impl<'a> Timing<'a> {
    /// Timing under `limits`, with the default settings.
    pub fn new(limits: &'a Limits) -> Self {
        Self { limits, cap: None, settings: TimingSettings::default() }
    }

    /// The same with other settings.
    pub fn with_settings(self, settings: TimingSettings) -> Self {
        Self { settings, ..self }
    }

    /// The same with a further limit on speed.
    pub fn with_speed_cap(self, cap: &'a dyn SpeedCap) -> Self {
        Self { cap: Some(cap), ..self }
    }

    /// A trajectory between the ends of `path`, which is never slower than stopping at each waypoint.
    ///
    /// The path's own motions are taken to be free. Whatever leaves them stays within the context's
    /// space and is proven, by [`Prover::shrink_to_free_boxes`] if it is curved. A validity with no
    /// prover only has it checked in steps. If the context is interrupted, the answer is the best
    /// that is proven by then, at worst one that stops at each waypoint.
    ///
    /// [`Prover::shrink_to_free_boxes`]: pathlore_cspace::Prover::shrink_to_free_boxes
    pub fn time(&self, context: &mut Context<'_>, path: &Path) -> Result<Trajectory, TimingError> {
        let step = self.validate(context, path)?;
        let (path, can_prove) =
            (path.unwrapped(context.space), context.validity.prover().is_some());
        let (route, goal) =
            (route_along(&path, self.limits), Vector::from_slice(&path[path.len() - 1]));
        let mut judge = Judge::new(context, (self.limits, self.cap), step);
        let mut ramps = Course::new(&judge, &route).ramps(&judge);
        let stopping = total_duration(&ramps);
        if !stopping.is_finite() {
            return Err(TimingError::Endless);
        }
        let mut is_proven = true;
        if self.settings.round && route.len() > 2 {
            judge.choose_cushion(&path[0], &goal);
            // Checks in steps nearly always give a free curve, and then one proof is enough.
            let mut quicker = self.hasten(&mut judge, route.clone());
            if can_prove && !judge.proves(&mut quicker) {
                judge.is_proving = true;
                quicker = self.hasten(&mut judge, route);
            }
            if total_duration(&quicker) < stopping {
                (ramps, is_proven) = (quicker, can_prove);
            }
        }
        Ok(Trajectory::new(ramps, goal, self.limits.chart.clone(), is_proven))
    }

    fn hasten(&self, judge: &mut Judge<'_, '_>, mut route: Vec<Waypoint>) -> Vec<Ramp> {
        let corners = (route.len() - 2) as f64;
        let [changes, shortcuts] =
            TRIES_PER_CORNER.map(|tries| (self.settings.effort * tries * corners) as usize);
        straighten(judge, &mut route, changes);
        let mut course = Course::new(judge, &route);
        course.round(judge);
        let mut ramps = course.ramps(judge);
        if self.limits.chart.rotations.is_empty() && route.len() > 2 {
            take_shortcuts(judge, &mut ramps, (shortcuts, route.len() - 1));
        }
        ramps
    }

    /// Gives the step of the checks.
    fn validate(&self, context: &Context<'_>, path: &Path) -> Result<f64, TimingError> {
        self.limits.require_finite()?;
        if self.limits.chart != Chart::of(context.space) {
            return Err(TimingError::OtherSpace);
        } else if path.is_empty() {
            return Err(TimingError::EmptyPath);
        }
        for (index, q) in path.waypoints().enumerate() {
            let checked = context.space.validate(q, f64::INFINITY);
            checked.map_err(|cause| TimingError::BadWaypoint(index, cause))?;
        }
        let usual = (STEP_PER_DIAMETER * context.gauge.diameter()).max(f64::MIN_POSITIVE);
        let step = self.settings.step.unwrap_or(usual);
        if step > 0.0 { Ok(step) } else { Err(TimingError::BadStep(step)) }
    }
}
