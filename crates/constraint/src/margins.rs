//! The smooth numbers that are all above zero just where a link is within its tolerances.
//!
//! Each has a slope, and a bound on how fast that can change, so it stays above a parabola. That is
//! what proves a stretch of a motion.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_kinematics::{Angles, Pace, Pose, PoseGoal, Quat, Region, Twist, Vec3};

use crate::LEEWAY;

/// What is asked of each margin: its value, or how far it is certain to stay above zero.
pub(crate) trait Gauge {
    /// For a margin with this value and slope, and this bound on its second derivative.
    fn of(&self, value: f64, slope: f64, bend: f64) -> f64;

    /// For a vector that moves so, and must stay shorter than `radius`.
    fn of_ball(&self, vector: Vec3, velocity: Vec3, bend: f64, radius: f64) -> f64;

    /// `measure`, if it holds only within `fraction` of a motion.
    fn within(&self, measure: f64, fraction: f64) -> f64;
}

/// Asks for the value.
pub(crate) struct Slack;

impl Gauge for Slack {
    fn of(&self, value: f64, _: f64, _: f64) -> f64 {
        value
    }

    fn of_ball(&self, vector: Vec3, _: Vec3, _: f64, radius: f64) -> f64 {
        radius - vector.length()
    }

    fn within(&self, measure: f64, _: f64) -> f64 {
        measure
    }
}

/// Asks for the fraction of a motion, either way, that keeps a margin above `pad`. It is -1 if the
/// margin is not above that now.
pub(crate) struct Reach {
    pub(crate) pad: f64,
}

impl Gauge for Reach {
    #[inline]
    fn of(&self, value: f64, slope: f64, bend: f64) -> f64 {
        let value = value - self.pad;
        // The first root of value - |slope| t - bend t² / 2.
        let root = 2.0 * value / (slope.abs() + (slope * slope + 2.0 * bend * value).sqrt());
        if value > 0.0 && root >= 0.0 { root } else { -1.0 }
    }

    fn of_ball(&self, vector: Vec3, velocity: Vec3, bend: f64, radius: f64) -> f64 {
        // Enough for |vector + velocity t| + bend t² / 2 < radius, as squaring shows.
        let radius = (radius - self.pad).max(0.0);
        let room = 0.5 * (radius * radius - vector.length_squared());
        Self { pad: 0.0 }.of(room, vector.dot(velocity), velocity.length_squared() + radius * bend)
    }

    fn within(&self, measure: f64, fraction: f64) -> f64 {
        measure.min(fraction)
    }
}

/// A link at one instant of a motion, with bounds that hold on the stretch that is to be proven.
#[derive(Clone, Copy)]
pub(crate) struct Instant {
    pub(crate) pose: Pose,
    pub(crate) twist: Twist,
    pub(crate) pace: Pace,
}

impl Instant {
    pub(crate) fn at_rest(pose: Pose) -> Self {
        Self { pose, twist: Twist::default(), pace: Pace::default() }
    }

    /// The least of `goal`'s margins.
    #[inline]
    pub(crate) fn of_goal(&self, goal: &PoseGoal, gauge: &impl Gauge) -> f64 {
        let turned = match (goal.orientation, goal.angles) {
            (None, _) => f64::INFINITY,
            (Some(wanted), Angles::Euler) => self.of_euler_angles(goal, wanted, gauge),
            (Some(_), _) => self.of_rotation_vector(goal, gauge),
        };
        goal.region.map_or(turned, |region| turned.min(self.of_region(goal.point, region, gauge)))
    }

    /// The margin of the link's direction `up` within `tolerance` of the vertical.
    pub(crate) fn of_tilt(&self, up: Vec3, tolerance: f64, gauge: &impl Gauge) -> f64 {
        let (up, chord) = (self.pose.rotation * up, 2.0 * (0.5 * tolerance.min(PI)).sin() + LEEWAY);
        gauge.of_ball(up - Vec3::Z, self.twist.angular.cross(up), self.direction_bend(), chord)
    }

    /// Bounds the acceleration of a unit vector that is fixed in the link.
    fn direction_bend(&self) -> f64 {
        self.pace.swerve + self.pace.turn * self.pace.turn
    }

    fn of_region(&self, point: Vec3, region: Region, gauge: &impl Gauge) -> f64 {
        let point = self.pose.transform_point(point);
        let (velocity, bend) = (self.twist.at(point), self.pace.acceleration);
        match region {
            Region::Ball { center, radius } => {
                gauge.of_ball(point - center, velocity, bend, radius + LEEWAY)
            }
            Region::Box { pose, half_extents } => {
                let room = half_extents + LEEWAY - pose.inverse_transform_point(point).abs();
                let slopes = pose.rotation.inverse() * velocity;
                (0..3)
                    .map(|axis| gauge.of(room[axis], slopes[axis], bend))
                    .fold(f64::INFINITY, f64::min)
            }
            _ => -1.0,
        }
    }

    /// For turns by a, b and c, the z axis goes to (sin b, -sin a cos b, cos a cos b), and the x
    /// axis comes from (cos b cos c, -cos b sin c, sin b). So each bound on an angle is a pair of
    /// planes for a unit vector, and needs no angle to be worked out.
    #[inline]
    fn of_euler_angles(&self, goal: &PoseGoal, wanted: Quat, gauge: &impl Gauge) -> f64 {
        let axes = goal.angle_axes.unwrap_or(wanted);
        let mut turn = axes.inverse() * self.pose.rotation;
        if goal.angle_axes.is_some() {
            turn *= wanted.inverse() * axes;
        }
        let (spin, bend) = (axes.inverse() * self.twist.angular, self.direction_bend());
        let wedge = |tolerance: f64, [along, across]: [f64; 2], slopes: [f64; 2]| {
            let (sin, cos) = (tolerance + LEEWAY).sin_cos();
            let [a, b] = [cos, -cos].map(|cos| {
                gauge.of(along * sin + across * cos, slopes[0] * sin + slopes[1] * cos, bend)
            });
            if cos >= 0.0 { a.min(b) } else { a.max(b) }
        };
        let (tolerances, z, mut least) = (goal.angle_tolerances, turn * Vec3::Z, f64::INFINITY);
        let z_slope = spin.cross(z);
        if tolerances.x < PI - LEEWAY {
            least = wedge(tolerances.x, [z.z, z.y], [z_slope.z, z_slope.y]);
        }
        if tolerances.y < FRAC_PI_2 {
            least = least.min(gauge.of(tolerances.y.sin() + LEEWAY - z.x.abs(), z_slope.x, bend));
        }
        if tolerances.z < PI - LEEWAY {
            let (x, slope) = (turn.inverse() * Vec3::X, turn.inverse() * Vec3::X.cross(spin));
            least = least.min(wedge(tolerances.z, [x.x, x.y], [slope.x, slope.y]));
        }
        least
    }

    /// The vector's rate is the angular velocity through the inverse of the left Jacobian. Up to
    /// half a radian past a half turn, that matrix is below 1.9, and changes at most 1.7 times as
    /// fast as the vector. Past a half turn the true vector flips, and is shorter.
    fn of_rotation_vector(&self, goal: &PoseGoal, gauge: &impl Gauge) -> f64 {
        let Pace { turn, swerve, .. } = self.pace;
        let bend = 1.9 * swerve + 3.3 * turn * turn;
        let margins =
            goal.turns(self.pose.rotation).into_iter().filter(|it| it.tolerance.is_finite());
        let margins = margins.map(|it| {
            // The gradient of a vector next to zero is good to six digits.
            let slope = it.direction.dot(self.twist.angular).abs() + 4e-6 * turn;
            gauge.within(gauge.of(it.tolerance + LEEWAY - it.value.abs(), slope, bend), 0.5 / turn)
        });
        margins.fold(f64::INFINITY, f64::min)
    }
}
