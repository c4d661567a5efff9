//! Configurations as `f32` points whose distances never exceed the true ones, but for rounding.

use std::f64::consts::TAU;

use pathlore_cspace::lanes::{Lanes, Simd, SimdBase, SimdFloat, Wide};
use pathlore_cspace::{Component, Space, wrap_angle};

/// Coordinates are clamped to this, which only shortens distances and keeps their squares finite.
const LIMIT: f64 = 1e15;
/// The coordinate of an unused lane.
pub(super) const NOWHERE: f32 = 1e18;
/// A squared distance above any between two real points, and below any to [`NOWHERE`].
pub(super) const FARTHEST: f32 = 1e35;

/// Bounds the error of a point in the lanes, per unit of its magnitude.
const ROUNDING: f64 = 3e-7;

#[derive(Clone, Debug)]
pub(super) struct Embedding {
    pub(super) space: Space,
    /// The middle and weight of each component, if all are intervals.
    intervals: Option<Vec<(f64, f64)>>,
}

impl Embedding {
    pub(super) fn new(space: &Space) -> Self {
        let interval = |((component, _), &weight): ((Component, usize), &f64)| match component {
            Component::Interval { lower, upper } => Some((lower.midpoint(upper), weight)),
            _ => None,
        };
        Self {
            space: space.clone(),
            intervals: space.components().zip(space.weights()).map(interval).collect(),
        }
    }

    /// Calls `action` with room for one point, on the stack in all but very large spaces.
    #[inline(always)]
    pub(super) fn with_room<T>(axes: usize, action: impl FnOnce(&mut [f32]) -> T) -> T {
        let (mut stack, mut heap) = ([0.0; 32], Vec::new());
        let room = stack.get_mut(..axes).unwrap_or_else(|| {
            heap.resize(axes, 0.0);
            &mut heap
        });
        action(room)
    }

    /// Writes the point for `q`, and returns a bound on how far rounding moves it.
    #[inline(always)]
    pub(super) fn embed(&self, q: &[f64], out: &mut [f32]) -> f64 {
        let mut magnitude = 0.0;
        if let Some(intervals) = &self.intervals {
            for ((out, value), (middle, weight)) in out.iter_mut().zip(q).zip(intervals) {
                let value = (weight * (value - middle)).clamp(-LIMIT, LIMIT);
                (*out, magnitude) = (value as f32, magnitude + value.abs());
            }
            return ROUNDING * magnitude;
        }
        for ((component, at), &weight) in self.space.components().zip(self.space.weights()) {
            let short = |value: f64| (weight * value).clamp(-LIMIT, LIMIT) as f32;
            match component {
                Component::Interval { lower, upper } => {
                    out[at] = short(q[at] - 0.5 * (lower + upper));
                    magnitude += f64::from(out[at].abs());
                }
                Component::Circle => {
                    out[at] = short(wrap_angle(q[at]));
                    magnitude += weight * TAU;
                }
                // Twice the chord between two quaternions is at most the angle between them.
                _ => {
                    let scale = 2.0_f64.copysign(q[at + 3]);
                    (at..at + 4).for_each(|axis| out[axis] = short(scale * q[axis]));
                    magnitude += weight * 4.0;
                }
            }
        }
        ROUNDING * magnitude
    }

    /// Squared distances from `point` to the 16 shapes that `gap(axis, value)` measures along each axis.
    #[inline(always)]
    pub(super) fn squares<S: Simd>(&self, simd: S, point: &[f32], shapes: impl Shapes) -> Wide<S> {
        let mut sum = Wide::splat(simd, 0.0);
        if self.intervals.is_some() {
            for (axis, &value) in point.iter().enumerate() {
                let gap = shapes.gap(simd, axis, value);
                sum = gap.mul_add(gap, sum);
            }
            return sum;
        }
        for ((component, at), &weight) in self.space.components().zip(self.space.weights()) {
            let mut gap = shapes.gap(simd, at, point[at]).abs();
            match component {
                Component::Interval { .. } => {}
                Component::Circle => {
                    // The short way round crosses the seam on the point's own side, if at all.
                    let turn = ((weight * TAU).min(2.0 * LIMIT) as f32).copysign(point[at]);
                    gap = gap.min(shapes.gap(simd, at, point[at] - turn).abs());
                }
                _ => {
                    let (mut same, mut opposite) = (sum, sum);
                    for (axis, &value) in point.iter().enumerate().skip(at).take(4) {
                        let (a, b) =
                            (shapes.gap(simd, axis, value), shapes.gap(simd, axis, -value));
                        (same, opposite) = (a.mul_add(a, same), b.mul_add(b, opposite));
                    }
                    sum = same.min(opposite);
                    continue;
                }
            }
            sum = gap.mul_add(gap, sum);
        }
        sum
    }
}

/// Sixteen points or boxes.
pub(super) trait Shapes: Copy {
    /// How far `value` is from each along one axis, with either sign.
    fn gap<S: Simd>(self, simd: S, axis: usize, value: f32) -> Wide<S>;
}

/// Points, by axis.
impl Shapes for &[Lanes] {
    #[inline(always)]
    fn gap<S: Simd>(self, simd: S, axis: usize, value: f32) -> Wide<S> {
        self[axis].load(simd) - value
    }
}

/// Boxes: the lower and upper sides, by axis.
impl Shapes for &[[Lanes; 2]] {
    #[inline(always)]
    fn gap<S: Simd>(self, simd: S, axis: usize, value: f32) -> Wide<S> {
        let [lower, upper] = &self[axis];
        lower.load(simd).max(upper.load(simd).min(value)) - value
    }
}
