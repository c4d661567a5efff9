use std::sync::Arc;

use pathlore_collision::{Robot, Scene};

use crate::locate::Locator;
use crate::{NamedState, Problem};

/// A planning group of an SRDF.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JointGroup {
    /// Its name.
    pub name: String,
    /// Its joints that are neither fixed, mimics nor passive, depth first from the root.
    pub joints: Vec<usize>,
}

/// A robot as its files describe it.
#[derive(Clone, Debug)]
pub struct RobotDescription {
    pub(super) robot: Arc<Robot>,
    pub(super) name: String,
    pub(super) groups: Vec<JointGroup>,
    pub(super) states: Vec<NamedState>,
    /// The pairs of links that were found to always touch.
    pub(super) always: Vec<[String; 2]>,
    pub(super) warnings: Vec<String>,
    pub(crate) has_srdf: bool,
    pub(crate) virtual_joint: Option<usize>,
    /// For the meshes that scenes name.
    pub(crate) locator: Locator,
}

impl RobotDescription {
    /// The robot. An SRDF's virtual joint is its last joint, under a new root link.
    #[must_use]
    pub fn robot(&self) -> &Arc<Robot> {
        &self.robot
    }

    /// The SRDF's groups, in the file's order.
    #[must_use]
    pub fn groups(&self) -> &[JointGroup] {
        &self.groups
    }

    /// The group with this name.
    #[must_use]
    pub fn group(&self, name: &str) -> Option<&JointGroup> {
        self.groups.iter().find(|group| group.name == name)
    }

    /// The SRDF's named states, in the file's order.
    #[must_use]
    pub fn states(&self) -> &[NamedState] {
        &self.states
    }

    /// A problem with no obstacle or goal yet. It plans every free joint of the URDF, from the
    /// default state.
    #[must_use]
    pub fn problem(&self) -> Problem {
        let tree = self.robot.tree();
        let mut joints = tree.free_joints();
        joints.retain(|&joint| Some(joint) != self.virtual_joint);
        let (scene, state) = (Scene::default(), tree.default_state());
        let mut problem = Problem::new(self.robot.clone(), scene, state, joints, Vec::new());
        problem.states.clone_from(&self.states);
        problem
    }

    /// What was doubtful in the files, each with its place.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
