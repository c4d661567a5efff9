use pathlore_cspace::{RoadmapEvent, SimdLevel, Space};
use pathlore_nn::{BoxTree, NeighborIndex};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use crate::components::{Components, Graph};

/// Two nodes that the local planner joins. It may be travelled either way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The node that the local planner started from.
    pub from: usize,
    /// The node that it went to.
    pub to: usize,
    /// The length of its route, in the space's metric.
    pub length: f64,
}

/// Configurations joined by edges, with their connected components.
///
/// Nodes count up from zero and are never removed. Methods panic on a node that doesn't exist.
#[derive(Clone, Debug)]
pub struct Roadmap {
    space: Space,
    pub(crate) simd: SimdLevel,
    pub(crate) index: BoxTree,
    pub(crate) graph: Graph,
    pub(crate) components: Components,
}

impl Roadmap {
    /// An empty roadmap.
    #[must_use]
    pub fn new(space: &Space) -> Self {
        Self::with_simd(space, SimdLevel::best())
    }

    /// An empty roadmap that searches for neighbours with the given instructions.
    #[must_use]
    pub fn with_simd(space: &Space, simd: SimdLevel) -> Self {
        Self {
            space: space.clone(),
            simd,
            index: BoxTree::with_simd(space, simd),
            graph: Graph::default(),
            components: Components::default(),
        }
    }

    /// The space that it lies in.
    #[must_use]
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The number of nodes.
    #[inline]
    #[must_use]
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// The number of edges.
    #[must_use]
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The number of connected components.
    #[must_use]
    pub fn component_count(&self) -> usize {
        self.components.count()
    }

    /// Where `node` is.
    #[inline]
    #[must_use]
    pub fn configuration(&self, node: usize) -> &[f64] {
        self.index.point(node)
    }

    /// The label of `node`'s component. Two nodes are connected just when their labels are equal.
    #[inline]
    #[must_use]
    pub fn component(&self, node: usize) -> usize {
        self.components.label(node)
    }

    /// The number of nodes in `node`'s component.
    #[inline]
    #[must_use]
    pub fn component_size(&self, node: usize) -> usize {
        self.components.size(node) as usize
    }

    /// All edges.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge> {
        self.graph.raw_edges().iter().map(|edge| Edge {
            from: edge.source().index(),
            to: edge.target().index(),
            length: edge.weight,
        })
    }

    /// The nodes that share an edge with `node`, each with that edge's length.
    pub fn neighbors(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        self.graph.edges(NodeIndex::new(node)).map(|edge| (edge.target().index(), *edge.weight()))
    }

    /// The edge between `a` and `b`, whichever it starts from. It takes time by `a`'s degree.
    #[must_use]
    pub fn edge(&self, a: usize, b: usize) -> Option<Edge> {
        let edge = self.graph.find_edge(NodeIndex::new(a), NodeIndex::new(b))?;
        let (from, to) = self.graph.edge_endpoints(edge)?;
        Some(Edge { from: from.index(), to: to.index(), length: self.graph[edge] })
    }

    /// Adds a node with no edges, and returns its number.
    pub fn add_node(&mut self, q: &[f64]) -> usize {
        self.graph.add_node(());
        self.components.add_node();
        self.index.insert(q)
    }

    /// Adds an edge between two different nodes that have none, and reports a merge.
    ///
    /// For [`shortest_path`](Self::shortest_path), `length` must be at least their distance.
    #[inline]
    pub fn add_edge(&mut self, from: usize, to: usize, length: f64) -> Option<RoadmapEvent<'_>> {
        let merge = self.components.union(&self.graph, from, to);
        self.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), length);
        merge.map(|(kept, absorbed)| RoadmapEvent::merged(kept, absorbed))
    }

    /// Sets what searches take for the length of the edge between `a` and `b`.
    pub(crate) fn set_length(&mut self, a: usize, b: usize, length: f64) {
        if let Some(edge) = self.graph.find_edge(NodeIndex::new(a), NodeIndex::new(b)) {
            self.graph[edge] = length;
        }
    }

    /// Drops the edge between `a` and `b`, if there is one, and reports a split.
    pub fn remove_edge(&mut self, a: usize, b: usize) -> Option<RoadmapEvent<'_>> {
        let edge = self.graph.find_edge(NodeIndex::new(a), NodeIndex::new(b))?;
        self.graph.remove_edge(edge);
        let (nodes, component) = self.components.split(&self.graph, a, b)?;
        Some(RoadmapEvent::split(nodes, component))
    }
}
