//! MoveIt's `joint_limits.yaml`.

use std::path::Path;
use std::sync::Arc;

use pathlore_collision::Robot;
use pathlore_kinematics::{Rates, Tree};
use pathlore_problem::{narrowed, with_rates};

use crate::syntax::yaml::{Document, Value};
use crate::syntax::{text, words};
use crate::{Error, Problem};

/// For each rate its flag, and the keys that bound it either way.
const RATE_KEYS: [[&str; 3]; 4] = [
    ["has_velocity_limits", "max_velocity", "min_velocity"],
    ["has_acceleration_limits", "max_acceleration", "min_acceleration"],
    ["has_deceleration_limits", "max_deceleration", "min_deceleration"],
    ["has_jerk_limits", "max_jerk", "min_jerk"],
];
/// What else MoveIt and ros2_control write for a joint. None of it bears on a motion.
const OTHER_KEYS: &[&str] = &[
    "has_effort_limits",
    "max_effort",
    "angle_wraparound",
    "has_soft_limits",
    "k_position",
    "k_velocity",
    "soft_lower_limit",
    "soft_upper_limit",
];
/// `joint_limits` lies no deeper than this: in ROS 2, under namespaces, a node and its parameters.
const MOST_LEVELS: usize = 6;

/// Reads MoveIt's `joint_limits.yaml`, in its form for ROS 1 or for ROS 2, for `problem`'s robot.
/// Its position limits narrow the robot's, and its limits on rates replace them. Doubts are added to
/// the problem's warnings.
///
/// [`RobotOptions::joint_limits`](crate::RobotOptions::joint_limits) does this as a robot is read.
pub fn apply_joint_limits(file: impl AsRef<Path>, problem: &mut Problem) -> Result<(), Error> {
    let robot = Robot::clone(&problem.robot);
    problem.robot = Arc::new(narrow(file.as_ref(), robot, &mut problem.warnings)?);
    Ok(())
}

pub(crate) fn narrow(
    file: &Path,
    mut robot: Robot,
    warnings: &mut Vec<String>,
) -> Result<Robot, Error> {
    let text = text::read(file)?;
    let document = Document::parse(file, &text)?;
    let (root, mut lists) = (document.root(), Vec::new());
    find_lists(root, MOST_LEVELS, &mut lists)?;
    let list = match lists[..] {
        [only] => only,
        [] => return Err(root.invalid("there is no key `joint_limits`")),
        [_, second, ..] => {
            return Err(second.invalid("a second `joint_limits` begins here; keep only one"));
        }
    };
    let joints = list.entries()?;
    let names = Vec::from_iter(robot.tree().joints().iter().map(|joint| joint.name.clone()));
    let is_known = |name: &str| {
        names
            .iter()
            .any(|it| it == name || name.strip_prefix(it).is_some_and(|rest| rest.starts_with('/')))
    };
    if !joints.is_empty() && !joints.iter().any(|(name, _)| is_known(name)) {
        let known = Vec::from_iter(names.iter().map(String::as_str));
        return Err(list.invalid(words::unknown("joint", joints[0].0, &known)));
    }
    let other_keys = [OTHER_KEYS, RATE_KEYS.as_flattened()].concat();
    let mut changes: Vec<(String, Rates)> = Vec::new();
    for (name, entry) in joints {
        let [flag, min, max] =
            entry.fields(["has_position_limits", "min_position", "max_position"], &other_keys)?;
        let rates = read_rates(entry)?;
        match rates_name(robot.tree(), name) {
            // A base's axes each have an entry, and the strictest holds for all.
            Some(name) => match changes.iter_mut().find(|(other, _)| *other == name) {
                Some((_, earlier)) => *earlier = earlier.min(rates),
                None => changes.push((name, rates)),
            },
            None if rates == Rates::default() || min.is_given() => {}
            None => warnings.push(entry.place().warning(no_such_joint(name, &names))),
        }
        let wanted = flag.is_given().then(|| flag.flag()).transpose()?;
        if !min.is_given() && !max.is_given() {
            if wanted == Some(true) {
                warnings.push(flag.place().warning(format!("joint `{name}` has no `min_position` or `max_position`, so the URDF's limits hold")));
            }
            continue;
        }
        let side =
            |value: Value<'_>, open: f64| if value.is_given() { value.number() } else { Ok(open) };
        if wanted == Some(false) {
            // MoveIt's Setup Assistant writes zeros for limits that are not set.
            if side(min, 0.0)? != side(max, 0.0)? {
                warnings.push(flag.place().warning(format!("`has_position_limits` is false, so the position limits of joint `{name}` are ignored")));
            }
        } else if !is_known(name) {
            warnings.push(entry.place().warning(no_such_joint(name, &names)));
        } else if robot.tree().joint_index(name).is_none() {
            return Err(entry.place().unsupported(format!(
                "position limits for `{name}`; a workspace bounds planar and floating joints"
            )));
        } else {
            let range = (side(min, f64::NEG_INFINITY)?, side(max, f64::INFINITY)?);
            robot = narrowed(&robot, name, range).map_err(|cause| entry.invalid(cause))?;
        }
    }
    with_rates(&robot, &changes).map_err(|cause| list.invalid(cause))
}

fn no_such_joint(name: &str, names: &[String]) -> String {
    let hint = words::hint(name, names.iter().map(String::as_str));
    format!("there is no joint `{name}`, so its limits are ignored{hint}")
}

/// What [`with_rates`] calls the limits of the joint or variable `name`.
fn rates_name(tree: &Tree, name: &str) -> Option<String> {
    let is_base = |joint: usize| tree.variables(joint).len() > 1;
    if let Some(joint) = tree.joint_index(name) {
        return Some(if is_base(joint) { format!("{name}/linear") } else { name.to_owned() });
    }
    let (joint, part) =
        name.rsplit_once('/').filter(|it| tree.joint_index(it.0).is_some_and(is_base))?;
    match part {
        "linear" | "x" | "y" | "trans_x" | "trans_y" | "trans_z" => Some(format!("{joint}/linear")),
        "angular" | "theta" | "rot_x" | "rot_y" | "rot_z" | "rot_w" => {
            Some(format!("{joint}/angular"))
        }
        _ => None,
    }
}

/// A limit that differs by direction counts as the stricter one both ways.
fn read_rates(entry: Value<'_>) -> Result<Rates, Error> {
    let mut found = [None; 4];
    for (found, [flag, most, least]) in found.iter_mut().zip(RATE_KEYS) {
        let (flag, bounds) = (entry.get(flag)?, [entry.get(most)?, entry.get(least)?]);
        let wanted = flag.is_given().then(|| flag.flag()).transpose()?;
        for bound in bounds.into_iter().filter(|bound| bound.is_given() && wanted != Some(false)) {
            // MoveIt's Setup Assistant writes zeros for limits that are not set.
            let size = Some(bound.number()?.abs()).filter(|&size| size > 0.0);
            *found = size.into_iter().chain(*found).reduce(f64::min);
        }
    }
    let (mut rates, [velocity, speeding, slowing, jerk]) = (Rates::default(), found);
    (rates.velocity, rates.jerk) = (velocity, jerk);
    rates.acceleration = speeding.map(|speeding: f64| speeding.min(slowing.unwrap_or(speeding)));
    Ok(rates)
}

fn find_lists<'a>(
    value: Value<'a>,
    levels: usize,
    lists: &mut Vec<Value<'a>>,
) -> Result<(), Error> {
    for (key, inner) in value.entries()? {
        if key == "joint_limits" || key.ends_with(".joint_limits") {
            lists.push(inner);
        } else if inner.is_map() && levels > 0 {
            find_lists(inner, levels - 1, lists)?;
        }
    }
    Ok(())
}
