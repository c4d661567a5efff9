//! The shortest shift that parts two bodies.

use std::f64::consts::TAU;

use pathlore_collision::{CONTACT_DISTANCE, PairChecker};
use pathlore_cspace::{Alarm, Validity};
use pathlore_kinematics::{Quat, Vec3};

/// Shifts are tried at lengths that grow by this factor.
const GROWTH: f64 = 3.0;
/// Every direction is within this factor's angle of one that is tried first.
const FIRST_MISS: f64 = 1.15;
/// A direction is found to this many radians. A shift grows only with the square of that.
const FINEST_ANGLE: f64 = 0.004;
/// A length is found to this share of it.
const PRECISION: f64 = 2e-5;
const MOST_TURNS: usize = 64;

/// The shortest shift of the first body, along its own axes, that makes the pair valid at `q`.
///
/// It begins with the faces, edges and corners of a cube turned by each of `turns`, and then searches
/// near the best. Shifts longer than `most` are not sought.
pub(crate) fn shortest_shift(
    pair: &mut PairChecker,
    q: &[f64],
    (turns, most): (&[Quat], f64),
    alarm: &Alarm,
) -> Option<Vec3> {
    let mut parts = |shift: Vec3| {
        pair.set_shift(shift);
        !alarm.is_ringing() && pair.is_valid(q)
    };
    let cube =
        (0..27).map(|at| Vec3::new(f64::from(at % 3), f64::from(at / 3 % 3), f64::from(at / 9)));
    let cube = cube.filter_map(|corner| (corner - 1.0).try_normalize());
    let ways = Vec::from_iter(turns.iter().flat_map(|&turn| cube.clone().map(move |it| turn * it)));

    let (mut length, last) = (2.0 * CONTACT_DISTANCE, FIRST_MISS * most);
    let mut best = loop {
        if let Some(&way) = ways.iter().find(|&&way| parts(way * length)) {
            break shortened(way * length, &mut parts);
        } else if length >= last {
            return None;
        }
        length = last.min(GROWTH * length);
    };
    for &way in &ways {
        improve(&mut best, way, &mut parts);
    }
    let mut angle = 0.3_f64;
    for _ in 0..MOST_TURNS {
        let way = best.normalize();
        let (u, v) = way.any_orthonormal_pair();
        let mut beside = (0..6).map(|step| {
            let (sine, cosine) = (angle + f64::from(step) * TAU / 6.0).sin_cos();
            (way + angle * (cosine * u + sine * v)).normalize()
        });
        if !beside.any(|way| improve(&mut best, way, &mut parts)) {
            angle *= 0.5;
        }
        if angle < FINEST_ANGLE {
            break;
        }
    }
    Some(best)
}

/// Takes `way` if a shorter shift along it parts the two.
fn improve(best: &mut Vec3, way: Vec3, parts: &mut impl FnMut(Vec3) -> bool) -> bool {
    let shorter = way * best.length() * (1.0 - 2.0 * PRECISION);
    parts(shorter).then(|| *best = shortened(shorter, parts)).is_some()
}

/// The least share of `shift` that still parts the two.
fn shortened(shift: Vec3, parts: &mut impl FnMut(Vec3) -> bool) -> Vec3 {
    let (mut short, mut enough) = (0.0_f64, 1.0);
    while enough - short > PRECISION {
        let middle = short.midpoint(enough);
        *(if parts(shift * middle) { &mut enough } else { &mut short }) = middle;
    }
    shift * enough
}
