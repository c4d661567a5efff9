use crate::Quat;

/// The turns about the fixed x, y and z axes, in that order, as URDF means them.
#[must_use]
pub fn from_rpy([roll, pitch, yaw]: [f64; 3]) -> Quat {
    Quat::from_rotation_z(yaw) * Quat::from_rotation_y(pitch) * Quat::from_rotation_x(roll)
}
