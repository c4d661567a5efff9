//! Rigid bodies in rooms of different kinds.

use std::f64::consts::FRAC_PI_2;

use pathlore_collision::ShapeError;
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, rigid_body, team};

use crate::SceneError;
use crate::world::{World, ball, block, floating, grid};

/// Two rows of four rooms, each 10 × 10. The way leads right along the bottom and back on top.
pub(super) fn mix_2d() -> Result<Problem, SceneError> {
    let mut world = World::fenced([40.0, 20.0, 1.0])?;
    let mut solid = |name, [left, near]: [f64; 2], [right, far]: [f64; 2]| {
        world.solid(name, [left, near, 0.0], [right, far, 1.0])
    };
    solid("wall", [0.0, 9.8], [37.0, 10.2])?;
    solid("wall", [39.0, 9.8], [40.0, 10.2])?;
    // Each partition's x, the y of its row, and where its door of 2 begins.
    for (x, row, door) in [
        (10.0, 0.0, 7.0),
        (20.0, 0.0, 1.0),
        (30.0, 0.0, 7.0),
        (30.0, 10.0, 17.0),
        (20.0, 10.0, 11.0),
        (10.0, 10.0, 17.0),
    ] {
        solid("wall", [x - 0.2, row], [x + 0.2, door])?;
        solid("wall", [x - 0.2, door + 2.0], [x + 0.2, row + 10.0])?;
    }
    // Room 3 is blocked but for a corridor, room 5 has baffles, and room 7 one great block.
    solid("block", [23.0, 0.0], [27.0, 4.4])?;
    solid("block", [23.0, 5.6], [27.0, 10.0])?;
    solid("baffle", [32.5, 12.8], [40.0, 13.2])?;
    solid("baffle", [30.0, 15.8], [37.5, 16.2])?;
    solid("block", [12.0, 12.0], [18.0, 18.0])?;
    // Rooms 2 and 6 are cluttered; 1, 4 and 8 are free.
    world.upright_boxes([1.3, 1.3, 1.0], grid([12.3, 2.3, 0.5], 2.7, [3, 3, 1]))?;
    world.upright_boxes([0.5, 0.5, 1.0], grid([22.0, 12.0, 0.5], 2.0, [4, 4, 1]))?;
    let bar = rigid_body(Base::Planar, [block([2.4, 0.4, 0.5], [0.0, 0.0, 0.5])?])?;
    Ok(world.problem(bar, vec![2.0, 2.0, 0.0], vec![2.0, 18.0, 0.0]))
}

pub(super) fn two_robots() -> Result<Problem, SceneError> {
    let mut world = World::closed([14.0, 6.0, 6.0])?;
    world.wall_with_hole([6.0, 8.0], [2.2; 2], [3.8; 2])?;
    world.tumbled_boxes([0.6; 3], grid([2.2, 0.8, 0.8], 2.2, [2, 3, 3]))?;
    let square = rigid_body(Base::Floating, [block([1.0, 1.0, 0.3], [0.0; 3])?])?;
    let bar = rigid_body(Base::Floating, [block([0.8, 0.3, 0.3], [0.0; 3])?])?;
    let at = |x: f64| floating([x, 1.0, 1.0], FRAC_PI_2, &[]);
    let (start, goal) = ([at(0.9), at(13.0)].concat(), [at(13.0), at(0.9)].concat());
    Ok(world.problem(team([("square", &square), ("bar", &bar)])?, start, goal))
}

/// Four rooms in a row, each 6 × 6 × 6: free, very narrow, cluttered, and a maze.
pub(super) fn maze_3d() -> Result<Problem, SceneError> {
    let mut world = World::closed([24.0, 6.0, 6.0])?;
    for (x, corner) in [(6.0, 4.0), (12.0, 0.4), (18.0, 4.0)] {
        world.wall_with_hole([x - 0.1, x + 0.1], [corner; 2], [corner + 1.6; 2])?;
    }
    world.wall_with_hole([7.5, 10.5], [2.4; 2], [3.6; 2])?;
    world.tumbled_boxes([0.9; 3], grid([14.0, 1.0, 1.0], 2.0, [2, 3, 3]))?;
    maze(&mut world)?;
    let stops = [
        [1.0, 1.0, 1.0],
        [4.5, 5.0, 3.0],
        [6.8, 1.0, 5.0],
        [11.2, 5.0, 1.0],
        [12.7, 2.0, 4.0],
        [17.3, 4.0, 2.0],
        [20.2, 3.0, 3.0],
        [23.3, 5.0, 5.0],
    ];
    let robot = rigid_body(Base::Floating, [ball(0.4, [0.0; 3])?])?;
    Ok(world.tour(robot, &stops.map(|stop| floating(stop, 0.0, &[]))))
}

/// Three partitions, whose slots are at the bottom, the far side and the near side.
fn maze(world: &mut World) -> Result<(), ShapeError> {
    world.wall_with_hole([19.4, 19.6], [0.0, 0.0], [6.0, 1.4])?;
    world.wall_with_hole([20.9, 21.1], [4.6, 3.0], [6.0, 6.0])?;
    world.wall_with_hole([22.4, 22.6], [0.0, 0.0], [1.4, 3.0])
}
