//! Configurations as points of a Euclidean space, with no seams.

use std::f64::consts::FRAC_1_SQRT_2;

use pathlore_cspace::lanes::{LANES, Lanes, Simd, SimdBase, SimdFloat, Wide};
use pathlore_cspace::{Component, Space};

/// Coordinates are clamped to this, which keeps their squares finite.
const LIMIT: f64 = 1e15;

/// An interval stays a line. A circle becomes its cosine and sine, and a rotation its matrix, which
/// is the same for `q` and `-q`. Either way an angle `a` becomes a distance of `2 sin(a / 2)`.
#[derive(Clone, Debug)]
pub(super) struct Embedding {
    pub(super) space: Space,
    pub(super) axes: usize,
}

impl Embedding {
    pub(super) fn new(space: &Space) -> Self {
        let axes = space.components().map(|(component, _)| match component {
            Component::Interval { .. } => 1,
            Component::Circle => 2,
            _ => 9,
        });
        Self { space: space.clone(), axes: axes.sum() }
    }

    /// How many [`Lanes`] a point takes.
    pub(super) fn blocks(&self) -> usize {
        self.axes.div_ceil(LANES)
    }

    /// Appends the point for `q`.
    pub(super) fn append(&self, q: &[f64], out: &mut Vec<Lanes>) {
        assert_eq!(q.len(), self.space.coordinate_count(), "a configuration of another space");
        let mut axis = out.len() * LANES;
        out.resize(out.len() + self.blocks(), Lanes::default());
        for ((component, at), &weight) in self.space.components().zip(self.space.weights()) {
            let mut put = |value: f64| {
                out[axis / LANES].0[axis % LANES] = (weight * value).clamp(-LIMIT, LIMIT) as f32;
                axis += 1;
            };
            match component {
                Component::Interval { lower, upper } => put(q[at] - lower.midpoint(upper)),
                Component::Circle => <[f64; 2]>::from(q[at].sin_cos()).into_iter().for_each(put),
                _ => matrix(&q[at..]).into_iter().for_each(|value| put(FRAC_1_SQRT_2 * value)),
            }
        }
    }

    /// The greatest angle that any component turns through.
    pub(super) fn turn(&self, from: &[f64], to: &[f64]) -> f64 {
        let curved =
            self.space.components().filter(|(c, _)| !matches!(c, Component::Interval { .. }));
        curved.map(|(c, at)| c.distance(&from[at..], &to[at..])).fold(0.0, f64::max)
    }
}

fn matrix(q: &[f64]) -> [f64; 9] {
    let (x, y, z, w) = (q[0], q[1], q[2], q[3]);
    let half = [
        [0.5 - y * y - z * z, x * y - z * w, x * z + y * w],
        [x * y + z * w, 0.5 - x * x - z * z, y * z - x * w],
        [x * z - y * w, y * z + x * w, 0.5 - x * x - y * y],
    ];
    std::array::from_fn(|at| 2.0 * half[at / 3][at % 3])
}

/// A straight piece of a motion, or a point if its ends are equal.
#[derive(Clone, Copy)]
pub(super) struct Chord<'a> {
    pub(super) from: &'a [Lanes],
    pub(super) to: &'a [Lanes],
    /// The square of its length.
    square: f32,
}

impl<'a> Chord<'a> {
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, from: &'a [Lanes], to: &'a [Lanes]) -> Self {
        let square = Self { from, to: from, square: 0.0 }.measure(simd, to).0;
        Self { from, to, square }
    }

    /// The squared distance to `point`, and the fraction of the chord that is nearest it.
    #[inline(always)]
    pub(super) fn measure<S: Simd>(&self, simd: S, point: &[Lanes]) -> (f32, f32) {
        let (mut squares, mut products) = (Wide::splat(simd, 0.0), Wide::splat(simd, 0.0));
        let mut block = 0;
        while block < point.len() {
            let from = self.from[block].load(simd);
            let offset = point[block].load(simd) - from;
            squares = offset.mul_add(offset, squares);
            products = offset.mul_add(self.to[block].load(simd) - from, products);
            block += 1;
        }
        let square = squares.reduce_sum();
        if self.square == 0.0 {
            return (square, 0.0);
        }
        let product = products.reduce_sum();
        let along = (product / self.square).clamp(0.0, 1.0);
        ((square - along * (2.0 * product - along * self.square)).max(0.0), along)
    }
}
