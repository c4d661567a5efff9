//! The shelf's arm, bolted to a table, carries a part level over a fence.

use std::sync::Arc;

use pathlore_collision::{Obstacle, Scene};
use pathlore_kinematics::{Pose, Vec3};
use pathlore_problem::{PathConstraint, Problem, Step};

use crate::SceneError;
use crate::shelf::arm;
use crate::world::block;

const HOME: [f64; 7] = [0.0, 0.1, 0.0, 1.2, 0.0, 1.2, 0.0];
/// The hand points down, with a finger on each side of the part.
const GRASP: [f64; 7] = [-0.588, 0.8611, 0.0, 1.5604, 0.0, 0.7201, -0.588];

pub(crate) fn problem() -> Result<Problem, SceneError> {
    let mut scene = Scene::new([
        Obstacle::new("table", [block([1.4, 1.4, 0.04], [0.2, 0.0, -0.02])?]),
        Obstacle::new("fence", [block([0.5, 0.02, 0.3], [0.5, 0.0, 0.15])?]),
        Obstacle::new("tray", [block([0.2, 0.2, 0.05], [0.45, 0.3, 0.025])?]),
        Obstacle::new("part", [block([0.05, 0.05, 0.08], [0.45, -0.3, 0.04])?]),
    ]);
    // The pedestal stands on the table, whatever the margin.
    scene.allowed.allow("link0", "table");
    let (up, down) = (0.1 * Vec3::Z, -0.1 * Vec3::Z);
    let steps = vec![
        Step::to_joints("reach", &GRASP).with_approach(down),
        Step::pick_up("pick up", "part", "link7", &[]),
        Step::to_pose("carry", "part", Pose::translation(0.45, 0.3, 0.09))
            .with_retreat(up)
            .with_approach(down)
            .with_constraint(PathConstraint::level("part", 0.1)),
        Step::put_down("put down", "part"),
        Step::to_joints("return", &HOME).with_retreat(up),
    ];
    let joints = (0..HOME.len()).collect();
    let cell = Problem::new(Arc::new(arm()?), scene, HOME.into(), joints, Vec::new());
    cell.with_steps(steps).map_err(|error| SceneError::Task(error.to_string()))
}
