//! A batch's links against each other.

use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::{WidePose, WideVec};

use super::batch::{Batch, Demand, Hit};
use super::sphere_tree::{Cluster, ShortBall, SphereTree};
use crate::bodies::Pair;

impl<S: Simd, const PROVE: bool> Batch<'_, S, PROVE> {
    /// Checks every pair of trees. The moving whole trees' centres must be in place.
    #[inline(always)]
    pub(super) fn check_self(&mut self) -> Result<(), Hit> {
        let (simd, model) = (self.simd, self.model);
        for (index, tree) in model.trees.iter().enumerate().skip(model.moving_trees) {
            let center = self.pose(tree.frame).point(tree.root.center(simd));
            center.store(&mut self.scratch.centers[index]);
        }
        let floor = self.bodies.settings.self_floor() + self.extent.rounding;
        for (block, pairs) in model.tree_pairs.chunks(32).enumerate() {
            let first_item = model.whole_trees + 32 * block;
            // All roots first and without a branch, since most pairs end here.
            let mut close = 0_u32;
            for (index, &(a, b)) in pairs.iter().enumerate() {
                let center = WideVec::load(simd, &self.scratch.centers[a]);
                let (a, b) = (&model.trees[a], &model.trees[b]);
                let square =
                    b.squared_distance_to_box(simd, self.pose(b.frame).inverse_point(center));
                let radius = self.slack(self.demand(first_item + index, floor)) + a.root.radius;
                close |= u32::from(!LaneSet::at_most(square, radius * radius).is_empty()) << index;
            }
            while close != 0 {
                let index = close.trailing_zeros() as usize;
                close &= close - 1;
                let (a, b) = (&model.trees[pairs[index].0], &model.trees[pairs[index].1]);
                self.check_trees(a, b, self.demand(first_item + index, floor))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn check_trees(&mut self, a: &SphereTree, b: &SphereTree, demand: Demand) -> Result<(), Hit> {
        let simd = self.simd;
        let pose = self.pose(b.frame).view_of(&self.pose(a.frame));
        for of_a in &a.clusters {
            let center = pose.point(of_a.bound.center(simd));
            let radius = self.slack(demand) + of_a.bound.radius;
            if LaneSet::at_most(b.squared_distance_to_box(simd, center), radius * radius).is_empty()
            {
                continue;
            }
            for of_b in &b.clusters {
                let (offset, reach) =
                    (center.minus(of_b.bound.center(simd)), radius + of_b.bound.radius);
                if LaneSet::at_most(offset.dot(offset), reach * reach).is_empty() {
                    continue;
                }
                if !of_a.is_cover && !of_b.is_cover && !self.is_sweeping() {
                    let slack = demand.still_slack();
                    if !PROVE && are_beyond(simd, &of_a.leaves, &pose, &of_b.leaves, slack) {
                        continue;
                    }
                    match self.judge(gaps(simd, &of_a.leaves, &pose, &of_b.leaves), demand, true) {
                        Ok(doubt) if doubt.is_empty() => continue,
                        Ok(_) => {}
                        Err(hit) => {
                            self.suspect_spheres(of_a, &pose, of_b, demand);
                            return Err(hit);
                        }
                    }
                }
                self.check_member_pairs(of_a, &pose, of_b, demand)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn suspect_spheres(&mut self, a: &Cluster, pose: &WidePose<S>, b: &Cluster, demand: Demand) {
        for (&of_a, leaf_a) in a.parts.iter().zip(a.leaves.chunks(1)) {
            for (&of_b, leaf_b) in b.parts.iter().zip(b.leaves.chunks(1)) {
                self.suspect((of_a, of_b), gaps(self.simd, leaf_a, pose, leaf_b), demand);
            }
        }
    }

    /// Checks two clusters' parts pair by pair, exactly where their balls leave doubt.
    #[inline(always)]
    fn check_member_pairs(
        &mut self,
        of_a: &Cluster,
        pose: &WidePose<S>,
        of_b: &Cluster,
        demand: Demand,
    ) -> Result<(), Hit> {
        let (simd, parts, poses) = (self.simd, &self.bodies.robot_parts, &self.model.part_poses);
        for (a, leaves_a) in of_a.members() {
            for (b, leaves_b) in of_b.members() {
                let gaps = gaps(simd, &of_a.leaves[leaves_a.clone()], pose, &of_b.leaves[leaves_b]);
                let doubt = self.judge(gaps, demand, false)?;
                if !doubt.is_empty() {
                    let a_in_b = poses[b].splat(simd).view_of(&pose.then(&poses[a].splat(simd)));
                    let pair = Pair { a: &parts[a], b: &parts[b], floor: demand.floor };
                    self.settle(pair, &a_in_b, demand, (doubt, gaps))?;
                }
            }
        }
        Ok(())
    }
}

/// The least distance from any of `a`, placed by `pose`, to any of `b`.
#[inline(always)]
fn gaps<S: Simd>(simd: S, a: &[ShortBall], pose: &WidePose<S>, b: &[ShortBall]) -> Wide<S> {
    let mut least = Wide::splat(simd, f32::MAX);
    for a in a {
        let center = pose.point(a.center(simd));
        for b in b {
            let offset = center.minus(b.center(simd));
            least = least.min(offset.dot(offset).sqrt() - (a.radius + b.radius));
        }
    }
    least
}

/// Whether all those distances exceed `slack`. Most do, and this takes no square root.
#[inline(always)]
fn are_beyond<S: Simd>(
    simd: S,
    a: &[ShortBall],
    pose: &WidePose<S>,
    b: &[ShortBall],
    slack: f32,
) -> bool {
    let mut least = Wide::splat(simd, f32::MAX);
    for a in a {
        let (center, radius) = (pose.point(a.center(simd)), a.radius + slack);
        for b in b {
            let (offset, reach) = (center.minus(b.center(simd)), radius + b.radius);
            least = least.min(offset.dot(offset) - reach * reach);
        }
    }
    LaneSet::at_most(least, Wide::splat(simd, 0.0)).is_empty()
}
