//! Queries. Their ends stay outside the roadmap, so that they bias neither sampling nor learning,
//! and leave nothing behind. Only a policy that takes detours has them anchored as nodes.

use pathlore_cspace::{Context, Metric, Path};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::doubt::Doubt;
use crate::finder::search_cost;
use crate::policies::growing_k;
use crate::search::Search;
use crate::{Builder, Roadmap};

/// A terminal tries at least this many of its nearest nodes, and more in a large roadmap.
const LEAST_NEIGHBORS: usize = 10;
/// An anchored terminal that reaches fewer nodes than this lies in a pocket.
const POCKET: usize = 10;

/// One end of a query, with its links to the nodes of one roadmap.
#[derive(Clone, Debug)]
pub struct Terminal {
    q: Vec<f64>,
    /// Nodes that the local planner reaches from here, each with the route's length.
    pub(crate) links: Vec<(usize, f64)>,
    /// The links that a lazy builder has not checked, by node.
    pub(crate) unchecked: foldhash::HashMap<usize, Doubt>,
    cut: Vec<usize>,
    /// The distances of the nearest nodes, in order.
    nearest: Vec<f64>,
    /// The node that was made at its place, if any.
    anchor: Option<usize>,
}

/// A part of a [`Route`] that the local planner made in one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leg {
    /// The start's link to this node.
    Start(usize),
    /// The edge between two nodes.
    Edge(usize, usize),
    /// The link of the goal with the first index to the node with the second.
    Goal(usize, usize),
}

/// A way through a roadmap, with the local planner's corners.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The waypoints.
    pub path: Path,
    /// For each motion of the path, the leg that it belongs to.
    pub legs: Vec<Leg>,
}

impl Terminal {
    /// A terminal at the free configuration `q`, with no links yet.
    #[must_use]
    pub fn new(q: &[f64]) -> Self {
        let unchecked = foldhash::HashMap::default();
        let (links, cut, nearest) = (Vec::new(), Vec::new(), Vec::new());
        Self { q: q.to_vec(), links, unchecked, cut, nearest, anchor: None }
    }

    /// Where it is.
    #[must_use]
    pub fn configuration(&self) -> &[f64] {
        &self.q
    }

    /// Drops its link to `node` for good.
    pub fn cut(&mut self, node: usize) {
        self.links.retain(|link| link.0 != node);
        self.cut.push(node);
        self.anchor.take_if(|anchor| *anchor == node);
    }

    /// Whether a way leads through `roadmap` to `other`.
    #[must_use]
    pub fn reaches(&self, roadmap: &Roadmap, other: &Self) -> bool {
        self.links.iter().any(|link| other.touches(roadmap, link.0))
    }

    /// The nodes of `roadmap` that a way leads to.
    pub fn reached(&self, roadmap: &Roadmap) -> impl Iterator<Item = usize> {
        let labels: foldhash::HashSet<_> =
            self.links.iter().map(|link| roadmap.component(link.0)).collect();
        (0..roadmap.node_count()).filter(move |&node| labels.contains(&roadmap.component(node)))
    }

    /// Whether it has a link into `node`'s component.
    fn touches(&self, roadmap: &Roadmap, node: usize) -> bool {
        let component = roadmap.component(node);
        self.links.iter().any(|link| roadmap.component(link.0) == component)
    }
}

fn neighbor_count(roadmap: &Roadmap) -> usize {
    growing_k(roadmap).max(LEAST_NEIGHBORS)
}

impl Builder {
    /// Links `terminal` to those of its nearest nodes that it reaches.
    pub fn attach(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        terminal: &mut Terminal,
    ) {
        let (mut found, k) = (Vec::new(), neighbor_count(&self.roadmap) + terminal.cut.len());
        self.roadmap.index.k_nearest(&terminal.q, k, &mut found);
        context.work.distances += search_cost(self.roadmap.node_count(), found.len());
        terminal.nearest = found.iter().map(|node| node.distance).collect();
        for node in found.iter().map(|node| node.id) {
            if !terminal.cut.contains(&node) && terminal.links.iter().all(|link| link.0 != node) {
                self.link(context, motions, terminal, node);
            }
        }
    }

    /// Whether a query's ends are best [anchored](Self::anchor), since the policy
    /// [takes detours](crate::Policy::takes_detours).
    #[must_use]
    pub fn anchors_ends(&self) -> bool {
        !self.lazy && self.policy.takes_detours()
    }

    /// Makes a node at `terminal`'s place, once, and connects it. Detours can then start from it.
    pub fn anchor(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        terminal: &mut Terminal,
    ) {
        if terminal.anchor.is_some() {
            return;
        }
        // An end may lie a little past a limit, where no node may.
        let mut q = terminal.q.clone();
        if !context.space.contains(&q, 0.0) {
            context.space.clamp(&mut q);
        }
        if context.is_valid(&q)
            && let Some(length) = self.joiner.join_end(context, motions, &terminal.q, &q)
        {
            let node = self.roadmap.add_node(&q);
            self.announce(context);
            self.connect(context, motions, node, usize::MAX);
            terminal.links.push((node, length));
            terminal.anchor = Some(node);
        }
    }

    /// Tries to link `terminal` to `node`, which [`grow`](Self::grow) has just added.
    ///
    /// It tries if the node is among the terminal's nearest. It also tries, from any distance, if
    /// the node's component is larger than all that the terminal reaches: an end in a pocket may
    /// be in sight only from afar.
    pub fn offer(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        terminal: &mut Terminal,
        node: usize,
    ) {
        let map = &self.roadmap;
        if let Some(anchor) = terminal.anchor {
            // The policy joins it to near nodes, as it does any node.
            if map.component_size(anchor) < map.component_size(node).min(POCKET) {
                self.try_edge(context, motions, anchor, node);
            }
            return;
        }
        let distance = map.space().distance(map.configuration(node), &terminal.q);
        let k = neighbor_count(map);
        let rank = terminal.nearest.partition_point(|&other| other <= distance);
        if rank < k {
            terminal.nearest.insert(rank, distance);
            terminal.nearest.truncate(k);
        }
        let size = |node| map.components.size(node);
        if rank < k || terminal.links.iter().all(|link| size(link.0) < size(node)) {
            self.link(context, motions, terminal, node);
        }
    }

    /// The local planner's route from `from` to `to`, if it is free.
    pub fn direct(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        to: &[f64],
    ) -> Option<Path> {
        self.joiner.join_end(context, motions, from, to)?;
        // It is no node, so nothing has vouched for it.
        context.is_valid(to).then_some(())?;
        let mut path = Path::new(context.space);
        self.joiner.local.route(context.space, from, to, &mut path);
        Some(path)
    }

    /// The shortest way from `start` to any of `goals`, by A*.
    #[must_use]
    pub fn route(&self, start: &Terminal, goals: &[Terminal]) -> Option<Route> {
        let (nodes, goal) = shortest(&self.roadmap, start, goals)?;
        let (map, space) = (&self.roadmap, self.roadmap.space());
        let mut route = Route { path: Path::through(space, [&start.q]), legs: Vec::new() };
        let mut piece = Path::new(space);
        // A route is always made in the direction in which it was checked.
        let mut append = |leg, from: &[f64], to: &[f64], forwards: bool| {
            // An end that is also a node is one waypoint, unless it is the whole route.
            if from == to && nodes.len() > 1 {
                return;
            }
            self.joiner.local.route(space, from, to, &mut piece);
            for index in 1..piece.len() {
                route.path.push(&piece[if forwards { index } else { piece.len() - 1 - index }]);
                route.legs.push(leg);
            }
        };
        let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
        append(Leg::Start(first), &start.q, map.configuration(first), true);
        for pair in nodes.windows(2) {
            let edge = map.edge(pair[0], pair[1])?;
            let (from, to) = (map.configuration(edge.from), map.configuration(edge.to));
            append(Leg::Edge(pair[0], pair[1]), from, to, edge.from == pair[0]);
        }
        append(Leg::Goal(goal, last), &goals[goal].q, map.configuration(last), false);
        Some(route)
    }

    fn link(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        terminal: &mut Terminal,
        node: usize,
    ) {
        if self.cycles || !terminal.touches(&self.roadmap, node) {
            let to = self.roadmap.configuration(node);
            let length = if self.lazy {
                terminal.unchecked.insert(node, Doubt::default());
                Some(self.joiner.trace(context.space, &terminal.q, to))
            } else {
                let join =
                    |motions: &mut _| self.joiner.join_end(context, motions, &terminal.q, to);
                Doubt::after(motions, self.unchecked.may_owe, join).map(|(length, doubt)| {
                    terminal.unchecked.extend(doubt.map(|doubt| (node, doubt)));
                    length
                })
            };
            terminal.links.extend(length.map(|length| (node, length)));
        }
    }
}

/// The nodes of the shortest way, and the index of its goal.
fn shortest(map: &Roadmap, start: &Terminal, goals: &[Terminal]) -> Option<(Vec<usize>, usize)> {
    let leads_on = |link: &(usize, f64)| goals.iter().any(|goal| goal.touches(map, link.0));
    let sources: Vec<_> = start.links.iter().copied().filter(leads_on).collect();
    if sources.is_empty() {
        return None;
    }
    let estimate = |node| {
        let distances =
            goals.iter().map(|goal| map.space().distance(map.configuration(node), &goal.q));
        distances.fold(f64::INFINITY, f64::min)
    };
    let mut search = Search::new(map, &sources, estimate);
    let (mut best, mut least) = (None, f64::INFINITY);
    while let Some((node, bound)) = search.settle()
        && bound < least
    {
        for (index, goal) in goals.iter().enumerate() {
            if let Some(link) = goal.links.iter().find(|link| link.0 == node)
                && search.distances[node] + link.1 < least
            {
                (best, least) = (Some((node, index)), search.distances[node] + link.1);
            }
        }
    }
    best.map(|(node, goal)| (search.path_to(node), goal))
}
