//! Random steps that take the shape of the free space around them.

use pathlore_cspace::{Component, Random, Space, dot, wrap_angle};

/// A stride settles where this share of its steps is free.
const FREE_SHARE: f64 = 0.4;
/// How fast it grows along free steps, and shrinks along blocked ones.
const LEARNING_RATE: f64 = 0.5;
/// What a free step keeps of the heading, and adds of its own direction.
const AFTER_FREE: (f64, f64) = (0.7, 0.4);
/// A blocked step turns the heading away, so that a walk slides along a wall.
const AFTER_BLOCKED: (f64, f64) = (1.0, -0.15);

/// A linear map from directions to steps. In a passage it grows long along it, and short across.
#[derive(Clone, Debug)]
pub(super) struct Stride {
    /// Square, in rows.
    matrix: Vec<f64>,
    /// Where recent steps got on.
    heading: Vec<f64>,
    /// The last direction, and its step.
    direction: Vec<f64>,
    step: Vec<f64>,
}

impl Stride {
    /// One whose steps have this length in all directions.
    pub(super) fn round(dimension: usize, length: f64) -> Self {
        let (mut matrix, zero) = (vec![0.0; dimension * dimension], vec![0.0; dimension]);
        matrix.iter_mut().step_by(dimension + 1).for_each(|it| *it = length);
        Self { matrix, heading: zero.clone(), direction: zero.clone(), step: zero }
    }

    /// The root mean square of its steps' lengths.
    pub(super) fn size(&self) -> f64 {
        (dot(&self.matrix, &self.matrix) / self.step.len() as f64).sqrt()
    }

    pub(super) fn forget_heading(&mut self) {
        self.heading.fill(0.0);
    }

    /// Writes where a step from `from` leads, and returns its length.
    pub(super) fn propose(
        &mut self,
        gauge: &Space,
        random: &mut Random,
        from: &[f64],
        out: &mut [f64],
    ) -> f64 {
        let dimension = self.step.len();
        // Nearly normal noise, of about unit length in all.
        let scale = 2.0 / (dimension as f64).sqrt();
        for (it, heading) in self.direction.iter_mut().zip(&self.heading) {
            *it = heading + scale * (random.unit() + random.unit() + random.unit() - 1.5);
        }
        let length = dot(&self.direction, &self.direction).sqrt().max(f64::MIN_POSITIVE);
        self.direction.iter_mut().for_each(|it| *it /= length);
        for (it, row) in self.step.iter_mut().zip(self.matrix.chunks(dimension)) {
            *it = dot(row, &self.direction);
        }
        displace(gauge, from, &self.step, out);
        dot(&self.step, &self.step).sqrt()
    }

    /// Learns from how the last step went.
    pub(super) fn adapt(&mut self, was_free: bool) {
        let change = (LEARNING_RATE * (f64::from(was_free) - FREE_SHARE)).exp_m1();
        for (row, step) in self.matrix.chunks_mut(self.direction.len()).zip(&self.step) {
            row.iter_mut().zip(&self.direction).for_each(|(it, own)| *it += change * step * own);
        }
        let (kept, added) = if was_free { AFTER_FREE } else { AFTER_BLOCKED };
        for (it, own) in self.heading.iter_mut().zip(&self.direction) {
            *it = kept * *it + added * own;
        }
    }
}

/// Moves `from` by `step`, which has a length in the gauge for each dimension.
fn displace(gauge: &Space, from: &[f64], mut step: &[f64], out: &mut [f64]) {
    for ((component, at), weight) in gauge.components().zip(gauge.weights()) {
        let own;
        (own, step) = step.split_at(component.dimension());
        match component {
            Component::Rotation => {
                // A small turn about the world's axes, which `clamp` scales to a unit quaternion.
                let ([x, y, z], q) = ([0, 1, 2].map(|axis| 0.5 * own[axis] / weight), &from[at..]);
                out[at] = q[0] + x * q[3] + y * q[2] - z * q[1];
                out[at + 1] = q[1] - x * q[2] + y * q[3] + z * q[0];
                out[at + 2] = q[2] + x * q[1] - y * q[0] + z * q[3];
                out[at + 3] = q[3] - x * q[0] - y * q[1] - z * q[2];
            }
            Component::Circle => out[at] = wrap_angle(from[at] + own[0] / weight),
            _ => out[at] = from[at] + own[0] / weight,
        }
    }
    gauge.clamp(out);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_a_slanted_slot_steps_grow_long_along_it() {
        let (space, mut random) =
            (Space::from_limits([(-9.0, 9.0); 2]).unwrap(), Random::from_seed(1));
        let (mut stride, mut q, mut sums) = (Stride::round(2, 0.1), [0.0; 2], [0.0; 2]);
        for count in 0..400 {
            let length = stride.propose(&space, &mut random, &[0.0; 2], &mut q);
            let [along, across] = [q[0] + q[1], q[0] - q[1]].map(f64::abs);
            stride.adapt(across < 0.01 && length < 1.0);
            if count >= 300 {
                sums = [sums[0] + along, sums[1] + across];
            }
        }
        assert!(sums[0] > 10.0 * sums[1], "{sums:?}");
    }
}
