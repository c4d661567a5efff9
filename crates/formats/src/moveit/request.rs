//! The MotionPlanRequest message.

use std::path::Path;

use pathlore_kinematics::{Bounds, Pose, Tree, Vec3};

use super::frames::Frames;
use super::geometry::{header_frame, same_pose, vector};
use super::goal::Goal;
use super::path_constraints;
use super::pose_goal::Placing;
use super::scene::Stage;
use super::state::State;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Place, Problem, RobotDescription};

/// Keys that tune MoveIt's planners or the timing of a trajectory.
const TUNING: [&str; 11] = [
    "pipeline_id",
    "planner_id",
    "num_planning_attempts",
    "allowed_planning_time",
    "max_velocity_scaling_factor",
    "max_acceleration_scaling_factor",
    "cartesian_speed_end_effector_link",
    "cartesian_speed_limited_link",
    "max_cartesian_speed",
    "reference_trajectories",
    "smoothness_level",
];

/// The keys that slow a trajectory down, and the options that they set.
const SCALES: [(&str, &str); 2] = [
    ("max_velocity_scaling_factor", "velocity-scale"),
    ("max_acceleration_scaling_factor", "acceleration-scale"),
];

pub(super) fn read(
    file: &Path,
    message: Value<'_>,
    robot: &RobotDescription,
    mut stage: Stage<'_>,
    mut warnings: Vec<String>,
) -> Result<Problem, Error> {
    let [group, start_state, goal_list, workspace, path, trajectory] = message.fields(
        [
            "group_name",
            "start_state",
            "goal_constraints",
            "workspace_parameters",
            "path_constraints",
            "trajectory_constraints",
        ],
        &TUNING,
    )?;
    trajectory.fields(["constraints"], &[])?[0].refuse("`trajectory_constraints`")?;

    let tree = robot.robot().tree();
    let start = stage.state.updated(start_state, robot, &mut warnings)?;
    stage.frames.check_transforms_frame(&start)?;
    let (mut goals, mut poses) = (Vec::new(), Vec::new());
    for goal in goal_list.items()? {
        match Placing::find(goal, tree)? {
            Some(pose) => poses.push(pose),
            None => goals.push(Goal::read(goal, tree)?),
        }
    }
    if goal_list.is_empty() {
        return Err(goal_list.invalid("the request has no `goal_constraints`"));
    }
    stage.move_robot(&start, &mut warnings);
    stage.start_holding(start_state, Meshes::new(&robot.locator, file), &mut warnings)?;
    let mut named: Vec<usize> =
        goals.iter().chain(poses.iter().map(|pose| &pose.joints)).flat_map(Goal::joints).collect();
    for pose in poses.iter().flat_map(|placing| &placing.links) {
        let link = pose.carrier(&stage.frames)?;
        named.extend(
            tree.carrying_joints(link).into_iter().filter(|&j| Some(j) != robot.virtual_joint),
        );
    }
    let joints = planned_joints(group, named, robot)?;
    check_start(start_state, &start, &stage.state, tree, &joints, &mut warnings)?;
    let translates = joints.iter().any(|&joint| tree.variables(joint).len() > 1);
    let bounds = bounds(workspace, translates.then_some(&stage.frames))?;
    let (goals, regions): (_, Vec<_>) = goals
        .iter()
        .map(|goal| goal.configuration(tree, &joints, &start.values, bounds, &mut warnings))
        .collect::<Result<_, _>>()?;
    let to_root = start.base.unwrap_or(Pose::IDENTITY).inverse();
    let mut problem = robot.problem();
    (problem.joints, problem.goals, problem.bounds) = (joints, goals, bounds);
    problem.goal_regions = regions.into_iter().flatten().collect();
    problem.warnings = warnings;
    let values = start.values.clone();
    stage.furnish(&mut problem, start)?;
    for pose in poses {
        pose.add_to(&mut problem, &stage.frames, (&values, to_root))?;
    }
    for (key, option) in SCALES {
        // MoveIt takes any other value, such as the zero of a message left empty, as 1.
        if let Some(factor) = message.get(key)?.number().ok().filter(|it| *it > 0.0 && *it < 1.0) {
            problem.settings.push((option.into(), factor.to_string()));
        }
    }
    if let Some(speed) = message.get("max_cartesian_speed")?.number().ok().filter(|it| *it > 0.0) {
        problem.settings.push(("tool-speed".into(), speed.to_string()));
        for key in ["cartesian_speed_end_effector_link", "cartesian_speed_limited_link"] {
            let link = message.get(key)?.text().ok().filter(|link| !link.is_empty());
            problem.manner.link = link.map(str::to_owned).or(problem.manner.link.take());
        }
    }
    path_constraints::add(path, &mut problem, &stage.frames, to_root)?;
    problem.warnings.extend(problem.angle_doubt().map(|doubt| Place::whole(file).warning(doubt)));
    Ok(problem)
}

fn planned_joints(
    group: Value<'_>,
    mut in_goals: Vec<usize>,
    robot: &RobotDescription,
) -> Result<Vec<usize>, Error> {
    let name = group.text_or_empty()?;
    if name.is_empty() || !robot.has_srdf {
        let mut named = vec![false; robot.robot().tree().joints().len()];
        in_goals.retain(|&joint| !std::mem::replace(&mut named[joint], true));
        return Ok(in_goals);
    }
    match robot.group(name) {
        Some(found) if !found.joints.is_empty() => Ok(found.joints.clone()),
        Some(_) => Err(group.invalid(format!("group `{name}` has no joint that can be planned"))),
        None => {
            let known = words::list(robot.groups().iter().map(|group| group.name.as_str()));
            Err(group.invalid(format!("the SRDF has no group `{name}`; it has {known}")))
        }
    }
}

/// A path from a guessed start would make the robot jump, so every planned joint needs a value.
fn check_start(
    message: Value<'_>,
    start: &State,
    scene: &State,
    tree: &Tree,
    joints: &[usize],
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
    let (mut missing, mut borrowed) = (Vec::new(), Vec::new());
    for &joint in joints {
        let name = tree.joints()[joint].name.as_str();
        if tree.variables(joint).any(|v| !start.given[v] && !scene.given[v]) {
            missing.push(name);
        } else if tree.variables(joint).any(|v| !start.given[v]) {
            borrowed.push(name);
        }
    }
    if !missing.is_empty() {
        return Err(message.invalid(format!(
            "neither `start_state` nor the scene's `robot_state` gives a start for {}",
            words::list(missing)
        )));
    }
    // A start with none of the planned joints is MoveIt's way to say "where the robot is".
    if !borrowed.is_empty() && borrowed.len() < joints.len() {
        let names = words::list(borrowed);
        let text = format!("`start_state` leaves out {names}, so the scene's state is used there");
        warnings.push(message.place().warning(text));
    }
    Ok(())
}

/// `frames` is given if the bounds will be used; only then does their frame matter.
fn bounds(message: Value<'_>, frames: Option<&Frames<'_>>) -> Result<Option<Bounds>, Error> {
    let [header, min, max] = message.fields(["header", "min_corner", "max_corner"], &[])?;
    let (frame, lower, upper) = (header_frame(header)?, vector(min)?, vector(max)?);
    if lower == Vec3::ZERO && upper == Vec3::ZERO {
        return Ok(None);
    }
    if lower.cmpgt(upper).any() {
        return Err(min.invalid(format!("`min_corner` {lower} is above `max_corner` {upper}")));
    }
    if let Some(frames) = frames
        && !same_pose(frames.pose(frame, || header.place())?, Pose::IDENTITY)
    {
        return Err(header.place().unsupported(format!("a workspace in the frame `{frame}`")));
    }
    Ok(Some(Bounds { lower, upper }))
}
