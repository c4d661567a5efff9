//! Learning which nodes detours fail to reach.

use pathlore_roadmap::{Connection, Roadmap};

use crate::surroundings::STRAY;

/// How many places down the order of nearness the nearest node counts as being.
const FIRST_RANK: f64 = 3.0;
/// The power of one more than a node's failures that its rank is multiplied by.
const AVERSION: f64 = 2.0;

/// By node, how many detours to it or from it have failed.
#[derive(Default)]
pub(crate) struct Setbacks(Vec<u32>);

impl Setbacks {
    pub(crate) fn learn(&mut self, roadmap: &Roadmap, connection: &Connection<'_>) {
        if let Some(other) = connection.aimed_at.filter(|_| connection.narrowed < 1.0) {
            self.0.resize(roadmap.node_count(), 0);
            [connection.node, other].into_iter().for_each(|end| self.0[end] += 1);
        }
    }

    /// The most promising of `apart`, which is in order of nearness.
    pub(crate) fn choose(&self, roadmap: &Roadmap, apart: &[usize]) -> Option<usize> {
        let score = |&(rank, &node): &(usize, &usize)| {
            // A stray has no other nodes to try, and may hold an end of the query.
            let is_stray = roadmap.component_size(node) < STRAY;
            let failures = self.0.get(node).filter(|_| !is_stray).map_or(0.0, |&it| f64::from(it));
            (rank as f64 + FIRST_RANK) * (1.0 + failures).powf(AVERSION)
        };
        apart.iter().enumerate().min_by(|a, b| score(a).total_cmp(&score(b))).map(|best| *best.1)
    }
}
