//! How near 16 points are to one shape of the robot, in that shape's frame.

use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

use super::primitive::{
    squared_distance_beyond, squared_distance_to_box, squared_distance_to_cylinder,
};
use crate::Shape;
use crate::hull_tree::MAX_DEPTH;
use crate::narrow::PieceId;

/// The pieces of a shape that some points may be near, each with bounds on its squared distance from all.
pub(super) struct NearPieces<'a, S: Simd> {
    shape: &'a Shape,
    points: WideVec<S>,
    pending: [u32; MAX_DEPTH + 1],
    count: usize,
    triangles: &'a [u32],
}

impl<'a, S: Simd> NearPieces<'a, S> {
    #[inline(always)]
    pub(super) fn new(shape: &'a Shape, points: WideVec<S>) -> Self {
        Self { shape, points, pending: [0; _], count: 1, triangles: &[] }
    }

    /// The next piece that any of `lanes` may be within `reach` of, those lanes, and the bounds.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        simd: S,
        reach: Wide<S>,
        lanes: LaneSet,
    ) -> Option<(PieceId, LaneSet, Wide<S>)> {
        let limit = reach * reach;
        let Shape::Mesh(mesh) = self.shape else {
            self.count = self.count.checked_sub(1)?;
            let (half, rounding) = self.shape.rounded_box();
            let square = match self.shape {
                Shape::Cylinder { .. } | Shape::Cone { .. } => {
                    squared_distance_to_cylinder(self.points, short(half))
                }
                _ => squared_distance_to_box(self.points, short(half)),
            };
            let gap = (square.sqrt() - rounding as f32).max(0.0);
            let near = LaneSet::at_most(gap, reach).and(lanes);
            return (!near.is_empty()).then_some((PieceId::WHOLE, near, gap * gap));
        };
        let tree = mesh.hull_tree();
        loop {
            while let Some(&triangle) = self.triangles.split_off_first() {
                let square =
                    squared_distance_to_triangle(simd, self.points, mesh.corners(triangle));
                let near = LaneSet::at_most(square, limit).and(lanes);
                if !near.is_empty() {
                    return Some((PieceId::Triangle(triangle), near, square));
                }
            }
            self.count = self.count.checked_sub(1)?;
            let node = &tree.nodes[self.pending[self.count] as usize];
            let offsets = self.points.minus(WideVec::splat(simd, short(node.center)));
            if LaneSet::at_most(squared_distance_to_box(offsets, short(node.half)), limit)
                .and(lanes)
                .is_empty()
            {
                continue;
            } else if node.children == 0 {
                self.triangles = tree.triangles(node);
            } else {
                self.pending[self.count..][..2]
                    .copy_from_slice(&[node.children, node.children + 1]);
                self.count += 2;
            }
        }
    }
}

/// A lower bound, from the triangle's box, its plane and the planes that stand on its edges.
#[inline(always)]
fn squared_distance_to_triangle<S: Simd>(
    simd: S,
    points: WideVec<S>,
    [a, b, c]: [Vec3; 3],
) -> Wide<S> {
    let (lower, upper) = (
        WideVec::splat(simd, short(a.min(b).min(c))),
        WideVec::splat(simd, short(a.max(b).max(c))),
    );
    let to_box = squared_distance_beyond(lower.minus(points).max(points.minus(upper)));
    let normal = (b - a).cross(c - a);
    // The normal of a sliver is mostly rounding.
    if normal.length_squared()
        <= 1e-16 * (b - a).length_squared() * (c - a).length_squared() + 1e-200
    {
        return to_box;
    }
    let normal = normal.normalize();
    let height = points.dot(WideVec::splat(simd, short(normal))) - normal.dot(a) as f32;
    let mut beside = Wide::splat(simd, 0.0);
    for (from, to) in [(a, b), (b, c), (c, a)] {
        let outward = (to - from).cross(normal).normalize();
        beside =
            beside.max(points.dot(WideVec::splat(simd, short(outward))) - outward.dot(from) as f32);
    }
    to_box.max(height.mul_add(height, beside * beside))
}

#[inline(always)]
fn short(vector: Vec3) -> [f32; 3] {
    vector.as_vec3().to_array()
}
