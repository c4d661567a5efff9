//! Robots, from URDF and SRDF.

mod srdf;
mod urdf;
mod virtual_joint;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pathlore_collision::Robot;

use crate::Error;
use crate::locate::Locator;
use crate::syntax::{text, xml};

/// What goes with a URDF: its SRDF, and where to look for `package://` meshes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RobotOptions {
    /// The SRDF. Without one, neighbouring links may touch and there are no groups.
    pub srdf: Option<PathBuf>,
    /// Packages and their folders. A package named here is sought nowhere else.
    pub packages: Vec<(String, PathBuf)>,
    /// Folders with packages at any depth, as in `ROS_PACKAGE_PATH`.
    pub ros_package_path: Vec<PathBuf>,
    /// Folders with packages under `share`, as in `AMENT_PREFIX_PATH`.
    pub ament_prefix_path: Vec<PathBuf>,
}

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
    groups: Vec<JointGroup>,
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

    /// What was doubtful in the files, each with its place.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Reads a URDF with its collision meshes, and the SRDF that `options` names.
pub fn load_robot(urdf: &Path, options: &RobotOptions) -> Result<RobotDescription, Error> {
    let locator = Locator::new(urdf, options);
    let mut warnings = Vec::new();
    let mut robot = xml::parse(urdf, text::read(urdf)?, "robot", |root| {
        urdf::read(root, &locator, &mut warnings)
    })?;
    let (mut groups, mut virtual_joint) = (Vec::new(), None);
    match &options.srdf {
        None => robot.allow_adjacent(),
        Some(file) => xml::parse(file, text::read(file)?, "robot", |root| {
            srdf::check(root)?;
            virtual_joint = virtual_joint::add(root, &mut robot, &mut warnings)?;
            srdf::allow_pairs(root, &mut robot)?;
            groups = srdf::groups(root, robot.tree(), &mut warnings)?;
            Ok(())
        })?,
    }
    let (robot, has_srdf) = (Arc::new(robot), options.srdf.is_some());
    Ok(RobotDescription { robot, groups, warnings, has_srdf, virtual_joint, locator })
}
