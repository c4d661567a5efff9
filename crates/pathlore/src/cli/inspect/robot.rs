use std::io::{self, Write};

use pathlore_collision::Robot;
use pathlore_formats::RobotDescription;
use pathlore_kinematics::{Joint, JointKind};

use super::geometry;
use super::table::{numbers, section, suspect};

pub(super) fn describe(
    description: &RobotDescription,
    has_srdf: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (robot, tree) = (description.robot(), description.robot().tree());
    structure(robot, out)?;
    let groups = description.groups().iter().map(|group| {
        let joints: Vec<&str> = group.joints.iter().map(|&j| &*tree.joints()[j].name).collect();
        vec![group.name.clone(), joints.join(", ")]
    });
    section(out, "Groups", groups)?;
    let states = description.states().iter();
    section(
        out,
        "Named states",
        states.map(|s| vec![s.name.clone(), format!("of group {}", s.group)]),
    )?;
    if has_srdf {
        writeln!(out, "Pairs that the SRDF leaves unchecked: {}", robot.allowed().iter().count())?;
    } else {
        let reason =
            |a, b| if description.always_touch(a, b) { "always touching" } else { "adjacent" };
        let pairs =
            robot.allowed().iter().map(|(a, b)| [a, b, reason(a, b)].map(String::from).into());
        section(out, "Pairs left unchecked", pairs)?;
    }
    suspect(out, &[description.warnings(), &doubts(robot)].concat())
}

/// Its joints and shapes.
pub(super) fn structure(robot: &Robot, out: &mut dyn Write) -> io::Result<()> {
    let (tree, links) = (robot.tree(), robot.tree().links());
    writeln!(out, "Links: {}, with the root {}", links.len(), links[tree.root()].escape_debug())?;
    let joints = tree.joints_from_root().iter().map(|&joint| &tree.joints()[joint]);
    section(out, "Joints that move", joints.filter_map(joint_row))?;
    let shaped = (0..links.len()).filter(|&link| !robot.parts(link).is_empty());
    section(
        out,
        "Links with collision shapes",
        shaped.map(|link| geometry::row(&links[link], robot.parts(link))),
    )
}

fn joint_row(joint: &Joint) -> Option<Vec<String>> {
    let kind = match joint.kind {
        JointKind::Revolute { .. } => "revolute",
        JointKind::Continuous => "continuous",
        JointKind::Prismatic { .. } => "prismatic",
        JointKind::Planar => "planar",
        JointKind::Floating => "floating",
        _ => return None,
    };
    let range = |(lower, upper)| numbers(&[lower, upper], " to ");
    let soft =
        joint.soft_limits.map(|soft| format!(" (soft: {})", range(soft))).unwrap_or_default();
    let limits = joint.kind.limits().map(|hard| range(hard) + &soft);
    let mimic =
        joint.mimic.as_ref().map(|m| format!("= {} * {} + {}", m.multiplier, m.joint, m.offset));
    let ends = format!("{} -> {}", joint.parent, joint.child);
    Some(vec![
        joint.name.clone(),
        kind.into(),
        limits.unwrap_or_default(),
        ends,
        mimic.unwrap_or_default(),
    ])
}

fn doubts(robot: &Robot) -> Vec<String> {
    let (tree, links, mut doubts) = (robot.tree(), robot.tree().links(), Vec::new());
    let mut carries_shape: Vec<bool> =
        (0..links.len()).map(|l| !robot.parts(l).is_empty()).collect();
    for (parent, child) in tree.joints_from_root().iter().rev().map(|&j| tree.joint_links(j)) {
        carries_shape[parent] |= carries_shape[child];
    }
    for index in tree.free_joints() {
        let Joint { name, kind, .. } = &tree.joints()[index];
        if kind.limits().is_some_and(|(lower, upper)| lower == upper) {
            doubts.push(format!("joint `{name}` can't move: its limits are equal"));
        }
        if carries_shape[tree.root()] && !carries_shape[tree.joint_links(index).1] {
            doubts.push(format!("joint `{name}` carries no collision shape"));
        }
    }
    let contacts = robot.self_contacts().unwrap_or_default();
    for (pairs, how) in [
        (contacts.always, "always touch, so no state is valid until the pair is allowed"),
        (contacts.by_default, "touch in the default state"),
    ] {
        doubts
            .extend(pairs.iter().map(|&(a, b)| format!("`{}` and `{}` {how}", links[a], links[b])));
    }
    doubts
}
