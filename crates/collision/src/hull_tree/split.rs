//! Where to cut a set of triangles in two, by the surface area heuristic.

use glam::{Vec3A, Vec4};

const BINS: usize = 8;
/// A larger set is judged by a sample of this many.
const SAMPLE: usize = 96;

/// So few triangles are cut across their middle, since most cuts are of such sets.
const FEW: usize = 16;

/// A triangle's index and box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Boxed {
    lower: glam::Vec3,
    upper: glam::Vec3,
    pub(super) triangle: u32,
}

impl Boxed {
    pub(super) fn new(triangle: u32, [a, b, c]: [glam::Vec3; 3]) -> Self {
        Self { lower: a.min(b).min(c), upper: a.max(b).max(c), triangle }
    }

    /// What a cut can go by: the place along each axis, or size, which parts walls from details.
    fn keys(&self) -> Vec4 {
        (self.lower + self.upper).extend((self.upper - self.lower).element_sum())
    }
}

#[derive(Clone, Copy)]
struct Bin {
    lower: Vec3A,
    upper: Vec3A,
    count: f32,
}

impl Bin {
    const EMPTY: Self = Self { lower: Vec3A::INFINITY, upper: Vec3A::NEG_INFINITY, count: 0.0 };

    fn join(self, other: Self) -> Self {
        let (lower, upper) = (self.lower.min(other.lower), self.upper.max(other.upper));
        Self { lower, upper, count: self.count + other.count }
    }

    /// Its triangles, times its chance to meet a body that reaches `probe` across.
    fn cost(self, probe: f32) -> f32 {
        let sides = self.upper - self.lower + probe;
        if self.count == 0.0 {
            f32::INFINITY
        } else {
            self.count * sides.dot(Vec3A::new(sides.y, sides.z, sides.x))
        }
    }
}

/// Reorders `triangles`, at least two, into two parts, and returns the size of the first.
///
/// With `evenly` the parts are halves, whatever that costs.
pub(super) fn split(triangles: &mut [Boxed], evenly: bool) -> usize {
    let (key, threshold) =
        if triangles.len() <= FEW { middle_cut(triangles) } else { best_cut(triangles) };
    let mut first = 0;
    for index in 0..triangles.len() {
        let is_below = triangles[index].keys()[key] < threshold;
        triangles.swap(first, index);
        first += usize::from(is_below);
    }
    if evenly || first == 0 || first == triangles.len() {
        first = triangles.len() / 2;
        triangles.select_nth_unstable_by(first, |a, b| a.keys()[key].total_cmp(&b.keys()[key]));
    }
    first
}

fn middle_cut(triangles: &[Boxed]) -> (usize, f32) {
    let (least, most) = key_range(triangles.iter());
    let key = (most - least).max_position();
    (key, least[key].midpoint(most[key]))
}

fn key_range<'a>(triangles: impl Iterator<Item = &'a Boxed>) -> (Vec4, Vec4) {
    let widest = |(least, most): (Vec4, Vec4), keys: Vec4| (least.min(keys), most.max(keys));
    triangles.map(Boxed::keys).fold((Vec4::INFINITY, Vec4::NEG_INFINITY), widest)
}

fn best_cut(triangles: &[Boxed]) -> (usize, f32) {
    let sample = triangles.iter().step_by(triangles.len().div_ceil(SAMPLE));
    let (least, most) = key_range(sample.clone());
    let width = (most - least) / BINS as f32;
    let mut bins = [[Bin::EMPTY; BINS]; 4];
    for boxed in sample {
        let own = Bin { lower: boxed.lower.into(), upper: boxed.upper.into(), count: 1.0 };
        for (bins, place) in bins.iter_mut().zip(((boxed.keys() - least) / width).to_array()) {
            let bin = &mut bins[(place as usize).min(BINS - 1)];
            *bin = bin.join(own);
        }
    }
    let probe = 0.5 * width.truncate().max_element();
    let mut best = (f32::INFINITY, 0, 0.0);
    for (key, bins) in bins.iter().enumerate() {
        let mut above = *bins;
        (0..BINS - 1).rev().for_each(|bin| above[bin] = above[bin].join(above[bin + 1]));
        let mut below = Bin::EMPTY;
        for cut in 1..BINS {
            below = below.join(bins[cut - 1]);
            let cost = below.cost(probe) + above[cut].cost(probe);
            if cost < best.0 {
                best = (cost, key, least[key] + cut as f32 * width[key]);
            }
        }
    }
    (best.1, best.2)
}
