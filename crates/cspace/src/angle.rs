//! Arithmetic on circles, and on unit quaternions stored as `[x, y, z, w]`.

use std::f64::consts::{PI, TAU};

/// The angle in `[-π, π]` that equals `angle` up to whole turns.
///
/// It is odd, so the short way from `a` to `b` is always the reverse of that from `b` to `a`.
#[inline]
#[must_use]
pub fn wrap_angle(angle: f64) -> f64 {
    if angle.abs() <= PI {
        angle
    } else if angle.abs() <= 1e3 {
        angle - TAU * (angle / TAU).round()
    } else {
        // `TAU` is rounded, and each turn would add its error. Sine and cosine reduce exactly.
        angle.sin().atan2(angle.cos())
    }
}

/// The factor, 1 or -1, that puts quaternion `b` on `a`'s side of the sphere.
#[doc(hidden)]
#[inline]
#[must_use]
pub fn nearer_sign(a: &[f64], b: &[f64]) -> f64 {
    if a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() < 0.0 { -1.0 } else { 1.0 }
}

/// The angle of the shortest rotation from `a` to `b`.
pub(crate) fn rotation_angle(a: &[f64], b: &[f64]) -> f64 {
    // The arc cosine of the dot product would lose half the digits of a small angle.
    let sign = nearer_sign(a, b);
    let chord = a.iter().zip(b).map(|(a, b)| (a - sign * b).powi(2)).sum::<f64>().sqrt();
    4.0 * (0.5 * chord).min(1.0).asin()
}

/// Turns from `a` towards `b` about one axis at a constant rate.
pub(crate) fn slerp(a: &[f64], b: &[f64], fraction: f64, out: &mut [f64]) {
    let arc = 0.5 * rotation_angle(a, b);
    let (of_a, of_b) = if arc < 1e-9 {
        (1.0 - fraction, fraction)
    } else {
        (((1.0 - fraction) * arc).sin() / arc.sin(), (fraction * arc).sin() / arc.sin())
    };
    let of_b = of_b * nearer_sign(a, b);
    for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
        *out = of_a * a + of_b * b;
    }
}

/// Maps the unit cube onto rotations, keeping the measure (Shoemake's subgroup method).
pub(crate) fn rotation_from_unit_cube([u, v, w]: [f64; 3]) -> [f64; 4] {
    let (first, second) = ((1.0 - u).sqrt(), u.sqrt());
    let ((sin_v, cos_v), (sin_w, cos_w)) = ((TAU * v).sin_cos(), (TAU * w).sin_cos());
    [first * sin_v, first * cos_v, second * sin_w, second * cos_w]
}
