//! The SIMD layer that Pathlore's own crates share. It is not part of the public interface.
//!
//! There are 16 lanes at every level, so that a run counts the same work on any processor.
//! Functions generic over `Simd` must be inlined into `dispatch!` or `vectorize`, and must not
//! hide vector arithmetic in closures, or they are compiled without the level's instructions.

use std::f32::consts::{FRAC_1_PI, PI};

pub use fearless_simd::{self as backend, prelude::*};
use fearless_simd::{f32x16, mask32x16, u32x16};

pub use crate::angle::nearer_sign;
pub use crate::dispatch;

/// Evaluates `$work` with `$simd` bound to the token of a [`SimdLevel`](crate::SimdLevel).
///
/// x86 has three copies of the work and not the backend's four, which saves a third of the build.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $work:expr) => {{
        use $crate::lanes::backend;
        let level: backend::Level = $level.token();
        #[cfg(target_arch = "x86_64")]
        let result = match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
            (Some($simd), ..) => backend::Simd::vectorize($simd, #[inline(always)] || $work),
            (_, Some($simd), _) => backend::Simd::vectorize($simd, #[inline(always)] || $work),
            (.., Some($simd)) => backend::Simd::vectorize($simd, #[inline(always)] || $work),
            _ => unreachable!("every x86-64 processor has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = backend::dispatch!(level, $simd => $work);
        result
    }};
}

/// The number of lanes.
pub const LANES: usize = 16;

/// One number per lane, in registers.
pub type Wide<S> = f32x16<S>;

/// One number per lane, in memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Wide<S> {
        Wide::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: Wide<S>) {
        value.store_array(&mut self.0);
    }
}

/// A set of lanes, which iterates in rising order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LaneSet(pub u32);

impl LaneSet {
    /// The lanes below `count`.
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self((1 << count) - 1)
    }

    /// The lanes in which `a <= b`.
    #[inline(always)]
    pub fn at_most<S: Simd>(a: Wide<S>, b: Wide<S>) -> Self {
        Self::from_mask(a.simd_le(b))
    }

    #[inline(always)]
    pub fn from_mask<S: Simd>(mask: mask32x16<S>) -> Self {
        Self(mask.to_bitmask() as u32)
    }

    #[inline(always)]
    pub fn mask<S: Simd>(self, simd: S) -> mask32x16<S> {
        mask32x16::from_bitmask(simd, u64::from(self.0))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl Iterator for LaneSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = (self.0 != 0).then_some(self.0.trailing_zeros() as usize % LANES)?;
        self.0 &= self.0 - 1;
        Some(lane)
    }
}

/// Sine and cosine, each within `3e-7 * (1 + |angle|)` of the truth.
///
/// Past a million radians the results mean nothing, and need not even be finite.
#[inline(always)]
pub fn sin_cos<S: Simd>(simd: S, angle: Wide<S>) -> (Wide<S>, Wide<S>) {
    // Adding this rounds to a whole number, and leaves that number's parity in the lowest bit.
    const ROUNDER: f32 = 12_582_912.0;
    let shifted = angle.mul_add(FRAC_1_PI, ROUNDER);
    let x = (shifted - ROUNDER).mul_add(-PI, angle);
    // `to_bits` would do, but the backend doesn't mark it for inlining.
    let sign = shifted.bitcast::<u32x16<S>>() << 31;
    // Taylor series, which on [-π/2, π/2] are good to 6e-8.
    let square = x * x;
    let mut sin = Wide::splat(simd, -1.0 / 39_916_800.0);
    for term in [1.0 / 362_880.0, -1.0 / 5_040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0] {
        sin = sin.mul_add(square, term);
    }
    let mut cos = Wide::splat(simd, 1.0 / 479_001_600.0);
    for term in [-1.0 / 3_628_800.0, 1.0 / 40_320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0] {
        cos = cos.mul_add(square, term);
    }
    let (sin, cos): (u32x16<S>, u32x16<S>) = ((sin * x).bitcast(), cos.bitcast());
    ((sin ^ sign).bitcast(), (cos ^ sign).bitcast())
}
