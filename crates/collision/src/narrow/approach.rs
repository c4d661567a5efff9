//! Where two convex pieces come closest. It steers planners, and no verdict rests on it.

use glam::DAffine3;
use pathlore_cspace::lanes::Simd;
use pathlore_kinematics::Vec3;

use super::piece::{Piece, PieceId};
use super::search::first_direction;
use crate::Shape;
use crate::simplex::Simplex;

const MAX_ROUNDS: usize = 8;
/// The search ends once it knows the distance to this share.
const TOLERANCE: f64 = 0.1;

/// The closest approach of a piece `a` to a piece `b`, in `b`'s frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    /// A point of `a`, or of its core.
    pub(crate) point: Vec3,
    /// The unit vector from `b` towards it.
    pub(crate) direction: Vec3,
    /// It is below zero if only their cores are apart.
    pub(crate) distance: f64,
}

/// How `a`, placed by `pose`, approaches `b`; or `None` if their cores overlap.
#[inline(always)]
pub(crate) fn approach<S: Simd>(
    simd: S,
    (a, pose, b): ((&Shape, PieceId), &DAffine3, (&Shape, PieceId)),
) -> Option<Approach> {
    let (a, b) = (Piece::new(a.0, a.1), Piece::new(b.0, b.1));
    let rounding = a.rounding + b.rounding;
    let mut axis = match b.is_plane() {
        true => Vec3::Z * pose.transform_point3(a.center).z.signum(),
        false => first_direction(&a, pose, &b),
    };
    let (mut simplex, mut nearest) = (Simplex::default(), Vec3::ZERO);
    let mut seen = [(Vec3::NAN, Vec3::ZERO); MAX_ROUNDS];
    for (round, slot) in seen.iter_mut().enumerate() {
        let point = pose.transform_point3(a.support(simd, -pose.matrix3.mul_transpose_vec3(axis)));
        let difference = point - b.support(simd, axis);
        let apart = axis.dot(difference);
        if b.is_plane() || a.is_point() && b.is_box() {
            let distance = apart - rounding;
            return (apart > 0.0).then_some(Approach { point, direction: axis, distance });
        } else if round > 0 && apart > (1.0 - TOLERANCE) * nearest.length() {
            break;
        }
        (*slot, nearest) = ((difference, point), simplex.add(difference));
        axis = nearest.try_normalize()?;
    }
    let of_a = |(corner, weight): (Vec3, f64)| {
        seen.iter().find(|it| it.0 == corner).map_or(Vec3::ZERO, |it| weight * it.1)
    };
    let point = simplex.weights(nearest).into_iter().map(of_a).sum();
    Some(Approach { point, direction: axis, distance: nearest.length() - rounding })
}
