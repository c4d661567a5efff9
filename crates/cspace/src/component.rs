use std::f64::consts::PI;

use crate::angle::{rotation_angle, slerp, wrap_angle};

/// One factor of a [`Space`](crate::Space).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Component {
    /// One coordinate between two finite limits.
    Interval {
        /// The least value.
        lower: f64,
        /// The greatest value.
        upper: f64,
    },
    /// One angle in radians. Any finite value is allowed, and whole turns make no difference.
    Circle,
    /// A rotation in space, SO(3): the four coordinates `x y z w` of a unit quaternion.
    Rotation,
}

impl Component {
    /// How many coordinates of a configuration it takes.
    #[inline]
    #[must_use]
    pub fn coordinate_count(self) -> usize {
        if matches!(self, Self::Rotation) { 4 } else { 1 }
    }

    /// How many degrees of freedom it has.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn dimension(self) -> usize {
        if matches!(self, Self::Rotation) { 3 } else { 1 }
    }

    /// The unweighted distance between two values, given by slices that begin with them.
    #[inline]
    #[must_use]
    pub fn distance(self, a: &[f64], b: &[f64]) -> f64 {
        match self {
            Self::Interval { .. } => (b[0] - a[0]).abs(),
            Self::Circle => wrap_angle(b[0] - a[0]).abs(),
            Self::Rotation => rotation_angle(&a[..4], &b[..4]),
        }
    }

    /// Writes the value at `fraction` of the short way from `a` to `b` to the start of `out`.
    #[inline]
    pub fn interpolate(self, a: &[f64], b: &[f64], fraction: f64, out: &mut [f64]) {
        match self {
            Self::Interval { .. } => out[0] = a[0] + fraction * (b[0] - a[0]),
            Self::Circle => out[0] = a[0] + fraction * wrap_angle(b[0] - a[0]),
            Self::Rotation => slerp(&a[..4], &b[..4], fraction, &mut out[..4]),
        }
    }

    pub(crate) fn diameter(self) -> f64 {
        match self {
            Self::Interval { lower, upper } => upper - lower,
            Self::Circle | Self::Rotation => PI,
        }
    }
}
