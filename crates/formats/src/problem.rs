use std::sync::Arc;

use pathlore_collision::{Robot, Scene};
use pathlore_kinematics::Bounds;

/// A robot in a scene, with a start and goals. Limits and collisions are not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The robot.
    pub robot: Arc<Robot>,
    /// What surrounds it, in the frame of its root link.
    pub scene: Scene,
    /// The start: a state of the whole tree.
    pub state: Vec<f64>,
    /// The joints to plan, as indices into the tree's.
    pub joints: Vec<usize>,
    /// Configurations, any one of which is to be reached. Each lists the variables of `joints`.
    pub goals: Vec<Vec<f64>>,
    /// The box within which planar and floating joints translate.
    pub bounds: Option<Bounds>,
    /// What was doubtful in the problem's files. The robot's own warnings are not repeated.
    pub warnings: Vec<String>,
}

impl Problem {
    /// A problem with no bounds and no warnings.
    #[must_use]
    pub fn new(
        robot: Arc<Robot>,
        scene: Scene,
        state: Vec<f64>,
        joints: Vec<usize>,
        goals: Vec<Vec<f64>>,
    ) -> Self {
        Self { robot, scene, state, joints, goals, bounds: None, warnings: Vec::new() }
    }
}
