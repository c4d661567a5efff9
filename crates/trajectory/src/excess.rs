//! Judging samples from anywhere against limits.

use glam::DQuat;

use crate::chart::{logarithm, norm};
use crate::limits::{Limit, Limits};
use crate::rate::Rate;
use crate::samples::Samples;

/// A limit counts as broken when it is passed by more than this share.
const TOLERANCE: f64 = 1e-3;
/// Numbers that are whole multiples of one of these were rounded to it when they were printed.
const PRINTED: [f64; 7] = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
/// Differences are taken between samples this far apart. Rounding can't hide a fault in the wider.
const STRIDES: [usize; 4] = [1, 4, 16, 64];

/// A broken limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Excess {
    /// About when, in seconds.
    pub time: f64,
    /// The index of the [`Limit`].
    pub limit: usize,
    /// What is too great.
    pub rate: Rate,
    /// Its size.
    pub value: f64,
}

impl Limits {
    /// The first place where `samples` pass a limit by more than 0.1%, if there is one.
    ///
    /// Rates are judged by differences of the positions. Every motion through those positions has
    /// such a rate somewhere, so none is blamed wrongly. Numbers that were printed with six to twelve
    /// decimals are allowed their rounding. Rates that the samples state are judged too, except a
    /// rotation's.
    ///
    /// # Panics
    /// If there is not one row of positions for each time.
    #[must_use]
    pub fn first_excess(&self, samples: &Samples) -> Option<Excess> {
        assert_eq!(samples.positions.len(), samples.times.len() * self.chart.width);
        let time_error = rounding(&samples.times);
        let of_limit = |(index, limit): (usize, &Limit)| {
            let track = Track::new(self, limit, samples, time_error);
            // Turns about changing axes add up only roughly, so they are taken one at a time.
            let strides = if self.is_rotation(limit) { &STRIDES[..1] } else { &STRIDES };
            let shown = |rate| strides.iter().find_map(|&stride| track.first_excess(rate, stride));
            let excess = |rate| {
                let found = shown(rate).into_iter().chain(self.stated_excess(limit, rate, samples));
                found.map(move |(time, value)| Excess { time, limit: index, rate, value })
            };
            Vec::from_iter(Rate::ALL.into_iter().flat_map(excess))
        };
        let all = self.as_slice().iter().enumerate().flat_map(of_limit);
        all.min_by(|a, b| a.time.total_cmp(&b.time))
    }

    fn stated_excess(&self, limit: &Limit, rate: Rate, samples: &Samples) -> Option<(f64, f64)> {
        let table = match rate {
            _ if self.is_rotation(limit) => return None,
            Rate::Velocity => &samples.velocities,
            Rate::Acceleration => &samples.accelerations,
            Rate::Jerk => return None,
        };
        let values = table.chunks_exact(self.chart.width).map(|row| norm(limit.part(row)));
        let mut timed = samples.times.iter().copied().zip(values);
        timed.find(|(_, value)| *value > (1.0 + TOLERANCE) * limit.on(rate))
    }
}

/// The coordinates of one limit over time. A rotation's are its turns so far, in the world's axes.
struct Track<'a> {
    limit: &'a Limit,
    times: &'a [f64],
    values: Vec<f64>,
    width: usize,
    /// How far rounding may have moved a row and a time.
    errors: (f64, f64),
}

impl<'a> Track<'a> {
    fn new(limits: &Limits, limit: &'a Limit, samples: &'a Samples, time_error: f64) -> Self {
        let rows = samples.positions.chunks_exact(limits.chart.width).map(|row| limit.part(row));
        let mut values = Vec::from_iter(rows.clone().flatten().copied());
        let width = limit.coordinates.len();
        let mut error = rounding(&values) * (width as f64).sqrt();
        if limits.is_rotation(limit) {
            let poses = rows.map(|row| DQuat::from_slice(row).normalize());
            let mut turned = glam::DVec3::ZERO;
            let before = poses.clone().take(1).chain(poses.clone());
            for ((before, pose), row) in before.zip(poses).zip(values.chunks_exact_mut(4)) {
                turned += logarithm(pose * before.conjugate());
                turned.extend(0.0).write_to_slice(row);
            }
            error = 2.0 * error + rounding(&values);
        }
        Self { limit, times: &samples.times, values, width, errors: (error, time_error) }
    }

    /// The time and size of the first divided difference that shows `rate` to be too great.
    fn first_excess(&self, rate: Rate, stride: usize) -> Option<(f64, f64)> {
        let (order, allowed) = (rate as usize + 1, (1.0 + TOLERANCE) * self.limit.on(rate));
        let row = |index: usize| &self.values[index * self.width..][..self.width];
        let mut sum = vec![0.0; self.width];
        let firsts = 0..self.times.len().saturating_sub(order * stride);
        firsts.take_while(|_| allowed.is_finite()).find_map(|first| {
            let (indices, last) = ((0..=order).map(|k| first + k * stride), first + order * stride);
            let speed = crate::chart::distance(row(first), row(last))
                / (self.times[last] - self.times[first]);
            let mut doubt = 0.0;
            sum.fill(0.0);
            for own in indices.clone() {
                let others = indices.clone().filter(|&other| other != own);
                let gaps: f64 = others.map(|other| self.times[own] - self.times[other]).product();
                let weight = [1.0, 2.0, 6.0][order - 1] / gaps;
                for ((sum, value), base) in sum.iter_mut().zip(row(own)).zip(row(first)) {
                    *sum += weight * (value - base);
                }
                doubt += weight.abs() * (self.errors.0 + 2.0 * speed * self.errors.1);
            }
            let value = norm(&sum);
            (value - doubt > allowed).then(|| (self.times[first].midpoint(self.times[last]), value))
        })
    }
}

/// How far printing or arithmetic may have moved each of `values`.
fn rounding(values: &[f64]) -> f64 {
    let arithmetic = 8.0 * f64::EPSILON * values.iter().fold(1.0, |most, it| it.abs().max(most));
    let divides = |unit: &f64| {
        values.iter().all(|value| (value - (value / unit).round() * unit).abs() <= arithmetic)
    };
    arithmetic + 0.5 * PRINTED.into_iter().find(divides).unwrap_or(0.0)
}
