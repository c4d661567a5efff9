use pathlore_kinematics::{Quat, Vec3};

use crate::constraint::PathConstraint;

/// How the robot is to move in one query, or in one step of a task.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Manner {
    /// What must hold all the way, beside the problem's own [`constraints`](crate::Problem::constraints).
    pub constraints: Vec<PathConstraint>,
    /// The name of the [tool](crate::Problem::tool).
    pub link: Option<String>,
    /// Whether the tool goes to the one pose goal along a line, turning evenly.
    pub straight: bool,
    /// The places that a straight motion passes on its way, each perhaps with an orientation.
    pub via: Vec<(Vec3, Option<Quat>)>,
    /// The motion ends with this straight move of the tool, in the world's axes.
    pub approach: Option<Vec3>,
    /// The motion begins with this straight move of the tool, in the world's axes.
    pub retreat: Option<Vec3>,
}

impl Manner {
    /// Whether any part of the motion is along a line.
    #[must_use]
    pub fn has_lines(&self) -> bool {
        self.straight || !self.via.is_empty() || self.approach.or(self.retreat).is_some()
    }
}
