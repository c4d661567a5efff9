//! A ball in each lane against a mesh of the scene.

use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

use super::primitive::squared_distance_to_box;
use crate::Mesh;

/// Each split leaves at most three quarters of under 2³² triangles, so no tree is deeper.
const MAX_DEPTH: usize = 80;

/// Those of `lanes` whose ball may touch `mesh`. The rest certainly don't.
///
/// A node much smaller than the balls counts as solid, so a dense mesh costs no more than a
/// coarse one.
#[inline(never)]
pub(super) fn lanes_near_mesh<S: Simd>(
    simd: S,
    mesh: &Mesh,
    (center, radius): (WideVec<S>, Wide<S>),
    lanes: LaneSet,
) -> LaneSet {
    simd.vectorize(
        #[inline(always)]
        || {
            let tree = mesh.hull_tree();
            let small = f64::from(0.25 * radius.reduce_min());
            let mut near = LaneSet::default();
            let mut stack = [0; MAX_DEPTH];
            let mut depth = 1;
            while depth > 0 && near != lanes {
                depth -= 1;
                let node = &tree.nodes[stack[depth] as usize];
                let open = near_box(simd, center, radius, node.center, node.half).and(lanes);
                if open.without(near).is_empty() {
                    continue;
                } else if node.radius <= small {
                    near = near.or(open);
                } else if node.children == 0 {
                    for &triangle in tree.triangles(node) {
                        let corners = mesh.corners(triangle);
                        near = near.or(near_triangle(simd, center, radius, corners).and(open));
                    }
                } else {
                    stack[depth..depth + 2].copy_from_slice(&[node.children, node.children + 1]);
                    depth += 2;
                }
            }
            near
        },
    )
}

#[inline(always)]
fn splat<S: Simd>(simd: S, vector: Vec3) -> WideVec<S> {
    WideVec::splat(simd, vector.as_vec3().to_array())
}

#[inline(always)]
fn near_box<S: Simd>(
    simd: S,
    point: WideVec<S>,
    radius: Wide<S>,
    center: Vec3,
    half: Vec3,
) -> LaneSet {
    let square =
        squared_distance_to_box(point.minus(splat(simd, center)), half.as_vec3().to_array());
    LaneSet::at_most(square, radius * radius)
}

/// Near both the triangle's box and the slab that its plane makes of it.
#[inline(always)]
fn near_triangle<S: Simd>(
    simd: S,
    point: WideVec<S>,
    radius: Wide<S>,
    [a, b, c]: [Vec3; 3],
) -> LaneSet {
    let (lower, upper) = (a.min(b).min(c), a.max(b).max(c));
    let normal = (b - a).cross(c - a).normalize_or_zero();
    // A sliver's normal may be far off, and then its corners stand out of the plane.
    let thickness = normal.dot(b - a).abs().max(normal.dot(c - a).abs()) as f32;
    let height = point.minus(splat(simd, a)).dot(splat(simd, normal)).abs();
    near_box(simd, point, radius, lower.midpoint(upper), 0.5 * (upper - lower))
        .and(LaneSet::at_most(height, radius + thickness))
}
