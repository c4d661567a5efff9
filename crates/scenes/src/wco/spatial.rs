//! The scenes in space.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_collision::ShapeError;
use pathlore_kinematics::{Joint, JointKind, Pose, Vec3};
use pathlore_problem::Problem;
use pathlore_problem::bodies::{Base, Linkage, rigid_body};

use crate::SceneError;
use crate::world::{World, block, floating};

/// Eight rooms in a cube. Six windows lead through seven of them, and one into the last.
pub(super) fn openings() -> Result<Problem, SceneError> {
    const SIDE: f64 = 8.0;
    const FACES: [f64; 2] = [3.85, 4.15];
    let window = 1.3;
    let mut world = World::closed([SIDE; 3])?;
    // For each axis, the quarters of its wall that have a window, by the next two axes.
    let windows: [&[[usize; 2]]; 3] =
        [&[[0, 0], [1, 0], [1, 1]], &[[0, 1], [1, 1], [1, 0]], &[[0, 1]]];
    for (axis, open) in windows.into_iter().enumerate() {
        for quarter in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let lower = quarter.map(|half| 0.5 * SIDE * half as f64);
            let hole = if open.contains(&quarter) { [window; 2] } else { [0.0; 2] };
            panel(
                &mut world,
                axis,
                FACES,
                lower.map(|at| at + 0.25 * SIDE),
                [0.5 * SIDE; 2],
                hole,
            )?;
        }
    }
    let parts = [
        block([1.6, 0.3, 0.3], [0.0; 3])?,
        block([0.3, 0.6, 0.3], [0.65, 0.45, 0.0])?,
        block([0.3, 0.3, 0.6], [-0.65, 0.0, 0.45])?,
    ];
    let (start, goal) = (floating([1.5; 3], 0.0, &[]), floating([6.5, 1.5, 6.5], 0.0, &[]));
    Ok(world.problem(rigid_body(Base::Floating, parts)?, start, goal))
}

/// The arm starts with its back to the wall, and ends with the plate upright behind the slot.
pub(super) fn plate() -> Result<Problem, SceneError> {
    let slot = 0.41;
    let mut arm = Linkage::new([block([0.3, 0.3, 0.8], [0.0, 0.0, 0.4])?]);
    let mut parent = Linkage::BODY;
    let bar = |length: f64, width: f64| block([length, width, width], [0.5 * length, 0.0, 0.0]);
    for (name, origin, axis, limit, parts) in [
        ("waist", Vec3::Z, Vec3::Z, PI, vec![block([0.2, 0.2, 0.3], [0.0, 0.0, -0.05])?]),
        ("shoulder", Vec3::ZERO, Vec3::Y, 2.0, vec![bar(0.8, 0.12)?]),
        ("elbow", 0.8 * Vec3::X, Vec3::Y, 2.6, vec![bar(0.8, 0.08)?]),
        ("roll", 0.8 * Vec3::X, Vec3::X, PI, vec![]),
        ("pitch", Vec3::ZERO, Vec3::Y, 2.0, vec![bar(0.15, 0.06)?]),
        ("plate", 0.15 * Vec3::X, Vec3::X, PI, vec![block([0.5, 0.5, 0.03], [0.25, 0.0, 0.0])?]),
    ] {
        let joint =
            Joint::new(name, JointKind::Revolute { lower: -limit, upper: limit }, parent, name);
        arm.add(joint.with_origin(Pose::from_translation(origin)).with_axis(axis), parts);
        parent = name;
    }
    let mut world = World::open([0.0; 3]);
    world.solid("floor", [-2.5, -2.5, -0.2], [2.5, 2.5, -0.01])?;
    panel(&mut world, 0, [1.1, 1.15], [0.0, 1.0], [5.0, 5.0], [1.6, slot])?;
    let (start, goal) =
        (vec![2.5, -0.8, 1.2, 0.0, 0.0, 0.0], vec![0.0, 0.0, 0.0, 0.0, 0.0, FRAC_PI_2]);
    Ok(world.problem(arm.build(Base::Fixed(Pose::IDENTITY))?, start, goal))
}

/// A wall across `axis`, with a `hole` in its `middle`. Pairs go by the next two axes.
fn panel(
    world: &mut World,
    axis: usize,
    faces: [f64; 2],
    middle: [f64; 2],
    size: [f64; 2],
    hole: [f64; 2],
) -> Result<(), ShapeError> {
    let mut fill = |u: [f64; 2], v: [f64; 2]| {
        let corner = |end: usize| {
            let mut point = [faces[end], middle[0] + 0.5 * u[end], middle[1] + 0.5 * v[end]];
            point.rotate_right(axis);
            point
        };
        world.solid("wall", corner(0), corner(1))
    };
    if hole == [0.0; 2] {
        return fill([-size[0], size[0]], [-size[1], size[1]]);
    }
    fill([-size[0], -hole[0]], [-size[1], size[1]])?;
    fill([hole[0], size[0]], [-size[1], size[1]])?;
    fill([-hole[0], hole[0]], [-size[1], -hole[1]])?;
    fill([-hole[0], hole[0]], [hole[1], size[1]])
}
