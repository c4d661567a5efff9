//! Differences and velocities of configurations.
//!
//! They are as long as a configuration. An angle counts as it is written, whole turns and all. A
//! rotation's four places hold a vector along the body's own axes, and then a zero.

use glam::{DQuat, DVec3};
use pathlore_cspace::{Component, Space};

/// A configuration, a difference or a velocity.
pub(crate) type Vector = smallvec::SmallVec<[f64; 8]>;

/// Where a space's rotations lie.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chart {
    pub(crate) width: usize,
    /// The first coordinate of each.
    pub(crate) rotations: Vec<usize>,
}

impl Chart {
    pub(crate) fn of(space: &Space) -> Self {
        let rotations = space.components().filter(|(kind, _)| *kind == Component::Rotation);
        Self { width: space.coordinate_count(), rotations: rotations.map(|(_, at)| at).collect() }
    }

    pub(crate) fn zero(&self) -> Vector {
        Vector::from_elem(0.0, self.width)
    }

    /// The velocity that leads from `from` to `to` in one second.
    #[inline]
    pub(crate) fn difference(&self, from: &[f64], to: &[f64]) -> Vector {
        let mut change = combined(from, to, |a, b| b - a);
        for &at in &self.rotations {
            let turn = DQuat::from_slice(&from[at..]).conjugate() * DQuat::from_slice(&to[at..]);
            logarithm(turn).extend(0.0).write_to_slice(&mut change[at..]);
        }
        change
    }

    /// Where `velocity` leads from `from` in `time`.
    #[inline]
    pub(crate) fn advanced(&self, from: &[f64], velocity: &[f64], time: f64) -> Vector {
        let mut q = combined(from, velocity, |q, v| q + time * v);
        for &at in &self.rotations {
            let turn = DQuat::from_scaled_axis(time * DVec3::from_slice(&velocity[at..]));
            (DQuat::from_slice(&from[at..]) * turn).write_to_slice(&mut q[at..]);
        }
        q
    }

    #[inline]
    pub(crate) fn between(&self, from: &[f64], to: &[f64], share: f64) -> Vector {
        self.advanced(from, &self.difference(from, to), share)
    }
}

/// The axis of `turn` times its angle, the short way round. It keeps the digits of tiny turns.
pub(crate) fn logarithm(turn: DQuat) -> DVec3 {
    let (axis, sine) = (turn.xyz() * 1_f64.copysign(turn.w), turn.xyz().length());
    if sine > 0.0 { axis * (2.0 * sine.atan2(turn.w.abs()) / sine) } else { DVec3::ZERO }
}

#[inline]
pub(crate) fn combined(a: &[f64], b: &[f64], combine: impl Fn(f64, f64) -> f64) -> Vector {
    let mut out = Vector::from_slice(a);
    out.iter_mut().zip(b).for_each(|(a, &b)| *a = combine(*a, b));
    out
}

#[inline]
pub(crate) fn scaled(vector: &[f64], factor: f64) -> Vector {
    combined(vector, vector, |value, _| factor * value)
}

#[inline]
pub(crate) fn norm(values: &[f64]) -> f64 {
    match values {
        [only] => only.abs(),
        _ => values.iter().map(|value| value * value).sum::<f64>().sqrt(),
    }
}

#[inline]
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    match (a, b) {
        ([a], [b]) => (a - b).abs(),
        _ => a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt(),
    }
}
