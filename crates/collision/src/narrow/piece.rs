use glam::DVec2;
use pathlore_cspace::lanes::{LANES, LaneSet, Lanes, Select, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

use crate::Shape;

/// Names a convex piece of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PieceId {
    /// A node of a mesh's hull tree, or a box of a cloud's. A primitive is its own node 0.
    Node(u32),
    /// Of a cloud, it is a point.
    Triangle(u32),
}

impl PieceId {
    pub(crate) const WHOLE: Self = Self::Node(0);
}

/// A convex piece of a shape, in the shape's frame: a core, grown by `rounding`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub(super) core: Core<'a>,
    pub(super) rounding: f64,
    pub(super) center: Vec3,
    /// Half the sides of the core's box.
    pub(super) half: Vec3,
    /// The distance from `center` to the piece's furthest point.
    pub(super) radius: f64,
    /// Whether it is real geometry, and no mere bound on some.
    pub(super) is_exact: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Core<'a> {
    Box,
    Cylinder,
    Cone,
    Plane,
    Triangle([Vec3; 3]),
    Hull(&'a [[Lanes; 3]]),
}

impl<'a> Piece<'a> {
    #[inline(always)]
    pub(super) fn new(shape: &'a Shape, id: PieceId) -> Self {
        let core = match (shape, id) {
            (Shape::Mesh(mesh), PieceId::Node(node)) => {
                let tree = mesh.hull_tree();
                let node = &tree.nodes[node as usize];
                let hull = tree.hull(node);
                let core = if hull.is_empty() { Core::Box } else { Core::Hull(hull) };
                let (center, half, radius) = (node.center, node.half, node.radius);
                return Self { core, rounding: 0.0, center, half, radius, is_exact: false };
            }
            (Shape::Mesh(mesh), PieceId::Triangle(triangle)) => {
                let [a, b, c] = mesh.corners(triangle);
                let (lower, upper) = (a.min(b).min(c), a.max(b).max(c));
                let (center, half) = (lower.midpoint(upper), 0.5 * (upper - lower));
                let (core, radius) = (Core::Triangle([a, b, c]), half.length());
                return Self { core, rounding: 0.0, center, half, radius, is_exact: true };
            }
            (Shape::Cloud(cloud), _) => {
                let (grain, rounding) = cloud.grain();
                let ((center, half), is_exact) = match id {
                    PieceId::Node(number) => (cloud.box_numbered(number), false),
                    PieceId::Triangle(point) => {
                        ((cloud.tree().point(point), Vec3::splat(grain)), true)
                    }
                };
                return Self {
                    core: Core::Box,
                    rounding,
                    center,
                    half,
                    radius: half.length() + rounding,
                    is_exact,
                };
            }
            (Shape::Sphere { .. } | Shape::Capsule { .. } | Shape::Box { .. }, _) => Core::Box,
            (Shape::Cylinder { .. }, _) => Core::Cylinder,
            (Shape::Cone { .. }, _) => Core::Cone,
            (Shape::Plane, _) => Core::Plane,
        };
        let (half, rounding) = shape.rounded_box();
        let radius = half.length() + rounding;
        Self { core, rounding, center: Vec3::ZERO, half, radius, is_exact: true }
    }

    /// Bounds how far [`support`](Self::support) can fall short, since hulls are kept in `f32`.
    #[inline(always)]
    pub(super) fn error(&self) -> f64 {
        if matches!(self.core, Core::Hull(_)) { 1e-6 * self.radius } else { 0.0 }
    }

    #[inline(always)]
    pub(super) fn is_plane(&self) -> bool {
        matches!(self.core, Core::Plane)
    }

    #[inline(always)]
    pub(super) fn is_box(&self) -> bool {
        matches!(self.core, Core::Box)
    }

    #[inline(always)]
    pub(super) fn is_point(&self) -> bool {
        self.half == Vec3::ZERO
    }

    /// The point of the core that is furthest along `direction`. Of a plane, only along ±z.
    #[inline(always)]
    pub(super) fn support<S: Simd>(&self, simd: S, direction: Vec3) -> Vec3 {
        let rim = || DVec2::new(direction.x, direction.y).normalize_or_zero() * self.half.x;
        match self.core {
            Core::Box => self.center + self.half.copysign(direction),
            Core::Plane => Vec3::ZERO,
            Core::Cylinder => rim().extend(self.half.z.copysign(direction.z)),
            Core::Cone => further(direction, rim().extend(-self.half.z), Vec3::Z * self.half.z),
            Core::Triangle([a, b, c]) => further(direction, a, further(direction, b, c)),
            Core::Hull(blocks) => self.center + furthest_vertex(simd, blocks, direction),
        }
    }

    /// For each lane, how far the core reaches along a unit `direction`; or `None` for a piece that
    /// has more than `most` blocks of vertices, or is no hull or box.
    #[inline(always)]
    pub(super) fn reaches<S: Simd>(
        &self,
        simd: S,
        direction: WideVec<S>,
        most: usize,
    ) -> Option<Wide<S>> {
        let splat = |vector: Vec3| vector.as_vec3().to_array();
        let center = direction.dot(WideVec::splat(simd, splat(self.center)));
        match self.core {
            Core::Box => Some(center + direction.abs().dot(WideVec::splat(simd, splat(self.half)))),
            Core::Hull(blocks) if blocks.len() <= most => {
                // Several maxima, so that each need not wait for the last.
                let mut best = [Wide::splat(simd, f32::MIN); 2];
                for [x, y, z] in blocks {
                    for vertex in 0..LANES {
                        let own = WideVec::splat(simd, [x.0[vertex], y.0[vertex], z.0[vertex]]);
                        best[vertex % 2] = best[vertex % 2].max(direction.dot(own));
                    }
                }
                Some(center + best[0].max(best[1]))
            }
            _ => None,
        }
    }

    /// The vector to `point` from the nearest point of the core's box.
    #[inline(always)]
    pub(super) fn offset_from_box(&self, point: Vec3) -> Vec3 {
        let offset = point - self.center;
        offset - offset.max(-self.half).min(self.half)
    }
}

#[inline(always)]
fn further(direction: Vec3, a: Vec3, b: Vec3) -> Vec3 {
    if direction.dot(a - b) >= 0.0 { a } else { b }
}

#[inline(always)]
fn furthest_vertex<S: Simd>(simd: S, blocks: &[[Lanes; 3]], direction: Vec3) -> Vec3 {
    let direction = WideVec::splat(simd, direction.as_vec3().to_array());
    let mut best = Wide::splat(simd, f32::MIN);
    let (mut best_block, mut number) = (Wide::splat(simd, 0.0), Wide::splat(simd, 0.0));
    for block in blocks {
        let along = WideVec::load(simd, block).dot(direction);
        best_block = along.simd_gt(best).select(number, best_block);
        best = best.max(along);
        number += 1.0;
    }
    let winners = LaneSet::at_most(Wide::splat(simd, best.reduce_max()), best);
    let lane = winners.0.trailing_zeros() as usize % LANES;
    let [x, y, z] = &blocks[best_block[lane] as usize];
    glam::Vec3::new(x.0[lane], y.0[lane], z.0[lane]).as_dvec3()
}
