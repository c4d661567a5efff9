//! One part of the robot against a mesh of the scene: both trees are walked in all lanes at once.
//!
//! Rooms and furniture are far from convex and have large triangles, so hulls would not part them.

use std::cell::Cell;

use pathlore_cspace::lanes::{LaneSet, Select, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::{PoseLanes, WidePose};

use super::batch::{Batch, Demand, Hit};
use super::separating_axes::{WideBox, WideTriangle};
use crate::bodies::Pair;
use crate::narrow::PieceId;
use crate::{Mesh, Shape};

/// A walk gives up after this many tests in all lanes, a few milliseconds. It takes so many
/// where two finely cut faces lie along each other, and hulls part those at once.
const MAX_TESTS: usize = 32_768;
/// What measuring two pieces in one lane counts as.
const TESTS_PER_SETTLING: usize = 8;

/// What one walk works on. `b` is the scene's mesh.
struct Walk<'a> {
    pair: Pair<'a>,
    /// The pose of the robot's shape in the mesh's frame.
    poses: PoseLanes,
    demand: Demand,
    tests: Cell<usize>,
}

impl Walk<'_> {
    /// Counts `tests` more, and says whether the walk may go on.
    #[inline(always)]
    fn spend(&self, tests: usize) -> bool {
        self.tests.set(self.tests.get() + tests);
        self.tests.get() <= MAX_TESTS
    }
}

/// A node of a mesh, or a whole primitive, as a box grown by `rounding`.
#[derive(Clone, Copy)]
struct Outline {
    center: Vec3,
    half: Vec3,
    rounding: f32,
    /// How far the outline can stand out from the geometry.
    looseness: f64,
    /// The first of its two children, or 0.
    children: u32,
}

impl Outline {
    #[inline(always)]
    fn of(shape: &Shape, node: u32) -> Self {
        if let Shape::Mesh(mesh) = shape {
            let node = &mesh.hull_tree().nodes[node as usize];
            let (center, half, children) = (node.center, node.half, node.children);
            return Self { center, half, rounding: 0.0, looseness: node.radius, children };
        }
        let (half, rounding) = shape.rounded_box();
        Self {
            center: Vec3::ZERO,
            half,
            rounding: rounding as f32,
            looseness: half.length(),
            children: 0,
        }
    }
}

impl<S: Simd, const PROVE: bool> Batch<'_, S, PROVE> {
    /// Checks `pair`, whose second part is `mesh`. Returns false if it gave up before the end.
    #[inline(never)]
    pub(super) fn check_mesh(
        &mut self,
        pair: Pair<'_>,
        mesh: &Mesh,
        a_in_b: &WidePose<S>,
        demand: Demand,
    ) -> Result<bool, Hit> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let mut walk =
                    Walk { pair, poses: PoseLanes::default(), demand, tests: Cell::new(0) };
                a_in_b.store(&mut walk.poses);
                self.walk_nodes(&walk, mesh).map(|()| walk.spend(0))
            },
        )
    }

    #[inline(always)]
    fn walk_nodes(&mut self, walk: &Walk<'_>, mesh: &Mesh) -> Result<(), Hit> {
        let (simd, tree) = (self.simd, mesh.hull_tree());
        self.scratch.node_pairs[0] = (0, 0, self.lanes());
        let mut depth = 1;
        while depth > 0 && walk.spend(1) {
            depth -= 1;
            let (id_a, id_b, lanes) = self.scratch.node_pairs[depth];
            let (a, b) = (Outline::of(&walk.pair.a.part.shape, id_a), &tree.nodes[id_b as usize]);
            let pose = WidePose::load(simd, &walk.poses);
            let gap = WideBox::new(simd, a.center, a.half)
                .gap(&pose, &WideBox::new(simd, b.center, b.half));
            let lanes =
                self.still_open(gap - a.rounding, a.looseness + b.radius, walk.demand, lanes);
            if lanes.is_empty() {
                continue;
            }
            let children = if a.children != 0 && b.children != 0 && a.looseness > b.radius {
                [(a.children, id_b, lanes), (a.children + 1, id_b, lanes)]
            } else if b.children != 0 {
                [(id_a, b.children, lanes), (id_a, b.children + 1, lanes)]
            } else {
                for &triangle in tree.triangles(b) {
                    let seen = WideTriangle::new(simd, mesh.corners(triangle), &pose);
                    self.walk_triangle(walk, (triangle, &seen), id_a, lanes)?;
                }
                continue;
            };
            self.scratch.node_pairs[depth..depth + 2].copy_from_slice(&children);
            depth += 2;
        }
        Ok(())
    }

    /// Checks one triangle of the scene against a node of the robot's shape, and all below it.
    #[inline(always)]
    fn walk_triangle(
        &mut self,
        walk: &Walk<'_>,
        (triangle, seen): (u32, &WideTriangle<S>),
        node: u32,
        lanes: LaneSet,
    ) -> Result<(), Hit> {
        let (simd, shape) = (self.simd, &walk.pair.a.part.shape);
        let mut depth = 1;
        self.scratch.robot_nodes[0] = (node, lanes);
        while depth > 0 && walk.spend(1) {
            depth -= 1;
            let (node, lanes) = self.scratch.robot_nodes[depth];
            let a = Outline::of(shape, node);
            let gap = seen.gap_to_box(&WideBox::new(simd, a.center, a.half)) - a.rounding;
            let lanes = self.within_slack(gap, walk.demand, lanes);
            if lanes.is_empty() {
                continue;
            } else if a.children != 0 {
                self.scratch.robot_nodes[depth..depth + 2]
                    .copy_from_slice(&[(a.children, lanes), (a.children + 1, lanes)]);
                depth += 2;
            } else if let Shape::Mesh(own) = shape {
                let tree = own.hull_tree();
                for &own_triangle in tree.triangles(&tree.nodes[node as usize]) {
                    let corners = own.corners(own_triangle).map(|corner| corner.as_vec3a());
                    let mut lanes = self.within_slack(
                        seen.first_gap_to_triangle(simd, corners),
                        walk.demand,
                        lanes,
                    );
                    if !lanes.is_empty() {
                        lanes = self.within_slack(
                            seen.second_gap_to_triangle(simd, corners),
                            walk.demand,
                            lanes,
                        );
                    }
                    self.settle_pieces(walk, PieceId::Triangle(own_triangle), triangle, lanes)?;
                }
            } else {
                self.settle_pieces(walk, PieceId::WHOLE, triangle, lanes)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn settle_pieces(
        &mut self,
        walk: &Walk<'_>,
        a: PieceId,
        triangle: u32,
        lanes: LaneSet,
    ) -> Result<(), Hit> {
        walk.spend(1 + TESTS_PER_SETTLING * lanes.count());
        for lane in lanes {
            self.scratch.narrow.reset();
            self.settle_lane(
                walk.pair,
                (a, PieceId::Triangle(triangle)),
                &walk.poses,
                walk.demand,
                lane,
            )?;
        }
        Ok(())
    }

    #[inline(always)]
    fn within_slack(&self, gap: Wide<S>, demand: Demand, lanes: LaneSet) -> LaneSet {
        LaneSet::at_most(gap, self.slack(demand)).and(lanes)
    }

    /// The `lanes` that `gap` doesn't settle. A proof takes the gap as it is where that is large
    /// beside the boxes' `looseness`, so that a dense mesh costs it no more than a coarse one.
    #[inline(always)]
    fn still_open(
        &mut self,
        gap: Wide<S>,
        looseness: f64,
        demand: Demand,
        lanes: LaneSet,
    ) -> LaneSet {
        let near = self.within_slack(gap, demand, lanes);
        if !PROVE {
            return near;
        }
        let excess = gap - (demand.floor as f32 + demand.pad);
        let tight = excess.simd_gt(looseness as f32 + demand.pad);
        let settled = LaneSet::from_mask(tight).and(near);
        self.radii = settled.mask(self.simd).select(excess * (0.9 / demand.rate), self.radii);
        near.without(settled)
    }
}
