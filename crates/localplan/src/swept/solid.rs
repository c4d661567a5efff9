//! The volume that one shape advances into over a short motion: half the integral of |v · n| over
//! its surface, which has a closed form for each of these shapes.

use std::f64::consts::PI;

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

/// What stands for a link's shapes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solid {
    /// The pose of its centre in the frame that carries it.
    pose: Pose,
    form: Form,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Ball { radius: f64 },
    Rod { radius: f64, length: f64, round_ends: bool },
    Brick { size: Vec3 },
}

impl Solid {
    /// The solid for a link's `parts`, if it has any. `mount` is the link's pose in its frame.
    pub(super) fn of(parts: &[Part], mount: Pose) -> Option<Self> {
        let rod = |radius, length, round_ends| Form::Rod { radius, length, round_ends };
        let (pose, form) = match parts {
            [] => return None,
            [part] => match *part.shape() {
                Shape::Sphere { radius } => (part.pose(), Form::Ball { radius }),
                Shape::Box { size } => (part.pose(), Form::Brick { size }),
                Shape::Capsule { radius, length } => (part.pose(), rod(radius, length, true)),
                Shape::Cylinder { radius, length } | Shape::Cone { radius, length } => {
                    (part.pose(), rod(radius, length, false))
                }
                _ => bounding_box(parts, part.pose()),
            },
            _ => bounding_box(parts, Pose::IDENTITY),
        };
        Some(Self { pose: mount * pose, form })
    }

    /// The volume swept as its frame moves from `before` to `after`.
    #[inline]
    pub(super) fn sweep(&self, before: &Pose, after: &Pose) -> f64 {
        let center = self.pose.translation;
        let shift = after.transform_point(center) - before.transform_point(center);
        match self.form {
            Form::Ball { radius } => PI * radius * radius * shift.length(),
            Form::Rod { radius, length, round_ends } => {
                let (v, w) = self.twist(before, after, shift);
                rod_flux(radius, length, round_ends, v, w)
            }
            Form::Brick { size } => {
                let (v, w) = self.twist(before, after, shift);
                let h = 0.5 * size;
                // Opposite faces move alike along their normal, and one gains what the other loses.
                size.y * size.z * mean_size(v.x, w.y * h.z, w.z * h.y)
                    + size.z * size.x * mean_size(v.y, w.z * h.x, w.x * h.z)
                    + size.x * size.y * mean_size(v.z, w.x * h.y, w.y * h.x)
            }
        }
    }

    /// The shift and the rotation vector, in the solid's own frame halfway through the motion.
    #[inline]
    fn twist(&self, before: &Pose, after: &Pose, shift: Vec3) -> (Vec3, Vec3) {
        let (from, to) = (before.rotation, after.rotation);
        let to = if from.dot(to) < 0.0 { -to } else { to };
        let halfway = (from + to).normalize() * self.pose.rotation;
        let sine = (to * from.conjugate()).xyz();
        let squared = sine.length_squared();
        // The series of 2 asin(s) / s.
        let turn = sine * (2.0 + squared * (1.0 / 3.0 + squared * 0.15));
        (halfway.conjugate() * shift, halfway.conjugate() * turn)
    }
}

/// The side by Simpson's rule, and the ends.
#[inline]
fn rod_flux(radius: f64, length: f64, round_ends: bool, v: Vec3, w: Vec3) -> f64 {
    let swing = w.cross(0.5 * length * Vec3::Z);
    let (top, bottom) = (v + swing, v - swing);
    let across = |velocity: Vec3| velocity.truncate().length();
    let quarters = across(v + 0.5 * swing) + across(v - 0.5 * swing);
    let side = (across(top) + across(bottom) + 4.0 * quarters + 2.0 * across(v)) / 12.0;
    let end = if round_ends {
        top.length().midpoint(bottom.length())
    } else {
        // A disc that tilts in place advances by 4 r / 3π per radian, on average.
        let tilt = 4.0 / (3.0 * PI) * radius * across(w);
        (v.z * v.z + tilt * tilt).sqrt()
    };
    2.0 * radius * length * side + PI * radius * radius * end
}

/// The mean of |c + a u + b v| for u and v uniform between -1 and 1.
#[inline]
fn mean_size(c: f64, a: f64, b: f64) -> f64 {
    let (c, wide, narrow) = (c.abs(), a.abs().max(b.abs()), a.abs().min(b.abs()));
    if c >= wide + narrow {
        c
    } else if c <= wide - narrow {
        (c * c + wide * wide + narrow * narrow / 3.0) / (2.0 * wide)
    } else {
        // Only a corner of the face goes backwards.
        c + (wide + narrow - c).powi(3) / (12.0 * wide * narrow)
    }
}

/// The box around `parts` that is aligned with `frame`.
fn bounding_box(parts: &[Part], frame: Pose) -> (Pose, Form) {
    let (mut lower, mut upper) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
    for part in parts {
        let pose = frame.inverse() * part.pose();
        let mut include = |point: Vec3, half: Vec3| {
            let point = pose.transform_point(point);
            (lower, upper) = (lower.min(point - half), upper.max(point + half));
        };
        let turned = |half: Vec3| {
            let sides = Vec3::AXES.map(|axis| (pose.rotation * (axis * half)).abs());
            sides[0] + sides[1] + sides[2]
        };
        match *part.shape() {
            Shape::Sphere { radius } => include(Vec3::ZERO, Vec3::splat(radius)),
            Shape::Box { size } => include(Vec3::ZERO, turned(0.5 * size)),
            Shape::Capsule { radius, length } => {
                include(Vec3::ZERO, turned(0.5 * length * Vec3::Z) + radius);
            }
            Shape::Cylinder { radius, length } | Shape::Cone { radius, length } => {
                include(Vec3::ZERO, turned(Vec3::new(radius, radius, 0.5 * length)));
            }
            Shape::Mesh(ref mesh) => mesh.vertices().iter().for_each(|&v| include(v, Vec3::ZERO)),
            // Any other shape counts as its box. A link can have no shape without one.
            ref other => {
                let (least, most) = other.bounds().unwrap_or_default();
                include(least.midpoint(most), turned(0.5 * (most - least)));
            }
        }
    }
    (frame * Pose::from_translation(lower.midpoint(upper)), Form::Brick { size: upper - lower })
}

#[cfg(test)]
mod tests {
    use super::mean_size;

    #[test]
    fn the_closed_form_is_the_mean_over_a_grid() {
        let nodes = || (0..400).map(|index| (f64::from(index) + 0.5) / 200.0 - 1.0);
        for c in [0.0, -0.2, 0.7, 1.2, 3.0] {
            for (a, b) in [(0.0, 0.0), (1.0, 0.0), (0.5, -1.0), (0.7, 0.7), (1e-14, 0.7)] {
                let sizes = nodes().flat_map(|u| nodes().map(move |v| f64::abs(c + a * u + b * v)));
                let mean = sizes.sum::<f64>() / 160_000.0;
                assert!((mean_size(c, a, b) - mean).abs() < 1e-4, "{c} {a} {b}");
            }
        }
    }
}
