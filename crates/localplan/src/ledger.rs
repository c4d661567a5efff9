//! The record of the steps that motions have taken on credit.

use std::collections::HashMap;

/// The exact bits of a motion's two ends.
type Ends = Box<[u64]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Credit {
    pub(crate) is_open: bool,
    /// How many motions have passed with steps left out.
    pub(crate) debts: u64,
    /// The untested fractions of each motion that has passed, coarse ones first. Of a motion that
    /// is not listed nothing is known, so a lost entry costs checks and never misses one.
    pub(crate) owed: HashMap<Ends, Vec<f64>>,
}

pub(crate) fn ends(from: &[f64], to: &[f64]) -> Ends {
    from.iter().chain(to).map(|value| value.to_bits()).collect()
}

impl Credit {
    pub(crate) fn book(&mut self, from: &[f64], to: &[f64], owed: Vec<f64>) {
        self.debts += u64::from(!owed.is_empty());
        self.owed.insert(ends(from, to), owed);
    }
}
