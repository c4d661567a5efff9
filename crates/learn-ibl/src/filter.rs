use pathlore_cspace::{Checked, Context, Filter, Forecast, Probe, Purpose, Random};

use crate::estimator::Estimator;
use crate::ledger::{Account, LEAST_CHECK_MICROS, Ledger, check_micros};
use crate::presumer::Presumer;
use crate::settings::{IblError, IblSettings};
use crate::store::Store;
use crate::tally::{IblTally, StoodAside};
use crate::threshold::Threshold;

/// Samples are thinned only while a node costs this many checks, with its edges.
const DEAR_NODE: u64 = 3;
/// So many nodes are never thinned: they may well be enough, and the open is not yet known.
const FIRST_NODES: u64 = 100;
/// About how many checks find a motion blocked.
const CHECKS_PER_FAILURE: f64 = 3.0;
/// What putting one verdict in the store takes, in the work of [`Lsh`](pathlore_nn::Lsh).
const STORING_WORK: u64 = 15;

/// The filter that learns from instances. Keep it for all queries in one scene.
///
/// A store of another space than the context's is left alone, and the filter then does nothing.
#[derive(Clone, Debug)]
pub struct Ibl {
    settings: IblSettings,
    store: Option<Store>,
    /// The paper's estimates, and ours. Each indexes the store only once it is asked.
    estimator: Option<Estimator>,
    presumer: Option<Presumer>,
    /// For samples, and for motions.
    thresholds: [Threshold; 2],
    ledger: Ledger,
    tally: IblTally,
    /// The checks that it took no part in and those that it did, and why it last stood aside.
    attendance: ([u64; 2], Option<StoodAside>),
    /// Whether it took part when last asked.
    was_active: bool,
    /// The checks of the present search, and its free samples.
    search: (u64, u64),
    /// A stream of its own, so that a seed gives a roadmap the same samples as without a filter.
    random: Option<Random>,
    /// Whether the check in progress is an audit.
    auditing: bool,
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
            presumer: None,
            thresholds: Default::default(),
            ledger: Ledger::default(),
            tally: IblTally::default(),
            attendance: Default::default(),
            was_active: true,
            search: (0, 0),
            random: None,
            auditing: false,
            last: Default::default(),
        })
    }

    /// The same filter, with `store` for its instances.
    #[must_use]
    pub fn with_store(self, store: Store) -> Self {
        let (estimator, presumer, last) = Default::default();
        Self { store: Some(store), estimator, presumer, last, ..self }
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
        let ([missed, heard], reason) = std::mem::take(&mut self.attendance);
        let stood_aside = reason.filter(|_| missed >= heard);
        IblTally { stood_aside, ..std::mem::take(&mut self.tally) }
    }

    /// Why it can't take part in this context at all.
    fn hindrance(&self, context: &Context<'_>) -> Option<StoodAside> {
        let is_foreign = |store: &Store| !store.space().components().eq(context.space.components());
        if self.settings.adaptive && check_micros(context, &self.settings) < LEAST_CHECK_MICROS {
            Some(StoodAside::CheapChecks)
        } else {
            self.store.as_ref().is_some_and(is_foreign).then_some(StoodAside::ForeignStore)
        }
    }

    fn spend(&mut self, context: &Context<'_>, account: Account, work: u64) {
        self.tally.work += work;
        self.ledger.spend(account, work, check_micros(context, &self.settings));
    }

    /// Calls `action` with the paper's estimator, and books its work.
    fn with_estimator<T>(
        &mut self,
        context: &Context<'_>,
        action: impl FnOnce(&mut Estimator) -> T,
    ) -> T {
        let store = self.store.get_or_insert_with(|| Store::new(context.space));
        let is_new = self.estimator.is_none();
        let estimator =
            self.estimator.get_or_insert_with(|| Estimator::new(context, &self.settings));
        let before = estimator.work();
        estimator.catch_up(context, store);
        // Indexing a store that was lent is no reason to leave it unused.
        let before = if is_new { estimator.work() } else { before };
        let result = action(estimator);
        let work = estimator.work() - before;
        self.spend(context, Account::Forecasts, work);
        result
    }

    /// Calls `action` with our own estimator, and books its work.
    fn with_presumer<T>(
        &mut self,
        context: &Context<'_>,
        action: impl FnOnce(&mut Presumer) -> T,
    ) -> T {
        let store = self.store.get_or_insert_with(|| Store::new(context.space));
        let is_new = self.presumer.is_none();
        let presumer = self.presumer.get_or_insert_with(|| Presumer::new(context));
        presumer.catch_up(context, store);
        if is_new {
            presumer.work = 0;
        }
        let result = action(presumer);
        let work = std::mem::take(&mut presumer.work);
        self.spend(context, Account::Instances, work);
        result
    }

    fn draw(&mut self, context: &Context<'_>) -> f64 {
        let fork = || Random::from_seed(context.random.clone().unit().to_bits());
        self.random.get_or_insert_with(fork).unit()
    }

    fn threshold(&mut self, probe: Probe<'_>) -> &mut Threshold {
        &mut self.thresholds[usize::from(matches!(probe, Probe::Motion(..)))]
    }

    fn is_doomed(&mut self, probe: Probe<'_>, risk: f64) -> bool {
        match self.settings.threshold {
            Some(threshold) => risk >= threshold,
            None => self.settings.cull && self.threshold(probe).is_reached(risk),
        }
    }

    fn is_thinned(&mut self, context: &Context<'_>) -> bool {
        let (checks, nodes) = self.search;
        self.settings.thin > 0.0
            && nodes >= FIRST_NODES
            && checks >= DEAR_NODE * nodes
            && self.estimator.as_ref().is_some_and(|estimator| estimator.in_the_open)
            && self.draw(context) < self.settings.thin
    }
}

impl Filter for Ibl {
    fn begin(&mut self, context: &Context<'_>) {
        (self.ledger, self.search) = (Ledger::begin(context), (0, 0));
        self.attendance.1 = self.hindrance(context).or(self.attendance.1);
    }

    fn serves(&self, purpose: Purpose) -> bool {
        let IblSettings { cull, threshold, thin, suspect_first, routes, steer, .. } = self.settings;
        let culls = cull || threshold.is_some();
        match purpose {
            Purpose::Samples => culls || thin > 0.0,
            Purpose::Motions => culls || suspect_first,
            Purpose::Routes => routes,
            Purpose::Steering => steer,
            _ => true,
        }
    }

    fn is_active(&mut self, context: &Context<'_>) -> bool {
        if let Some(reason) = self.hindrance(context) {
            self.attendance.1 = Some(reason);
            return false;
        }
        self.attendance.0[usize::from(self.was_active)] += self.ledger.follow(context);
        self.was_active = !self.settings.adaptive || self.ledger.can_afford(Account::Instances);
        if !self.was_active {
            self.attendance.1 = Some(StoodAside::NoGain);
            self.tally.declined += 1;
        }
        self.estimator.take_if(|estimator| estimator.gauge != context.gauge);
        self.presumer.take_if(|presumer| presumer.gauge != context.gauge);
        self.was_active
    }

    fn forecast(&mut self, context: &mut Context<'_>, probe: Probe<'_>) -> Option<Forecast> {
        if let Probe::Motion(from, to) = probe
            && self.last.0.split_at_checked(from.len()) == Some((from, to))
        {
            return self.last.1;
        }
        if self.settings.adaptive && !self.ledger.can_afford(Account::Forecasts) {
            self.tally.declined += 1;
            return None;
        }
        self.tally.forecasts += 1;
        let (from, to) = match probe {
            Probe::Sample(q) => return self.with_estimator(context, |it| it.point(q)),
            Probe::Motion(from, to) => (from, to),
        };
        let mut forecast = self.with_estimator(context, |it| it.motion(from, to));
        if let Some(forecast) = forecast.as_mut().filter(|_| !self.settings.suspect_first) {
            forecast.suspect = None;
        }
        self.last = ([from, to].concat(), forecast);
        forecast
    }

    fn culls(&mut self, context: &mut Context<'_>, probe: Probe<'_>, forecast: &Forecast) -> bool {
        let is_sample = matches!(probe, Probe::Sample(_));
        if self.is_doomed(probe, forecast.risk) {
            self.auditing = self.draw(context) < self.settings.audit;
            if !self.auditing {
                self.tally.culled += 1;
                self.ledger.refund(if is_sample { 1.0 } else { CHECKS_PER_FAILURE });
            }
            return !self.auditing;
        }
        let is_thinned = is_sample && self.is_thinned(context);
        if is_thinned {
            self.tally.thinned += 1;
            self.ledger.refund(1.0);
        }
        is_thinned
    }

    fn presume(&mut self, context: &mut Context<'_>, q: &[f64]) -> Option<bool> {
        let bound = Some(self.settings.credit).filter(|&bound| bound > 0.0)?;
        self.tally.forecasts += 1;
        let risk = self.with_presumer(context, |it| it.risk(q))?;
        (risk.min(1.0 - risk) <= bound).then(|| {
            self.tally.presumed += 1;
            self.ledger.save(1.0);
            risk <= bound
        })
    }

    fn record(&mut self, context: &Context<'_>, q: &[f64], free: bool) {
        self.last.0.clear();
        if self.presumer.is_some() && context.space.contains(q, f64::MAX) {
            self.with_presumer(context, |it| it.learn(q, free));
        }
        let store = self.store.get_or_insert_with(|| Store::new(context.space));
        if store.len() >= self.settings.capacity {
            store.shrink_to(self.settings.capacity / 2);
            (self.estimator, self.presumer) = (None, None);
        }
        store.insert(q, free);
        self.spend(context, Account::Instances, STORING_WORK);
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
        self.search.0 += checked.checks;
        self.search.1 += u64::from(checked.free && matches!(checked.probe, Probe::Sample(_)));
    }
}
