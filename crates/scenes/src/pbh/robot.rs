//! A round base with two arms of five joints, which move in one plane above it.

use std::f64::consts::FRAC_PI_2;

use pathlore_collision::{Part, Robot, Shape};
use pathlore_kinematics::{Joint, JointKind, Pose, Quat, Vec3};
use pathlore_problem::bodies::{Base, Chain, Linkage};

use crate::SceneError;

const LINK: f64 = 0.2;
const LIMIT: f64 = 2.6;

/// The right arm's joints, then the left arm's.
pub(super) type Arms = [f64; 10];

/// Both arms reach ahead, wider than a door.
pub(super) const READY: Arms = [-0.9, 0.3, 0.3, 0.3, 0.2, 0.9, -0.3, -0.3, -0.3, -0.2];

/// The configuration with the base at `x`, `y` and `heading`.
pub(super) fn stand(x: f64, y: f64, heading: f64, arms: Arms) -> Vec<f64> {
    [&[x, y, heading], &arms[..]].concat()
}

pub(super) fn robot() -> Result<Robot, SceneError> {
    let drum = Shape::Cylinder { radius: 0.3, length: 0.4 };
    let mut linkage = Linkage::new([Part::new(drum, Pose::translation(0.0, 0.0, 0.25))?]);
    let along_x = Pose::from_parts(0.5 * LINK * Vec3::X, Quat::from_rotation_y(FRAC_PI_2));
    let rod = Part::new(Shape::Capsule { radius: 0.03, length: LINK }, along_x)?;
    let mut arm =
        Chain::new(5, JointKind::Revolute { lower: -LIMIT, upper: LIMIT }, LINK, vec![rod]);
    arm.axes = vec![Vec3::Z];
    for (side, y) in [("right", -0.2), ("left", 0.2)] {
        let last = linkage.add_chain(side, Linkage::BODY, Pose::translation(0.0, y, 0.7), &arm);
        let hand = format!("{side}_hand");
        let wrist = Joint::new(&hand, JointKind::Fixed, last, &hand);
        linkage.add(wrist.with_origin(Pose::from_translation(LINK * Vec3::X)), []);
    }
    Ok(linkage.build(Base::Planar)?)
}
