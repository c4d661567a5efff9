use std::ops::{AddAssign, Sub};

use crate::{Alarm, Checked, Forecast, Motion, Probe, Purpose, Random, SimdLevel, Space, Validity};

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
    pub(crate) is_constrained: bool,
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
            is_constrained: validity.keeper().is_some(),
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

/// Foretells which checks will fail, so that a planner can skip, reorder or avoid them.
///
/// Put one in [`Context::filter`], and every planner uses it. It only advises: every step of a
/// path that a planner answers with has been checked. Proofs and simplification never meet it.
///
/// ```
/// use pathlore_cspace::{Context, Filter, Forecast, Probe, Random, Space};
///
/// /// Has heard that the right half is walled up.
/// struct Hearsay;
///
/// impl Filter for Hearsay {
///     fn forecast(&mut self, _: &mut Context<'_>, probe: Probe<'_>) -> Option<Forecast> {
///         matches!(probe, Probe::Sample(q) if q[0] > 0.5).then(|| Forecast::new(0.9))
///     }
///
///     fn culls(&mut self, context: &mut Context<'_>, _: Probe<'_>, forecast: &Forecast) -> bool {
///         context.random.unit() < forecast.risk
///     }
/// }
///
/// let space = Space::from_limits([(0.0, 1.0)])?;
/// let (mut left_half, mut random) = (|q: &[f64]| q[0] < 0.5, Random::from_seed(1));
/// let mut filter = Hearsay;
/// let mut context = Context::new(&space, &mut left_half, &mut random).with_filter(&mut filter);
/// assert!((0..100).all(|_| !context.accepts(&[0.7])));
/// assert!(context.work.checks < 25);
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub trait Filter {
    /// Hears that a search begins, whether or not it is active.
    fn begin(&mut self, context: &Context<'_>) {
        let _ = context;
    }

    /// Whether planners are to ask for its forecasts for this purpose.
    fn serves(&self, purpose: Purpose) -> bool {
        let _ = purpose;
        true
    }

    /// Whether it takes part just now. While it doesn't, checks run as if there were no filter.
    fn is_active(&mut self, context: &Context<'_>) -> bool {
        let _ = context;
        true
    }

    /// What it expects of `probe`, or `None` if it can't tell.
    fn forecast(&mut self, context: &mut Context<'_>, probe: Probe<'_>) -> Option<Forecast>;

    /// Whether to refuse `probe` without a check. A filter that always culls the same probes can
    /// close a passage for good, so let a random share through.
    fn culls(&mut self, context: &mut Context<'_>, probe: Probe<'_>, forecast: &Forecast) -> bool;

    /// Whether `q` is free, if it is sure enough for the check to be put off or left out.
    ///
    /// A planner takes a step that is presumed free on credit, and checks it only once a path uses
    /// it. A sampler takes either verdict for a probe that will not become a node.
    fn presume(&mut self, context: &mut Context<'_>, q: &[f64]) -> Option<bool> {
        let _ = (context, q);
        None
    }

    /// Hears the exact verdict on one configuration: a sample, or a step of a motion.
    fn record(&mut self, context: &Context<'_>, q: &[f64], free: bool) {
        let _ = (context, q, free);
    }

    /// Hears how the check of a whole probe ended.
    fn review(&mut self, checked: &Checked<'_>) {
        let _ = checked;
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
