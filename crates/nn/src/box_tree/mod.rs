mod embedding;
mod grow;
mod nodes;
mod search;
mod tree;

use pathlore_cspace::lanes::dispatch;
use pathlore_cspace::{SimdLevel, Space};

use self::embedding::Embedding;
use self::nodes::Nodes;
use self::search::Search;
pub use self::tree::BoxTree;
use crate::NeighborIndex;
use crate::collect::{Collector, queries_by_search};
use crate::points::Points;

/// The size at which the tree is first rebuilt. It is rebuilt again each time that it doubles.
const FIRST_REBUILD: usize = 2048;

impl BoxTree {
    /// An empty index for configurations of `space`.
    #[must_use]
    pub fn new(space: &Space) -> Self {
        Self::with_simd(space, SimdLevel::best())
    }

    /// An empty index that uses the given instructions.
    #[must_use]
    pub fn with_simd(space: &Space, simd: SimdLevel) -> Self {
        let mut nodes = Nodes::new(space.coordinate_count());
        let root = nodes.add_leaf();
        let (embedding, points) = (Embedding::new(space), Points::new(space.coordinate_count()));
        let leaf_of = Vec::with_capacity(nodes::LEAF_SIZE);
        Self { embedding, simd, points, nodes, root, height: 0, leaf_of, rounding: 0.0 }
    }

    fn search(&self, q: &[f64], collector: &mut impl Collector) {
        self.points.check(q);
        Embedding::with_room(q.len(), |point| {
            let slack = self.rounding + self.embedding.embed(q, point);
            if !slack.is_nan() {
                let mut search = Search { tree: self, q, point, slack, collector };
                dispatch!(self.simd, simd => search.visit(simd, self.root, self.height));
            }
        });
    }
}

impl NeighborIndex for BoxTree {
    fn insert(&mut self, q: &[f64]) -> usize {
        let id = self.points.push(q);
        Embedding::with_room(q.len(), |point| {
            self.rounding = self.rounding.max(self.embedding.embed(q, point));
            dispatch!(self.simd, simd => self.place(simd, id, point));
        });
        if id >= FIRST_REBUILD && id.is_power_of_two() {
            self.rebuild();
        }
        id
    }

    fn remove(&mut self, id: usize) {
        if self.points.remove(id) {
            let leaf = self.leaf_of[id] as usize;
            let entries = &self.nodes.leaves[leaf].entries;
            let mut point = vec![0.0; self.embedding.space.coordinate_count()];
            if let Some(slot) = entries.iter().position(|&entry| entry as usize == id) {
                self.nodes.take_point(leaf, slot, &mut point);
            }
        }
    }

    #[inline]
    fn point(&self, id: usize) -> &[f64] {
        self.points.get(id)
    }

    #[inline]
    fn len(&self) -> usize {
        self.points.len()
    }

    queries_by_search!();
}
