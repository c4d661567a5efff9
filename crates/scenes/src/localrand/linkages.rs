//! Scenes for linkages.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_collision::Robot;
use pathlore_kinematics::{Pose, Quat, Vec3};
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, Linkage};

use crate::SceneError;
use crate::world::{World, bars, block, floating, grid};

pub(super) fn semi_cluttered() -> Result<Problem, SceneError> {
    let mut world = World::open([10.0; 3]);
    let around = Vec3::AXES.into_iter().flat_map(|axis| [3.0 * axis, -3.0 * axis]);
    world.tumbled_boxes([1.0; 3], around.chain([Vec3::ZERO]).map(|offset| offset + 5.0))?;
    let (start, goal) = (floating([1.0; 3], 0.0, &[0.0; 6]), floating([9.0; 3], PI, &[0.0; 6]));
    Ok(world.problem(snake(7, 0.5, 0.15, FRAC_PI_2)?, start, goal))
}

/// The holes are in opposite corners, and the chambers are shallower than the robot is long.
pub(super) fn walls() -> Result<Problem, SceneError> {
    let mut world = World::closed([8.0, 4.0, 4.0])?;
    for (x, corner) in [(1.6, 0.5), (3.2, 2.5), (4.8, 0.5), (6.4, 2.5)] {
        world.wall_with_hole([x - 0.05, x + 0.05], [corner; 2], [corner + 1.0; 2])?;
    }
    let at = |x: f64| floating([x, 1.5, 2.0], FRAC_PI_2, &[0.0]);
    Ok(world.problem(snake(2, 1.2, 0.2, 2.5)?, at(0.8), at(7.2)))
}

pub(super) fn boxes() -> Result<Problem, SceneError> {
    let mut world = World::closed([10.0; 3])?;
    world.tumbled_boxes([0.8; 3], grid([1.0; 3], 2.0, [5; 3]))?;
    let (start, goal) = (floating([2.0; 3], 0.0, &[0.0; 6]), floating([8.0; 3], PI, &[0.0; 6]));
    Ok(world.problem(snake(7, 0.5, 0.15, FRAC_PI_2)?, start, goal))
}

/// A trunk of 16 joints and two prongs of 8, which swing from one side of the base to the other.
pub(super) fn forked() -> Result<Problem, SceneError> {
    const LENGTH: f64 = 0.25;
    const LIMIT: f64 = 0.8;
    let mut linkage = Linkage::new([block([0.1, 0.4, 0.4], [-0.05, 0.0, 0.0])?]);
    let trunk = bars(16, LENGTH, 0.08, LIMIT)?;
    let fork = linkage.add_chain("trunk", Linkage::BODY, Pose::IDENTITY, &trunk);
    for (name, side) in [("left", 1.0), ("right", -1.0)] {
        let splay = Quat::from_rotation_z(0.6 * side);
        let origin = Pose::from_parts(Vec3::new(LENGTH, 0.12 * side, 0.0), splay);
        linkage.add_chain(name, &fork, origin, &bars(8, LENGTH, 0.08, LIMIT)?);
    }
    let robot = linkage.build(Base::Fixed(Pose::IDENTITY))?;

    let mut world = World::open([0.0; 3]);
    world.tumbled_boxes([0.6; 3], grid([-2.4, -3.0, -2.0], 2.0, [4, 4, 3]))?;
    let bent = |angle: f64| {
        let mut joints = vec![0.0; 32];
        (joints[0], joints[2]) = (angle, angle);
        joints
    };
    Ok(world.problem(robot, bent(0.7), bent(-0.7)))
}

/// A free chain of equal bars. Its origin is the middle of the first.
fn snake(links: usize, length: f64, width: f64, limit: f64) -> Result<Robot, SceneError> {
    let mut linkage = Linkage::new([block([length, width, width], [0.0; 3])?]);
    let end = Pose::translation(0.5 * length, 0.0, 0.0);
    linkage.add_chain("link", Linkage::BODY, end, &bars(links - 1, length, width, limit)?);
    Ok(linkage.build(Base::Floating)?)
}
