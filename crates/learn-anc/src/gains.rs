//! Learning what each method gains for its work.

use pathlore_roadmap::Connection;

use crate::AncSettings;
use crate::Surroundings;
use crate::history::Record;

/// Each method begins with one imagined use that gained this, so that all get tried.
const HOPE: f64 = 2.0;
/// The power of a method's yield that is its weight, at a rate of one.
const SHARPNESS: f64 = 4.0;
/// What the whole roadmap says of a method counts as this many records of the neighbourhood.
const PRIOR_RECORDS: f64 = 8.0;
/// Each use leaves this share of the weight of earlier ones, since a roadmap's needs change.
const MEMORY: f64 = 0.998;

#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    gain: f64,
    cost: f64,
    uses: f64,
}

impl Sums {
    fn of(record: &Record) -> Self {
        Self { gain: record.reward.into(), cost: record.cost.into(), uses: 1.0 }
    }

    fn plus(self, other: Self) -> Self {
        let (gain, cost) = (self.gain + other.gain, self.cost + other.cost);
        Self { gain, cost, uses: self.uses + other.uses }
    }

    fn times(self, factor: f64) -> Self {
        Self { gain: factor * self.gain, cost: factor * self.cost, uses: factor * self.uses }
    }

    fn mean_cost(self) -> Option<f64> {
        // Long-forgotten uses are too small to divide by.
        (self.uses > 1e-100).then(|| self.cost / self.uses)
    }
}

/// The gains and costs of all uses so far, and what they suggest for one place.
pub(crate) struct Gains {
    /// By kind and method.
    known: [Vec<Sums>; 3],
    /// All uses together.
    total: Sums,
    /// The work between those uses, which a node costs whatever its method.
    between: f64,
    /// By method, for the place that was last looked at: its records, and the probabilities.
    nearby: Vec<Sums>,
    probabilities: Vec<f64>,
}

impl Gains {
    pub(crate) fn new(methods: usize) -> Self {
        let nearby = vec![Sums::default(); methods];
        Self {
            known: std::array::from_fn(|_| nearby.clone()),
            total: Sums::default(),
            between: 0.0,
            nearby,
            probabilities: vec![0.0; methods],
        }
    }

    /// Adds one use, and the work `between` it and the one before. Returns its gain and cost.
    pub(crate) fn learn(
        &mut self,
        (kind, method): (Surroundings, usize),
        connection: &Connection<'_>,
        between: f64,
        settings: &AncSettings,
    ) -> (f64, f64) {
        let used =
            Sums { gain: settings.gain(connection), cost: connection.work.cost(), uses: 1.0 };
        let known = &mut self.known[kind as usize];
        known.iter_mut().for_each(|sums| *sums = sums.times(MEMORY));
        known[method] = known[method].plus(used);
        self.total = self.total.times(MEMORY).plus(used);
        self.between = MEMORY * self.between + between;
        (used.gain, used.cost)
    }

    /// Weighs the methods for a place of this kind, with these records around it. Without the
    /// `prior`, only the records tell their gains apart.
    pub(crate) fn look_at(
        &mut self,
        kind: Surroundings,
        records: &[Record],
        prior: bool,
        settings: &AncSettings,
    ) {
        self.nearby.fill(Sums::default());
        for record in records {
            let sums = &mut self.nearby[record.method as usize];
            *sums = sums.plus(Sums::of(record));
        }
        let known = &self.known[kind as usize];
        let all = known.iter().copied().fold(Sums::default(), Sums::plus);
        let overhead = (self.between / self.total.uses.max(1.0)).max(1.0);
        for (method, log_yield) in self.probabilities.iter_mut().enumerate() {
            let hope = if method == 0 { HOPE } else { HOPE / settings.favor };
            let own = known[method];
            let gain =
                if prior { (own.gain + hope) / (own.uses + 1.0) } else { hope / PRIOR_RECORDS };
            let cost = own.mean_cost().or(all.mean_cost()).unwrap_or(0.0);
            let Sums { gain, cost, uses } =
                Sums { gain, cost, uses: 1.0 }.times(PRIOR_RECORDS).plus(self.nearby[method]);
            *log_yield = (gain / uses).ln() - settings.thrift * (cost / uses + overhead).ln();
        }
        let best = self.probabilities.iter().copied().fold(f64::MIN, f64::max);
        let power = SHARPNESS * settings.rate.unwrap_or(settings.gamma);
        self.probabilities.iter_mut().for_each(|it| *it = (power * (*it - best)).exp());
        let (total, count) = (self.probabilities.iter().sum::<f64>(), known.len() as f64);
        for weight in &mut self.probabilities {
            *weight = (1.0 - settings.gamma) * *weight / total + settings.gamma / count;
        }
    }

    pub(crate) fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// Picks a method by its probability, given a uniform number in `[0, 1)`.
    pub(crate) fn choose(&self, mut uniform: f64) -> usize {
        let chosen = self.probabilities.iter().position(|probability| {
            uniform -= probability;
            uniform < 0.0
        });
        chosen.unwrap_or(self.probabilities.len() - 1)
    }
}
