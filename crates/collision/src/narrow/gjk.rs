use glam::DAffine3;
use pathlore_cspace::lanes::Simd;
use pathlore_kinematics::Vec3;

use super::piece::Piece;
use crate::simplex::Simplex;

const MAX_ROUNDS: usize = 32;

/// Bounds on a distance. `lower` is certain; `upper` only steers the search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// When the bounds are good enough.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    /// The lower bound is above this.
    pub(super) far: f64,
    /// The upper bound is below this.
    pub(super) near: f64,
    /// The bounds differ by less than this share of the lower one's excess over `near`.
    pub(super) tolerance: f64,
}

/// Bounds the distance between `a`, placed by `pose`, and `b`, by Gilbert, Johnson and Keerthi's
/// iteration. `direction` is a unit guess at the way from `b` to `a`, and is left improved.
///
/// With a `stretch`, `a` counts as all that it covers when shifted by up to that either way.
#[inline(always)]
pub(super) fn gap<S: Simd>(
    simd: S,
    (a, pose, b): (&Piece<'_>, &DAffine3, &Piece<'_>),
    stretch: Option<Vec3>,
    direction: &mut Vec3,
    stop: Stop,
) -> Gap {
    let rounding = a.rounding + b.rounding;
    if b.is_plane() {
        let up = pose.matrix3.mul_transpose_vec3(Vec3::Z);
        let above = pose.transform_point3(a.support(simd, -up)).z;
        let below = -pose.transform_point3(a.support(simd, up)).z;
        *direction = if above >= below { Vec3::Z } else { -Vec3::Z };
        let apart = above.max(below).max(0.0) - rounding;
        return Gap { lower: apart, upper: apart };
    }
    let mut gap = Gap { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
    let mut simplex = Simplex::default();
    let mut axis = *direction;
    for _ in 0..MAX_ROUNDS {
        let of_a = a.support(simd, -pose.matrix3.mul_transpose_vec3(axis));
        let mut difference = pose.transform_point3(of_a) - b.support(simd, axis);
        if let Some(stretch) = stretch {
            difference -= stretch * axis.dot(stretch).signum();
        }
        let apart = axis.dot(difference) - rounding;
        if apart > gap.lower {
            (gap.lower, *direction) = (apart, axis);
        }
        if gap.lower > stop.far {
            break;
        }
        let nearest = simplex.add(difference);
        let length = nearest.length();
        if length - rounding >= gap.upper {
            break;
        }
        gap.upper = length - rounding;
        let settled = gap.upper - gap.lower <= stop.tolerance * (gap.lower - stop.near);
        if gap.upper < stop.near || settled || length < 1e-12 {
            break;
        }
        axis = nearest / length;
    }
    gap
}
