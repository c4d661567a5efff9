//! MoveIt's PlanningScene and MotionPlanRequest messages, as YAML.

mod find;
mod frames;
mod geometry;
mod goal;
mod matrix;
mod objects;
mod request;
mod scene;
mod state;
mod variables;

use std::path::Path;

pub use find::{ProblemFiles, find_moveit_problems};

use crate::syntax::text;
use crate::syntax::yaml::Document;
use crate::{Error, Problem, RobotDescription};

/// Reads a planning scene and a motion plan request for `robot`.
///
/// The planned joints are those of the SRDF group that the request names, or else those that its
/// goals name. A planned joint that a goal leaves out ends where it starts.
pub fn load_moveit_problem(
    robot: &RobotDescription,
    scene: &Path,
    request: &Path,
) -> Result<Problem, Error> {
    let mut warnings = Vec::new();
    let stage = scene::read(robot, scene, &mut warnings)?;
    let text = text::read(request)?;
    request::read(Document::parse(request, &text)?.root(), robot, stage, warnings)
}

/// Reads a planning scene alone, to check a path whose columns have the names `columns`.
///
/// The problem has no goals, and its state is the scene's. Its joints are those of `columns` in
/// that order, or if `columns` is empty, every joint of the URDF that can be planned.
pub fn load_moveit_scene(
    robot: &RobotDescription,
    scene: &Path,
    columns: &[String],
) -> Result<Problem, Error> {
    let tree = robot.robot().tree();
    let mut joints = variables::joints_of_columns(tree, columns)?;
    if columns.is_empty() {
        joints = tree.free_joints();
        joints.retain(|&joint| Some(joint) != robot.virtual_joint);
    }
    let mut warnings = Vec::new();
    let stage = scene::read(robot, scene, &mut warnings)?;
    let state = stage.state.clone();
    let scene = stage.seen_from(&state, &mut warnings)?;
    let problem = Problem::new(robot.robot().clone(), scene, state.values, joints, Vec::new());
    Ok(Problem { warnings, ..problem })
}
