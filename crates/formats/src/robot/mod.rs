//! Robots, from URDF and SRDF.

mod description;
mod filter_groups;
mod skipped;
mod srdf;
mod urdf;
mod virtual_joint;

use std::path::Path;
use std::sync::Arc;

pub use self::description::{JointGroup, RobotDescription};
use crate::locate::Locator;
use crate::xacro::Expander;
use crate::{Error, Place, RobotOptions, joint_limits, units};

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
    if let Some(file) = &options.joint_limits {
        robot = joint_limits::narrow(file, robot, &mut warnings)?;
    }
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
