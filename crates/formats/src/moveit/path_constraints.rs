//! The Constraints message, as what must hold all along a path.

use pathlore_kinematics::Pose;
use pathlore_problem::PathConstraint;

use super::frames::Frames;
use super::goal::joint_range;
use super::pose_goal::Constraints;
use crate::syntax::yaml::Value;
use crate::{Error, Problem, constraints};

/// Adds the constraints of `message` to `problem`. `to_root` leads from the world to the robot's root.
pub(super) fn add(
    message: Value<'_>,
    problem: &mut Problem,
    frames: &Frames<'_>,
    to_root: Pose,
) -> Result<(), Error> {
    let [joints, positions, orientations, visibility] = message.fields(
        [
            "joint_constraints",
            "position_constraints",
            "orientation_constraints",
            "visibility_constraints",
        ],
        &["name"],
    )?;
    visibility.refuse("`visibility_constraints` in `path_constraints`")?;
    let mut all = Vec::new();
    for entry in joints.items()? {
        all.extend(joint_range(entry, problem.robot.tree())?.map(|range| (entry, range)));
    }
    let of_links =
        positions.items()?.map(|it| (it, true)).chain(orientations.items()?.map(|it| (it, false)));
    for (entry, is_position) in of_links {
        let link = entry.get("link_name")?;
        let (position, orientation) =
            (is_position.then_some(entry), (!is_position).then_some(entry));
        let (index, _) = problem.frame(link.text()?).map_err(|cause| link.invalid(cause))?;
        let poses = Constraints { position, orientation, link };
        let poses = poses.poses(index, problem, frames, (to_root, "a path constraint"))?;
        all.push((entry, PathConstraint::pose(link.text()?, poses)));
    }
    for (entry, constraint) in all {
        constraints::check(&constraint, problem, problem.constraints.len())
            .map_err(|cause| entry.invalid(cause))?;
        problem.constraints.push(constraint);
    }
    Ok(())
}
