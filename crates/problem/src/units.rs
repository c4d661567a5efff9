//! Guesses that a file is in millimetres or degrees. They only ever give warnings.

use std::f64::consts::TAU;

use pathlore_collision::Robot;
use pathlore_kinematics::JointKind;

use crate::Problem;
use crate::extent::{around, extent};

/// No URDF robot spans this many metres, and few span fewer millimetres.
const LARGEST_ROBOT: f64 = 50.0;
/// An obstacle is suspect if it is this many times as far away as the robot is large...
const FAR: f64 = 100.0;
/// ...or if even its thinnest side is this many times the robot's size.
const THICK: f64 = 10.0;
/// More radians than this are likelier degrees.
pub const MOST_RADIANS: f64 = 2.0 * TAU;
/// A limit past this many degrees stands for "none".
const MOST_DEGREES: f64 = 720.0;

pub fn robot_doubts(robot: &Robot) -> Vec<String> {
    let (tree, mut doubts) = (robot.tree(), Vec::new());
    let poses = tree.link_poses(&tree.default_state());
    let reach = |link: usize| {
        let own = extent(robot.parts(link)).map_or(0.0, |(lower, upper)| lower.distance(upper));
        own.max(poses[link].translation.length())
    };
    if let Some(link) = (0..poses.len()).find(|&link| reach(link) > LARGEST_ROBOT) {
        let (name, reach) = (&tree.links()[link], reach(link));
        doubts.push(format!(
            "link `{name}` spans or lies {reach:.0} m away; lengths look like millimetres, but are \
             read as metres (a mesh in millimetres needs scale=\"0.001 0.001 0.001\")"
        ));
    }
    let in_degrees = |limit: f64| limit.abs() > MOST_RADIANS && limit.abs() <= MOST_DEGREES;
    doubts.extend(tree.joints().iter().find_map(|joint| match joint.kind {
        JointKind::Revolute { lower, upper } if in_degrees(lower) || in_degrees(upper) => Some(format!(
            "the limits of joint `{}`, {lower} to {upper}, look like degrees, but are read as radians",
            joint.name
        )),
        _ => None,
    }));
    doubts
}

impl Problem {
    /// Warnings for obstacles that seem to be in millimetres beside the robot, and for a start or
    /// goal that seems to be in degrees. The readers have put their own in `warnings` already.
    #[must_use]
    pub fn unit_doubts(&self) -> Vec<String> {
        self.length_doubt().into_iter().chain(self.angle_doubt()).collect()
    }

    #[doc(hidden)]
    pub fn length_doubt(&self) -> Option<String> {
        let tree = self.robot.tree();
        let turns = |&joint: &usize| tree.variables(joint).len() == 1;
        if self.state.len() != tree.variable_count() || !self.joints.iter().all(turns) {
            return None;
        }
        let poses = tree.link_poses(&self.state);
        let (lower, upper) = around(poses.iter().map(|pose| pose.translation))?;
        let size = lower.distance(upper).max(0.5);
        self.scene.obstacles.iter().find_map(|obstacle| {
            let (low, high) = extent(&obstacle.parts)?;
            let (gap, sides) = (lower.clamp(low, high).distance(lower), high - low);
            // A sensor may well see a whole hall.
            let is_cloud = obstacle.clouds().next().is_some();
            (gap > FAR * size || sides.min_element() > if is_cloud { FAR } else { THICK } * size).then(|| {
                format!(
                    "obstacle `{}` is {:.0} m across and {gap:.0} m from the robot; lengths look \
                     like millimetres, but are read as metres",
                    obstacle.name,
                    sides.max_element()
                )
            })
        })
    }

    #[doc(hidden)]
    pub fn angle_doubt(&self) -> Option<String> {
        let (tree, mut coordinate) = (self.robot.tree(), 0);
        self.joints.iter().find_map(|&index| {
            let (joint, variables) = (tree.joints().get(index)?, tree.variables(index));
            coordinate += variables.len();
            let usual = match joint.kind {
                JointKind::Revolute { lower, upper } => lower.abs().max(upper.abs()),
                JointKind::Continuous | JointKind::Planar => 0.0,
                _ => return None,
            };
            let goals = self.goals.iter().filter_map(|goal| goal.get(coordinate - 1));
            let mut angles = self.state.get(variables.end - 1).into_iter().chain(goals);
            let angle = angles.find(|angle| angle.abs() > MOST_RADIANS.max(usual))?;
            let name = &joint.name;
            Some(format!("{angle} for joint `{name}` looks like degrees, but is read as radians"))
        })
    }
}
