//! The RobotState message.

use pathlore_kinematics::{Joint, JointKind, Pose, Quat, Tree, Vec3};

use super::geometry::{header_frame, same_pose, transform};
use super::variables;
use crate::named_state::normalize_rotations;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Place, RobotDescription};

#[derive(Clone)]
pub(super) struct State {
    pub(super) values: Vec<f64>,
    /// Which variables the latest message gave.
    pub(super) given: Vec<bool>,
    /// The root link's pose in the world, where a virtual joint that no SRDF declares gives one.
    pub(super) base: Option<Pose>,
    /// The frame of the latest message's transforms, if it names one.
    pub(super) transforms_frame: Option<(String, Place)>,
}

impl State {
    pub(super) fn new(tree: &Tree) -> Self {
        let given = vec![false; tree.variable_count()];
        Self { values: tree.default_state(), given, base: None, transforms_frame: None }
    }

    pub(super) fn link_poses(&self, tree: &Tree) -> Vec<Pose> {
        let base = self.base.unwrap_or(Pose::IDENTITY);
        tree.link_poses(&self.values).into_iter().map(|pose| base * pose).collect()
    }

    /// This state with `message` laid over it.
    pub(super) fn updated(
        &self,
        message: Value<'_>,
        robot: &RobotDescription,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let keys = ["joint_state", "multi_dof_joint_state"];
        let [joints, transforms] =
            message.fields(keys, &["is_diff", "attached_collision_objects"])?;
        let tree = robot.robot().tree();
        let mut state = Self { values: self.values.clone(), base: self.base, ..Self::new(tree) };
        state.set_joints(joints, tree, warnings)?;
        state.set_transforms(transforms, robot)?;
        normalize_rotations(tree, &mut state.values).map_err(|cause| joints.invalid(cause))?;
        Ok(state)
    }

    fn set_joints(
        &mut self,
        message: Value<'_>,
        tree: &Tree,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let [names, positions] =
            message.fields(["name", "position"], &["header", "velocity", "effort"])?;
        let mut unknown = Vec::new();
        for (entry, position) in names.zip(positions)? {
            let (name, position) = (entry.text()?, position.number()?);
            match (variables::find(tree, name), tree.joint_index(name)) {
                (Some((_, variable)), _) => {
                    if self.given[variable] && self.values[variable] != position {
                        return Err(entry.invalid(format!("joint `{name}` is given two values")));
                    }
                    (self.values[variable], self.given[variable]) = (position, true);
                }
                (None, Some(joint)) if tree.variables(joint).is_empty() => {}
                (None, Some(_)) => {
                    let cause = variables::why_unknown(tree, name);
                    return Err(entry.invalid(format!("`{name}` {cause}")));
                }
                (None, None) => unknown.push((entry, name)),
            }
        }
        // A state may name joints that the robot lacks, but a misspelt one leaves another unset.
        let unset =
            tree.free_joints().into_iter().filter(|&j| !self.given[tree.variables(j).start]);
        let unset: Vec<&str> = unset.map(|joint| tree.joints()[joint].name.as_str()).collect();
        for (entry, name) in unknown.into_iter().take(100) {
            let hint = words::hint(name, unset.iter().copied());
            if !hint.is_empty() {
                warnings.push(entry.place().warning(format!("unknown joint `{name}`{hint}")));
            }
        }
        Ok(())
    }

    fn set_transforms(
        &mut self,
        message: Value<'_>,
        robot: &RobotDescription,
    ) -> Result<(), Error> {
        let tree = robot.robot().tree();
        let [header, names, transforms] =
            message.fields(["header", "joint_names", "transforms"], &["twist", "wrench"])?;
        // The one joint that the robot lacks is taken for a virtual joint that nothing declares.
        let is_unknown =
            |name: &Value<'_>| name.text().is_ok_and(|n| tree.joint_index(n).is_none());
        let has_base =
            robot.virtual_joint.is_none() && names.items()?.filter(is_unknown).count() == 1;
        for (name, entry) in names.zip(transforms)? {
            let (name, pose) = (name.text()?, transform(entry)?);
            let fail = |cause| entry.invalid(format!("the transform of joint `{name}` {cause}"));
            match tree.joint_index(name) {
                Some(joint) => {
                    let values = joint_values(&tree.joints()[joint], pose).map_err(fail)?;
                    self.values[tree.variables(joint)].copy_from_slice(&values);
                    self.given[tree.variables(joint)].fill(true);
                }
                None if has_base => self.base = Some(pose),
                None if same_pose(pose, Pose::IDENTITY) => {}
                None => return Err(fail("can't be the base's, and the robot has no such joint")),
            }
        }

        let frame = header_frame(header)?;
        if !frame.is_empty() && !names.is_empty() {
            self.transforms_frame = Some((frame.to_owned(), header.place()));
        }
        Ok(())
    }
}

/// The values that make `joint` move its child by `pose`.
fn joint_values(joint: &Joint, pose: Pose) -> Result<Vec<f64>, &'static str> {
    match joint.kind {
        JointKind::Floating => {
            Ok([&pose.translation.to_array()[..], &pose.rotation.to_array()].concat())
        }
        JointKind::Planar => {
            let plane = Quat::from_rotation_arc(Vec3::Z, joint.axis.normalize());
            let shift = plane.inverse() * pose.translation;
            let heading = plane.inverse() * pose.rotation * plane * Vec3::X;
            let tilt = (pose.rotation * plane * Vec3::Z).distance(plane * Vec3::Z);
            if shift.z.abs().max(tilt) > 1e-6 {
                return Err("leaves the joint's plane");
            }
            Ok(vec![shift.x, shift.y, heading.y.atan2(heading.x)])
        }
        JointKind::Fixed if same_pose(pose, Pose::IDENTITY) => Ok(Vec::new()),
        JointKind::Fixed => Err("moves it, but it is fixed"),
        _ => Err("belongs in `joint_state`, as one number"),
    }
}
