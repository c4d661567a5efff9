//! Distances from a point in each lane to a primitive, in the primitive's frame.

use pathlore_cspace::lanes::{Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::WideVec;

#[inline(always)]
pub(super) fn squared_distance_to_box<S: Simd>(point: WideVec<S>, half: [f32; 3]) -> Wide<S> {
    let beyond = WideVec {
        x: (point.x.abs() - half[0]).max(0.0),
        y: (point.y.abs() - half[1]).max(0.0),
        z: (point.z.abs() - half[2]).max(0.0),
    };
    beyond.dot(beyond)
}

/// `half` holds the radius first and half the length last.
#[inline(always)]
pub(super) fn squared_distance_to_cylinder<S: Simd>(point: WideVec<S>, half: [f32; 3]) -> Wide<S> {
    let radial = (point.x.mul_add(point.x, point.y * point.y).sqrt() - half[0]).max(0.0);
    let axial = (point.z.abs() - half[2]).max(0.0);
    radial.mul_add(radial, axial * axial)
}
