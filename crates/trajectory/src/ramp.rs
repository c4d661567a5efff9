//! The one kind of piece that trajectories are made of.

use glam::{DQuat, DVec3, DVec4};

use crate::chart::{Chart, Vector, combined};

/// What a change of velocity takes, for the coordinates that find it hardest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// The change over the acceleration limit, in seconds.
    pub(crate) push: f64,
    /// The change over the jerk limit, in seconds squared.
    pub(crate) build: f64,
}

impl Effort {
    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        Self { push: self.push.max(other.push), build: self.build.max(other.build) }
    }

    /// The effort of `share` of the same change.
    #[inline]
    pub(crate) fn times(self, share: f64) -> Self {
        Self { push: share * self.push, build: share * self.build }
    }

    /// The quickest profile that keeps to the limits.
    #[inline]
    pub(crate) fn profile(self) -> Profile {
        if self.build == 0.0 {
            return Profile { duration: self.push, rise: 0.0 };
        }
        let push = self.push.max(self.build.sqrt());
        let rise = if push.is_finite() { self.build / push } else { 0.0 };
        Profile { duration: push + rise, rise }
    }
}

/// How a change of velocity is spread over time. The acceleration rises evenly for `rise` seconds,
/// stays level, and falls as it rose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Profile {
    pub(crate) duration: f64,
    pub(crate) rise: f64,
}

/// How far a change of velocity has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    /// The integral of `share` over time.
    lead: f64,
    /// From 0 to 1. It never falls.
    share: f64,
    /// The rate of `share`.
    slope: f64,
}

impl Profile {
    pub(crate) fn even(duration: f64) -> Self {
        Self { duration, rise: 0.0 }
    }

    /// The same profile, slowed down to last for `duration`.
    pub(crate) fn stretched(self, duration: f64) -> Self {
        let rise = if self.rise > 0.0 { self.rise * duration / self.duration } else { 0.0 };
        Self { duration, rise }
    }

    #[inline]
    fn at(self, time: f64) -> Progress {
        let Self { duration, rise } = self;
        let (steepest, left) = ((duration - rise).recip(), duration - time);
        let rising = |time: f64| {
            let slope = steepest * time / rise;
            Progress { lead: slope * time * time / 6.0, share: 0.5 * slope * time, slope }
        };
        if rise > 0.0 && time < rise {
            rising(time)
        } else if rise > 0.0 && left < rise {
            let Progress { lead, share, slope } = rising(left);
            Progress { lead: 0.5 * duration - left + lead, share: 1.0 - share, slope }
        } else {
            let late = time - 0.5 * rise;
            let lead = steepest * (0.5 * late * late + rise * rise / 24.0);
            Progress { lead, share: steepest * late, slope: steepest }
        }
    }
}

/// What is known of the room around a ramp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It lies on the given path, or was proven.
    Free,
    /// It lies on a straight motion that is not yet proven.
    Straight,
    /// It is a curve that is not yet proven.
    Curved,
}

/// A stretch of time in which the velocity goes along a line from one value to another.
///
/// It covers the same ground as if it kept `from` for half the time and `to` for the rest. So it
/// rounds the corner between those two motions, and stays in the triangle that they span. A rotation
/// makes its part of the first motion and then its part of the second.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ramp {
    pub(crate) start: Vector,
    pub(crate) from: Vector,
    pub(crate) to: Vector,
    pub(crate) profile: Profile,
    pub(crate) standing: Standing,
}

impl Ramp {
    #[inline]
    pub(crate) fn duration(&self) -> f64 {
        self.profile.duration
    }

    /// Where the two motions that it rounds would meet.
    pub(crate) fn corner(&self, chart: &Chart) -> Vector {
        chart.advanced(&self.start, &self.from, 0.5 * self.duration())
    }

    pub(crate) fn end(&self, chart: &Chart) -> Vector {
        chart.advanced(&self.corner(chart), &self.to, 0.5 * self.duration())
    }

    #[inline]
    pub(crate) fn position(&self, chart: &Chart, time: f64) -> Vector {
        let lead = self.profile.at(time).lead;
        chart.advanced(&chart.advanced(&self.start, &self.from, time - lead), &self.to, lead)
    }

    /// The share of the change of velocity that is made by `time`.
    #[inline]
    pub(crate) fn share(&self, time: f64) -> f64 {
        self.profile.at(time).share
    }

    /// The velocity when `share` of its change is made. A rotation's axis is only roughly right.
    #[inline]
    pub(crate) fn velocity(&self, share: f64) -> Vector {
        combined(&self.from, &self.to, |from, to| from + share * (to - from))
    }

    /// Writes the coordinates at `time`, and their first and second derivatives.
    #[inline]
    pub(crate) fn write_state(&self, chart: &Chart, time: f64, [q, v, a]: [&mut [f64]; 3]) {
        let Progress { lead, share, slope } = self.profile.at(time);
        let own = self.start.iter().zip(self.from.iter().zip(&self.to));
        for ((q, (v, a)), (start, (from, to))) in
            q.iter_mut().zip(v.iter_mut().zip(a.iter_mut())).zip(own)
        {
            let change = to - from;
            (*q, *v, *a) =
                (start + (from * time + change * lead), from + share * change, slope * change);
        }
        for &at in &chart.rotations {
            let [from, to] = [&self.from, &self.to].map(|it| DVec3::from_slice(&it[at..]));
            let [first, second] = [from * (time - lead), to * lead].map(DQuat::from_scaled_axis);
            let (pose, carried) =
                (DQuat::from_slice(&self.start[at..]) * first * second, second.conjugate() * from);
            let spin = carried.lerp(to, share);
            let spin_rate = slope * (to - carried) - share * (1.0 - share) * to.cross(carried);
            let half_turned = |by: DVec3| {
                let (axis, half) = (pose.xyz(), 0.5 * by);
                (pose.w * half + axis.cross(half)).extend(-axis.dot(half))
            };
            pose.write_to_slice(&mut q[at..]);
            half_turned(spin).write_to_slice(&mut v[at..]);
            let inward = 0.25 * spin.length_squared() * DVec4::from(pose);
            (half_turned(spin_rate) - inward).write_to_slice(&mut a[at..]);
        }
    }
}

pub(crate) fn total_duration(ramps: &[Ramp]) -> f64 {
    ramps.iter().fold(0.0, |sum, ramp| sum + ramp.duration())
}
