//! The filter's own work against the work that it saves, both counted.

use pathlore_cspace::{Checked, Context, Probe};

use crate::IblSettings;

/// Beyond its savings, it may spend this share of the cost of the checks.
const ALLOWANCE: f64 = 0.08;
/// And this many checks' worth to begin with.
const ADVANCE: f64 = 50.0;
/// What a unit of [`Lsh::work`](pathlore_nn::Lsh::work) takes.
const MICROS_PER_WORK: f64 = 0.008;
/// What it takes to record one check, in that unit, with its share of retuning.
const RECORDING_WORK: f64 = 250.0;
/// The default times of a check, in a batch and by itself.
const CHECK_MICROS: (f64, f64) = (0.2, 100.0);

#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    /// What is left to spend, in checks.
    balance: f64,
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

/// Whether checks are dear enough to be worth recording.
pub(crate) fn is_worth_recording(context: &Context<'_>, settings: &IblSettings) -> bool {
    ALLOWANCE * check_work(context, settings) > RECORDING_WORK
}

impl Ledger {
    pub(crate) fn is_solvent(&self) -> bool {
        self.balance + ADVANCE > 0.0
    }

    pub(crate) fn spend(&mut self, context: &Context<'_>, settings: &IblSettings, work: u64) {
        self.balance -= work as f64 / check_work(context, settings);
    }

    /// Counts a forecast that warns of `probe`, as if the planner will now spare its check.
    pub(crate) fn warn(&mut self, probe: Probe<'_>) {
        self.balance += self.failure_checks(probe);
    }

    /// Counts a sample that was passed over, with the edges that it would have tried.
    pub(crate) fn pass_over(&mut self) {
        self.balance += self.checks_per_node();
    }

    pub(crate) fn checks_per_node(&self) -> f64 {
        self.nodes.0 / self.nodes.1.max(1.0)
    }

    /// Counts a check. `warned` says that it was made in spite of a warning.
    pub(crate) fn review(&mut self, checked: &Checked<'_>, warned: bool) {
        let (checks, usual) = (checked.checks as f64, self.failure_checks(checked.probe));
        self.balance += ALLOWANCE * checks - if warned { usual } else { 0.0 };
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

    /// How many checks it usually takes to find such a probe blocked.
    fn failure_checks(&self, probe: Probe<'_>) -> f64 {
        match probe {
            Probe::Sample(_) => 1.0,
            Probe::Motion(..) => (self.blocked.0 / self.blocked.1.max(1.0)).max(1.0),
        }
    }
}
