//! Turns what a detour found into nodes and edges.

use pathlore_cspace::{Context, Metric, Path};
use pathlore_localplan::MotionCheck;

use crate::{Builder, Connection, Roadmap};

/// Sides that don't meet are kept if they leave at most this share of the gap.
const NARROW_ENOUGH: f64 = 0.3;

/// What [`Connection::joined`] counts for an edge between these nodes of two components.
pub(crate) fn worth_of_joining(roadmap: &Roadmap, a: usize, b: usize) -> f64 {
    (roadmap.component_size(a).min(roadmap.component_size(b)) as f64).ln()
}

impl Builder {
    /// Runs the policy's detour, if it has one, between the connection's node and its aim.
    pub(crate) fn cross_gap(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        most_nodes: usize,
        connection: &mut Connection<'_>,
    ) {
        let Some((detour, other)) = self.policy.tactic().detour.zip(connection.aimed_at) else {
            return;
        };
        let (map, ends) = (&self.roadmap, [connection.node, other]);
        let mut sides = ends.map(|end| Path::through(context.space, [map.configuration(end)]));
        let gap = context.gauge.distance(&sides[0][0], &sides[1][0]);
        let met = detour.search(context, motions, &mut sides);
        let tips = sides.each_ref().map(|side| side.waypoints().next_back());
        let [Some(near), Some(far)] = tips else { return };
        if !met && context.gauge.distance(near, far) > NARROW_ENOUGH * gap {
            return;
        }
        let worth = worth_of_joining(map, ends[0], ends[1]);
        let [near, far] =
            [0, 1].map(|side| self.follow(context, motions, ends[side], &sides[side], most_nodes));
        let tips = (self.roadmap.configuration(near), self.roadmap.configuration(far));
        if met && let Some(length) = self.joiner.join_end(context, motions, tips.0, tips.1) {
            self.add_edge(context, near, far, length);
            connection.merges += 1;
            (connection.joined, connection.narrowed) = (connection.joined + worth, 1.0);
        } else {
            connection.narrowed = (1.0 - context.gauge.distance(tips.0, tips.1) / gap).max(0.0);
        }
    }

    /// Adds a chain of few nodes from `node` along `side`, as far as the local planner gets, and
    /// returns the last.
    fn follow(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        mut node: usize,
        side: &Path,
        most_nodes: usize,
    ) -> usize {
        let (mut reached, mut aim) = (0, side.len() - 1);
        while aim > reached && self.roadmap.node_count() < most_nodes {
            let (from, to) = (self.roadmap.configuration(node), &side[aim]);
            if context.space.validate(to, 0.0).is_ok()
                && let Some(length) = self.joiner.join_end(context, motions, from, to)
                && context.is_valid(to)
            {
                let new = self.roadmap.add_node(to);
                self.announce(context);
                self.add_edge(context, node, new, length);
                (node, reached, aim) = (new, aim, side.len() - 1);
            } else {
                aim = reached.midpoint(aim);
            }
        }
        node
    }
}
