//! From the constraints that a problem names to those that a planner keeps.

use std::sync::Arc;

use pathlore_constraint::cspace::{Constraint, ConstraintSet};
use pathlore_constraint::{JointConstraint, LinkConstraint};
use pathlore_kinematics::{Group, Vec3};

use crate::{Error, OwnConstraint, PathConstraint, Problem};

impl Problem {
    /// The problem's own constraints, and then those of its present query or step.
    pub fn all_constraints(&self) -> impl Iterator<Item = &PathConstraint> {
        self.constraints.iter().chain(&self.manner.constraints)
    }

    /// [All constraints](Self::all_constraints) of a path that begins at `start`. `group` holds the
    /// planned joints.
    pub fn constraint_set(&self, group: &Group, start: &[f64]) -> Result<ConstraintSet, Error> {
        let mut set = ConstraintSet::default();
        for constraint in self.all_constraints() {
            set.push(self.keepable(constraint, group, start)?);
        }
        Ok(set)
    }

    /// Ties each constraint to the present start, so that it means the same once the start has moved.
    #[doc(hidden)]
    pub fn pin_constraints(&mut self, group: &Group) -> Result<(), Error> {
        let start = group.configuration(&self.state);
        let pinned = |it| Ok(PathConstraint::Own(OwnConstraint(self.keepable(it, group, &start)?)));
        self.constraints = self.all_constraints().map(pinned).collect::<Result<_, Error>>()?;
        self.manner.constraints.clear();
        Ok(())
    }

    /// One member of a [`constraint_set`](Self::constraint_set).
    #[doc(hidden)]
    pub fn keepable(
        &self,
        constraint: &PathConstraint,
        group: &Group,
        start: &[f64],
    ) -> Result<Arc<dyn Constraint>, Error> {
        let tree = self.robot.tree();
        Ok(match constraint {
            PathConstraint::Pose { link: name, poses } => {
                let (link, frame) = self.frame(name)?;
                let poses = Vec::from_iter(poses.iter().map(|pose| pose.for_frame(frame)));
                Arc::new(LinkConstraint::new(group, (name, link), &poses).map_err(Error::edit)?)
            }
            PathConstraint::Level { link, tolerance } => {
                let link = link
                    .as_ref()
                    .map_or_else(|| self.tool().map(|it| it.0), |it| Ok(self.frame(it)?.0))?;
                let up = group.link_poses(start)[link].rotation.inverse() * Vec3::Z;
                let level =
                    LinkConstraint::level(group, (&tree.links()[link], link), up, *tolerance);
                Arc::new(level.map_err(Error::edit)?)
            }
            PathConstraint::Joint { name, lower, upper } => {
                let range =
                    JointConstraint::new((tree, &self.state), group, name, (*lower, *upper));
                Arc::new(range.map_err(Error::edit)?)
            }
            PathConstraint::Own(own) => own.0.clone(),
        })
    }

    /// The index of the link that counts as the tool, and the tool's point in that link's frame.
    ///
    /// It is the one that the [manner](Self::manner) names, or else the one that the poses place,
    /// or else the last link that all planned joints carry.
    pub fn tool(&self) -> Result<(usize, Vec3), Error> {
        if let Some(name) = &self.manner.link {
            return self.frame(name).map(|(link, frame)| (link, frame.translation));
        }
        let tree = self.robot.tree();
        let mut placed = self.all_poses().map(|pose| (pose.link, pose.point));
        let tool = match placed.next() {
            Some(first) => {
                (first.0 < tree.links().len() && placed.all(|it| it.0 == first.0)).then_some(first)
            }
            None => self.last_link().map(|link| (link, Vec3::ZERO)),
        };
        tool.ok_or_else(|| Error::edit("several links could be the tool; name one with `--link`, or with `tool` in a problem file"))
    }

    /// The end of the unbranched row of fixed links after the outermost planned joint.
    fn last_link(&self) -> Option<usize> {
        let tree = self.robot.tree();
        let planned = self.joints.iter().filter(|&&joint| joint < tree.joints().len());
        let mut link = planned.map(|&joint| tree.joint_links(joint).1).find(|&link| {
            let carrying = tree.carrying_joints(link);
            self.joints.iter().all(|joint| carrying.contains(joint))
        })?;
        loop {
            let is_next = |&joint: &usize| {
                tree.joint_links(joint).0 == link
                    && !self.held().contains(&tree.joints()[joint].child)
            };
            match Vec::from_iter((0..tree.joints().len()).filter(is_next))[..] {
                [only] if tree.variables(only).is_empty() => link = tree.joint_links(only).1,
                _ => return Some(link),
            }
        }
    }
}
