//! Waypoints as people write them: a continuous joint may turn by any amount between two.

use pathlore_cspace::{Component, Space};

/// A quaternion this close to unit length has only lost digits in printing.
const PRINTED_QUATERNION_ERROR: f64 = 1e-3;

/// The most that a continuous joint turns from one row to the next.
pub(super) fn turn(space: &Space, from: &[f64], to: &[f64]) -> f64 {
    circles(space).map(|at| (to[at] - from[at]).abs()).fold(0.0, f64::max)
}

/// In so many pieces of a `turn`, the short way round is the way that was written.
pub(super) fn pieces(turn: f64) -> f64 {
    (turn / 3.0).floor() + 1.0
}

pub(super) fn as_written(space: &Space, from: &[f64], to: &[f64], fraction: f64) -> Vec<f64> {
    let mut q = from.to_vec();
    space.interpolate(from, to, fraction, &mut q);
    circles(space).for_each(|at| q[at] = from[at] + fraction * (to[at] - from[at]));
    q
}

fn circles(space: &Space) -> impl Iterator<Item = usize> {
    space.components().filter(|(component, _)| *component == Component::Circle).map(|(_, at)| at)
}

pub(super) fn normalized(space: &Space, row: &[f64]) -> Vec<f64> {
    let mut q = row.to_vec();
    for (component, at) in space.components() {
        if let (Component::Rotation, Some(quaternion)) = (component, q.get_mut(at..at + 4)) {
            let length = quaternion.iter().map(|value| value * value).sum::<f64>().sqrt();
            if (length - 1.0).abs() < PRINTED_QUATERNION_ERROR {
                quaternion.iter_mut().for_each(|value| *value /= length);
            }
        }
    }
    q
}
