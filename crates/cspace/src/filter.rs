use crate::Context;

/// Foretells which checks will fail, so that a planner can skip, reorder or avoid them.
///
/// Put one in [`Context::filter`], and every planner uses it. It only advises: whatever it does not
/// cull is checked, so it can't declare anything free. Proofs and simplification never meet it.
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

    /// Hears the exact verdict on one configuration: a sample, or a step of a motion.
    fn record(&mut self, context: &Context<'_>, q: &[f64], free: bool) {
        let _ = (context, q, free);
    }

    /// Hears how the check of a whole probe ended.
    fn review(&mut self, checked: &Checked<'_>) {
        let _ = checked;
    }
}

/// What a planner is about to check.
#[derive(Clone, Copy, Debug)]
pub enum Probe<'a> {
    /// One configuration.
    Sample(&'a [f64]),
    /// The straight motion from the first configuration, which is free, to the second.
    Motion(&'a [f64], &'a [f64]),
}

/// What a [`Filter`] expects of a [`Probe`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// How likely it is to be blocked, from 0 to 1.
    pub risk: f64,
    /// The fraction of a motion at which it is expected to touch first. Trees stop short of it.
    pub first_contact: Option<f64>,
    /// The fraction of a motion that is most likely blocked. It is checked first.
    pub suspect: Option<f64>,
}

impl Forecast {
    /// A risk, with no word on where it lies.
    #[must_use]
    pub fn new(risk: f64) -> Self {
        Self { risk, first_contact: None, suspect: None }
    }
}

/// The outcome of an exact check.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Checked<'a> {
    /// What was checked.
    pub probe: Probe<'a>,
    /// What the filter had expected.
    pub forecast: Option<Forecast>,
    /// Whether it was free.
    pub free: bool,
    /// How many configurations were tested.
    pub checks: u64,
}

impl<'a> Checked<'a> {
    /// The outcome with these fields.
    #[must_use]
    pub fn new(probe: Probe<'a>, forecast: Option<Forecast>, free: bool, checks: u64) -> Self {
        Self { probe, forecast, free, checks }
    }
}

impl<'a> Context<'a> {
    /// The same context, with a filter before the planners' checks.
    #[must_use]
    pub fn with_filter(self, filter: &'a mut dyn Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// Calls `action` with the filter, if there is one and it is active. Meanwhile the context has
    /// none.
    #[inline]
    pub fn consult<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Filter, &mut Self) -> T,
    ) -> Option<T> {
        let filter = self.filter.take()?;
        let result = filter.is_active(self).then(|| action(filter, self));
        self.filter = Some(filter);
        result
    }

    /// The filter's forecast, if it has one.
    #[inline]
    pub fn forecast(&mut self, probe: Probe<'_>) -> Option<Forecast> {
        self.consult(|filter, context| filter.forecast(context, probe))?
    }

    /// Whether a planner is to use the sample `q`: the filter lets it through, and it is valid.
    #[inline]
    pub fn accepts(&mut self, q: &[f64]) -> bool {
        let filtered = self.consult(|filter, context| {
            let probe = Probe::Sample(q);
            let forecast = filter.forecast(context, probe);
            if forecast.is_some_and(|forecast| filter.culls(context, probe, &forecast)) {
                return false;
            }
            let free = context.is_valid(q);
            filter.record(context, q, free);
            filter.review(&Checked::new(probe, forecast, free, 1));
            free
        });
        filtered.unwrap_or_else(|| self.is_valid(q))
    }
}
