use std::ops::{AddAssign, Sub};

use crate::{Alarm, Filter, Motion, Random, SimdLevel, Space, Validity};

/// Counted work. Strategies learn from it and never from the clock, so a seed repeats a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Configurations tested for validity.
    pub checks: u64,
    /// Configurations drawn from a sampler.
    pub samples: u64,
    /// Distances measured to find a roadmap's neighbours, each counted at its
    /// [`Metric::cost`](crate::Metric::cost), and a sampler's own work at its price in distances.
    pub distances: u64,
}

impl Work {
    /// All of it as one figure, in checks. Four Euclidean distances count as one check.
    #[must_use]
    pub fn cost(&self) -> f64 {
        self.checks as f64 + 0.25 * self.distances as f64
    }
}

/// What every strategy works with during one run.
#[non_exhaustive]
pub struct Context<'a> {
    /// The space being searched.
    pub space: &'a Space,
    /// The same space, weighted by how far each component moves the robot. Steps and ranges are
    /// lengths in it. It is `space` itself if that has weights, or the validity knows no levers.
    pub gauge: Space,
    /// The judge of configurations. Calls made straight to it are not counted in `work`.
    pub validity: &'a mut dyn Validity,
    /// What advises the planners on their checks, if anything does.
    pub filter: Option<&'a mut dyn Filter>,
    /// The run's randomness.
    pub random: &'a mut Random,
    /// The work done so far.
    pub work: Work,
    /// The instructions that strategies may use for their own bookkeeping.
    pub simd: SimdLevel,
    /// Rings when the run's time is up or it is cancelled.
    pub alarm: Alarm,
}

impl<'a> Context<'a> {
    /// A context with no work done yet, at this processor's best SIMD level.
    pub fn new(space: &'a Space, validity: &'a mut dyn Validity, random: &'a mut Random) -> Self {
        let unweighted = space.weights().iter().all(|&weight| weight == 1.0);
        let levers = validity.levers().filter(|_| unweighted);
        let gauge = levers.and_then(|levers| space.clone().with_weights(levers).ok());
        let gauge = gauge.unwrap_or_else(|| space.clone());
        Self {
            space,
            gauge,
            validity,
            filter: None,
            random,
            work: Work::default(),
            simd: SimdLevel::best(),
            alarm: Alarm::default(),
        }
    }

    /// Whether the run is to stop. A strategy asks this in any loop that may take a millisecond.
    ///
    /// From then on checks of motions may fail though the motion is free.
    #[inline]
    #[must_use]
    pub fn is_interrupted(&self) -> bool {
        self.alarm.is_ringing()
    }

    /// [`Validity::is_valid`], counted.
    #[inline]
    pub fn is_valid(&mut self, q: &[f64]) -> bool {
        self.work.checks += 1;
        self.validity.is_valid(q)
    }

    /// [`Validity::all_valid`], counted.
    #[inline]
    pub fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.work.checks += fractions.len() as u64;
        self.validity.all_valid(motion, fractions)
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.checks += other.checks;
        self.samples += other.samples;
        self.distances += other.distances;
    }
}

/// The work done between an earlier count and this one.
impl Sub for Work {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            checks: self.checks - earlier.checks,
            samples: self.samples - earlier.samples,
            distances: self.distances - earlier.distances,
        }
    }
}
