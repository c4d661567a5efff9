//! One link's pose and velocity along a motion, and bounds on how fast those change.

use pathlore_cspace::lanes::nearer_sign;
use pathlore_cspace::{Component, Motion, wrap_angle};

use crate::extent::Scales;
use crate::frame::{Frame, Movement};
use crate::jacobian::Chain;
use crate::{Group, Pose, Quat, Twist, Vec3};

/// The joints that carry one link. It keeps no state, so threads can share it.
///
/// Its twists give the velocity of the link's point that is passing the world's origin.
#[derive(Clone, Debug)]
pub struct Track {
    /// Each frame, with its first degree of freedom and the distance to its origin from the last.
    frames: Vec<(Frame, usize, f64)>,
    mount: Pose,
    scales: Scales,
}

/// Bounds that hold throughout a straight motion, per unit fraction of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    /// On the link's angular speed.
    pub turn: f64,
    /// On its angular acceleration.
    pub swerve: f64,
    /// On the speed of a point.
    pub speed: f64,
    /// On the acceleration of that point.
    pub acceleration: f64,
}

impl Twist {
    /// The velocity at `point`, if this is the velocity at the origin.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn at(&self, point: Vec3) -> Vec3 {
        self.linear + self.angular.cross(point)
    }
}

impl Track {
    /// The track of `link`.
    #[must_use]
    pub fn new(group: &Group, link: usize) -> Self {
        let Chain { frames, mount, .. } = Chain::new(group, link);
        let measured = |(it, first): (Frame, usize)| (it, first, it.origin.translation.length());
        Self {
            frames: frames.into_iter().map(measured).collect(),
            mount,
            scales: group.scales.clone(),
        }
    }

    /// The link's pose in the world.
    #[must_use]
    pub fn pose(&self, q: &[f64]) -> Pose {
        self.walk(q, |_, _, _| {})
    }

    /// The link's pose at `q`, which lies on `motion`, and its twist per unit fraction there.
    #[must_use]
    pub fn velocity(&self, motion: &Motion<'_>, q: &[f64]) -> (Pose, Twist) {
        let mut twist = Twist::default();
        let pose = self.walk(q, |frame, _, pose| {
            add(&mut twist, frame, pose, pose.rotation * own_velocity(frame, motion));
        });
        (pose, twist)
    }

    /// The link's pose. To `columns` it adds the twist per unit of each degree of freedom.
    pub fn jacobian(&self, q: &[f64], columns: &mut [Twist]) -> Pose {
        self.walk(q, |frame, first, pose| match frame.movement {
            Movement::Rotate => (0..3).for_each(|axis| {
                add(&mut columns[first + axis], frame, pose, pose.rotation * Vec3::AXES[axis]);
            }),
            _ => {
                let axis = pose.rotation * Vec3::Z * frame.source.multiplier;
                add(&mut columns[first], frame, pose, axis);
            }
        })
    }

    /// The pace of any straight motion in which no component travels more than its entry in
    /// `travel`, or gets further than that from `q`. It holds for points up to `offset` from the link's origin.
    ///
    /// Each joint keeps its rate, and its axis is turned only by the joints that carry it. So the
    /// second derivative by two joints is at most the outer one's lever, and zero if the inner slides.
    #[must_use]
    pub fn pace(&self, q: &[f64], travel: &[f64], offset: f64) -> Pace {
        let (mut pace, mut lever) = (Pace::default(), offset + self.mount.translation.length());
        // From the link inwards, so that `pace` is that which the outer joints give.
        for (Frame { movement, source, .. }, _, length) in self.frames.iter().rev() {
            let rate = source.multiplier.abs() * travel[source.component];
            if let Movement::Slide { .. } = movement {
                pace.speed += rate;
                lever += source.value(q[source.coordinate]).abs() + rate;
            } else {
                pace.acceleration += rate * (rate * lever + 2.0 * pace.speed);
                pace.swerve += rate * pace.turn;
                pace.speed += rate * lever;
                pace.turn += rate;
            }
            lever += length;
        }
        pace
    }

    /// Bounds what rounding does on `motion` to a point up to `offset` from the link's origin, in
    /// metres, and to a direction. It is infinite or NaN if the motion can't be judged.
    #[must_use]
    pub fn rounding(&self, motion: &Motion<'_>, offset: f64) -> f64 {
        2.0 * self.scales.extent(motion, 1.0 + offset).rounding
    }

    /// Calls `visit` with each frame, its first degree of freedom and its pose.
    #[inline]
    fn walk(&self, q: &[f64], mut visit: impl FnMut(&Frame, usize, &Pose)) -> Pose {
        let mut pose = Pose::IDENTITY;
        for (frame, first, _) in &self.frames {
            // As `frame.pose`, whose call here makes constrained planning measurably slower.
            if frame.movement == Movement::Turn {
                let turn = Quat::from_rotation_z(frame.source.value(q[frame.source.coordinate]));
                pose *= Pose::from_parts(frame.origin.translation, frame.origin.rotation * turn);
            } else {
                pose *= frame.pose(q);
            }
            visit(frame, *first, &pose);
        }
        pose * self.mount
    }
}

/// Adds to `twist` the movement of `frame`, at `pose`, about or along `axis`.
#[inline]
fn add(twist: &mut Twist, frame: &Frame, pose: &Pose, axis: Vec3) {
    if let Movement::Slide { .. } = frame.movement {
        twist.linear += axis;
    } else {
        twist.angular += axis;
        twist.linear += pose.translation.cross(axis);
    }
}

/// The axis of `frame`'s movement on `motion`, in its own axes, times its rate.
#[inline]
fn own_velocity(frame: &Frame, motion: &Motion<'_>) -> Vec3 {
    let at = frame.source.coordinate;
    let (from, to) = (&motion.from[at..], &motion.to[at..]);
    frame.source.multiplier
        * match motion.space.component(frame.source.component) {
            kind @ Component::Rotation => {
                let end = Quat::from_slice(to) * nearer_sign(&from[..4], &to[..4]);
                let turn = Quat::from_slice(from).conjugate() * end;
                turn.xyz().normalize_or(Vec3::Z) * kind.distance(from, to)
            }
            Component::Circle => Vec3::Z * wrap_angle(to[0] - from[0]),
            _ => Vec3::Z * (to[0] - from[0]),
        }
}
