//! The order of a round's runs.

use crate::plan::Round;
use crate::record::Key;
use crate::{Problem, Shard};

/// Problems that each entrant runs with one seed, before any goes on to others.
pub(crate) struct Turn<'a> {
    pub seed: u64,
    pub problems: Vec<&'a Problem>,
    number: usize,
}

impl Turn<'_> {
    /// The order of `count` entrants. Over the turns, each goes first as often as the others.
    pub(crate) fn order(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        (self.number..self.number + count).map(move |index| index % count)
    }
}

impl Round<'_> {
    /// The turns of a shard, or of the whole round.
    pub(crate) fn turns(&self, shard: Option<Shard>) -> impl Iterator<Item = Turn<'_>> {
        let chunks = (1..=self.seeds).flat_map(move |seed| {
            let is_held = |index| {
                shard.is_none_or(|shard| shard == self.shard_of(index, seed, shard.count()))
            };
            let held = self.set.problems.iter().enumerate().filter(|&(index, _)| is_held(index));
            let held: Vec<_> = held.map(|(_, problem)| problem).collect();
            held.chunks(self.chunk).map(|chunk| (seed, chunk.to_vec())).collect::<Vec<_>>()
        });
        // Or the first planner would always lead in shards of one turn.
        let first = shard.filter(|_| !self.sequential).map_or(0, |it| it.number() as usize - 1);
        (first..).zip(chunks).map(|(number, (seed, problems))| Turn { seed, problems, number })
    }

    /// The runs of a shard, or of the whole round, in order.
    pub(crate) fn runs(&self, shard: Option<Shard>) -> impl Iterator<Item = Key<'_>> {
        self.turns(shard).flat_map(move |turn| {
            let mut runs = Vec::new();
            for index in turn.order(self.entrants.len()) {
                let (set, planner) = (self.set.name.as_str(), self.entrants[index].name);
                runs.extend(turn.problems.iter().map(|it| (set, planner, &*it.name, turn.seed)));
            }
            runs
        })
    }
}
