//! What the readers of path constraints share.

use pathlore_kinematics::Group;
use pathlore_problem::PathConstraint;

use crate::{Problem, limits};

/// Why `constraint` can't be added to `problem` after `count` others, so that an error can name its place.
pub(crate) fn check(
    constraint: &PathConstraint,
    problem: &Problem,
    count: usize,
) -> Result<(), String> {
    if count >= limits::PATH_CONSTRAINTS {
        return Err(format!("the limit is {} path constraints", limits::PATH_CONSTRAINTS));
    }
    let (tree, state) = (problem.robot.tree(), problem.robot.tree().default_state());
    // Joints that make no group are reported by whatever plans them.
    let Ok(group) = Group::new(tree, &problem.joints, &state, problem.bounds) else {
        return Ok(());
    };
    let start = group.configuration(&state);
    problem.keepable(constraint, &group, &start).map(drop).map_err(|cause| cause.to_string())
}
