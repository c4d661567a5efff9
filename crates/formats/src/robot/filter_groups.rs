//! Drake's `collision_filter_group`, with which a URDF says itself which links may touch.

use std::collections::{BTreeSet, HashMap, HashSet};

use pathlore_collision::Robot;

use crate::syntax::xml::Element;
use crate::{Error, limits};

/// The most pairs that the groups of one file may spell out.
const PAIRS: usize = 1_000_000;

/// What the elements of one name list themselves.
#[derive(Default)]
struct Group<'a> {
    links: Vec<usize>,
    subgroups: Vec<&'a str>,
}

/// Lets each group's links touch those of the groups that it ignores.
///
/// A name that the file lacks only gets a warning, since it lets nothing more touch.
pub(super) fn allow_pairs(
    root: Element<'_>,
    robot: &mut Robot,
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
    let is_on = |group: &Element<'_>| {
        !group.attribute("ignore").is_some_and(|on| on == "1" || on.eq_ignore_ascii_case("true"))
    };
    let elements: Vec<_> = children(root, "collision_filter_group").collect();
    if elements.len() > limits::LINKS {
        let cause = format!("the file is over the limit of {} filter groups", limits::LINKS);
        return Err(root.invalid(cause));
    }
    let declared: HashSet<&str> = elements.iter().filter_map(|e| e.attribute("name")).collect();
    let (mut groups, mut ignoring) = (HashMap::<&str, Group<'_>>::new(), BTreeSet::new());
    for element in elements.into_iter().filter(is_on) {
        let name = element.required("name")?;
        let (group, mut unknown) = (groups.entry(name).or_default(), Vec::new());
        for member in children(element, "member") {
            let link = member.required("link")?;
            match robot.tree().link_index(link) {
                Some(index) => group.links.push(index),
                None => unknown.push(link),
            }
        }
        let mut names = |tag| {
            let names = children(element, tag).map(|other| other.required("name"));
            let names: Vec<&str> = names.collect::<Result<_, _>>()?;
            unknown.extend(names.iter().filter(|name| !declared.contains(*name)));
            Ok::<_, Error>(names)
        };
        group.subgroups.extend(names("member_group")?);
        ignoring.extend(names("ignored_collision_filter_group")?.into_iter().map(|o| (name, o)));
        if let Some(first) = unknown.first() {
            let text =
                format!("filter group `{name}` goes without `{first}`, which the file lacks");
            warnings.push(element.place().warning(text));
        }
    }
    let members: HashMap<&str, BTreeSet<usize>> =
        groups.keys().map(|&name| (name, links_of(name, &groups))).collect();
    let (names, mut count) = (robot.tree().links().to_vec(), 0);
    for (ours, theirs) in ignoring.iter().filter_map(|(a, b)| members.get(a).zip(members.get(b))) {
        count += ours.len() * theirs.len();
        if count > PAIRS {
            return Err(root.invalid(format!("filter groups are over the limit of {PAIRS} pairs")));
        }
        for &a in ours {
            theirs.iter().filter(|&&b| b != a).for_each(|&b| robot.allow(&names[a], &names[b]));
        }
    }
    Ok(())
}

/// The children `<drake:tag>`, whether or not the prefix is declared. Old files have none.
fn children<'a>(parent: Element<'a>, tag: &'static str) -> impl Iterator<Item = Element<'a>> {
    parent.children().filter(move |child| child.tag().trim_start_matches("drake.") == tag)
}

fn links_of(name: &str, groups: &HashMap<&str, Group<'_>>) -> BTreeSet<usize> {
    let (mut seen, mut pending, mut links) = (HashSet::from([name]), vec![name], BTreeSet::new());
    while let Some(name) = pending.pop() {
        let Some(group) = groups.get(name) else { continue };
        links.extend(&group.links);
        pending.extend(group.subgroups.iter().filter(|&&other| seen.insert(other)));
    }
    links
}
