use crate::{Context, Sampler};

/// Samples the Halton sequence, which fills a space more evenly than random points.
///
/// Each axis is shifted, modulo one, by a random amount drawn at the first sample, so that seeds
/// give different runs.
#[derive(Clone, Debug, Default)]
pub struct Halton {
    /// The prime base and the shift of each axis.
    axes: Vec<(u64, f64)>,
    index: u64,
}

impl Sampler for Halton {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.index += 1;
        let mut axis = 0;
        let next = || {
            if axis == self.axes.len() {
                let last = self.axes.last().map_or(1, |&(base, _)| base);
                self.axes.push((next_prime(last), context.random.unit()));
            }
            let (base, shift) = self.axes[axis];
            axis += 1;
            (radical_inverse(self.index, base) + shift).fract()
        };
        context.space.map_unit_cube(next, out);
        true
    }
}

/// The digits of `index` in `base`, mirrored about the point.
fn radical_inverse(mut index: u64, base: u64) -> f64 {
    let (mut sum, mut place) = (0.0, 1.0);
    while index > 0 {
        place /= base as f64;
        sum += place * (index % base) as f64;
        index /= base;
    }
    sum
}

fn next_prime(after: u64) -> u64 {
    let mut candidate = after + 1;
    while (2..=candidate.isqrt()).any(|divisor| candidate.is_multiple_of(divisor)) {
        candidate += 1;
    }
    candidate
}
