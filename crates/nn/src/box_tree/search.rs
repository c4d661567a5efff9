use pathlore_cspace::Metric;
use pathlore_cspace::lanes::{LANES, LaneSet, Select, Simd, SimdBase, Wide};

use super::embedding::FARTHEST;
use super::tree::BoxTree;
use crate::collect::Collector;

/// One query. The lanes rule points out; those that they can't are measured in `f64`.
pub(super) struct Search<'a, C> {
    pub(super) tree: &'a BoxTree,
    pub(super) q: &'a [f64],
    pub(super) point: &'a [f32],
    /// How much rounding may have added to a distance in the lanes.
    pub(super) slack: f64,
    pub(super) collector: &'a mut C,
}

impl<C: Collector> Search<'_, C> {
    #[inline(always)]
    pub(super) fn visit<S: Simd>(&mut self, simd: S, node: usize, height: usize) {
        if height == 0 {
            self.visit_leaf(simd, node)
        } else {
            self.visit_branch(simd, node, height)
        }
    }

    /// The squared distance in the lanes beyond which nothing is of interest.
    #[inline(always)]
    fn limit(&self) -> f32 {
        let bound =
            (self.collector.bound() + self.slack) * (1.0 + 1e-7 * (8 + self.q.len()) as f64);
        // The least normal number covers squares that underflow.
        ((bound * bound) as f32 + f32::MIN_POSITIVE).min(FARTHEST)
    }

    #[inline(never)]
    fn visit_branch<S: Simd>(&mut self, simd: S, branch: usize, height: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                let BoxTree { embedding, nodes, .. } = self.tree;
                let mut squares = embedding.squares(simd, self.point, nodes.boxes(branch));
                while let Some(lane) = take_least(simd, &mut squares, self.limit()) {
                    self.visit(simd, nodes.branches[branch].entries[lane] as usize, height - 1);
                }
            },
        );
    }

    #[inline(always)]
    fn visit_leaf<S: Simd>(&mut self, simd: S, leaf: usize) {
        let BoxTree { embedding, nodes, points, .. } = self.tree;
        let node = &nodes.leaves[leaf];
        let blocks = node.count.div_ceil(LANES);
        let mut squares = [Wide::splat(simd, f32::INFINITY); super::nodes::LEAF_BLOCKS];
        for (block, squares) in squares.iter_mut().enumerate().take(blocks) {
            *squares = embedding.squares(simd, self.point, nodes.block(leaf, block));
        }
        loop {
            let mut least = squares[0];
            for &other in &squares[1..] {
                least = least.min(other);
            }
            if LaneSet::at_most(least, Wide::splat(simd, self.limit())).is_empty() {
                return;
            }
            // The nearest first, since it usually rules out all the others.
            let least = Wide::splat(simd, least.reduce_min());
            let mut slots = 0_u64;
            for (block, squares) in squares.iter_mut().enumerate() {
                slots |= u64::from(LaneSet::at_most(*squares, least).0) << (block * LANES);
                *squares =
                    squares.simd_le(least).select(Wide::splat(simd, f32::INFINITY), *squares);
            }
            if slots == 0 {
                return;
            }
            while slots != 0 {
                let id = node.entries[slots.trailing_zeros() as usize] as usize;
                self.collector.offer(id, embedding.space.distance(self.q, points.get(id)));
                slots &= slots - 1;
            }
        }
    }
}

/// The lane with the least square, if that is within `limit`. It is not returned again.
#[inline(always)]
fn take_least<S: Simd>(simd: S, squares: &mut Wide<S>, limit: f32) -> Option<usize> {
    let least = Wide::splat(simd, squares.reduce_min().min(limit));
    let lane = LaneSet::at_most(*squares, least).next()?;
    let numbers = Wide::from_fn(simd, |lane| lane as f32);
    *squares = numbers.simd_eq(lane as f32).select(Wide::splat(simd, f32::INFINITY), *squares);
    Some(lane)
}
