//! A 7-joint arm on a table, in front of a shelf.

use std::sync::Arc;

use pathlore_collision::{Obstacle, Part, Robot, Scene, Shape, ShapeError};
use pathlore_kinematics::{Joint, JointKind, Pose, Rates, Tree, Vec3};
use pathlore_problem::Problem;

use crate::SceneError;
use crate::world::block;

/// Each joint's name and limit, and the length and radius of the link that it moves. The joints
/// roll and bend in turn.
const ARM: [(&str, f64, f64, f64); 7] = [
    ("base_roll", 2.9, 0.20, 0.060),
    ("shoulder_bend", 2.0, 0.20, 0.055),
    ("shoulder_roll", 2.9, 0.20, 0.050),
    ("elbow_bend", 2.4, 0.18, 0.045),
    ("elbow_roll", 2.9, 0.18, 0.040),
    ("wrist_bend", 2.0, 0.10, 0.035),
    ("wrist_roll", 2.9, 0.06, 0.030),
];
const PEDESTAL_HEIGHT: f64 = 0.1;

pub(crate) fn problem() -> Result<Problem, SceneError> {
    let start = vec![-1.6, 0.7, 0.0, 1.5, 0.0, 0.9, 0.0];
    let goal = vec![0.0, 0.45, 0.0, 1.4, 0.0, -0.28, 0.0];
    Ok(Problem::new(Arc::new(arm()?), furniture()?, start, (0..ARM.len()).collect(), vec![goal]))
}

pub(crate) fn arm() -> Result<Robot, SceneError> {
    let links: Vec<String> = (0..=ARM.len()).map(|index| format!("link{index}")).collect();
    let joints = ARM.iter().enumerate().map(|(index, &(name, limit, ..))| {
        let kind = JointKind::Revolute { lower: -limit, upper: limit };
        let below = index.checked_sub(1).map_or(PEDESTAL_HEIGHT, |before| ARM[before].2);
        Joint::new(name, kind, &links[index], &links[index + 1])
            .with_origin(Pose::translation(0.0, 0.0, below))
            .with_axis(if index % 2 == 0 { Vec3::Z } else { Vec3::Y })
            .with_rates(Rates::new(2.0, 8.0))
    });
    let mut robot = Robot::new(Tree::new(&links, joints)?);
    robot.add_part(0, can(0.09, PEDESTAL_HEIGHT, [0.0; 3])?);
    for (index, &(.., length, radius)) in ARM.iter().enumerate() {
        let middle = Pose::translation(0.0, 0.0, 0.5 * length);
        robot.add_part(index + 1, Part::new(Shape::Capsule { radius, length }, middle)?);
    }
    robot.add_part(ARM.len(), block([0.04, 0.12, 0.03], [0.0, 0.0, 0.08])?);
    for side in [-0.05, 0.05] {
        robot.add_part(ARM.len(), block([0.02, 0.012, 0.07], [0.0, side, 0.13])?);
    }
    robot.allow_adjacent();
    Ok(robot)
}

fn furniture() -> Result<Scene, ShapeError> {
    let board = |height: f64| block([0.36, 0.8, 0.02], [0.66, 0.0, height]);
    let wall = |y: f64| block([0.36, 0.02, 1.1], [0.66, y, 0.55]);
    let back = block([0.02, 0.8, 1.1], [0.85, 0.0, 0.55])?;
    let mut scene = Scene::new([
        Obstacle::new("table", [block([2.0, 2.0, 0.04], [0.0, 0.0, -0.025])?]),
        Obstacle::new(
            "shelf",
            [board(0.44)?, board(0.76)?, board(1.09)?, wall(-0.41)?, wall(0.41)?, back],
        ),
        Obstacle::new("left_can", [can(0.035, 0.18, [0.62, 0.13, 0.45])?]),
        Obstacle::new("right_can", [can(0.035, 0.18, [0.62, -0.13, 0.45])?]),
    ]);
    // The pedestal stands on the table, whatever the margin.
    scene.allowed.allow("link0", "table");
    Ok(scene)
}

fn can(radius: f64, length: f64, [x, y, foot]: [f64; 3]) -> Result<Part, ShapeError> {
    Part::new(Shape::Cylinder { radius, length }, Pose::translation(x, y, foot + 0.5 * length))
}
