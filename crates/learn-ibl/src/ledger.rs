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
/// What a unit of [`Lsh::work`](pathlore_nn::Lsh::work) takes.
const MICROS_PER_WORK: f64 = 0.008;
/// What it takes to record one check, in that unit, with its share of retuning.
const RECORDING_WORK: f64 = 250.0;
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
}

/// The time of a check, in units of the filter's work.
fn check_work(context: &Context<'_>, settings: &IblSettings) -> f64 {
    let usual = || if context.validity.batch_size() > 1 { CHECK_MICROS.0 } else { CHECK_MICROS.1 };
    settings.check_micros.unwrap_or_else(usual) / MICROS_PER_WORK
}

/// One in how many free steps of motions can be recorded, or `None` if checks are too cheap.
pub(crate) fn recording_stride(context: &Context<'_>, settings: &IblSettings) -> Option<u32> {
    let stride = RECORDING_WORK / (RECORDING_ALLOWANCE * check_work(context, settings));
    (stride <= MAX_STRIDE).then(|| stride.ceil() as u32)
}

impl Ledger {
    pub(crate) fn can_afford(&self, probe: Probe<'_>) -> bool {
        let of_samples = matches!(probe, Probe::Sample(_));
        ADVANCE + if of_samples { self.sample_balance } else { self.balance } > 0.0
    }

    /// Counts the work of a forecast of `probe`, or else of recording.
    pub(crate) fn spend(
        &mut self,
        context: &Context<'_>,
        settings: &IblSettings,
        probe: Option<Probe<'_>>,
        work: u64,
    ) {
        *self.account(probe) -= work as f64 / check_work(context, settings);
    }

    /// Counts a forecast that warns of `probe`, as if the planner will now spare its check.
    pub(crate) fn warn(&mut self, probe: Probe<'_>) {
        *self.account(Some(probe)) += self.failure_checks(probe);
    }

    /// Counts a sample that was passed over, with the edges that it would have tried.
    pub(crate) fn pass_over(&mut self) {
        self.sample_balance += self.checks_per_node();
    }

    pub(crate) fn node_count(&self) -> f64 {
        self.nodes.1
    }

    pub(crate) fn checks_per_node(&self) -> f64 {
        self.nodes.0 / self.nodes.1.max(1.0)
    }

    /// Counts a check. `warned` says that it was made in spite of a warning.
    pub(crate) fn review(&mut self, checked: &Checked<'_>, warned: bool) {
        let (checks, usual) = (checked.checks as f64, self.failure_checks(checked.probe));
        self.balance += (ALLOWANCE - SAMPLES_ALLOWANCE) * checks;
        self.sample_balance += SAMPLES_ALLOWANCE * checks;
        *self.account(Some(checked.probe)) -= if warned { usual } else { 0.0 };
        self.nodes.0 += checks;
        let was_aimed = checked.forecast.is_some_and(|forecast| forecast.suspect.is_some());
        match (checked.probe, checked.free) {
            (Probe::Sample(_), true) => self.nodes.1 += 1.0,
            (Probe::Motion(..), false) if was_aimed && checks == 1.0 => self.balance += usual - 1.0,
            (Probe::Motion(..), false) => {
                self.blocked = (self.blocked.0 + checks, self.blocked.1 + 1.0)
            }
            _ => {}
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
