//! The hash functions, ⌊(a · x + b) / w⌋ with Gaussian directions `a` (Datar et al., 2004).

use std::f64::consts::TAU;

use pathlore_cspace::lanes::{LANES, Lanes, Simd, SimdBase, SimdFloat, Wide};
use pathlore_cspace::{Random, dot};

/// The number of hash tables.
pub(super) const TABLES: usize = 16;

/// For each table, up to 16 directions: one in each lane.
#[derive(Clone, Debug)]
pub(super) struct Hashing {
    axes: usize,
    /// By table, then by axis.
    directions: Vec<Lanes>,
    offsets: Vec<Lanes>,
    /// Whole numbers that fold a cell's 16 indices into one, small enough for the sum to be exact.
    folding: Lanes,
}

impl Hashing {
    /// The directions of one table are made orthogonal. Its cells are then cubes, and hold far
    /// fewer strangers than the slivers between independent directions.
    pub(super) fn new(axes: usize, random: &mut Random) -> Self {
        let mut directions = vec![Lanes::default(); TABLES * axes];
        for table in directions.chunks_mut(axes) {
            let mut basis: Vec<Vec<f64>> = Vec::new();
            for lane in 0..axes.min(LANES) {
                let mut direction: Vec<f64> = (0..axes).map(|_| gaussian(random)).collect();
                for earlier in &basis {
                    let shared = dot(earlier, &direction);
                    direction.iter_mut().zip(earlier).for_each(|(a, b)| *a -= shared * b);
                }
                let length = dot(&direction, &direction).sqrt().max(1e-12);
                direction.iter_mut().for_each(|value| *value /= length);
                table.iter_mut().zip(&direction).for_each(|(out, &a)| out.0[lane] = a as f32);
                basis.push(direction);
            }
        }
        let mut lanes =
            |value: fn(f64) -> f64| Lanes([0; LANES].map(|_| value(random.unit()) as f32));
        let offsets = (0..TABLES).map(|_| lanes(|unit| unit)).collect();
        Self { axes, directions, offsets, folding: lanes(|unit| (unit * 262_144.0).floor()) }
    }

    /// The key of the cell of `point` in `table`, with cells `width` wide.
    #[inline(always)]
    pub(super) fn key<S: Simd>(&self, simd: S, table: usize, point: &[Lanes], width: f32) -> u64 {
        let mut projected = Wide::splat(simd, 0.0);
        let directions = &self.directions[table * self.axes..][..self.axes];
        let mut axis = 0;
        while axis < directions.len() {
            let value = point[axis / LANES].0[axis % LANES];
            projected = directions[axis].load(simd).mul_add(value, projected);
            axis += 1;
        }
        let cell = projected.mul_add(1.0 / width, self.offsets[table].load(simd)).floor();
        let folded = (cell * self.folding.load(simd)).reduce_sum() as i64 as u64;
        let mixed = (folded ^ (table as u64) << 48).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    }
}

fn gaussian(random: &mut Random) -> f64 {
    (-2.0 * (1.0 - random.unit()).ln()).sqrt() * (TAU * random.unit()).cos()
}
