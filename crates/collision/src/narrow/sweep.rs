//! How long two shapes stay apart along a motion, going by the direction in which they lie apart.
//!
//! A clearance over a top speed proves little of a motion that slides past something. But a plane
//! that parts two convex pieces goes on parting them until a point reaches it. Each point's height
//! over that plane is known to first order, and the joints bound the second.

use glam::DAffine3;
use pathlore_cspace::lanes::Simd;
use pathlore_kinematics::{Pose, Screw, Vec3};

use super::gjk::{Stop, gap};
use super::piece::{Piece, PieceId};
use super::search::{Narrow, convex, first_direction};
use crate::Shape;

/// Each time that this many pairs of pieces have been visited, half of the radius is given up.
const PATIENCE: usize = 128;

/// Two shapes at an instant of a motion. All vectors are in the frame of `b`, and all times are
/// fractions of the motion.
#[derive(Debug)]
pub(crate) struct Sweep<'a> {
    pub(crate) a: &'a Shape,
    pub(crate) b: &'a Shape,
    /// The pose of `a`, from `f64`.
    pub(crate) pose: Pose,
    /// The joints from `b` to `a`.
    pub(crate) screws: &'a [Screw],
    /// Room for one number for each of them.
    pub(crate) tilts: &'a mut [f64],
    /// A distance at or below this is contact.
    pub(crate) floor: f64,
    /// Bounds the error in the place of a pivot.
    pub(crate) rounding: f64,
    /// Bounds how fast the distance can change.
    pub(crate) rate: f64,
    /// A radius of no more than this is of no use.
    pub(crate) useless: f64,
    /// How many more pairs of pieces may be visited.
    pub(crate) budget: &'a mut usize,
}

impl Narrow {
    /// A time, up to `radius`, for which the shapes are certainly apart before and after.
    #[inline(never)]
    pub(crate) fn free_radius<S: Simd>(&mut self, simd: S, sweep: Sweep<'_>, radius: f64) -> f64 {
        simd.vectorize(
            #[inline(always)]
            || self.descend(simd, sweep, radius),
        )
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, simd: S, mut sweep: Sweep<'_>, mut radius: f64) -> f64 {
        let pose = DAffine3::from_rotation_translation(sweep.pose.rotation, sweep.pose.translation);
        let mut visits = 0;
        self.stack.clear();
        self.stack.push((PieceId::WHOLE, PieceId::WHOLE, f64::NEG_INFINITY));
        while let Some((id_a, id_b, bound)) = self.stack.pop() {
            if bound - sweep.floor > sweep.rate * radius {
                continue;
            }
            visits += 1;
            if visits % PATIENCE == 0 {
                radius *= 0.5;
            }
            if *sweep.budget == 0 || radius <= sweep.useless {
                return 0.0;
            }
            *sweep.budget -= 1;
            let (a, b) = (Piece::new(sweep.a, id_a), Piece::new(sweep.b, id_b));
            let exact = a.is_exact && b.is_exact;
            let mut free = 0.0_f64;
            for guess in [Guess::Last, Guess::Stretched, Guess::Nearest] {
                let direction = match (guess, self.direction) {
                    (Guess::Last, None) => continue,
                    (Guess::Last, Some(last)) => last,
                    (Guess::Nearest, _) if exact => {
                        convex(sweep.b, id_b).separation(&sweep.pose, &convex(sweep.a, id_a)).1
                    }
                    _ => {
                        let stretch = (guess == Guess::Stretched)
                            .then(|| radius * sweep.twist(pose.transform_point3(a.center)).0);
                        let far = sweep.floor + sweep.rate * radius;
                        let stop = Stop { far, near: sweep.floor, tolerance: 0.05 };
                        let mut direction = first_direction(&a, &pose, &b);
                        gap(simd, (&a, &pose, &b), stretch, &mut direction, stop);
                        direction
                    }
                };
                let found = sweep.parted_for(simd, (&a, &pose, &b), direction, radius);
                if found > free {
                    (free, self.direction) = (found, Some(direction));
                }
                if free >= radius {
                    break;
                }
            }
            if exact || free >= 0.5 * radius {
                radius = radius.min(free);
            } else {
                self.split((sweep.a, &pose, sweep.b), (id_a, &a), (id_b, &b));
            }
        }
        radius
    }
}

/// Ways to find a direction that parts two pieces, the cheapest first.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    /// The one that parted the last two.
    Last,
    /// Between one and all that the other would cover if it went straight on.
    Stretched,
    /// Between the two as they are.
    Nearest,
}

impl Sweep<'_> {
    /// The velocity of the point of `a` that is at `point`, and the angular velocity.
    fn twist(&self, point: Vec3) -> (Vec3, Vec3) {
        self.screws.iter().fold((Vec3::ZERO, Vec3::ZERO), |(linear, angular), screw| {
            let along = screw.rate * screw.axis;
            match screw.pivot {
                Some(pivot) => (linear + along.cross(point - pivot), angular + along),
                None => (linear + along, angular),
            }
        })
    }

    /// A time, up to `radius`, for which `a` stays beyond `b` along the unit vector `normal`.
    #[inline(always)]
    fn parted_for<S: Simd>(
        &mut self,
        simd: S,
        (a, pose, b): (&Piece<'_>, &DAffine3, &Piece<'_>),
        normal: Vec3,
        radius: f64,
    ) -> f64 {
        if b.is_plane() && normal.abs() != Vec3::Z {
            return 0.0;
        }
        let origin = normal.dot(pose.translation - b.support(simd, normal))
            - (a.rounding + b.rounding + b.error() + self.floor);
        let excess = origin + lowest(simd, a, pose, normal);
        if excess.is_nan() || excess <= 0.0 {
            return 0.0;
        }
        let (linear, angular) = self.twist(pose.translation);
        let (rise, lean) = (normal.dot(linear), normal.cross(angular));
        let turning: f64 = self.screws.iter().filter_map(|s| s.pivot.map(|_| s.rate.abs())).sum();
        let core = (pose.transform_point3(a.center), a.radius - a.rounding);
        let (mut free, mut trial) = (excess / self.rate, radius);
        for _ in 0..3 {
            if free >= 0.7 * trial && (free >= radius || trial < radius) {
                break;
            }
            // To first order the least height is concave in time, so it stays above its chords.
            let ahead = origin + trial * rise + lowest(simd, a, pose, normal + trial * lean);
            let behind = origin - trial * rise + lowest(simd, a, pose, normal - trial * lean);
            if !(ahead + behind).is_finite() {
                break;
            }
            let fall = (excess - ahead.min(behind)).max(0.0) / trial + self.rounding * turning;
            let bend = self.bend(core, normal, trial);
            // Just short of the root of `excess - fall t - bend t² / 2`.
            let root = 1.99 * excess / (fall + (fall * fall + 2.0 * bend * excess).sqrt());
            if root >= trial {
                return trial.max(free).min(radius);
            }
            // `max` passes over a NaN.
            free = free.max(root);
            trial = (free * trial).sqrt();
        }
        free.min(radius)
    }

    /// Bounds the acceleration along `normal` of the points of a ball on `a`, within `time`.
    ///
    /// Each turning joint adds its angular velocity, crossed with the velocity that it gives and
    /// twice that which the joints beyond it give. Along its own axis that is nothing.
    fn bend(&mut self, (center, radius): (Vec3, f64), normal: Vec3, time: f64) -> f64 {
        // How fast the joints so far can turn an axis away from `normal`.
        let mut wobble = 0.0;
        for (screw, tilt) in self.screws.iter().zip(&mut *self.tilts) {
            if screw.pivot.is_some() {
                *tilt = (normal.cross(screw.axis).length() + 1e-13 + time * wobble).min(1.0);
                wobble += screw.rate.abs() * *tilt;
            }
        }
        let (mut bend, mut speed) = (0.0, 0.0);
        for (screw, tilt) in self.screws.iter().zip(&*self.tilts).rev() {
            let mut own = screw.rate.abs();
            if let Some(pivot) = screw.pivot {
                own *= (center - pivot).cross(screw.axis).length()
                    + (radius + self.rounding + time * speed);
                bend += screw.rate.abs() * tilt * (own + 2.0 * speed);
            }
            speed += own;
        }
        bend
    }
}

/// At most the least product of `direction` with a point of the core, turned by `pose`.
#[inline(always)]
fn lowest<S: Simd>(simd: S, piece: &Piece<'_>, pose: &DAffine3, direction: Vec3) -> f64 {
    let local = pose.matrix3.mul_transpose_vec3(direction);
    local.dot(piece.support(simd, -local)) - piece.error() * local.length()
}
