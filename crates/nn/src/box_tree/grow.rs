//! Insertion, which splits full nodes as a B-tree does, and the rebuilding that undoes its wear.

use pathlore_cspace::lanes::{LANES, LaneSet, Simd, SimdBase, Wide};

use super::nodes::{LEAF_SIZE, Nodes};
use super::tree::BoxTree;

/// A rebuilt leaf holds this many points, and a rebuilt branch this many nodes, to leave room.
const LEAF_FILL: usize = 3 * LEAF_SIZE / 4;
const BRANCH_FILL: usize = 8;

impl BoxTree {
    /// Puts a point in the leaf whose box is nearest, splitting full nodes on the way down.
    #[inline(always)]
    pub(super) fn place<S: Simd>(&mut self, simd: S, id: usize, point: &[f32]) {
        if self.is_full(self.root, self.height) {
            let root = self.nodes.add_branch();
            self.nodes.set_child(root, 0, self.root, self.height);
            (self.root, self.height) = (root, self.height + 1);
        }
        let (mut node, mut height) = (self.root, self.height);
        while height > 0 {
            let squares = self.embedding.squares(simd, point, self.nodes.boxes(node));
            let nearest = LaneSet::at_most(squares, Wide::splat(simd, squares.reduce_min()));
            let lane =
                nearest.and(LaneSet::first(self.nodes.branches[node].count)).next().unwrap_or(0);
            let mut child = self.nodes.branches[node].entries[lane] as usize;
            let mut lane = lane;
            if self.is_full(child, height - 1) {
                (lane, child) = self.split_child(node, lane, height - 1, point);
            }
            self.nodes.enlarge(node, lane, point);
            (node, height) = (child, height - 1);
        }
        self.nodes.push_point(node, id as u32, point);
        self.leaf_of.push(node as u32);
    }

    #[inline(always)]
    fn is_full(&self, node: usize, height: usize) -> bool {
        match height {
            0 => self.nodes.leaves[node].count == LEAF_SIZE,
            _ => self.nodes.branches[node].count == LANES,
        }
    }

    /// Halves a child of `parent`, and returns the lane and index of the half on `point`'s side.
    fn split_child(
        &mut self,
        parent: usize,
        lane: usize,
        height: usize,
        point: &[f32],
    ) -> (usize, usize) {
        let child = self.nodes.branches[parent].entries[lane] as usize;
        let axis = self.nodes.widest_axis(child, height);
        let (sibling, cut) = if height == 0 {
            self.split_leaf(child, axis)
        } else {
            self.split_branch(child, height, axis)
        };
        let new_lane = self.nodes.branches[parent].count;
        self.nodes.set_child(parent, lane, child, height);
        self.nodes.set_child(parent, new_lane, sibling, height);
        if point[axis] < cut { (lane, child) } else { (new_lane, sibling) }
    }

    fn split_leaf(&mut self, leaf: usize, axis: usize) -> (usize, f32) {
        let mut slots: [(f32, usize); LEAF_SIZE] =
            std::array::from_fn(|slot| (self.nodes.coordinate(leaf, slot, axis), slot));
        let cut = slots.select_nth_unstable_by(LEAF_SIZE / 2, |a, b| a.0.total_cmp(&b.0)).1.0;
        let leaving = slots[LEAF_SIZE / 2..].iter().fold(0_u128, |set, &(_, slot)| set | 1 << slot);
        let sibling = self.nodes.add_leaf();
        let mut point = vec![0.0; self.embedding.space.coordinate_count()];
        // From the back, since taking a point moves the last one.
        for slot in (0..LEAF_SIZE).rev().filter(|slot| leaving >> slot & 1 == 1) {
            let id = self.nodes.take_point(leaf, slot, &mut point);
            self.nodes.push_point(sibling, id, &point);
            self.leaf_of[id as usize] = sibling as u32;
        }
        (sibling, cut)
    }

    fn split_branch(&mut self, branch: usize, height: usize, axis: usize) -> (usize, f32) {
        let [lower, upper] = &self.nodes.boxes(branch)[axis];
        let mut children: [(f32, u32); LANES] = std::array::from_fn(|lane| {
            (lower.0[lane].midpoint(upper.0[lane]), self.nodes.branches[branch].entries[lane])
        });
        children.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let sibling = self.nodes.add_branch();
        self.nodes.clear_branch(branch);
        for (half, node) in children.chunks(LANES / 2).zip([branch, sibling]) {
            for (lane, &(_, child)) in half.iter().enumerate() {
                self.nodes.set_child(node, lane, child as usize, height - 1);
            }
        }
        (sibling, children[LANES / 2].0)
    }

    /// Builds the tree anew by median cuts, whose boxes don't overlap.
    pub(super) fn rebuild(&mut self) {
        let axes = self.embedding.space.coordinate_count();
        let mut embedded = vec![0.0; self.leaf_of.len() * axes];
        let mut ids: Vec<u32> = self.points.ids().map(|id| id as u32).collect();
        for &id in &ids {
            self.embedding
                .embed(self.points.get(id as usize), &mut embedded[id as usize * axes..][..axes]);
        }
        self.nodes = Nodes::new(axes);
        self.height = 0;
        while LEAF_FILL * BRANCH_FILL.pow(self.height as u32) < ids.len() {
            self.height += 1;
        }
        self.root = self.build(&mut ids, self.height, &Flat { values: &embedded, axes });
    }

    fn build(&mut self, ids: &mut [u32], height: usize, points: &Flat<'_>) -> usize {
        if height == 0 {
            let leaf = self.nodes.add_leaf();
            for &mut id in ids {
                self.nodes.push_point(leaf, id, points.get(id));
                self.leaf_of[id as usize] = leaf as u32;
            }
            return leaf;
        }
        let run = LEAF_FILL * BRANCH_FILL.pow(height as u32 - 1);
        points.sort_into_runs(ids, run);
        let branch = self.nodes.add_branch();
        for (lane, run) in ids.chunks_mut(run).enumerate() {
            let child = self.build(run, height - 1, points);
            self.nodes.set_child(branch, lane, child, height - 1);
        }
        branch
    }
}

/// Embedded points by id.
struct Flat<'a> {
    values: &'a [f32],
    axes: usize,
}

impl Flat<'_> {
    fn get(&self, id: u32) -> &[f32] {
        &self.values[id as usize * self.axes..][..self.axes]
    }

    /// Orders `ids` so that each run of `run` of them is compact.
    fn sort_into_runs(&self, ids: &mut [u32], run: usize) {
        const SAMPLE: usize = 32;
        if ids.len() <= run {
            return;
        }
        let spread = |axis: usize| {
            let values = ids.iter().step_by(ids.len() / SAMPLE).map(|&id| self.get(id)[axis]);
            let mean = values.clone().sum::<f32>() / values.len() as f32;
            values.map(|value| (value - mean).abs()).sum::<f32>()
        };
        let spreads = (0..self.axes).map(spread).enumerate();
        let axis = spreads.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(axis, _)| axis);
        let first = ids.len().div_ceil(run) / 2 * run;
        ids.select_nth_unstable_by(first, |&a, &b| self.get(a)[axis].total_cmp(&self.get(b)[axis]));
        let (first, second) = ids.split_at_mut(first);
        self.sort_into_runs(first, run);
        self.sort_into_runs(second, run);
    }
}
