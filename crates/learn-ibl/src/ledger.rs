//! The filter's own work against the work that it saves, both counted.

use pathlore_cspace::{Checked, Context, Probe};

use crate::IblSettings;

/// Beyond its savings, it may spend this share of the cost of the checks.
const ALLOWANCE: f64 = 0.08;
/// This much of that share is for the forecasts of samples.
const SAMPLES_ALLOWANCE: f64 = 0.02;
/// Recording may take this much of that share. Where it would take more, free steps are skipped...
const RECORDING_ALLOWANCE: f64 = 0.04;
/// ...but if fewer than one in this many would be left, the filter does nothing.
const MAX_STRIDE: f64 = 32.0;
/// It may spend this many checks' worth to begin with.
const ADVANCE: f64 = 50.0;
/// What thinning saves can't be seen, so it is a bet: of this share of a node's checks...
const THINNING_STAKE: f64 = 0.2;
/// ...and of this much for the planner's own work on the node.
const NODE_MICROS: f64 = 60.0;
/// What a unit of [`Lsh::work`](pathlore_nn::Lsh::work) takes, in a small store and a large one.
const MICROS_PER_WORK: (f64, f64) = (0.014, 0.04);
/// From this many instances on a store is large: hardly any of it is in the processor's caches.
const LARGE_STORE: f64 = 200_000.0;
/// What it takes to record one check, with its share of retuning.
const RECORDING_MICROS: f64 = 3.0;
/// The default times of a check, in a batch and by itself.
const CHECK_MICROS: (f64, f64) = (0.2, 100.0);

#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    /// What is left to spend on motions and on recording, in checks.
    balance: f64,
    /// The same for samples. It is kept apart, or motions would use up what thinning saves.
    sample_balance: f64,
    /// The checks spent on blocked motions that no forecast found at once, and their number.
    blocked: (f64, f64),
    /// All checks, and the free samples among them.
    nodes: (f64, f64),
    /// The free samples of the present search.
    pub(crate) search_nodes: f64,
    /// The context's checks when last seen.
    seen_checks: u64,
    /// Whether a forecast has warned of a motion since the last was checked or culled.
    has_warned: bool,
    /// Whether a sample has been passed over since the last node.
    has_thinned: bool,
}

fn check_micros(context: &Context<'_>, settings: &IblSettings) -> f64 {
    let usual = || if context.validity.batch_size() > 1 { CHECK_MICROS.0 } else { CHECK_MICROS.1 };
    settings.check_micros.unwrap_or_else(usual)
}

/// One in how many free steps of motions can be recorded, or `None` if checks are too cheap.
pub(crate) fn recording_stride(context: &Context<'_>, settings: &IblSettings) -> Option<u32> {
    let stride = RECORDING_MICROS / (RECORDING_ALLOWANCE * check_micros(context, settings));
    (stride <= MAX_STRIDE).then(|| stride.ceil() as u32)
}

/// The time of `work` on a store of so many `instances`, in checks.
pub(crate) fn price(
    context: &Context<'_>,
    settings: &IblSettings,
    work: u64,
    instances: usize,
) -> f64 {
    let (small, large) = MICROS_PER_WORK;
    let micros = small + (large - small) * (instances as f64 / LARGE_STORE).min(1.0);
    work as f64 * micros / check_micros(context, settings)
}

impl Ledger {
    pub(crate) fn can_afford(&self, probe: Probe<'_>) -> bool {
        let of_samples = matches!(probe, Probe::Sample(_));
        ADVANCE + if of_samples { self.sample_balance } else { self.balance } > 0.0
    }

    /// Counts the [`price`] of a forecast of `probe`, or else of recording.
    pub(crate) fn spend(&mut self, probe: Option<Probe<'_>>, price: f64) {
        *self.account(probe) -= price;
    }

    /// Notes a forecast that warns of a motion. A planner may weigh several to spare one check.
    pub(crate) fn warn(&mut self) {
        self.has_warned = true;
    }

    /// Counts a check that was spared.
    pub(crate) fn cull(&mut self, probe: Probe<'_>) {
        *self.account(Some(probe)) += self.failure_checks(probe);
        self.has_warned &= matches!(probe, Probe::Sample(_));
    }

    /// Counts a sample that was passed over. The stake is placed once for each node.
    pub(crate) fn pass_over(&mut self, context: &Context<'_>, settings: &IblSettings) {
        if !std::mem::replace(&mut self.has_thinned, true) {
            self.sample_balance += THINNING_STAKE * self.checks_per_node()
                + NODE_MICROS / check_micros(context, settings);
        }
    }

    /// Notices a new search, by a context that has counted fewer checks than the last.
    pub(crate) fn follow(&mut self, context: &Context<'_>) {
        if context.work.checks < self.seen_checks {
            self.search_nodes = 0.0;
        }
        self.seen_checks = context.work.checks;
    }

    pub(crate) fn checks_per_node(&self) -> f64 {
        self.nodes.0 / self.nodes.1.max(1.0)
    }

    /// Counts a check. `warned` says that it was made in spite of a warning.
    pub(crate) fn review(&mut self, checked: &Checked<'_>, warned: bool) {
        let (checks, usual) = (checked.checks as f64, self.failure_checks(checked.probe));
        self.balance += (ALLOWANCE - SAMPLES_ALLOWANCE) * checks;
        self.sample_balance += SAMPLES_ALLOWANCE * checks;
        self.nodes.0 += checks;
        if let Probe::Sample(_) = checked.probe {
            if checked.free {
                self.nodes.1 += 1.0;
                self.search_nodes += 1.0;
                self.has_thinned = false;
            }
            return;
        }
        let was_steered = std::mem::take(&mut self.has_warned) && !warned;
        let was_aimed = checked.forecast.is_some_and(|forecast| forecast.suspect.is_some());
        match checked.free {
            true if was_steered => self.balance += usual,
            true => {}
            false if was_aimed && checks == 1.0 => self.balance += usual - 1.0,
            false => self.blocked = (self.blocked.0 + checks, self.blocked.1 + 1.0),
        }
    }

    fn account(&mut self, probe: Option<Probe<'_>>) -> &mut f64 {
        match probe {
            Some(Probe::Sample(_)) => &mut self.sample_balance,
            _ => &mut self.balance,
        }
    }

    /// How many checks it usually takes to find such a probe blocked.
    fn failure_checks(&self, probe: Probe<'_>) -> f64 {
        match probe {
            Probe::Sample(_) => 1.0,
            Probe::Motion(..) => (self.blocked.0 / self.blocked.1.max(1.0)).max(1.0),
        }
    }
}
