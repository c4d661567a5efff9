//! One plane between two shapes, tried in all lanes at once.

use pathlore_cspace::lanes::{Simd, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::{WidePose, WideVec};

use super::piece::{Piece, PieceId};
use crate::Shape;

/// Settling one lane by itself takes about as long as this many blocks of vertices in all lanes.
const BLOCKS_PER_LANE: usize = 10;

/// Lower bounds on the distance from `b` to `a`, which `a_in_b` places, by their gap along the unit
/// `direction`. It is `None` where settling `lanes` lanes one by one would be quicker.
#[inline(always)]
pub(crate) fn gaps_along<S: Simd>(
    simd: S,
    (a, a_in_b, b): (&Shape, &WidePose<S>, &Shape),
    direction: Vec3,
    lanes: usize,
) -> Option<Wide<S>> {
    let (a, b) = (Piece::new(a, PieceId::WHOLE), Piece::new(b, PieceId::WHOLE));
    if b.is_plane() {
        return None;
    }
    let towards_b = WideVec::splat(simd, (-direction).as_vec3().to_array());
    let reach = a.reaches(simd, a_in_b.inverse_vector(towards_b), BLOCKS_PER_LANE * lanes)?;
    let top = direction.dot(b.support(simd, direction));
    // The sums here are in `f32`, and so is the direction.
    let sizes = a.center.length() + a.radius + b.center.length() + b.radius;
    let plane = top + a.rounding + b.rounding + a.error() + b.error() + 1e-6 * sizes;
    let gaps = -(reach + towards_b.dot(a_in_b.origin()) + plane as f32);
    Some(gaps * (1.0 - 1e-6))
}
