use pathlore_cspace::Space;

use crate::{Failure, Limits, SimplifySettings};

/// By default a space's diameter takes this many steps.
const STEPS_PER_DIAMETER: f64 = 160.0;

/// How [`solve`](crate::solve) runs any planner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveSettings {
    /// When to give up.
    pub limits: Limits,
    /// The greatest distance between the configurations tested along a motion, in the context's
    /// gauge. Default: 1/160 of the gauge's diameter.
    ///
    /// With a checker that proves, it affects only speed. With a closure it is all that keeps a
    /// path out of thin obstacles.
    pub step: Option<f64>,
    /// How far a start or goal may lie outside an interval. Default 1e-4, as real requests
    /// overshoot by rounding.
    pub limit_tolerance: f64,
    /// How to shorten the path, or `None` to return it as found.
    pub simplify: Option<SimplifySettings>,
}

impl Default for SolveSettings {
    fn default() -> Self {
        let simplify = Some(SimplifySettings::default());
        Self { limits: Limits::default(), step: None, limit_tolerance: 1e-4, simplify }
    }
}

impl SolveSettings {
    /// Checks the settings, and returns the step to use in `space`.
    pub(crate) fn checked_step(&self, space: &Space) -> Result<f64, Failure> {
        if !(0.0..f64::INFINITY).contains(&self.limit_tolerance) {
            let tolerance = self.limit_tolerance;
            return Err(Failure::BadSetting(format!(
                "the limit tolerance must be zero or more, not {tolerance}"
            )));
        }
        length_or_share("step", self.step, space, 1.0 / STEPS_PER_DIAMETER)
    }
}

/// A length from the settings, or else a share of the space's diameter.
pub(crate) fn length_or_share(
    name: &str,
    length: Option<f64>,
    space: &Space,
    share: f64,
) -> Result<f64, Failure> {
    // Below this, a single motion would take so many steps that no limit could interrupt it.
    const LEAST_SHARE: f64 = 1e-7;
    let diameter = space.diameter().max(1e-9);
    match length {
        None => Ok(share * diameter),
        Some(length) if length.is_finite() && length >= LEAST_SHARE * diameter => Ok(length),
        Some(length) => Err(Failure::BadSetting(format!(
            "the {name} must be a finite length of at least {:.1e}, not {length}",
            LEAST_SHARE * diameter
        ))),
    }
}
