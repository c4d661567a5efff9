//! Bringing the solutions for a goal within the path constraints.

use pathlore_constraint::LinkConstraint;
use pathlore_cspace::ConstraintSet;
use pathlore_kinematics::{Group, PoseGoal};

use super::layout::Layout;
use crate::error::Error;

/// The shares of their tolerances that projections aim for, in turn. A goal and a constraint may
/// overlap only at their edges.
const AIMS: [f64; 2] = [0.5, 0.98];

/// The path constraints, beside the poses of one goal.
#[derive(Clone, Default)]
pub(super) struct Within(Option<Box<Parts>>);

#[derive(Clone)]
struct Parts {
    path: ConstraintSet,
    /// Those and the poses.
    all: ConstraintSet,
    poses: Vec<PoseGoal>,
    /// Within the goal's ranges.
    group: Group,
    /// The first solution that could not be mended.
    broken: Option<Vec<f64>>,
}

impl Within {
    pub(super) fn new(layout: &Layout, group: &Group, poses: &[PoseGoal]) -> Result<Self, Error> {
        if layout.constraints.is_empty() {
            return Ok(Self(None));
        }
        let (path, mut all) = (layout.constraints.clone(), layout.constraints.clone());
        for &pose in poses {
            all = all.with(LinkConstraint::goal(group, pose).map_err(Error::problem)?);
        }
        let (poses, group) = (poses.to_vec(), group.clone());
        Ok(Self(Some(Box::new(Parts { path, all, poses, group, broken: None }))))
    }

    pub(super) fn holds(&self, q: &[f64]) -> bool {
        self.0.as_ref().is_none_or(|parts| parts.path.holds(q))
    }

    /// The solution `q`, or one near it that keeps the constraints and the coordinates that are fixed.
    pub(super) fn mend(&mut self, is_fixed: &[bool], q: Vec<f64>) -> Option<Vec<f64>> {
        let Some(parts) = self.0.as_deref_mut().filter(|parts| !parts.path.holds(&q)) else {
            return Some(q);
        };
        let Parts { path, all, poses, group, broken } = parts;
        let mut moved = q.clone();
        for aim in AIMS {
            all.project_to(group.space(), aim, &mut moved);
            (0..q.len()).filter(|&at| is_fixed[at]).for_each(|at| moved[at] = q[at]);
            let placed = group.link_poses(&moved);
            if path.holds(&moved) && poses.iter().all(|pose| pose.is_met(&placed[pose.link])) {
                return Some(moved);
            }
        }
        broken.get_or_insert(q);
        None
    }

    /// How a solution broke the constraints, and which, if any did.
    pub(super) fn excuse(&self) -> Option<(String, Vec<f64>)> {
        let Parts { path, broken, .. } = self.0.as_deref()?;
        let q = broken.clone()?;
        Some((path.explain(&q)?, q))
    }
}
