//! A ball in each lane against a mesh of the scene.

use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

use super::primitive::squared_distance_to_box;
use crate::Mesh;
use crate::hull_tree::MAX_DEPTH;

/// Those of `lanes` whose ball may touch `mesh`. The rest certainly don't.
///
/// Leaves count as solid, and so do nodes much smaller than the balls.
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
                } else if node.radius <= small || node.children == 0 {
                    near = near.or(open);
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
