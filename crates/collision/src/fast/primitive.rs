//! Distances from a point in each lane to a primitive, in the primitive's frame.

use pathlore_cspace::lanes::{Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::WideVec;

#[inline(always)]
pub(super) fn squared_distance_to_box<S: Simd>(point: WideVec<S>, [x, y, z]: [f32; 3]) -> Wide<S> {
    let point = point.abs();
    squared_distance_beyond(WideVec { x: point.x - x, y: point.y - y, z: point.z - z })
}

/// The squared length of the positive parts of `gaps`.
#[inline(always)]
pub(super) fn squared_distance_beyond<S: Simd>(gaps: WideVec<S>) -> Wide<S> {
    let beyond = WideVec { x: gaps.x.max(0.0), y: gaps.y.max(0.0), z: gaps.z.max(0.0) };
    beyond.dot(beyond)
}

/// `half` holds the radius first and half the length last.
#[inline(always)]
pub(super) fn squared_distance_to_cylinder<S: Simd>(point: WideVec<S>, half: [f32; 3]) -> Wide<S> {
    let radial = (point.x.mul_add(point.x, point.y * point.y).sqrt() - half[0]).max(0.0);
    let axial = (point.z.abs() - half[2]).max(0.0);
    radial.mul_add(radial, axial * axial)
}
