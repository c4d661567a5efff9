//! A threshold that follows from how past estimates turned out.

const BINS: usize = 20;
/// At least this share of the checks in and above a bin must have failed...
const PRECISION: f64 = 0.95;
/// ...out of at least so many.
const LEAST_CHECKS: f64 = 20.0;
/// What each new outcome leaves of the earlier ones in its bin.
const MEMORY: f64 = 0.98;

/// For estimates from 0 to 1 in even bins: the recent checks, and those that failed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Threshold {
    bins: [(f64, f64); BINS],
}

fn bin(risk: f64) -> usize {
    ((risk * BINS as f64) as usize).min(BINS - 1)
}

impl Threshold {
    pub(crate) fn observe(&mut self, risk: f64, free: bool) {
        let (checks, failures) = &mut self.bins[bin(risk)];
        (*checks, *failures) = (MEMORY * *checks + 1.0, MEMORY * *failures + f64::from(!free));
    }

    /// Whether `risk` is at least a half, and its bin and those above have earned trust.
    pub(crate) fn is_reached(&self, risk: f64) -> bool {
        let above = &self.bins[bin(risk)..];
        let (checks, failures) = above.iter().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        risk >= 0.5
            && checks >= LEAST_CHECKS
            && failures >= PRECISION * checks
            && above[0].1 >= PRECISION * above[0].0
    }
}
