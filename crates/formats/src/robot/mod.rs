//! Robots, from URDF and SRDF.

mod filter_groups;
mod skipped;
mod srdf;
mod urdf;
mod virtual_joint;

use std::path::Path;
use std::sync::Arc;

use pathlore_collision::{Robot, Scene};

use crate::locate::Locator;
use crate::xacro::Expander;
use crate::{Error, NamedState, Place, Problem, RobotOptions, units};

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
    robot: Arc<Robot>,
    name: String,
    groups: Vec<JointGroup>,
    states: Vec<NamedState>,
    /// The pairs of links that were found to always touch.
    always: Vec<[String; 2]>,
    warnings: Vec<String>,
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

/// Reads a URDF with its collision meshes, and the SRDF that `options` names.
///
/// Either may be a xacro file, which is expanded by running `xacro` or `xacrodoc`. Its expressions
/// are Python, so load only xacro files that you would trust as a program.
pub fn load_robot(
    urdf: impl AsRef<Path>,
    options: &RobotOptions,
) -> Result<RobotDescription, Error> {
    let urdf = urdf.as_ref();
    let locator = Locator::new(urdf, options);
    let mut warnings = Vec::new();
    let mut expander = Expander::new(&options.xacro, &locator);
    let (name, mut robot) = expander.parse(urdf, |root| {
        let name = root.attribute("name").unwrap_or_default().to_owned();
        Ok((name, urdf::read(root, &locator, &mut warnings)?))
    })?;
    warnings
        .extend(units::robot_doubts(&robot).iter().map(|doubt| Place::whole(urdf).warning(doubt)));
    let (mut states, mut always) = (Vec::new(), Vec::new());
    let (mut groups, mut virtual_joint) = (Vec::new(), None);
    match &options.srdf {
        None => always = skipped::work_out(&mut robot, urdf, &mut warnings),
        Some(file) => expander.parse(file, |root| {
            srdf::check(root)?;
            virtual_joint = virtual_joint::add(root, &mut robot, &mut warnings)?;
            srdf::set_motion_models(root, &mut robot)?;
            srdf::allow_pairs(root, &mut robot)?;
            groups = srdf::groups(root, robot.tree(), &mut warnings)?;
            states = srdf::states(root, &mut warnings);
            Ok(())
        })?,
    }
    warnings.extend(expander.warnings(urdf));
    let (robot, has_srdf) = (Arc::new(robot), options.srdf.is_some());
    Ok(RobotDescription {
        robot,
        name,
        groups,
        states,
        always,
        warnings,
        has_srdf,
        virtual_joint,
        locator,
    })
}
