use std::f64::consts::{PI, TAU};

use crate::Component;
use crate::angle::rotation_from_unit_cube;

/// How far a quaternion's length may be from one.
const UNIT_TOLERANCE: f64 = 1e-9;

/// Why a [`Space`] can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SpaceError {
    /// There are no components.
    #[error("a space needs at least one component")]
    Empty,
    /// An interval is reversed or not finite.
    #[error("component {component} runs from {lower} to {upper}, which is no finite interval")]
    BadInterval {
        /// The component's index.
        component: usize,
        /// Its lower limit.
        lower: f64,
        /// Its upper limit.
        upper: f64,
    },
    /// The weights are not one positive, finite number per component.
    #[error("expected {expected} positive, finite weights, but got {weights:?}")]
    BadWeights {
        /// The number of components.
        expected: usize,
        /// The weights given.
        weights: Vec<f64>,
    },
}

/// Why a list of numbers is no configuration of a [`Space`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigurationError {
    /// It is too long or too short.
    #[error("it has {found} coordinates, but the space has {expected}")]
    WrongLength {
        /// The space's number of coordinates.
        expected: usize,
        /// The list's length.
        found: usize,
    },
    /// A coordinate is NaN or infinite.
    #[error("coordinate {coordinate} is not a finite number")]
    NotFinite {
        /// The coordinate's index.
        coordinate: usize,
    },
    /// A coordinate lies outside its interval.
    #[error("coordinate {coordinate} is {value}, past its limit of {limit}")]
    PastLimit {
        /// The coordinate's index.
        coordinate: usize,
        /// Its value.
        value: f64,
        /// The limit that it passes.
        limit: f64,
    },
    /// A quaternion's length is not one.
    #[error("the quaternion at coordinate {coordinate} has length {length}, not 1")]
    NotUnit {
        /// The index of the quaternion's first coordinate.
        coordinate: usize,
        /// Its length.
        length: f64,
    },
}

/// A product of intervals, circles and rotations, with a weight for each.
///
/// As a [`Metric`](crate::Metric) it is the Euclidean norm of the components' weighted distances.
/// Methods that take configurations expect [`coordinate_count`](Self::coordinate_count) numbers
/// and may panic on fewer; [`validate`](Self::validate) checks input.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    /// Each component with the index of its first coordinate.
    layout: Vec<(Component, usize)>,
    weights: Vec<f64>,
    coordinate_count: usize,
    only_intervals: bool,
}

impl Space {
    /// The product of `components`, each with weight one.
    pub fn new(components: impl IntoIterator<Item = Component>) -> Result<Self, SpaceError> {
        let mut layout = Vec::new();
        let mut coordinate_count = 0;
        for component in components {
            if let Component::Interval { lower, upper } = component
                && !(lower <= upper && (upper - lower).is_finite())
            {
                return Err(SpaceError::BadInterval { component: layout.len(), lower, upper });
            }
            layout.push((component, coordinate_count));
            coordinate_count += component.coordinate_count();
        }
        if layout.is_empty() {
            return Err(SpaceError::Empty);
        }
        let only_intervals = layout.iter().all(|(c, _)| matches!(c, Component::Interval { .. }));
        Ok(Self { weights: vec![1.0; layout.len()], layout, coordinate_count, only_intervals })
    }

    /// A box: one interval for each `(lower, upper)`.
    pub fn from_limits(limits: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, SpaceError> {
        Self::new(limits.into_iter().map(|(lower, upper)| Component::Interval { lower, upper }))
    }

    /// The same space with each component's distances scaled by its weight.
    pub fn with_weights(mut self, weights: impl Into<Vec<f64>>) -> Result<Self, SpaceError> {
        let (weights, expected) = (weights.into(), self.layout.len());
        if weights.len() != expected || !weights.iter().all(|w| w.is_finite() && *w > 0.0) {
            return Err(SpaceError::BadWeights { expected, weights });
        }
        self.weights = weights;
        Ok(self)
    }

    /// Each component, with the index of its first coordinate.
    #[inline]
    pub fn components(&self) -> impl ExactSizeIterator<Item = (Component, usize)> + Clone + '_ {
        self.layout.iter().copied()
    }

    /// Each component with its first coordinate and its first degree of freedom.
    #[doc(hidden)]
    #[inline]
    pub fn freedoms(&self) -> impl Iterator<Item = (Component, usize, usize)> + '_ {
        self.components().scan(0, |next, (component, at)| {
            let first = std::mem::replace(next, *next + component.dimension());
            Some((component, at, first))
        })
    }

    /// The component with this index.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn component(&self, index: usize) -> Component {
        self.layout[index].0
    }

    /// One weight per component.
    #[inline]
    #[must_use]
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The length of a configuration.
    #[inline]
    #[must_use]
    pub fn coordinate_count(&self) -> usize {
        self.coordinate_count
    }

    /// The degrees of freedom: a rotation has three, in four coordinates.
    #[must_use]
    pub fn dimension(&self) -> usize {
        self.components().map(|(component, _)| component.dimension()).sum()
    }

    /// The greatest distance between two configurations.
    #[must_use]
    pub fn diameter(&self) -> f64 {
        let sides = self.components().zip(&self.weights).map(|((c, _), w)| w * c.diameter());
        sides.map(|side| side * side).sum::<f64>().sqrt()
    }

    /// Checks that `q` is a configuration, no further than `tolerance` outside any interval.
    pub fn validate(&self, q: &[f64], tolerance: f64) -> Result<(), ConfigurationError> {
        if q.len() != self.coordinate_count {
            let expected = self.coordinate_count;
            return Err(ConfigurationError::WrongLength { expected, found: q.len() });
        }
        if let Some(coordinate) = q.iter().position(|value| !value.is_finite()) {
            return Err(ConfigurationError::NotFinite { coordinate });
        }
        for (component, coordinate) in self.components() {
            match component {
                Component::Interval { lower, upper } => {
                    let value = q[coordinate];
                    let limit = value.clamp(lower, upper);
                    if (value - limit).abs() > tolerance {
                        return Err(ConfigurationError::PastLimit { coordinate, value, limit });
                    }
                }
                Component::Circle => {}
                Component::Rotation => {
                    let length = norm(&q[coordinate..][..4]);
                    if (length - 1.0).abs() > UNIT_TOLERANCE {
                        return Err(ConfigurationError::NotUnit { coordinate, length });
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether [`validate`](Self::validate) accepts `q`.
    #[must_use]
    pub fn contains(&self, q: &[f64], tolerance: f64) -> bool {
        self.validate(q, tolerance).is_ok()
    }

    /// Writes the configuration at `fraction` of the straight motion from `from` to `to`.
    ///
    /// Circles and rotations go the short way. Angles continue from `from` and are not wrapped. A
    /// fraction above one continues the motion, perhaps past a limit.
    #[inline]
    pub fn interpolate(&self, from: &[f64], to: &[f64], fraction: f64, out: &mut [f64]) {
        if self.only_intervals {
            for ((out, a), b) in out.iter_mut().zip(from).zip(to) {
                *out = a + fraction * (b - a);
            }
            return;
        }
        for (component, at) in self.components() {
            component.interpolate(&from[at..], &to[at..], fraction, &mut out[at..]);
        }
    }

    /// Moves `q` into every interval, and scales its quaternions to unit length.
    #[inline]
    pub fn clamp(&self, q: &mut [f64]) {
        for (component, at) in self.components() {
            match component {
                Component::Interval { lower, upper } => q[at] = q[at].clamp(lower, upper),
                Component::Circle => {}
                Component::Rotation => {
                    let length = norm(&q[at..][..4]);
                    q[at..][..4].iter_mut().for_each(|value| *value /= length);
                }
            }
        }
    }

    /// Maps a point of the unit cube onto the space, so that uniform points stay uniform.
    ///
    /// `next` is called [`dimension`](Self::dimension) times, for numbers in `[0, 1)`.
    #[inline]
    pub fn map_unit_cube(&self, mut next: impl FnMut() -> f64, out: &mut [f64]) {
        for (component, at) in self.components() {
            match component {
                Component::Interval { lower, upper } => out[at] = lower + next() * (upper - lower),
                Component::Circle => out[at] = TAU * next() - PI,
                Component::Rotation => out[at..][..4].copy_from_slice(&rotation_from_unit_cube([
                    next(),
                    next(),
                    next(),
                ])),
            }
        }
    }

    #[inline]
    pub(crate) fn squared_distance(&self, a: &[f64], b: &[f64]) -> f64 {
        if self.only_intervals {
            let sides = a.iter().zip(b).zip(&self.weights).map(|((a, b), w)| w * (b - a));
            return sides.map(|side| side * side).sum();
        }
        let sides = self.components().zip(&self.weights);
        sides.map(|((c, at), w)| (w * c.distance(&a[at..], &b[at..])).powi(2)).sum()
    }
}

fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}
