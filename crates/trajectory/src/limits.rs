use std::ops::Range;

use glam::DVec3;
use pathlore_cspace::Space;

use crate::chart::{Chart, distance, norm};
use crate::error::TimingError;
use crate::ramp::Effort;
use crate::rate::Rate;

/// Exporters write vast numbers for "unlimited". Taking this in their place keeps squares finite.
const VAST: f64 = 1e12;

/// How fast one coordinate may move, or the length of a vector of several.
///
/// For a rotation, give its four coordinates. The limits are then angular ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The coordinates.
    pub coordinates: Range<usize>,
    /// In units per second.
    pub velocity: f64,
    /// In units per second squared.
    pub acceleration: f64,
    /// In units per second cubed. It is infinite if there is no such limit.
    pub jerk: f64,
}

impl Limit {
    /// A limit that leaves the jerk free.
    #[must_use]
    pub fn new(coordinates: Range<usize>, velocity: f64, acceleration: f64) -> Self {
        Self { coordinates, velocity, acceleration, jerk: f64::INFINITY }
    }

    /// The same with a limit on the jerk.
    #[must_use]
    pub fn with_jerk(self, jerk: f64) -> Self {
        Self { jerk, ..self }
    }

    /// Its value for `rate`.
    #[must_use]
    pub fn on(&self, rate: Rate) -> f64 {
        [self.velocity, self.acceleration, self.jerk][rate as usize]
    }

    #[inline]
    pub(crate) fn part<'a>(&self, vector: &'a [f64]) -> &'a [f64] {
        &vector[self.coordinates.clone()]
    }

    /// The seconds that its coordinates need for `change`, at full speed.
    #[inline]
    pub(crate) fn travel_time(&self, change: &[f64]) -> f64 {
        norm(self.part(change)) / self.velocity
    }

    /// What it takes to change a body's angular velocity, as [`Ramp`](crate::ramp::Ramp) does it.
    ///
    /// Let `c` be the length of the two velocities' cross product, `w` the greater speed, and `k` the
    /// share of the change that is made per second. Turning about two axes at once then adds an
    /// acceleration of up to `c / 4` at right angles, and a jerk of up to `2 k c + 0.4 w c`.
    fn turning_effort(&self, from: DVec3, to: DVec3) -> Effort {
        let (change, cross) = (from.distance(to), from.cross(to).length());
        let mut effort = Effort { push: change / self.acceleration, build: change / self.jerk };
        if cross > 0.0 && change > 0.0 {
            let reserve = (self.jerk / 3.0).min(2.0 * self.acceleration * cross / change);
            let acceleration = (self.acceleration.powi(2) - cross * cross / 16.0).max(0.0).sqrt();
            let jerk = self.jerk - reserve - 0.4 * from.length().max(to.length()) * cross;
            effort.push = (change / acceleration).max(2.0 * cross / reserve);
            effort.build = change / jerk.max(0.0);
        }
        effort
    }
}

/// One [`Limit`] for every coordinate of a space.
#[derive(Clone, Debug, PartialEq)]
pub struct Limits {
    limits: Vec<Limit>,
    pub(crate) chart: Chart,
}

impl Limits {
    /// The limits of `space`, in the order of its coordinates.
    ///
    /// An infinite velocity or acceleration will do for [judging samples](Self::first_excess), but
    /// not for timing.
    pub fn new(
        space: &Space,
        limits: impl IntoIterator<Item = Limit>,
    ) -> Result<Self, TimingError> {
        let (chart, mut limits, mut next) = (Chart::of(space), Vec::from_iter(limits), 0);
        for limit in &mut limits {
            let own = limit.coordinates.clone();
            let splits = |&at: &usize| own.contains(&at) && own != (at..at + 4);
            if own.start != next || own.is_empty() || chart.rotations.iter().any(splits) {
                return Err(TimingError::Coverage(next));
            }
            let is_bad = |rate: &Rate| limit.on(*rate).is_nan() || limit.on(*rate) <= 0.0;
            if let Some(rate) = Rate::ALL.into_iter().find(is_bad) {
                return Err(TimingError::BadLimit {
                    coordinate: next,
                    rate,
                    value: limit.on(rate),
                });
            }
            for value in [&mut limit.velocity, &mut limit.acceleration] {
                *value = if value.is_finite() { value.min(VAST) } else { *value };
            }
            next = own.end;
        }
        if next != chart.width {
            return Err(TimingError::Coverage(next.min(chart.width)));
        }
        Ok(Self { limits, chart })
    }

    /// The limits, in the order of the coordinates.
    #[must_use]
    pub fn as_slice(&self) -> &[Limit] {
        &self.limits
    }

    /// Refuses an infinite velocity or acceleration.
    pub(crate) fn require_finite(&self) -> Result<(), TimingError> {
        for limit in &self.limits {
            for rate in [Rate::Velocity, Rate::Acceleration] {
                let (coordinate, value) = (limit.coordinates.start, limit.on(rate));
                if value.is_infinite() {
                    return Err(TimingError::BadLimit { coordinate, rate, value });
                }
            }
        }
        Ok(())
    }

    pub(crate) fn is_rotation(&self, limit: &Limit) -> bool {
        self.chart.rotations.contains(&limit.coordinates.start)
    }

    /// The seconds that `change` takes at full speed. Of a velocity, it is the share of full speed.
    #[inline]
    pub(crate) fn travel_time(&self, change: &[f64]) -> f64 {
        self.limits.iter().map(|limit| limit.travel_time(change)).fold(0.0, f64::max)
    }

    /// What it takes to go from one velocity to another.
    #[inline]
    pub(crate) fn effort(&self, from: &[f64], to: &[f64]) -> Effort {
        let own = |limit: &Limit| {
            let (from, to) = (limit.part(from), limit.part(to));
            if from.len() == 4 && self.is_rotation(limit) {
                return limit.turning_effort(DVec3::from_slice(from), DVec3::from_slice(to));
            }
            let change = distance(from, to);
            Effort { push: change / limit.acceleration, build: change / limit.jerk }
        };
        self.limits.iter().map(own).fold(Effort::default(), Effort::max)
    }
}
