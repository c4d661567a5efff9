//! The filter's own work against the work that it saves, both counted.

use pathlore_cspace::Context;

use crate::settings::IblSettings;

/// With checks quicker than this, in microseconds, even remembering them doesn't pay.
pub(crate) const LEAST_CHECK_MICROS: f64 = 2.3;
/// The default times of a check, in a batch and by itself.
const CHECK_MICROS: (f64, f64) = (0.2, 100.0);
/// What a unit of [`Lsh::work`](pathlore_nn::Lsh::work) takes.
const MICROS_PER_WORK: f64 = 0.02;
/// Each account may spend this many checks' worth to begin with.
const ADVANCE: f64 = 20.0;
/// For each account, the share of the exact checks' time that it may spend...
const ALLOWANCES: [f64; 2] = [0.025, 0.01];
/// ...and the share of the time of the checks that were put off. Some of those are made
/// later, and the rest is the gain.
const SHARES_OF_SAVINGS: [f64; 2] = [0.5, 0.1];

/// What work is spent on. Forecasts have their own account, or they would use up all that credit
/// saves.
#[derive(Clone, Copy)]
pub(crate) enum Account {
    /// Recording and presuming.
    Instances,
    Forecasts,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    /// What is left to spend, in checks.
    balances: [f64; 2],
    /// The context's checks when last seen.
    seen_checks: u64,
}

pub(crate) fn check_micros(context: &Context<'_>, settings: &IblSettings) -> f64 {
    let usual = || if context.validity.batch_size() > 1 { CHECK_MICROS.0 } else { CHECK_MICROS.1 };
    settings.check_micros.unwrap_or_else(usual)
}

impl Ledger {
    /// Begins a search with no debts, and no savings that an earlier one could squander here.
    pub(crate) fn begin(context: &Context<'_>) -> Self {
        Self { balances: [0.0; 2], seen_checks: context.work.checks }
    }

    /// Takes in the allowance for the checks since the last call, and returns their number.
    pub(crate) fn follow(&mut self, context: &Context<'_>) -> u64 {
        let checks = context.work.checks.saturating_sub(self.seen_checks);
        self.seen_checks = context.work.checks;
        self.earn(ALLOWANCES, checks as f64);
        checks
    }

    /// Counts checks that a forecast spared.
    pub(crate) fn refund(&mut self, checks: f64) {
        self.earn([0.25, 0.75], checks);
    }

    /// Counts checks that were put off.
    pub(crate) fn save(&mut self, checks: f64) {
        self.earn(SHARES_OF_SAVINGS, checks);
    }

    pub(crate) fn can_afford(&self, account: Account) -> bool {
        ADVANCE + self.balances[account as usize] > 0.0
    }

    pub(crate) fn spend(&mut self, account: Account, work: u64, check_micros: f64) {
        self.balances[account as usize] -= work as f64 * MICROS_PER_WORK / check_micros;
    }

    fn earn(&mut self, shares: [f64; 2], checks: f64) {
        self.balances.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share * checks);
    }
}
