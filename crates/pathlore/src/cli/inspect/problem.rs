use std::io::{self, Write};

use pathlore_collision::Obstacle;

use super::table::{numbers, section, suspect};
use super::{geometry, robot};
use crate::Problem;

pub(super) fn describe(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let tree = problem.robot.tree();
    robot::structure(&problem.robot, out)?;
    section(
        out,
        "Planned joints",
        problem.joints.iter().map(|&j| vec![tree.joints()[j].name.clone()]),
    )?;
    if let Some(bounds) = problem.bounds {
        let [from, to] =
            [bounds.lower, bounds.upper].map(|corner| numbers(&corner.to_array(), ", "));
        writeln!(out, "Bounds: from {from} to {to}")?;
    }
    let start = problem.joints.iter().flat_map(|&joint| &problem.state[tree.variables(joint)]);
    writeln!(out, "Start: {}", numbers(&Vec::from_iter(start.copied()), ", "))?;
    let goals = problem.goals.iter().map(|goal| numbers(goal, ", "));
    let poses =
        problem.pose_goals.iter().map(|goal| format!("a pose of {}", tree.links()[goal.link]));
    let combined = problem.combined_goals.iter().map(|goal| {
        let links = Vec::from_iter(goal.poses.iter().map(|pose| &*tree.links()[pose.link]));
        format!("at once, poses of {} and {} joint values", links.join(", "), goal.joints.len())
    });
    section(out, "Goals", goals.chain(poses).chain(combined).map(|goal| vec![goal]))?;
    if !problem.steps.is_empty() {
        section(out, "Steps", problem.steps.iter().map(|step| vec![step.name.clone()]))?;
    }
    section(out, "Named queries", problem.queries.iter().map(|query| vec![query.name.clone()]))?;
    section(
        out,
        "Settings",
        problem.settings.iter().cloned().map(|(name, value)| vec![name, value]),
    )?;
    surroundings(problem, out)
}

pub(super) fn surroundings(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let obstacles = problem.scene.obstacles.iter();
    section(
        out,
        "Obstacles",
        obstacles.map(|obstacle| geometry::row(&obstacle.name, &obstacle.parts)),
    )?;
    let held = problem.held().iter().filter_map(|name| Some((name, problem.link(name).ok()?)));
    section(
        out,
        "Held objects",
        held.map(|(name, link)| geometry::row(name, problem.robot.parts(link))),
    )?;
    writeln!(out, "Pairs that the scene lets touch: {}", problem.scene.allowed.iter().count())?;
    suspect(out, &problem.warnings)
}

/// A scene without its robot.
pub(super) fn objects(objects: &[(Obstacle, String)], out: &mut dyn Write) -> io::Result<()> {
    let row = |(object, frame): &(Obstacle, String)| {
        let mut row = geometry::row(&object.name, &object.parts);
        row.push(format!("in {}", if frame.is_empty() { "the world" } else { frame }));
        row
    };
    section(out, "Objects", objects.iter().map(row))?;
    writeln!(out, "Give --robot to place them, and to check the rest of the scene.")
}
