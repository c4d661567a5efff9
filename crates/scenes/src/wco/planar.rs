//! The scenes in the plane.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_collision::{Robot, ShapeError};
use pathlore_kinematics::{Pose, Vec3};
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, Linkage, rigid_body};

use crate::SceneError;
use crate::world::{World, bars, block};

/// Two columns of three rooms. The way leads up the left, across the top and down the right.
pub(super) fn openings() -> Result<Problem, SceneError> {
    let width = 0.97;
    let mut world = World::fenced([11.0, 14.0, 1.0])?;
    wall(&mut world, Along::Y, [5.0, 6.0], [0.0, 14.0], &[(12.2, width)])?;
    wall(&mut world, Along::X, [4.0, 5.0], [0.0, 11.0], &[(3.3, width), (8.9, width)])?;
    wall(&mut world, Along::X, [9.0, 10.0], [0.0, 11.0], &[(1.6, width), (7.7, width)])?;
    Ok(world.problem(tee()?, vec![1.5, 1.5, 0.0], vec![9.5, 1.5, 0.0]))
}

/// A tunnel in solid rock, whose only wide place is a chamber at the far end.
pub(super) fn dead_end() -> Result<Problem, SceneError> {
    let width = 0.865;
    let mut world = World::fenced([12.0, 8.0, 1.0])?;
    let (near, far) = (4.0 - 0.5 * width, 4.0 + 0.5 * width);
    for ([left, near], [right, far]) in [
        ([0.0, 0.0], [2.6, 2.7]),
        ([0.0, 5.3], [2.6, 8.0]),
        ([2.6, 0.0], [12.0, near]),
        ([2.6, far], [12.0, 8.0]),
    ] {
        world.solid("rock", [left, near, 0.0], [right, far, 1.0])?;
    }
    let parts =
        [block([2.0, 0.3, 0.5], [0.0, -0.25, 0.5])?, block([0.3, 0.5, 0.5], [0.85, 0.15, 0.5])?];
    Ok(world.problem(rigid_body(Base::Planar, parts)?, vec![10.6, 4.0, 0.0], vec![10.6, 4.0, PI]))
}

/// Each link adds a degree of freedom, and its own length.
pub(super) fn chain(links: usize) -> Result<Problem, SceneError> {
    const LENGTH: f64 = 0.6;
    const WIDTH: f64 = 0.2;
    let mut world = World::fenced([16.0, 8.0, 1.0])?;
    wall(&mut world, Along::Y, [7.0, 9.0], [0.0, 8.0], &[(4.0, 1.25)])?;
    let mut linkage = Linkage::new([block([LENGTH, WIDTH, WIDTH], [0.0, 0.0, 0.5])?]);
    let mut rest = bars(links - 1, LENGTH, WIDTH, FRAC_PI_2)?;
    rest.axes = vec![Vec3::Z];
    linkage.add_chain("link", Linkage::BODY, Pose::translation(0.5 * LENGTH, 0.0, 0.5), &rest);
    let at = |x: f64| [vec![x, 1.5, FRAC_PI_2], vec![0.0; links - 1]].concat();
    Ok(world.problem(linkage.build(Base::Planar)?, at(2.0), at(14.0)))
}

/// The false passages take the bar of the T, but not its stem. They are added from the middle out.
pub(super) fn false_passages(count: usize) -> Result<Problem, SceneError> {
    let mut world = World::fenced([14.0, 18.0, 1.0])?;
    let offset = |index: usize| 1.5 * (index / 2 + 1) as f64 * [1.0, -1.0][index % 2];
    let mut gaps: Vec<_> = (0..count).map(|index| (9.0 + offset(index), 0.6)).collect();
    gaps.push((9.0, 1.1));
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    wall(&mut world, Along::Y, [6.0, 8.0], [0.0, 18.0], &gaps)?;
    Ok(world.problem(tee()?, vec![2.0, 4.0, 0.0], vec![12.0, 4.0, 0.0]))
}

/// A T that is 2 long and 0.8 wide.
fn tee() -> Result<Robot, SceneError> {
    let (bar, stem) =
        (block([2.0, 0.4, 0.5], [0.0, -0.2, 0.5])?, block([0.4, 0.4, 0.5], [0.0, 0.2, 0.5])?);
    Ok(rigid_body(Base::Planar, [bar, stem])?)
}

#[derive(Clone, Copy)]
enum Along {
    X,
    Y,
}

/// A wall between two `faces` and two `ends`. `gaps` are middles and widths, in rising order.
fn wall(
    world: &mut World,
    along: Along,
    [front, back]: [f64; 2],
    [mut from, end]: [f64; 2],
    gaps: &[(f64, f64)],
) -> Result<(), ShapeError> {
    for &(middle, width) in gaps.iter().chain([&(end, 0.0)]) {
        let to = middle - 0.5 * width;
        match along {
            Along::X => world.solid("wall", [from, front, 0.0], [to, back, 1.0])?,
            Along::Y => world.solid("wall", [front, from, 0.0], [back, to, 1.0])?,
        }
        from = to + width;
    }
    Ok(())
}
