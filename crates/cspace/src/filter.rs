//! Checks that go through the context's filter.

use crate::{Checked, Context, Filter, Forecast, Probe, Purpose};

impl<'a> Context<'a> {
    /// The same context, with a filter before the planners' checks.
    #[must_use]
    pub fn with_filter(self, filter: &'a mut dyn Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// Tells the filter, if there is one, that a search begins.
    #[inline]
    pub fn begin_search(&mut self) {
        if let Some(filter) = self.filter.take() {
            filter.begin(self);
            self.filter = Some(filter);
        }
    }

    /// Whether there is a filter that [serves](Filter::serves) this purpose.
    #[inline]
    #[must_use]
    pub fn is_advised(&self, purpose: Purpose) -> bool {
        self.filter.as_ref().is_some_and(|filter| filter.serves(purpose))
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

    /// The filter's forecast, if it has one and serves this purpose.
    #[inline]
    pub fn forecast_for(&mut self, purpose: Purpose, probe: Probe<'_>) -> Option<Forecast> {
        self.is_advised(purpose).then(|| self.forecast(probe))?
    }

    /// Whether a planner is to use the sample `q`: the filter lets it through, and it is valid.
    #[inline]
    pub fn accepts(&mut self, q: &[f64]) -> bool {
        let filtered = self.consult(|filter, context| {
            let probe = Probe::Sample(q);
            let is_asked = filter.serves(Purpose::Samples);
            let forecast = is_asked.then(|| filter.forecast(context, probe)).flatten();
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

    /// [`is_valid`](Self::is_valid), and the filter hears the verdict.
    #[inline]
    pub fn checks_aloud(&mut self, q: &[f64]) -> bool {
        let free = self.is_valid(q);
        self.consult(|filter, context| filter.record(context, q, free));
        free
    }

    /// What the filter [presumes](Filter::presume) of `q`, if anything.
    #[inline]
    pub fn presumption(&mut self, q: &[f64]) -> Option<bool> {
        self.consult(|filter, context| filter.presume(context, q))?
    }

    /// The presumed verdict on `q`, or else the exact one. It may be wrong either way, so it is
    /// only for probes that aim a sampler. Under constraints a probe stands for its projection.
    #[inline]
    pub fn seems_valid(&mut self, q: &[f64]) -> bool {
        self.as_projected(q, |it, q| it.presumption(q).unwrap_or_else(|| it.checks_aloud(q)))
    }

    /// As [`seems_valid`](Self::seems_valid), but false only after a check. It is for a probe that
    /// may become a sample, since a narrow passage looks like the walls around it.
    #[inline]
    pub fn may_be_valid(&mut self, q: &[f64]) -> bool {
        self.as_projected(q, |it, q| it.presumption(q) == Some(true) || it.checks_aloud(q))
    }
}
