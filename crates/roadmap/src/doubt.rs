//! What is known of the legs that have not been checked.

use pathlore_cspace::Forecast;
use pathlore_localplan::MotionCheck;

/// What is known of a leg that has not been checked.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Doubt {
    pub(crate) forecast: Option<Forecast>,
    /// The count of checks at the time of the forecast.
    pub(crate) dated: u64,
    /// Whether it has passed on credit, so that only steps which are presumed free are left.
    pub(crate) is_owed: bool,
}

impl Doubt {
    /// What `check` makes of one leg, and the doubt that is left if it took steps on credit.
    ///
    /// Credit is open nowhere else in this crate, so no leg can owe steps unnoticed.
    #[inline]
    pub(crate) fn after<T>(
        motions: &mut MotionCheck,
        may_owe: bool,
        check: impl FnOnce(&mut MotionCheck) -> Option<T>,
    ) -> Option<(T, Option<Self>)> {
        let (passed, owes) =
            if may_owe { motions.on_credit(check) } else { (check(motions), false) };
        Some((passed?, owes.then(|| Self { is_owed: true, ..Self::default() })))
    }

    pub(crate) fn risk(&self) -> f64 {
        self.forecast.map(|it| it.risk).filter(|risk| *risk > 0.0).map_or(0.0, |risk| risk.min(1.0))
    }
}

/// The unchecked edges of a roadmap.
#[derive(Debug, Default)]
pub(crate) struct Unchecked {
    /// By (from, to).
    pub(crate) edges: foldhash::HashMap<(usize, usize), Doubt>,
    pub(crate) reconsidered: u32,
    /// Whether new edges and links may take steps on credit.
    pub(crate) may_owe: bool,
}
