use pathlore_cspace::{Checked, Context, Filter, Forecast, Probe, Random};

use crate::estimator::Estimator;
use crate::ledger::{Ledger, price, recording_stride};
use crate::threshold::Threshold;
use crate::{IblError, IblSettings, Store};

/// A forecast of at least this risk counts as a warning.
const WARNING: f64 = 0.5;
/// Samples are thinned only while a node costs this many checks, with its edges.
const DEAR_NODE: f64 = 3.0;
/// So many nodes are never thinned: they may well be enough, and the open is not yet known.
const FIRST_NODES: f64 = 100.0;

/// What an [`Ibl`] has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IblTally {
    /// Estimates that it made.
    pub forecasts: u64,
    /// Estimates that it declined, because they had not paid.
    pub declined: u64,
    /// Samples and motions refused without a check, as likely to fail.
    pub culled: u64,
    /// Those that it would have culled, but had checked.
    pub audited: u64,
    /// The audited ones that were free. Their share is the rate of false culls.
    pub false_culls: u64,
    /// Samples in the open that it passed over.
    pub thinned: u64,
    /// The checks that were spent on samples and motions that failed: all that culling could save.
    pub failed_checks: u64,
    /// Its own work, in distances measured or their like.
    pub work: u64,
}

/// The filter that learns from instances. Keep it for all queries in one scene.
///
/// A store of another space than the context's is left alone, and the filter then does nothing.
#[derive(Clone, Debug)]
pub struct Ibl {
    settings: IblSettings,
    store: Option<Store>,
    estimator: Option<Estimator>,
    /// For samples, and for motions.
    thresholds: [Threshold; 2],
    ledger: Ledger,
    tally: IblTally,
    /// A stream of its own, so that a seed gives a roadmap the same samples as without a filter.
    random: Option<Random>,
    /// Whether the check in progress is an audit.
    auditing: bool,
    /// Whether it is that of a sample with a forecast, which is always recorded.
    is_at_sample: bool,
    /// The free steps since the last that was recorded.
    skipped: u32,
    /// The ends of the last motion and its forecast, until the store changes.
    last: (Vec<f64>, Option<Forecast>),
}

impl Ibl {
    /// A filter that knows nothing yet.
    pub fn new(settings: IblSettings) -> Result<Self, IblError> {
        settings.validate()?;
        Ok(Self {
            settings,
            store: None,
            estimator: None,
            thresholds: Default::default(),
            ledger: Ledger::default(),
            tally: IblTally::default(),
            random: None,
            auditing: false,
            is_at_sample: false,
            skipped: 0,
            last: Default::default(),
        })
    }

    /// The same filter, with `store` for its instances.
    #[must_use]
    pub fn with_store(self, store: Store) -> Self {
        Self { store: Some(store), estimator: None, last: Default::default(), ..self }
    }

    /// Its settings.
    #[must_use]
    pub fn settings(&self) -> &IblSettings {
        &self.settings
    }

    /// Its instances, once it has been given a store or has taken part in a run.
    #[must_use]
    pub fn store(&self) -> Option<&Store> {
        self.store.as_ref()
    }

    /// What it has done since the last call.
    pub fn take_tally(&mut self) -> IblTally {
        std::mem::take(&mut self.tally)
    }

    /// Calls `action` with the store and its index, and books the index's work.
    fn with_estimator<T>(
        &mut self,
        context: &Context<'_>,
        probe: Option<Probe<'_>>,
        action: impl FnOnce(&mut Store, &mut Estimator) -> T,
    ) -> T {
        let store = self.store.get_or_insert_with(|| Store::new(context.space));
        if store.len() >= self.settings.capacity {
            store.shrink_to(self.settings.capacity / 2);
            self.estimator = None;
        }
        let estimator =
            self.estimator.get_or_insert_with(|| Estimator::new(context, store, &self.settings));
        let before = estimator.work();
        let result = action(store, estimator);
        let work = estimator.work() - before;
        self.tally.work += work;
        self.ledger.spend(probe, price(context, &self.settings, work, store.len()));
        result
    }

    fn draw(&mut self, context: &Context<'_>) -> f64 {
        let fork = || Random::from_seed(context.random.clone().unit().to_bits());
        self.random.get_or_insert_with(fork).unit()
    }

    fn threshold(&mut self, probe: Probe<'_>) -> &mut Threshold {
        &mut self.thresholds[usize::from(matches!(probe, Probe::Motion(..)))]
    }
}

impl Filter for Ibl {
    fn is_active(&mut self, context: &Context<'_>) -> bool {
        if self.settings.adaptive && recording_stride(context, &self.settings).is_none() {
            return false;
        }
        self.estimator.take_if(|estimator| estimator.gauge != context.gauge);
        self.store.as_ref().is_none_or(|it| it.space().components().eq(context.space.components()))
    }

    fn forecast(&mut self, context: &mut Context<'_>, probe: Probe<'_>) -> Option<Forecast> {
        self.is_at_sample = false;
        self.ledger.follow(context);
        if let Probe::Motion(from, to) = probe
            && self.last.0.split_at_checked(from.len()) == Some((from, to))
        {
            return self.last.1;
        }
        if self.settings.adaptive && !self.ledger.can_afford(probe) {
            self.tally.declined += 1;
            return None;
        }
        self.tally.forecasts += 1;
        self.is_at_sample = matches!(probe, Probe::Sample(_));
        let forecast = self.with_estimator(context, Some(probe), |_, estimator| match probe {
            Probe::Sample(q) => estimator.point(q),
            Probe::Motion(from, to) => estimator.motion(from, to),
        });
        if let Probe::Motion(from, to) = probe {
            self.last = ([from, to].concat(), forecast);
            if is_warning(forecast) {
                self.ledger.warn();
            }
        }
        forecast
    }

    fn culls(&mut self, context: &mut Context<'_>, probe: Probe<'_>, forecast: &Forecast) -> bool {
        let is_doomed = match self.settings.threshold {
            Some(threshold) => forecast.risk >= threshold,
            None => self.threshold(probe).is_reached(forecast.risk),
        };
        if is_doomed {
            self.auditing = self.draw(context) < self.settings.audit;
            if !self.auditing {
                self.tally.culled += 1;
                self.ledger.cull(probe);
            }
            return !self.auditing;
        }
        let thinned = self.settings.thin > 0.0
            && matches!(probe, Probe::Sample(_))
            && self.ledger.checks_per_node() >= DEAR_NODE
            && self.ledger.search_nodes >= FIRST_NODES
            && self.estimator.as_ref().is_some_and(|estimator| estimator.in_the_open)
            && self.draw(context) < self.settings.thin;
        if thinned {
            self.tally.thinned += 1;
            self.ledger.pass_over(context, &self.settings);
        }
        thinned
    }

    fn record(&mut self, context: &Context<'_>, q: &[f64], free: bool) {
        if free && !std::mem::take(&mut self.is_at_sample) && self.settings.adaptive {
            self.skipped += 1;
            if Some(self.skipped) < recording_stride(context, &self.settings) {
                return;
            }
            self.skipped = 0;
        }
        self.last.0.clear();
        self.with_estimator(context, None, |store, estimator| {
            if store.insert(q, free) {
                estimator.insert(q, free);
            }
        });
    }

    fn review(&mut self, checked: &Checked<'_>) {
        if let Some(forecast) = checked.forecast {
            self.threshold(checked.probe).observe(forecast.risk, checked.free);
        }
        if std::mem::take(&mut self.auditing) {
            self.tally.audited += 1;
            self.tally.false_culls += u64::from(checked.free);
        }
        self.tally.failed_checks += if checked.free { 0 } else { checked.checks };
        self.ledger.review(checked, is_warning(checked.forecast));
    }
}

fn is_warning(forecast: Option<Forecast>) -> bool {
    forecast.is_some_and(|forecast| forecast.risk >= WARNING)
}
