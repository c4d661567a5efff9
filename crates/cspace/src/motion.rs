use crate::{Metric, Space};

/// The straight motion between two configurations, as [`Space::interpolate`] defines it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Motion<'a> {
    /// The space that both ends lie in.
    pub space: &'a Space,
    /// The configuration at fraction 0.
    pub from: &'a [f64],
    /// The configuration at fraction 1.
    pub to: &'a [f64],
}

impl<'a> Motion<'a> {
    /// The motion from `from` to `to`.
    #[inline]
    #[must_use]
    pub fn new(space: &'a Space, from: &'a [f64], to: &'a [f64]) -> Self {
        Self { space, from, to }
    }

    /// Writes the configuration at `fraction` of the way.
    #[inline]
    pub fn at(&self, fraction: f64, out: &mut [f64]) {
        self.space.interpolate(self.from, self.to, fraction, out);
    }

    /// Its length in the space's metric.
    #[inline]
    #[must_use]
    pub fn length(&self) -> f64 {
        self.space.distance(self.from, self.to)
    }

    /// How far each component moves, unweighted. Each moves at a constant rate.
    #[inline]
    pub fn travel(&self) -> impl Iterator<Item = f64> + 'a {
        let Self { space, from, to } = *self;
        space.components().map(move |(component, at)| component.distance(&from[at..], &to[at..]))
    }
}

/// The part of a motion within `radius` of `center`, both as fractions of the motion.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    /// The fraction in its middle.
    pub center: f64,
    /// Half its width.
    pub radius: f64,
}
