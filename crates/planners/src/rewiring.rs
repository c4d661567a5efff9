//! What turns an RRT into RRT* (Karaman and Frazzoli, 2011).

use std::f64::consts::E;

use pathlore_cspace::{Context, Metric, Probe, Purpose};
use pathlore_localplan::MotionCheck;
use pathlore_nn::{Neighbor, NeighborIndex};

use crate::tree::Tree;

/// The number of neighbours is this many times the least that the theory allows.
const MARGIN: f64 = 1.1;

/// The lengths of a tree's ways from its root, which each new node may shorten.
pub(crate) struct Rewiring {
    costs: Vec<f64>,
    children: Vec<Vec<usize>>,
    /// The free motions to a goal, as (node, goal, length).
    pub(crate) arrivals: Vec<(usize, usize, f64)>,
    near: Vec<Neighbor>,
}

impl Rewiring {
    /// For a tree that has only its root.
    pub(crate) fn new() -> Self {
        let children = vec![Vec::new()];
        Self { costs: vec![0.0], children, arrivals: Vec::new(), near: Vec::new() }
    }

    /// The node and goal of the shortest arrival, and the length of its whole path.
    pub(crate) fn best(&self) -> Option<(usize, usize, f64)> {
        let paths =
            self.arrivals.iter().map(|&(node, goal, last)| (node, goal, self.via(node, last)));
        paths.min_by(|a, b| a.2.total_cmp(&b.2))
    }

    /// Whether a motion of this length from `node` to a goal would give the best path so far.
    pub(crate) fn would_improve(&self, node: usize, length: f64) -> bool {
        self.best().is_none_or(|best| self.via(node, length) < best.2)
    }

    /// Adds `new`, which `reached_from` reaches, below its best parent. Then it adopts the
    /// neighbours whose ways it shortens.
    pub(crate) fn add(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        tree: &mut Tree,
        new: &[f64],
        reached_from: usize,
    ) -> usize {
        let rate = MARGIN * E * (1.0 + 1.0 / context.space.dimension() as f64);
        let k = (rate * (tree.index.len() as f64 + 1.0).ln()).ceil() as usize;
        tree.index.k_nearest(new, k, &mut self.near);
        for other in &mut self.near {
            // They are found in the gauge, but paths are measured in the space.
            other.distance = context.space.distance(tree.index.point(other.id), new);
        }
        let (parent, cost) = self.choose_parent(context, motions, tree, new, reached_from);
        let node = tree.add(new, Some(parent));
        self.costs.push(cost);
        self.children.push(Vec::new());
        self.children[parent].push(node);
        for index in 0..self.near.len() {
            let Neighbor { id: other, distance } = self.near[index];
            let gain = self.costs[other] - self.via(node, distance);
            // Rounding must not let a node adopt its own ancestor.
            if gain > 1e-9 * cost && motions.accepts(context, new, tree.index.point(other)) {
                self.adopt(tree, node, other, gain);
            }
        }
        node
    }

    /// Forgets the arrivals of nodes that were pruned.
    pub(crate) fn forget(&mut self, pruned: &[usize]) {
        self.arrivals.retain(|arrival| pruned.binary_search(&arrival.0).is_err());
    }

    fn via(&self, node: usize, length: f64) -> f64 {
        self.costs[node] + length
    }

    /// Tries the neighbours that would beat `known`, cheapest first. A filter's risk makes a
    /// motion count as up to twice as long.
    fn choose_parent(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        tree: &Tree,
        new: &[f64],
        known: usize,
    ) -> (usize, f64) {
        let to_beat = self.via(known, context.space.distance(tree.index.point(known), new));
        let mut candidates = Vec::new();
        for other in &self.near {
            let cost = self.via(other.id, other.distance);
            if cost < to_beat {
                let probe = Probe::Motion(tree.index.point(other.id), new);
                let forecast = context.forecast_for(Purpose::Steering, probe);
                let penalty = forecast.map_or(0.0, |it| it.risk * other.distance);
                candidates.push((cost + penalty, other.id, cost, forecast));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, other, cost, forecast) in candidates {
            if motions.confirms(context, tree.index.point(other), new, forecast) {
                return (other, cost);
            }
            // The way back is no freer.
            self.near.retain(|near| near.id != other);
        }
        (known, to_beat)
    }

    fn adopt(&mut self, tree: &mut Tree, parent: usize, child: usize, gain: f64) {
        let old = tree.set_parent(child, parent);
        self.children[old].retain(|&other| other != child);
        self.children[parent].push(child);
        let mut open = vec![child];
        while let Some(node) = open.pop() {
            self.costs[node] -= gain;
            open.extend(&self.children[node]);
        }
    }
}
