//! A tree whose nodes are filed by the cells of a projection, with the least explored on top.

use std::collections::{BTreeMap, BTreeSet};

use pathlore_cspace::Random;

use crate::meeting::Branches;

/// A cell's place. Axes that the projection lacks are zero.
pub(super) type Place = [i32; 3];

/// The share of expansions that begin in a cell on the border of what is covered.
const BORDER_SHARE: f64 = 0.9;
/// Scores are kept as logarithms, since they are halved without end.
const FAILURE_PENALTY: f64 = std::f64::consts::LN_2;

#[derive(Default)]
pub(super) struct Grid {
    axes: usize,
    cells: Vec<Cell>,
    places: BTreeMap<Place, usize>,
    /// The interior and the border cells that hold nodes, by importance.
    queues: [BTreeSet<(i64, usize)>; 2],
    /// Every node's coordinates, one after another.
    points: Vec<f64>,
    width: usize,
    /// A root is its own parent.
    parents: Vec<usize>,
    live: usize,
}

struct Cell {
    nodes: Vec<usize>,
    neighbors: usize,
    selections: f64,
    log_score: f64,
    /// Its queue and key, if it is in one.
    filed: Option<(usize, i64)>,
}

impl Grid {
    pub(super) fn new(axes: usize, width: usize) -> Self {
        Self { axes, width, ..Self::default() }
    }

    /// The two ends of each edge that has not been pruned.
    pub(super) fn edges(&self) -> Vec<[Vec<f64>; 2]> {
        let nodes = self.cells.iter().flat_map(|cell| &cell.nodes);
        let edges = nodes.map(|&node| [self.parents[node], node]).filter(|[a, b]| a != b);
        edges.map(|edge| edge.map(|node| self.point(node).to_vec())).collect()
    }

    /// The nodes that have not been pruned.
    pub(super) fn living(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().flat_map(|cell| &cell.nodes).copied()
    }

    pub(super) fn len(&self) -> usize {
        self.live
    }

    /// Adds a node. If its cell is new, that begins with `score`.
    pub(super) fn add(&mut self, q: &[f64], parent: Option<usize>, at: Place, score: f64) -> usize {
        let node = self.parents.len();
        self.parents.push(parent.unwrap_or(node));
        self.points.extend(q);
        self.live += 1;
        let cell = self.places.get(&at).copied().unwrap_or_else(|| self.open(at, score));
        self.change(cell, |cell| cell.nodes.push(node));
        node
    }

    /// The most important cell, and one of its nodes: most likely a recent one.
    pub(super) fn select(&mut self, random: &mut Random) -> Option<(usize, usize)> {
        let queue = usize::from(random.unit() < BORDER_SHARE);
        let &(_, cell) = self.queues[queue].last().or(self.queues[1 - queue].last())?;
        self.change(cell, |cell| cell.selections += 1.0);
        let nodes = &self.cells[cell].nodes;
        let age = (random.unit() - random.unit()).abs() * nodes.len() as f64;
        Some((cell, nodes[nodes.len() - 1 - age as usize]))
    }

    pub(super) fn note_failure(&mut self, cell: usize) {
        self.change(cell, |cell| cell.log_score -= FAILURE_PENALTY);
    }

    pub(super) fn any_node_at(&self, at: Place, random: &mut Random) -> Option<usize> {
        let nodes = &self.cells[*self.places.get(&at)?].nodes;
        nodes.get(random.below(nodes.len())).copied()
    }

    /// Removes `node` and all that hangs from it.
    pub(super) fn prune(&mut self, node: usize) {
        let mut cut = vec![false; self.parents.len()];
        for other in node..cut.len() {
            cut[other] = other == node || cut[self.parents[other]];
        }
        for cell in 0..self.cells.len() {
            self.change(cell, |cell| cell.nodes.retain(|&node| !cut[node]));
        }
        self.live = self.cells.iter().map(|cell| cell.nodes.len()).sum();
    }

    fn open(&mut self, at: Place, score: f64) -> usize {
        let mut neighbors = 0;
        for (axis, offset) in (0..self.axes).flat_map(|axis| [(axis, -1), (axis, 1)]) {
            let mut beside = at;
            beside[axis] = at[axis].wrapping_add(offset);
            if let Some(&other) = self.places.get(&beside) {
                neighbors += 1;
                self.change(other, |cell| cell.neighbors += 1);
            }
        }
        let (nodes, log_score) = (Vec::new(), score.ln());
        self.cells.push(Cell { nodes, neighbors, selections: 1.0, log_score, filed: None });
        self.places.insert(at, self.cells.len() - 1);
        self.cells.len() - 1
    }

    /// Changes a cell, and files it by its new importance.
    fn change(&mut self, index: usize, change: impl FnOnce(&mut Cell)) {
        let cell = &mut self.cells[index];
        if let Some((queue, key)) = cell.filed.take() {
            self.queues[queue].remove(&(key, index));
        }
        change(cell);
        if !cell.nodes.is_empty() {
            let explored = cell.selections * ((cell.neighbors + 1) * cell.nodes.len()) as f64;
            let key = (1e6 * (cell.log_score - explored.ln())) as i64;
            let queue = usize::from(cell.neighbors < 2 * self.axes);
            self.queues[queue].insert((key, index));
            cell.filed = Some((queue, key));
        }
    }
}

impl Branches for Grid {
    fn point(&self, node: usize) -> &[f64] {
        &self.points[node * self.width..][..self.width]
    }

    fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| Some(self.parents[node]).filter(|&up| up != node))
    }
}
