//! Scenes for one rigid body.

use std::f64::consts::PI;

use pathlore_collision::Robot;
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, rigid_body};

use crate::SceneError;
use crate::world::{World, block, floating, grid};

// Widths of a brick that is twice as long as wide, for a passage of 1 × 1.
/// Its diagonal is 0.86, so it turns every way.
pub(super) const EASY: f64 = 0.35;
/// The diagonal of its end is 0.74, so it rolls; it is too long to turn round.
pub(super) const MEDIUM: f64 = 0.52;
/// The diagonal of its end is just over 1, so it can't even roll.
pub(super) const HARD: f64 = 0.71;

pub(super) fn free() -> Result<Problem, SceneError> {
    let cube = rigid_body(Base::Floating, [block([1.0; 3], [0.0; 3])?])?;
    let (start, goal) = (floating([1.0; 3], 0.0, &[]), floating([9.0; 3], 0.5 * PI, &[]));
    Ok(World::open([10.0; 3]).problem(cube, start, goal))
}

pub(super) fn tunnel(width: f64) -> Result<Problem, SceneError> {
    let at = |x: f64| floating([x, 0.5, 0.5], 0.0, &[]);
    Ok(World::closed([20.0, 1.0, 1.0])?.problem(brick(width)?, at(1.0), at(19.0)))
}

/// A U of three passages, each 10 long, which meet the middles of the sides of two 4 × 4 rooms.
pub(super) fn elbow(width: f64) -> Result<Problem, SceneError> {
    let mut world = World::closed([14.0, 18.0, 1.0])?;
    for ([left, near], [right, far]) in [
        ([0.0, 0.0], [10.0, 1.5]),
        ([0.0, 2.5], [10.0, 15.5]),
        ([0.0, 16.5], [10.0, 18.0]),
        ([10.0, 4.0], [11.5, 14.0]),
        ([12.5, 4.0], [14.0, 14.0]),
    ] {
        world.solid("rock", [left, near, 0.0], [right, far, 1.0])?;
    }
    let (start, goal) = (floating([1.0, 2.0, 0.5], 0.0, &[]), floating([1.0, 16.0, 0.5], PI, &[]));
    Ok(world.problem(brick(width)?, start, goal))
}

pub(super) fn cluttered(width: f64) -> Result<Problem, SceneError> {
    let mut world = World::closed([7.0; 3])?;
    world.tumbled_boxes([1.0; 3], grid([0.5; 3], 2.0, [4; 3]))?;
    Ok(world.problem(brick(width)?, floating([1.5; 3], 0.0, &[]), floating([5.5; 3], 0.0, &[])))
}

fn brick(width: f64) -> Result<Robot, SceneError> {
    Ok(rigid_body(Base::Floating, [block([2.0 * width, width, width], [0.0; 3])?])?)
}
