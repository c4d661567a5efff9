//! MoveIt's PlanningScene and MotionPlanRequest messages, as YAML.

mod frames;
mod geometry;
mod goal;
mod held;
mod matrix;
mod objects;
mod octomap;
mod padding;
mod path_constraints;
mod pose_goal;
mod request;
mod scene;
mod shapes;
mod state;
mod variables;
mod world;

use std::path::Path;

use pathlore_collision::Obstacle;

use crate::syntax::text;
use crate::syntax::yaml::Document;
use crate::{Error, Problem, RobotDescription};

/// How scenes are read. The functions [`load_moveit_problem`] and [`load_moveit_scene`] use the
/// defaults.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MoveItOptions {
    /// Whether a scene's allowed-collision matrix replaces the robot's own pairs, as in MoveIt.
    /// Default: it only adds to them, because saved matrices are often stale.
    pub scene_matrix: bool,
}

impl MoveItOptions {
    /// Does what [`load_moveit_problem`] does, with these options.
    pub fn load_problem(
        &self,
        robot: &RobotDescription,
        scene: impl AsRef<Path>,
        request: impl AsRef<Path>,
    ) -> Result<Problem, Error> {
        let (request, mut warnings) = (request.as_ref(), Vec::new());
        let stage = scene::read(robot, scene.as_ref(), self.scene_matrix, &mut warnings)?;
        let text = text::read(request)?;
        request::read(request, Document::parse(request, &text)?.root(), robot, stage, warnings)
    }

    /// Does what [`load_moveit_scene`] does, with these options.
    pub fn load_scene(
        &self,
        robot: &RobotDescription,
        scene: impl AsRef<Path>,
        columns: &[String],
    ) -> Result<Problem, Error> {
        let mut problem = robot.problem();
        if !columns.is_empty() {
            problem.joints = crate::columns::joints(robot.robot().tree(), columns)?;
        }
        let mut stage =
            scene::read(robot, scene.as_ref(), self.scene_matrix, &mut problem.warnings)?;
        stage.furnish(&mut problem, stage.state.clone())?;
        Ok(problem)
    }
}

/// Reads a planning scene and a motion plan request for `robot`.
///
/// The planned joints are those of the SRDF group that the request names, or else those that its
/// goals name. A planned joint that a goal leaves out ends where it starts.
pub fn load_moveit_problem(
    robot: &RobotDescription,
    scene: impl AsRef<Path>,
    request: impl AsRef<Path>,
) -> Result<Problem, Error> {
    MoveItOptions::default().load_problem(robot, scene, request)
}

/// Reads a planning scene alone, to check a path whose columns have the names `columns`.
///
/// The problem has no goals, and its state is the scene's. Its joints are those of `columns` in
/// that order, or if `columns` is empty, every joint of the URDF that can be planned. Columns
/// are matched as by [`PathFile::waypoints`](crate::PathFile::waypoints), which gives the rows to
/// check. The scene may be YAML or a `.scene` text file, here and wherever one is read.
pub fn load_moveit_scene(
    robot: &RobotDescription,
    scene: impl AsRef<Path>,
    columns: &[String],
) -> Result<Problem, Error> {
    MoveItOptions::default().load_scene(robot, scene, columns)
}

/// Reads the objects of a planning scene's world without its robot, only to look at them.
///
/// Each comes with the name of the frame that it is given in, and its parts are in that frame.
pub fn load_moveit_objects(scene: impl AsRef<Path>) -> Result<Vec<(Obstacle, String)>, Error> {
    scene::objects_alone(scene.as_ref())
}
