//! Links that touch each other whatever the joints do.

use std::sync::Arc;

use pathlore_cspace::{Component, Random, Space};
use pathlore_kinematics::{Bounds, Group, Vec3};

use crate::{CheckerSettings, ReferenceChecker, Robot, Scene};

const STATES: usize = 500;
/// How far any joint is moved from its default, however wide its limits are.
const REACH: f64 = 100.0;
/// Past these the search would take too long.
const MOST_LINKS: usize = 512;
const MOST_PAIRS: usize = 2000;

/// Pairs of links that touch, of those that may not. Each is two indices, the lesser first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SelfContacts {
    /// Those that touch in the default state and in each of 500 others, the same on every run.
    pub always: Vec<(usize, usize)>,
    /// Those that touch in the default state, but can part.
    pub by_default: Vec<(usize, usize)>,
}

impl Robot {
    /// Finds the links that touch in the default state, and which of them never part.
    ///
    /// Gives `None` for a robot with over 512 links that have shapes, or 2,000 pairs in contact.
    #[must_use]
    pub fn self_contacts(&self) -> Option<SelfContacts> {
        let tree = self.tree();
        if (0..tree.links().len()).filter(|&link| !self.parts(link).is_empty()).count() > MOST_LINKS
        {
            return None;
        }
        let state = tree.default_state();
        let bounds = Bounds { lower: Vec3::splat(-REACH), upper: Vec3::splat(REACH) };
        let Ok(group) = Group::new(tree, &tree.free_joints(), &state, Some(bounds)) else {
            return Some(SelfContacts::default());
        };
        let mut q = group.configuration(&state);
        let space = within_reach(group.space(), &q);
        let robot = Arc::new(self.clone());
        let mut checker =
            ReferenceChecker::new(robot, group, &Scene::default(), CheckerSettings::default())
                .ok()?;
        let mut by_default = checker.keep_touching_links(&q).to_vec();
        if by_default.len() > MOST_PAIRS {
            return None;
        }
        let (mut always, mut random) = (by_default.clone(), Random::from_seed(0));
        for index in 0..STATES {
            if always.is_empty() {
                break;
            }
            // Links that only just part do so at the ends of their joints' ranges.
            let at_limits = index % 4 == 0;
            space.map_unit_cube(
                || if at_limits { random.unit().round() } else { random.unit() },
                &mut q,
            );
            always = checker.keep_touching_links(&q).to_vec();
        }
        by_default.retain(|pair| !always.contains(pair));
        let ordered =
            |pairs: Vec<(usize, usize)>| pairs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
        Some(SelfContacts { always: ordered(always), by_default: ordered(by_default) })
    }
}

fn within_reach(space: &Space, q: &[f64]) -> Space {
    let narrowed = space.components().map(|(component, at)| match component {
        Component::Interval { lower, upper } => {
            Component::Interval { lower: lower.max(q[at] - REACH), upper: upper.min(q[at] + REACH) }
        }
        other => other,
    });
    Space::new(narrowed).unwrap_or_else(|_| space.clone())
}
