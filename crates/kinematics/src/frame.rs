use crate::{Pose, Quat, Vec3};

/// How a frame moves against its origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Movement {
    /// About z.
    Turn,
    /// Along z, between two positions.
    Slide { lower: f64, upper: f64 },
    /// By a quaternion.
    Rotate,
}

/// One elementary movement of a group, with all fixed and held joints before it folded in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// The frame that carries it; 0 is the world.
    pub(crate) parent: usize,
    pub(crate) origin: Pose,
    pub(crate) movement: Movement,
    pub(crate) source: Source,
}

/// The part of a configuration that moves a frame: `multiplier * q[coordinate] + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source {
    pub(crate) component: usize,
    pub(crate) coordinate: usize,
    pub(crate) multiplier: f64,
    pub(crate) offset: f64,
}

impl Source {
    pub(crate) fn value(&self, coordinate: f64) -> f64 {
        self.multiplier * coordinate + self.offset
    }
}

impl Frame {
    /// Its pose in its parent at configuration `q`.
    pub(crate) fn pose(&self, q: &[f64]) -> Pose {
        let values = &q[self.source.coordinate..];
        let value = self.source.value(values[0]);
        self.origin
            * match self.movement {
                Movement::Turn => Pose::from_rotation(Quat::from_rotation_z(value)),
                Movement::Slide { .. } => Pose::from_translation(Vec3::Z * value),
                Movement::Rotate => Pose::from_rotation(Quat::from_slice(values).normalize()),
            }
    }
}

/// The shortest turn that takes the z axis onto the unit vector `axis`.
#[doc(hidden)]
#[must_use]
pub fn z_onto(axis: Vec3) -> Quat {
    let across = axis.x.hypot(axis.y);
    if across == 0.0 || across > 0.1 {
        return Quat::from_rotation_arc(Vec3::Z, axis);
    }
    // Near either pole glam's shortcuts are off by up to 1e-7 radians.
    Quat::from_axis_angle(Vec3::new(-axis.y, axis.x, 0.0) / across, across.atan2(axis.z))
        .normalize()
}
