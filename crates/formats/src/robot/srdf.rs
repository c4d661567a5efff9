use std::collections::{BTreeSet, HashMap, HashSet};

use pathlore_collision::Robot;
use pathlore_kinematics::{JointKind, Tree};

use super::description::JointGroup;
use crate::editing::rebuilt;
use crate::syntax::words;
use crate::syntax::xml::Element;
use crate::{Error, NamedState, limits};

pub(super) fn check(root: Element<'_>) -> Result<(), Error> {
    if let Some(link) = root.child("link") {
        return Err(link.invalid("an SRDF defines no links: is this the URDF?"));
    }
    root.check_children(&[
        "group",
        "virtual_joint",
        "passive_joint",
        "disable_collisions",
        "enable_collisions",
        "disable_default_collisions",
        "joint_property",
    ])
}

/// Marks the planar joints that can't move every way. Other properties only tune MoveIt's metric.
pub(super) fn set_motion_models(root: Element<'_>, robot: &mut Robot) -> Result<(), Error> {
    let tree = robot.tree();
    let mut joints = tree.joints().to_vec();
    for element in root.all("joint_property") {
        if element.required("property_name")? != "motion_model" {
            continue;
        }
        let (name, model) = (element.required("joint_name")?, element.required("value")?);
        let joint = tree.joint_index(name).map(|index| &mut joints[index]);
        if let Some(joint) = joint.filter(|joint| joint.kind == JointKind::Planar) {
            joint.motion_model = (model != "holonomic").then(|| words::excerpt(model));
        }
    }
    if joints != tree.joints() {
        let marked = Tree::new(tree.links(), joints).map_err(|cause| root.invalid(cause))?;
        *robot = rebuilt(robot, marked, |_, _| true);
    }
    Ok(())
}

/// Pairs that name a link that the robot lacks are skipped: one SRDF often serves several URDFs.
pub(super) fn allow_pairs(root: Element<'_>, robot: &mut Robot) -> Result<(), Error> {
    let tree = robot.tree();
    let pairs = |tag| -> Result<BTreeSet<(usize, usize)>, Error> {
        let mut pairs = BTreeSet::new();
        for element in root.all(tag) {
            let (a, b) = (element.required("link1")?, element.required("link2")?);
            pairs.extend(tree.link_index(a).zip(tree.link_index(b)).map(|(a, b)| ordered(a, b)));
        }
        Ok(pairs)
    };
    let (mut allowed, enabled) = (pairs("disable_collisions")?, pairs("enable_collisions")?);
    let mut by_default = BTreeSet::new();
    for element in root.all("disable_default_collisions") {
        by_default.extend(tree.link_index(element.required("link")?));
    }
    for link in by_default {
        let all = (0..tree.links().len()).map(|other| ordered(link, other));
        allowed.extend(all.filter(|pair| pair.0 != pair.1 && !enabled.contains(pair)));
    }
    let names = tree.links().to_vec();
    allowed.into_iter().for_each(|(a, b)| robot.allow(&names[a], &names[b]));
    Ok(())
}

/// A malformed state is left out with a warning, since only a query that names it is affected.
pub(super) fn states(root: Element<'_>, warnings: &mut Vec<String>) -> Vec<NamedState> {
    let joint = |element: Element<'_>| {
        let values = element.required("value")?.split_whitespace().map(words::number);
        let values = values.collect::<Result<_, _>>().map_err(|cause| element.invalid(cause))?;
        Ok((element.required("name")?.to_owned(), values))
    };
    let state = |element: Element<'_>| {
        Ok::<_, Error>(NamedState::new(
            element.required("name")?,
            element.attribute("group").unwrap_or_default(),
            element.all("joint").map(joint).collect::<Result<_, Error>>()?,
        ))
    };
    let read = root.all("group_state").map(state);
    read.filter_map(|state| {
        state.map_err(|e| warnings.push(format!("{e}; the state is left out"))).ok()
    })
    .collect()
}

fn ordered(a: usize, b: usize) -> (usize, usize) {
    (a.min(b), a.max(b))
}

/// What one `<group>` lists itself.
#[derive(Default, PartialEq)]
struct Members {
    joints: BTreeSet<usize>,
    subgroups: BTreeSet<usize>,
}

pub(super) fn groups(
    root: Element<'_>,
    tree: &Tree,
    warnings: &mut Vec<String>,
) -> Result<Vec<JointGroup>, Error> {
    let elements: Vec<Element<'_>> = root.all("group").collect();
    if elements.len().max(root.all("group_state").count()) > limits::LINKS {
        return Err(root
            .invalid(format!("the file is over the limit of {} groups or states", limits::LINKS)));
    }
    let (mut names, mut indices) = (Vec::new(), HashMap::new());
    for element in &elements {
        let name = element.required("name")?;
        indices.entry(name).or_insert_with(|| {
            names.push(name);
            names.len() - 1
        });
    }
    let mut members: Vec<Members> = Vec::new();
    for &element in &elements {
        let (name, mut listed) = (element.required("name")?, Members::default());
        let doubt = add_members(element, tree, &indices, &mut listed)?;
        match members.get(indices[name]) {
            None => {
                members.push(listed);
                warnings.extend(doubt);
            }
            Some(first) if *first == listed => {}
            Some(_) => warnings.push(element.place().warning(format!(
                "an earlier group is called `{name}` too; as in MoveIt, this one is ignored"
            ))),
        }
    }
    let mut passive = HashSet::new();
    for element in root.all("passive_joint") {
        passive.extend(tree.joint_index(element.required("name")?));
    }
    let active: Vec<usize> =
        tree.free_joints().into_iter().filter(|joint| !passive.contains(joint)).collect();
    let resolve = |(index, name): (usize, &str)| {
        let listed = with_subgroups(index, &members);
        let joints = active.iter().copied().filter(|joint| listed.contains(joint)).collect();
        JointGroup { name: name.to_owned(), joints }
    };
    let groups: Vec<JointGroup> = names.into_iter().enumerate().map(resolve).collect();
    for group in &elements {
        let planned = &groups[indices[group.required("name")?]].joints;
        warnings.extend(misplaced_passive(*group, tree, planned));
    }
    Ok(groups)
}

/// A warning if `group` plans a joint that it calls passive, which MoveIt overlooks there.
fn misplaced_passive(group: Element<'_>, tree: &Tree, planned: &[usize]) -> Option<String> {
    group.all("passive_joint").find_map(|element| {
        let name = element.attribute("name")?;
        planned.contains(&tree.joint_index(name)?).then(|| {
            element.place().warning(format!(
                "as in MoveIt, <passive_joint> has no effect inside a group, so `{name}` is \
                 planned; move it out of the group to hold the joint still"
            ))
        })
    })
}

/// Returns a warning if the group names something that doesn't exist.
fn add_members(
    group: Element<'_>,
    tree: &Tree,
    groups: &HashMap<&str, usize>,
    members: &mut Members,
) -> Result<Option<String>, Error> {
    group.check_children(&["joint", "link", "chain", "group"])?;
    let mut unknown = Vec::new();
    for member in group.children() {
        let mut find = |attribute, index: &dyn Fn(&str) -> Option<usize>| {
            let name = member.required(attribute)?;
            unknown.extend(index(name).is_none().then(|| format!("`{name}`")));
            Ok::<_, Error>(index(name))
        };
        let link = |name: &str| tree.link_index(name);
        match member.tag() {
            "joint" => members.joints.extend(find("name", &|name| tree.joint_index(name))?),
            "link" => {
                members.joints.extend(find("name", &link)?.and_then(|l| tree.parent_joint(l)))
            }
            "group" => members.subgroups.extend(find("name", &|name| groups.get(name).copied())?),
            "chain" => {
                if let Some((base, tip)) = find("base_link", &link)?.zip(find("tip_link", &link)?) {
                    let (base, tip) = (joints_above(tree, base), joints_above(tree, tip));
                    members.joints.extend(base.symmetric_difference(&tip));
                }
            }
            _ => {}
        }
    }
    let (name, list) = (group.required("name")?, unknown.join(", "));
    let text = format!("group `{name}` goes without {list}, which the robot lacks");
    Ok((!unknown.is_empty()).then(|| group.place().warning(text)))
}

fn joints_above(tree: &Tree, link: usize) -> BTreeSet<usize> {
    let above = |&joint: &usize| tree.parent_joint(tree.joint_links(joint).0);
    std::iter::successors(tree.parent_joint(link), above).collect()
}

fn with_subgroups(group: usize, members: &[Members]) -> HashSet<usize> {
    let (mut seen, mut pending) = (HashSet::from([group]), vec![group]);
    let mut joints = HashSet::new();
    while let Some(group) = pending.pop() {
        joints.extend(&members[group].joints);
        pending.extend(members[group].subgroups.iter().filter(|&&other| seen.insert(other)));
    }
    joints
}
