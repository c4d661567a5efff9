use crate::Roadmap;

/// Looking at this many edges counts as one distance.
const EDGES_PER_DISTANCE: u64 = 4;

/// The lengths of the ways of two edges from one node. They tell what a new edge would save.
#[derive(Debug, Default)]
pub(crate) struct ShortWays {
    /// By node, and infinite but for those in `reached`.
    lengths: Vec<f64>,
    reached: Vec<usize>,
    /// The neighbours whose edges are counted in.
    followed: Vec<usize>,
}

impl ShortWays {
    /// Forgets the last node.
    pub(crate) fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.lengths[node] = f64::INFINITY);
        self.followed.clear();
    }

    /// The shortest way of two edges from `node`, which is the same until it is cleared, to
    /// `other`. Its work is added to `distances`.
    pub(crate) fn length(
        &mut self,
        roadmap: &Roadmap,
        (node, other): (usize, usize),
        distances: &mut u64,
    ) -> f64 {
        self.lengths.resize(roadmap.node_count(), f64::INFINITY);
        let mut edges = 0;
        for (between, first) in roadmap.neighbors(node) {
            if self.followed.contains(&between) {
                continue;
            }
            self.followed.push(between);
            for (end, second) in roadmap.neighbors(between) {
                self.reached.push(end);
                self.lengths[end] = self.lengths[end].min(first + second);
                edges += 1;
            }
        }
        *distances += edges / EDGES_PER_DISTANCE;
        self.lengths[other]
    }
}
