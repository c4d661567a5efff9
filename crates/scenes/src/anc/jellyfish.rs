//! A ball with three arms, among pillars, cubes, balls and a wall.

use std::f64::consts::{PI, TAU};

use pathlore_collision::{Part, Robot, Shape};
use pathlore_kinematics::{Pose, Quat, Vec3};
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, Linkage};

use crate::SceneError;
use crate::world::{World, ball, bars, floating, grid};

const ARMS: u8 = 3;
const LINKS: usize = 10;
const RADIUS: f64 = 0.4;

pub(super) fn problem() -> Result<Problem, SceneError> {
    let mut world = World::closed([24.0, 10.0, 10.0])?;
    for center in grid([5.0, 2.0, 5.0], 3.0, [1, 3, 1]) {
        let pillar = Shape::Cylinder { radius: 0.5, length: 10.0 };
        world.add("pillar", Part::new(pillar, Pose::from_translation(center))?);
    }
    world.wall_with_hole([10.0, 10.3], [3.7; 2], [6.3; 2])?;
    world.tumbled_boxes([1.2; 3], grid([15.0, 1.8, 1.8], 3.2, [1, 3, 3]))?;
    for center in grid([19.5, 1.8, 1.8], 3.2, [1, 3, 3]) {
        world.add("ball", ball(0.7, center.into())?);
    }
    let stops = [
        [2.0, 2.0, 2.0],
        [2.0, 6.0, 8.0],
        [7.8, 2.0, 8.0],
        [7.8, 6.0, 2.0],
        [12.2, 2.0, 2.0],
        [12.2, 6.0, 8.0],
        [22.2, 2.0, 8.0],
        [22.2, 6.0, 2.0],
    ];
    let straight = [0.0; ARMS as usize * LINKS];
    Ok(world.tour(jellyfish()?, &stops.map(|stop| floating(stop, 0.5 * PI, &straight))))
}

/// The arms trail along x, a little apart.
fn jellyfish() -> Result<Robot, SceneError> {
    let mut linkage = Linkage::new([ball(RADIUS, [0.0; 3])?]);
    let arm = bars(LINKS, 0.2, 0.06, 0.6)?;
    for index in 0..ARMS {
        let around = Quat::from_rotation_x(TAU * f64::from(index) / f64::from(ARMS));
        let root = around * Quat::from_rotation_z(0.7) * (RADIUS * Vec3::X);
        let origin = Pose::from_parts(root, around * Quat::from_rotation_z(0.3));
        linkage.add_chain(&format!("arm{}_", index + 1), Linkage::BODY, origin, &arm);
    }
    Ok(linkage.build(Base::Floating)?)
}
