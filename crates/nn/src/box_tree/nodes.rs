//! The tree's memory: leaves of points and branches of boxes, both laid out by axis.

use pathlore_cspace::lanes::{LANES, Lanes};

use super::embedding::NOWHERE;

/// How many blocks of 16 points a leaf holds.
pub(super) const LEAF_BLOCKS: usize = 4;
pub(super) const LEAF_SIZE: usize = LEAF_BLOCKS * LANES;

#[derive(Clone, Debug)]
pub(super) struct Node<const N: usize> {
    /// Ids of points in a leaf; indices of nodes one level down in a branch.
    pub(super) entries: [u32; N],
    pub(super) count: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Nodes {
    axes: usize,
    pub(super) leaves: Vec<Node<LEAF_SIZE>>,
    pub(super) branches: Vec<Node<LANES>>,
    points: Vec<Lanes>,
    boxes: Vec<[Lanes; 2]>,
}

impl Nodes {
    pub(super) fn new(axes: usize) -> Self {
        Self {
            axes,
            leaves: Vec::new(),
            branches: Vec::new(),
            points: Vec::new(),
            boxes: Vec::new(),
        }
    }

    pub(super) fn add_leaf(&mut self) -> usize {
        self.leaves.push(Node { entries: [0; _], count: 0 });
        self.points.resize(self.leaves.len() * LEAF_BLOCKS * self.axes, Lanes([NOWHERE; LANES]));
        self.leaves.len() - 1
    }

    pub(super) fn add_branch(&mut self) -> usize {
        self.branches.push(Node { entries: [0; _], count: 0 });
        self.boxes.resize(self.branches.len() * self.axes, [Lanes([NOWHERE; LANES]); 2]);
        self.branches.len() - 1
    }

    #[inline(always)]
    pub(super) fn block(&self, leaf: usize, block: usize) -> &[Lanes] {
        &self.points[(leaf * LEAF_BLOCKS + block) * self.axes..][..self.axes]
    }

    #[inline(always)]
    pub(super) fn boxes(&self, branch: usize) -> &[[Lanes; 2]] {
        &self.boxes[branch * self.axes..][..self.axes]
    }

    #[inline(always)]
    pub(super) fn coordinate(&self, leaf: usize, slot: usize, axis: usize) -> f32 {
        self.block(leaf, slot / LANES)[axis].0[slot % LANES]
    }

    #[inline(always)]
    fn set_point(&mut self, leaf: usize, slot: usize, point: impl IntoIterator<Item = f32>) {
        let block =
            &mut self.points[(leaf * LEAF_BLOCKS + slot / LANES) * self.axes..][..self.axes];
        block.iter_mut().zip(point).for_each(|(lanes, value)| lanes.0[slot % LANES] = value);
    }

    #[inline(always)]
    pub(super) fn push_point(&mut self, leaf: usize, id: u32, point: &[f32]) {
        let node = &mut self.leaves[leaf];
        let slot = node.count;
        (node.entries[slot], node.count) = (id, slot + 1);
        self.set_point(leaf, slot, point.iter().copied());
    }

    /// Takes a point out of a leaf, into `point`, and fills its slot with the last one.
    pub(super) fn take_point(&mut self, leaf: usize, slot: usize, point: &mut [f32]) -> u32 {
        let node = &mut self.leaves[leaf];
        node.count -= 1;
        let (id, last) = (node.entries[slot], node.count);
        node.entries[slot] = node.entries[last];
        let block = |slot: usize| (leaf * LEAF_BLOCKS + slot / LANES) * self.axes;
        for (axis, value) in point.iter_mut().enumerate() {
            *value = self.points[block(slot) + axis].0[slot % LANES];
            self.points[block(slot) + axis].0[slot % LANES] =
                self.points[block(last) + axis].0[last % LANES];
            self.points[block(last) + axis].0[last % LANES] = NOWHERE;
        }
        id
    }

    /// The least and greatest coordinate along `axis` in a node, `height` levels above the leaves.
    pub(super) fn extent(&self, node: usize, height: usize, axis: usize) -> (f32, f32) {
        let widen = |(least, most): (f32, f32), (lower, upper): (f32, f32)| {
            (if lower < least { lower } else { least }, if upper > most { upper } else { most })
        };
        let none = (f32::INFINITY, f32::NEG_INFINITY);
        if height == 0 {
            let values = (0..self.leaves[node].count).map(|slot| self.coordinate(node, slot, axis));
            values.map(|value| (value, value)).fold(none, widen)
        } else {
            let [lower, upper] = &self.boxes(node)[axis];
            lower.0.into_iter().zip(upper.0).take(self.branches[node].count).fold(none, widen)
        }
    }

    /// Puts `child`, a node of this `height`, in one lane of `branch`, with a box that fits it.
    pub(super) fn set_child(&mut self, branch: usize, lane: usize, child: usize, height: usize) {
        let node = &mut self.branches[branch];
        (node.entries[lane], node.count) = (child as u32, node.count.max(lane + 1));
        for axis in 0..self.axes {
            let (least, most) = self.extent(child, height, axis);
            let [lower, upper] = &mut self.boxes[branch * self.axes + axis];
            (lower.0[lane], upper.0[lane]) = (least, most);
        }
    }

    pub(super) fn clear_branch(&mut self, branch: usize) {
        self.branches[branch].count = 0;
        self.boxes[branch * self.axes..][..self.axes].fill([Lanes([NOWHERE; LANES]); 2]);
    }

    /// Grows one box of `branch` to hold `point`.
    #[inline(always)]
    pub(super) fn enlarge(&mut self, branch: usize, lane: usize, point: &[f32]) {
        for ([lower, upper], &value) in self.boxes[branch * self.axes..].iter_mut().zip(point) {
            let (lower, upper) = (&mut lower.0[lane], &mut upper.0[lane]);
            *lower = if value < *lower { value } else { *lower };
            *upper = if value > *upper { value } else { *upper };
        }
    }

    /// The axis along which a node is widest.
    pub(super) fn widest_axis(&self, node: usize, height: usize) -> usize {
        let widths = (0..self.axes).map(|axis| self.extent(node, height, axis)).map(|(l, u)| u - l);
        widths.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(axis, _)| axis)
    }
}
