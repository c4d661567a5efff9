//! Limbs that a query doesn't need, such as a second arm.

use pathlore_cspace::{Component, Space};
use pathlore_formats::Problem;
use pathlore_kinematics::Group;

use super::goals::Ends;

/// `group`, with the joints of idle limbs held at the start; or `None` if it has none.
///
/// A joint is needed if a goal moves it. A limb is idle if none of its joints carries a link
/// together with one that is needed, since only those can help a link around an obstacle.
pub(super) fn without_idle_limbs(
    problem: &Problem,
    group: &Group,
    Ends { query, seeker }: &Ends<'_>,
) -> Option<Group> {
    let is_needed = |at: usize| {
        query.goals.iter().any(|goal| goal[at] != query.start[at])
            || seeker.iter().flat_map(|it| &it.targets).any(|target| target.is_used[at])
    };
    if (0..query.start.len()).all(is_needed) {
        return None;
    }
    let tree = problem.robot.tree();
    let owners = Vec::from_iter(
        problem.joints.iter().flat_map(|&joint| tree.variables(joint).map(move |_| joint)),
    );
    let needed = Vec::from_iter((0..owners.len()).filter(|&at| is_needed(at)).map(|at| owners[at]));
    let mut helps = vec![false; tree.joints().len()];
    for &joint in &problem.joints {
        let carrying = tree.carrying_joints(tree.joint_links(joint).1);
        if carrying.iter().any(|other| needed.contains(other)) {
            carrying.into_iter().for_each(|other| helps[other] = true);
        }
    }
    let hold = |(component, at): (Component, usize)| match component {
        _ if helps[owners[at]] => component,
        Component::Interval { lower, upper } => {
            let value = query.start[at].clamp(lower, upper);
            Component::Interval { lower: value, upper: value }
        }
        Component::Circle => Component::Interval { lower: query.start[at], upper: query.start[at] },
        _ => component,
    };
    let space = Space::new(group.space().components().map(hold)).ok()?;
    (!needed.is_empty() && space != *group.space()).then(|| group.narrowed(&space))?
}
