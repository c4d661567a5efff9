//! One step of a projection: the least change that brings some numbers within their tolerances.

use smallvec::SmallVec;

use crate::dot::dot;
use crate::{Buffer, Component, Space};

/// Damping per squared error: far from the constraint steps are short, and near it they are Newton's.
const DAMPING: f64 = 0.02;
/// A step is solved again at most this often, to heed the tolerances and limits that it would pass.
const PASSES: usize = 4;

/// The numbers that constraints bound at one configuration. Each should be within its tolerance of zero.
#[derive(Clone, Debug)]
pub struct Deviations {
    dimension: usize,
    /// Each value, and its tolerance.
    rows: SmallVec<[(f64, f64); 12]>,
    gradients: SmallVec<[f64; 96]>,
}

impl Deviations {
    /// Adds one. `gradient` has an entry for each degree of freedom; a rotation's three are for turns
    /// about its own axes. Missing entries count as zero.
    pub fn push(&mut self, value: f64, tolerance: f64, gradient: impl IntoIterator<Item = f64>) {
        self.rows.push((value, tolerance));
        self.gradients.extend(gradient.into_iter().take(self.dimension));
        self.gradients.resize(self.rows.len() * self.dimension, 0.0);
    }

    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, rows: SmallVec::new(), gradients: SmallVec::new() }
    }

    pub(crate) fn clear(&mut self) {
        self.rows.clear();
        self.gradients.clear();
    }

    pub(crate) fn are_within(&self, share: f64) -> bool {
        self.rows.iter().all(|&(value, tolerance)| value.abs() <= share * tolerance)
    }

    /// The sum of the squares by which they exceed `share` of their tolerances.
    pub(crate) fn squared_excess(&self, share: f64) -> f64 {
        self.rows.iter().map(|&(value, tolerance)| mend(value, share * tolerance).powi(2)).sum()
    }

    /// The shortest change of `q` within the limits that brings each within `share` of its
    /// tolerance, as far as the gradients tell.
    pub(crate) fn step(&self, space: &Space, q: &[f64], share: f64) -> Buffer {
        let damping = DAMPING * self.squared_excess(share).min(1.0) + 1e-12;
        let mut change = Buffer::from_elem(0.0, self.dimension);
        // One for a degree of freedom that may change, and zero for one that has met a limit.
        let mut ease = Buffer::from_elem(1.0, self.dimension);
        let mut wanted = SmallVec::<[(usize, f64); 12]>::new();
        for pass in 0..PASSES {
            let known = wanted.len();
            for (row, &(value, tolerance)) in self.rows.iter().enumerate() {
                let moved = dot(self.gradient(row), &change);
                let error = mend(value + moved, share * tolerance);
                if error != 0.0 && wanted.iter().all(|&(other, _)| other != row) {
                    wanted.push((row, moved + error));
                }
            }
            let has_met_limit = pass > 0 && stop_at_limits(space, q, &mut change, &mut ease);
            if wanted.len() == known && !has_met_limit {
                break;
            }
            change.iter_mut().zip(&ease).for_each(|(change, ease)| *change *= 1.0 - ease);
            self.solve(&wanted, &ease, damping, &mut change);
        }
        change
    }

    /// Adds to `change` the least that makes each of the `wanted` rows change by its amount.
    fn solve(&self, wanted: &[(usize, f64)], ease: &[f64], damping: f64, change: &mut [f64]) {
        let (count, row) = (wanted.len(), |index: usize| self.gradient(wanted[index].0));
        let mut force =
            Buffer::from_iter((0..count).map(|index| wanted[index].1 - dot(row(index), change)));
        let mut matrix = SmallVec::<[f64; 64]>::from_elem(0.0, count * count);
        for (a, b) in (0..count).flat_map(|a| (a..count).map(move |b| (a, b))) {
            let products = row(a).iter().zip(row(b)).zip(ease);
            matrix[a * count + b] = products.map(|((a, b), ease)| a * b * ease).sum();
        }
        // Elimination on the upper triangle; the matrix is symmetric and positive definite.
        for pivot in 0..count {
            let top = pivot * count;
            matrix[top + pivot] = (matrix[top + pivot] + damping).max(damping);
            for lower in pivot + 1..count {
                let factor = matrix[top + lower] / matrix[top + pivot];
                (lower..count)
                    .for_each(|at| matrix[lower * count + at] -= factor * matrix[top + at]);
                force[lower] -= factor * force[pivot];
            }
        }
        for index in (0..count).rev() {
            let own = &matrix[index * count..][..count];
            force[index] =
                (force[index] - dot(&own[index + 1..], &force[index + 1..])) / own[index];
            for ((change, slope), ease) in change.iter_mut().zip(row(index)).zip(ease) {
                *change += force[index] * slope * ease;
            }
        }
    }

    fn gradient(&self, row: usize) -> &[f64] {
        &self.gradients[row * self.dimension..][..self.dimension]
    }
}

/// What must be added to `value` to bring it within `room` of zero.
fn mend(value: f64, room: f64) -> f64 {
    value.max(-room).min(room) - value
}

/// Ends at its limit each change that would pass one, and says whether there was any.
fn stop_at_limits(space: &Space, q: &[f64], change: &mut [f64], ease: &mut [f64]) -> bool {
    let mut has_met = false;
    for (component, at, freedom) in space.freedoms() {
        if let Component::Interval { lower, upper } = component
            && ease[freedom] > 0.0
            && !(lower..=upper).contains(&(q[at] + change[freedom]))
        {
            change[freedom] = (q[at] + change[freedom]).clamp(lower, upper) - q[at];
            (ease[freedom], has_met) = (0.0, true);
        }
    }
    has_met
}

/// Adds `change`, which has an entry for each degree of freedom, to `q`. It heeds no limits.
pub(crate) fn displace(space: &Space, change: &[f64], q: &mut [f64]) {
    for (component, at, freedom) in space.freedoms() {
        if component != Component::Rotation {
            q[at] += change[freedom];
            continue;
        }
        let ([x, y, z], own) = ([0, 1, 2].map(|axis| 0.5 * change[freedom + axis]), &q[at..]);
        let turned = [
            own[0] + own[3] * x + own[1] * z - own[2] * y,
            own[1] + own[3] * y + own[2] * x - own[0] * z,
            own[2] + own[3] * z + own[0] * y - own[1] * x,
            own[3] - own[0] * x - own[1] * y - own[2] * z,
        ];
        let length = dot(&turned, &turned).sqrt();
        q[at..at + 4].copy_from_slice(&turned.map(|value| value / length));
    }
}
