//! Shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pathlore_cspace::Metric;

use crate::Roadmap;

/// A* from several sources, which hands out nodes as their distances become final.
pub(crate) struct Search<'a, H> {
    roadmap: &'a Roadmap,
    estimate: H,
    /// Numbers that are not negative order as their bits do.
    open: BinaryHeap<Reverse<(u64, u32)>>,
    closed: Vec<bool>,
    /// A source is its own parent.
    parents: Vec<u32>,
    pub(crate) distances: Vec<f64>,
}

impl<'a, H: Fn(usize) -> f64> Search<'a, H> {
    /// `sources` are nodes, each with the distance at which it starts.
    pub(crate) fn new(roadmap: &'a Roadmap, sources: &[(usize, f64)], estimate: H) -> Self {
        let count = roadmap.node_count();
        let mut search = Self {
            roadmap,
            estimate,
            open: BinaryHeap::new(),
            closed: vec![false; count],
            parents: vec![0; count],
            distances: vec![f64::INFINITY; count],
        };
        sources.iter().for_each(|&(node, distance)| search.reach(node, node, distance));
        search
    }

    #[inline]
    fn reach(&mut self, node: usize, parent: usize, distance: f64) {
        if distance < self.distances[node] && !self.closed[node] {
            (self.distances[node], self.parents[node]) = (distance, parent as u32);
            self.open.push(Reverse(((distance + (self.estimate)(node)).to_bits(), node as u32)));
        }
    }

    /// The next node, with the least length that a path through it can have.
    pub(crate) fn settle(&mut self) -> Option<(usize, f64)> {
        loop {
            let Reverse((bound, node)) = self.open.pop()?;
            let node = node as usize;
            if !std::mem::replace(&mut self.closed[node], true) {
                let (roadmap, distance) = (self.roadmap, self.distances[node]);
                for (next, length) in roadmap.neighbors(node) {
                    self.reach(next, node, distance + length);
                }
                return Some((node, f64::from_bits(bound)));
            }
        }
    }

    /// The nodes from a source to `last`.
    pub(crate) fn path_to(&self, last: usize) -> Vec<usize> {
        let up = |&node: &usize| Some(self.parents[node] as usize).filter(|&up| up != node);
        let mut nodes: Vec<usize> = std::iter::successors(Some(last), up).collect();
        nodes.reverse();
        nodes
    }
}

impl Roadmap {
    /// The nodes of the shortest path from `from` to `to`, with its length, by A*.
    #[must_use]
    pub fn shortest_path(&self, from: usize, to: usize) -> Option<(Vec<usize>, f64)> {
        if self.component(from) != self.component(to) {
            return None;
        }
        let estimate =
            |node| self.space().distance(self.configuration(node), self.configuration(to));
        let mut search = Search::new(self, &[(from, 0.0)], estimate);
        while search.settle()?.0 != to {}
        Some((search.path_to(to), search.distances[to]))
    }
}
