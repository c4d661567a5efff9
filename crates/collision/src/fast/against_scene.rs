//! A batch against the scene.

use std::ops::Range;

use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::{WidePose, WideVec};

use super::batch::{Batch, Demand, Hit};
use super::mesh_lanes::lanes_near_mesh;
use super::scene_model::{Kind, Region, Target};
use super::sphere_tree::{Cluster, ShortBall, SphereTree};
use crate::Shape;
use crate::bodies::Pair;

impl<S: Simd, const PROVE: bool> Batch<'_, S, PROVE> {
    /// Checks these whole trees against every obstacle.
    #[inline(always)]
    pub(super) fn check_scene(&mut self, trees: Range<usize>, floor: f64) -> Result<(), Hit> {
        let (simd, model, scene) = (self.simd, self.model, self.scene);
        for index in trees {
            let (tree, demand) = (&model.trees[index], self.demand(index, floor));
            let center = self.pose(tree.frame).point(tree.root.center(simd));
            center.store(&mut self.scratch.centers[index]);
            let region = region_around(center, self.slack(demand) + tree.root.radius);
            let mut node = &scene.nodes[scene.nodes.len() - 1];
            let mut pending = 0;
            loop {
                for child in node.overlapping(simd, &region) {
                    if node.is_branch {
                        let radius = self.slack(demand) + tree.root.radius;
                        let near =
                            LaneSet::at_most(node.squared_distance(child, center), radius * radius);
                        self.scratch.pending[pending] = node.children[child];
                        pending += usize::from(!near.is_empty());
                    } else {
                        self.check_tree(tree, center, node.children[child] as usize, demand)?;
                    }
                }
                let Some(last) = pending.checked_sub(1) else { break };
                (node, pending) = (&scene.nodes[self.scratch.pending[last] as usize], last);
            }
        }
        Ok(())
    }

    /// Checks one tree, whose root is at `center`, against one part of the scene.
    #[inline(always)]
    fn check_tree(
        &mut self,
        tree: &SphereTree,
        center: WideVec<S>,
        part: usize,
        demand: Demand,
    ) -> Result<(), Hit> {
        let (simd, target) = (self.simd, &self.scene.targets[part]);
        let demand = Demand { pad: demand.pad + target.pad, ..demand };
        let from_world = target.from_world.splat(simd);
        if target.kind == Kind::Cloud {
            return self.check_cloud(tree, part, demand);
        }
        // Against a mesh a bound costs a walk of its own, which one part alone would not repay.
        let worth_bounding = |count: usize| count > 1 || target.kind != Kind::Mesh;
        if worth_bounding(tree.clusters.len())
            && self.near(part, from_world.point(center), tree.root.radius, demand).is_empty()
        {
            return Ok(());
        }
        let pose = from_world.then(&self.pose(tree.frame));
        for cluster in &tree.clusters {
            let bound = &cluster.bound;
            if worth_bounding(cluster.parts.len())
                && self.near(part, pose.point(bound.center(simd)), bound.radius, demand).is_empty()
            {
                continue;
            }
            if target.is_exact && !cluster.is_cover && !self.is_sweeping() {
                let slack = demand.still_slack() + target.rounding;
                if !PROVE && are_beyond(simd, &cluster.leaves, &pose, target, slack) {
                    continue;
                }
                match self.judge(gaps(simd, &cluster.leaves, &pose, target), demand, true) {
                    Ok(doubt) if doubt.is_empty() => continue,
                    Ok(_) => {}
                    Err(hit) => {
                        for (member, leaves) in cluster.members() {
                            let parts = (member, self.bodies.robot_parts.len() + part);
                            let gaps = gaps(simd, &cluster.leaves[leaves], &pose, target);
                            self.suspect(parts, gaps, demand);
                        }
                        return Err(hit);
                    }
                }
            }
            self.check_members(cluster, &pose, part, demand)?;
        }
        Ok(())
    }

    /// Checks a cluster's parts one by one, exactly where their balls leave doubt.
    #[inline(always)]
    fn check_members(
        &mut self,
        cluster: &Cluster,
        pose: &WidePose<S>,
        part: usize,
        demand: Demand,
    ) -> Result<(), Hit> {
        let (simd, bodies, target) = (self.simd, self.bodies, &self.scene.targets[part]);
        for (member, leaves) in cluster.members() {
            let (a, b) = (&bodies.robot_parts[member], &bodies.scene_parts[part]);
            if !target.is_exact && bodies.exempts(a.owner, b.owner) {
                continue;
            }
            // The lanes' pad is far wider than the rounding of the obstacle in `f64`.
            let pair = Pair { a, b, floor: demand.floor + b.rounding };
            let own_pose = &self.model.part_poses[member];
            let (doubt, gaps) = if let Shape::Mesh(mesh) = &b.part.shape {
                if !self.is_sweeping()
                    && !self.is_coarse(demand)
                    && self.check_mesh(pair, mesh, &pose.then(&own_pose.splat(simd)), demand)?
                {
                    continue;
                }
                (self.lanes(), Wide::splat(simd, 0.0))
            } else {
                let gaps = gaps(simd, &cluster.leaves[leaves], pose, target);
                (self.judge(gaps, demand, false)?, gaps)
            };
            if !doubt.is_empty() {
                self.settle(pair, &pose.then(&own_pose.splat(simd)), demand, (doubt, gaps))?;
            }
        }
        Ok(())
    }

    /// The lanes in which a ball, given in the frame of scene part `part`, may come too close.
    #[inline(always)]
    fn near(&self, part: usize, center: WideVec<S>, radius: f32, demand: Demand) -> LaneSet {
        let target = &self.scene.targets[part];
        let radius = self.slack(demand) + (radius + target.rounding);
        if target.kind == Kind::Mesh
            && let Shape::Mesh(mesh) = &self.bodies.scene_parts[part].part.shape
        {
            return lanes_near_mesh(self.simd, mesh, (center, radius), self.lanes());
        }
        LaneSet::at_most(target.squared_distance(center), radius * radius)
    }
}

/// The least distance from any of `balls`, placed by `pose`, to a primitive's outline.
#[inline(always)]
fn gaps<S: Simd>(simd: S, balls: &[ShortBall], pose: &WidePose<S>, target: &Target) -> Wide<S> {
    let mut least = Wide::splat(simd, f32::MAX);
    for ball in balls {
        let square = target.squared_distance(pose.point(ball.center(simd)));
        least = least.min(square.sqrt() - ball.radius);
    }
    least - target.rounding
}

/// Whether all those distances exceed `slack`. Most do, and this takes no square root.
#[inline(always)]
fn are_beyond<S: Simd>(
    simd: S,
    balls: &[ShortBall],
    pose: &WidePose<S>,
    target: &Target,
    slack: f32,
) -> bool {
    let mut least = Wide::splat(simd, f32::MAX);
    for ball in balls {
        let (square, reach) =
            (target.squared_distance(pose.point(ball.center(simd))), ball.radius + slack);
        least = least.min(square - reach * reach);
    }
    LaneSet::at_most(least, Wide::splat(simd, 0.0)).is_empty()
}

#[inline(always)]
pub(super) fn region_around<S: Simd>(center: WideVec<S>, radius: Wide<S>) -> Region {
    let WideVec { x, y, z } = center;
    Region {
        lower: [(x - radius).reduce_min(), (y - radius).reduce_min(), (z - radius).reduce_min()],
        upper: [(x + radius).reduce_max(), (y + radius).reduce_max(), (z + radius).reduce_max()],
    }
}
