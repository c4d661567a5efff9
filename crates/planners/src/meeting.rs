//! Paths that cross from a tree of the start to a tree of the goals.

use std::cmp::Ordering;

use pathlore_cspace::{Path, Space, TreeRoot};

/// The index of the start's tree in a pair.
pub(crate) const START: usize = 0;
/// The index of the goals' tree.
pub(crate) const GOAL: usize = 1;

/// The roots of a pair of trees, by index.
pub(crate) const ROOTS: [TreeRoot; 2] = [TreeRoot::Start, TreeRoot::Goals];

/// A tree that can be climbed.
pub(crate) trait Branches {
    fn point(&self, node: usize) -> &[f64];

    /// `node`, its parent, and so on up to a root.
    fn lineage(&self, node: usize) -> impl Iterator<Item = usize>;
}

/// The node of each tree at which a path crosses over.
#[derive(Clone, Copy, Default)]
pub(crate) struct Meeting([usize; 2]);

impl Meeting {
    /// Of `node` in the tree `side`, and `other` in the other tree.
    pub(crate) fn new(side: usize, node: usize, other: usize) -> Self {
        Self(if side == START { [node, other] } else { [other, node] })
    }

    /// The path from the start through both nodes to a goal.
    pub(crate) fn path(self, space: &Space, trees: &[impl Branches; 2]) -> Path {
        let branch = |side: usize| {
            let tree = &trees[side];
            tree.lineage(self.0[side]).map(|node| tree.point(node))
        };
        let back_to_start: Vec<&[f64]> = branch(START).collect();
        Path::through(space, back_to_start.into_iter().rev().chain(branch(GOAL)))
    }

    /// The tree, and the node in it, that hangs by this motion of the [`path`](Self::path).
    pub(crate) fn hanging_by(
        self,
        motion: usize,
        trees: &[impl Branches; 2],
    ) -> Option<(usize, usize)> {
        let crossing = trees[START].lineage(self.0[START]).count() - 1;
        let (side, above_meeting) = match motion.cmp(&crossing) {
            Ordering::Less => (START, crossing - motion - 1),
            Ordering::Greater => (GOAL, motion - crossing - 1),
            // The crossing belongs to neither tree.
            Ordering::Equal => return None,
        };
        Some((side, trees[side].lineage(self.0[side]).nth(above_meeting)?))
    }
}
