//! A batch against a cloud.
//!
//! Balls around the robot's parts descend the cloud's tree in all lanes at once. At its leaves the lanes
//! change their meaning: one configuration at a time meets 16 boxes, and then 16 points.

use pathlore_cspace::lanes::{LANES, LaneSet, Select, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::{PoseLanes, WidePose, WideVec};

use super::against_scene::region_around;
use super::batch::{Batch, Demand, Hit};
use super::near_shape::NearPieces;
use super::primitive::squared_distance_beyond;
use super::sphere_tree::{Cluster, ShortBall, SphereTree};
use super::wall::Culprit;
use crate::bodies::Pair;
use crate::cloud::tree::Node;
use crate::narrow::PieceId;
use crate::{Cloud, Shape};

/// A proof takes a bound for a distance if that leaves this share of what it wants.
const BOUND_SHARE: f32 = 0.6;

/// One cluster of the robot against one cloud.
#[derive(Clone, Copy)]
struct Meeting<'a> {
    cluster: &'a Cluster,
    cloud: &'a Cloud,
    /// Among the scene's parts.
    part: usize,
    /// Half a cube's side, and a ball's radius.
    grain: (f32, f32),
    demand: Demand,
}

impl<S: Simd, const PROVE: bool> Batch<'_, S, PROVE> {
    /// Checks one tree against the cloud that is the scene's `part`.
    #[inline(never)]
    pub(super) fn check_cloud(
        &mut self,
        tree: &SphereTree,
        part: usize,
        demand: Demand,
    ) -> Result<(), Hit> {
        self.simd.vectorize(
            #[inline(always)]
            || self.check_clusters(tree, part, demand),
        )
    }

    #[inline(always)]
    fn check_clusters(
        &mut self,
        tree: &SphereTree,
        part: usize,
        demand: Demand,
    ) -> Result<(), Hit> {
        let (simd, bodies) = (self.simd, self.bodies);
        let Shape::Cloud(cloud) = &bodies.scene_parts[part].part.shape else { return Ok(()) };
        let pose = self.scene.targets[part].from_world.splat(simd).then(&self.pose(tree.frame));
        let (half, radius) = cloud.grain();
        let meeting =
            |cluster| Meeting { cluster, cloud, part, grain: (half as f32, radius as f32), demand };
        let mut lanes = self.lanes();
        if let [first, _, ..] = &tree.clusters[..] {
            lanes = self.descend::<false>(meeting(first), (&pose, &tree.root), lanes)?;
        }
        for cluster in tree.clusters.iter().filter(|_| !lanes.is_empty()) {
            if !self.is_sweeping() && !self.is_coarse(demand) {
                self.descend::<true>(meeting(cluster), (&pose, &cluster.bound), lanes)?;
                continue;
            }
            let near = self.descend::<false>(meeting(cluster), (&pose, &cluster.bound), lanes)?;
            for &member in cluster.parts.iter().filter(|_| !near.is_empty()) {
                if let Some(pair) = self.pair_with(meeting(cluster), member) {
                    let placed = pose.then(&self.model.part_poses[member].splat(simd));
                    self.settle(pair, &placed, demand, (near, Wide::splat(simd, 0.0)))?;
                }
            }
        }
        Ok(())
    }

    /// Takes `ball` down the tree. With `MEETS` it checks the cluster against each leaf that it comes
    /// near; and without, it gives those of `lanes` that come near a node with leaves.
    #[inline(always)]
    fn descend<const MEETS: bool>(
        &mut self,
        meeting: Meeting<'_>,
        (pose, ball): (&WidePose<S>, &ShortBall),
        lanes: LaneSet,
    ) -> Result<LaneSet, Hit> {
        let (simd, nodes, (half, radius)) = (self.simd, &meeting.cloud.tree().nodes, meeting.grain);
        let (center, mut found) = (pose.point(ball.center(simd)), LaneSet::default());
        let region =
            region_around(center, self.slack(meeting.demand) + (ball.radius + radius + half));
        let (least, most) =
            (WideVec::splat(simd, region.lower), WideVec::splat(simd, region.upper));
        let mut poses = PoseLanes::default();
        pose.store(&mut poses);
        self.scratch.cloud_nodes.clear();
        self.scratch.cloud_nodes.push((0, lanes));
        while let Some((index, lanes)) = self.scratch.cloud_nodes.pop() {
            let (node, lanes) = (&nodes[index as usize], lanes.without(found));
            if lanes.is_empty() {
                continue;
            }
            let apart = WideVec::load(simd, &node.lower)
                .minus(most)
                .max(least.minus(WideVec::load(simd, &node.upper)));
            let within =
                LaneSet::at_most(apart.x.max(apart.y).max(apart.z), Wide::splat(simd, 0.0));
            let reach = self.slack(meeting.demand) + (ball.radius + radius);
            let mut at_leaves = LaneSet::default();
            for child in within {
                let [lower, upper] = node.corners(child);
                let square = squared_gap(
                    (WideVec::splat(simd, lower), WideVec::splat(simd, upper)),
                    center,
                    half,
                );
                let near = LaneSet::at_most(square, reach * reach).and(lanes);
                if node.leaves.0 >> child & 1 == 1 {
                    at_leaves = at_leaves.or(near);
                } else if !near.is_empty() {
                    self.scratch.cloud_nodes.push((node.children[child], near));
                }
            }
            if !MEETS {
                found = found.or(at_leaves);
                continue;
            }
            // The last lanes are the earliest on a checked motion, where a contact makes the best wall.
            for lane in LaneSet(at_leaves.0.reverse_bits() >> (32 - LANES)) {
                self.meet_leaves(meeting, node, (&poses, LANES - 1 - lane))?;
            }
        }
        Ok(found)
    }

    /// Checks the cluster in one lane against the leaves of `node`.
    #[inline(always)]
    fn meet_leaves(
        &mut self,
        meeting: Meeting<'_>,
        node: &Node,
        (poses, lane): (&PoseLanes, usize),
    ) -> Result<(), Hit> {
        let (simd, Meeting { cluster, grain: (half, radius), demand, .. }) = (self.simd, meeting);
        let pose = WidePose::of_lane(simd, poses, lane);
        let boxes = (WideVec::load(simd, &node.lower), WideVec::load(simd, &node.upper));
        for (member, balls) in cluster.members() {
            let mut gaps = Wide::splat(simd, f32::MAX);
            for ball in &cluster.leaves[balls.clone()] {
                let square = squared_gap(boxes, pose.point(ball.center(simd)), half);
                gaps = gaps.min(square.sqrt() - (ball.radius + radius));
            }
            let near = LaneSet::at_most(gaps, Wide::splat(simd, self.slack(demand)[lane]))
                .and(node.leaves);
            let Some(pair) = self.pair_with(meeting, member).filter(|_| !near.is_empty()) else {
                continue;
            };
            let near = self.in_doubt(gaps, near, demand, lane);
            if !cluster.is_cover {
                let ball = &cluster.leaves[balls.start];
                let sphere = (pose.point(ball.center(simd)), ball.radius);
                self.meet_sphere(
                    meeting,
                    (pair, member),
                    sphere,
                    (node, near, gaps),
                    (poses, lane),
                )?;
            } else if !near.is_empty() {
                self.meet_shape(meeting, (pair, member), (node, near), (poses, lane))?;
            }
        }
        Ok(())
    }

    /// Checks a sphere against the points of some leaves, the nearest leaf first.
    #[inline(always)]
    fn meet_sphere(
        &mut self,
        Meeting { cloud, part, grain: (half, radius), demand, .. }: Meeting<'_>,
        (pair, member): (Pair<'_>, usize),
        (center, own_radius): (WideVec<S>, f32),
        (node, mut leaves, to_leaves): (&Node, LaneSet, Wide<S>),
        (poses, lane): (&PoseLanes, usize),
    ) -> Result<(), Hit> {
        let simd = self.simd;
        while let Some(leaf) = least_of(simd, to_leaves, leaves) {
            for first in node.points(leaf).step_by(LANES) {
                let points = cloud.tree().block(simd, first);
                let gaps =
                    squared_gap((points, points), center, half).sqrt() - (own_radius + radius);
                let own = LaneSet::first(LANES.min((node.points(leaf).end - first) as usize));
                let least = own.mask(simd).select(gaps, Wide::splat(simd, f32::MAX)).reduce_min();
                let excess = least - demand.still_slack();
                if excess <= -2.0 * demand.pad {
                    let point = first + least_of(simd, gaps, own).unwrap_or(0) as u32;
                    let parts = (member, self.bodies.robot_parts.len() + part);
                    let culprit = Culprit::new(parts, LaneSet(1 << lane), self.fractions);
                    self.scratch.culprit = Some(Culprit {
                        pieces: (PieceId::WHOLE, PieceId::Triangle(point)),
                        ..culprit
                    });
                    return Err(Hit(lane));
                } else if excess > 2.0 * demand.pad {
                    self.shrink_lane(excess, demand, lane);
                } else {
                    for point in self.in_doubt(gaps, own, demand, lane) {
                        let pieces = (PieceId::WHOLE, PieceId::Triangle(first + point as u32));
                        self.settle_point((pair, member), pieces, demand, (poses, lane))?;
                    }
                }
            }
            leaves = self.in_doubt(to_leaves, leaves.without(LaneSet(1 << leaf)), demand, lane);
        }
        Ok(())
    }

    /// Checks a mesh or a primitive against the points of some leaves.
    #[inline(always)]
    fn meet_shape(
        &mut self,
        Meeting { cloud, grain: (half, radius), demand, .. }: Meeting<'_>,
        (pair, member): (Pair<'_>, usize),
        (node, leaves): (&Node, LaneSet),
        (poses, lane): (&PoseLanes, usize),
    ) -> Result<(), Hit> {
        let (simd, shape) = (self.simd, &pair.a.part.shape);
        let pose =
            WidePose::of_lane(simd, poses, lane).then(&self.model.part_poses[member].splat(simd));
        // A cube lies within this ball.
        let grain = radius + 1.7321 * half;
        let (lower, upper) = (WideVec::load(simd, &node.lower), WideVec::load(simd, &node.upper));
        let sides = upper.minus(lower).times(Wide::splat(simd, 0.5));
        let (centers, radii) =
            (pose.inverse_point(upper.minus(sides)), sides.dot(sides).sqrt() + grain);
        let (mut pieces, mut unseen) = (NearPieces::new(shape, centers), leaves);
        while !unseen.is_empty()
            && let Some((_, near, square)) =
                pieces.next(simd, radii + self.slack(demand)[lane], unseen)
        {
            for leaf in self.in_doubt(square.sqrt() - radii, near, demand, lane) {
                unseen = unseen.without(LaneSet(1 << leaf));
                for first in node.points(leaf).step_by(LANES) {
                    let own = LaneSet::first(LANES.min((node.points(leaf).end - first) as usize));
                    let mut pieces =
                        NearPieces::new(shape, pose.inverse_point(cloud.tree().block(simd, first)));
                    while let Some((piece, near, square)) =
                        pieces.next(simd, Wide::splat(simd, self.slack(demand)[lane] + grain), own)
                    {
                        let (gaps, mut near) = (square.sqrt() - grain, near);
                        while let Some(point) =
                            least_of(simd, gaps, self.in_doubt(gaps, near, demand, lane))
                        {
                            near = near.without(LaneSet(1 << point));
                            let pieces = (piece, PieceId::Triangle(first + point as u32));
                            self.settle_point((pair, member), pieces, demand, (poses, lane))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Those of the things `among` whose lower bounds, `gaps`, leave one lane in doubt. A proof shrinks
    /// that lane's radius to what the others allow.
    #[inline(always)]
    fn in_doubt(&mut self, gaps: Wide<S>, among: LaneSet, demand: Demand, lane: usize) -> LaneSet {
        let (simd, excess) = (self.simd, gaps - demand.still_slack());
        let useful = if PROVE { BOUND_SHARE * self.radii[lane] * demand.rate } else { 0.0 };
        let settled = LaneSet::from_mask(excess.simd_gt(Wide::splat(simd, useful))).and(among);
        if PROVE {
            self.shrink_lane(
                settled.mask(simd).select(excess, Wide::splat(simd, f32::MAX)).reduce_min(),
                demand,
                lane,
            );
        }
        among.without(settled)
    }

    #[inline(always)]
    fn shrink_lane(&mut self, excess: f32, demand: Demand, lane: usize) {
        if PROVE {
            self.radii[lane] = self.radii[lane].min(excess / demand.rate);
        }
    }

    /// Settles one lane exactly, for a piece of a part and a point.
    #[inline(never)]
    fn settle_point(
        &mut self,
        (pair, member): (Pair<'_>, usize),
        pieces: (PieceId, PieceId),
        demand: Demand,
        (poses, lane): (&PoseLanes, usize),
    ) -> Result<(), Hit> {
        let simd = self.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                let mut placed = PoseLanes::default();
                WidePose::load(simd, poses)
                    .then(&self.model.part_poses[member].splat(simd))
                    .store(&mut placed);
                self.scratch.narrow.reset();
                self.settle_lane(pair, pieces, &placed, demand, lane)
            },
        )
    }
}

impl<'a, S: Simd, const PROVE: bool> Batch<'a, S, PROVE> {
    /// The robot's part `member` and the cloud, unless they may touch.
    #[inline(always)]
    fn pair_with(
        &self,
        Meeting { part, demand, .. }: Meeting<'_>,
        member: usize,
    ) -> Option<Pair<'a>> {
        let (a, b) = (&self.bodies.robot_parts[member], &self.bodies.scene_parts[part]);
        (!self.bodies.exempts(a.owner, b.owner)).then_some(Pair {
            a,
            b,
            floor: demand.floor + b.rounding,
        })
    }
}

/// The squared distance from `point` to a box between two corners, grown by `half` on all sides.
#[inline(always)]
fn squared_gap<S: Simd>(
    (lower, upper): (WideVec<S>, WideVec<S>),
    point: WideVec<S>,
    half: f32,
) -> Wide<S> {
    let WideVec { x, y, z } = lower.minus(point).max(point.minus(upper));
    squared_distance_beyond(WideVec { x: x - half, y: y - half, z: z - half })
}

/// The one of `among` whose value is least.
#[inline(always)]
fn least_of<S: Simd>(simd: S, values: Wide<S>, among: LaneSet) -> Option<usize> {
    let least = among.mask(simd).select(values, Wide::splat(simd, f32::MAX)).reduce_min();
    LaneSet::at_most(values, Wide::splat(simd, least)).and(among).chain(among).next()
}
