//! A mobile manipulator of primitives, with about the proportions of a KUKA youBot.

use std::f64::consts::FRAC_PI_2;

use pathlore_collision::Robot;
use pathlore_kinematics::{Joint, JointKind, Pose, Vec3};
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, Linkage};

use crate::SceneError;
use crate::world::{Point, World, block, grid};

/// Each joint's origin, axis and limits in degrees, and the size of the link that it moves.
const ARM: [(Point, Vec3, [f64; 2], Point); 5] = [
    ([0.167, 0.0, 0.143], Vec3::Z, [-169.0, 169.0], [0.12, 0.12, 0.11]),
    ([0.033, 0.0, 0.147], Vec3::Y, [-65.0, 90.0], [0.06, 0.07, 0.155]),
    ([0.0, 0.0, 0.155], Vec3::Y, [-151.0, 146.0], [0.05, 0.06, 0.135]),
    ([0.0, 0.0, 0.135], Vec3::Y, [-102.5, 102.5], [0.05, 0.06, 0.11]),
    ([0.0, 0.0, 0.11], Vec3::Z, [-167.5, 167.5], [0.04, 0.08, 0.108]),
];
/// The hand is level, 0.41 above the floor, and reaches from 0.45 to 0.67 ahead of the base.
const REACHING: [f64; 5] = [0.0, 0.9, 0.5, FRAC_PI_2 - 1.4, 0.0];
const FOLDED: [f64; 5] = [2.8, -0.5, 1.6, 1.0, 0.0];

pub(super) fn fixed() -> Result<Problem, SceneError> {
    let mut world = World::open([1.2, 1.6, 1.0]);
    world.solid("floor", [0.0, 0.0, -0.1], [1.2, 1.6, 0.0])?;
    world.wall_with_hole([0.89, 0.93], [0.72, 0.33], [0.88, 0.49])?;
    world.solid("object", [1.0, 0.77, 0.0], [1.06, 0.83, 0.44])?;
    for y in [0.5, 1.05] {
        world.solid("post", [0.55, y, 0.0], [0.6, y + 0.05, 1.0])?;
    }
    let robot = youbot(Base::Fixed(Pose::translation(0.3, 0.8, 0.0)))?;
    Ok(world.problem(robot, FOLDED.to_vec(), REACHING.to_vec()))
}

pub(super) fn mobile() -> Result<Problem, SceneError> {
    let mut world = World::fenced([9.0, 4.0, 1.2])?;
    for (x, door) in [(3.0, 2.7), (6.0, 0.4)] {
        world.wall_with_hole([x - 0.05, x + 0.05], [door, 0.0], [door + 0.9, 1.0])?;
    }
    world.upright_boxes([0.5, 0.5, 0.6], grid([1.8, 1.0, 0.3], 1.6, [1, 2, 1]))?;
    world.upright_boxes([0.4, 0.4, 0.4], grid([3.9, 0.7, 0.2], 1.3, [2, 3, 1]))?;
    world.upright_boxes([0.6, 0.6, 0.8], grid([7.2, 1.8, 0.4], 1.0, [1, 1, 1]))?;
    // The cabinet is open towards -x, between two shelves.
    world.solid("cabinet", [8.5, 2.7, 0.0], [9.0, 3.3, 0.28])?;
    world.solid("cabinet", [8.5, 2.7, 0.56], [9.0, 3.3, 1.2])?;
    for y in [2.66, 3.3] {
        world.solid("cabinet", [8.5, y, 0.0], [9.0, y + 0.04, 1.2])?;
    }
    let (start, goal) = ([&[0.7, 0.7, 0.0], &FOLDED[..]], [&[8.05, 3.0, 0.0], &REACHING[..]]);
    Ok(world.problem(youbot(Base::Planar)?, start.concat(), goal.concat()))
}

fn youbot(base: Base) -> Result<Robot, SceneError> {
    let mut linkage = Linkage::new([block([0.58, 0.38, 0.12], [0.0, 0.0, 0.08])?]);
    let mut parent = Linkage::BODY.to_owned();
    for (number, (origin, axis, limits, size)) in (1..).zip(ARM) {
        let [lower, upper] = limits.map(f64::to_radians);
        let name = format!("arm{number}");
        let joint = Joint::new(&name, JointKind::Revolute { lower, upper }, parent, &name);
        let joint = joint.with_origin(Pose::from_translation(origin.into())).with_axis(axis);
        linkage.add(joint, [block(size, [0.0, 0.0, 0.5 * size[2]])?]);
        parent = name;
    }
    Ok(linkage.build(base)?)
}
