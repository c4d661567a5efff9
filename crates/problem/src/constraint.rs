//! What must hold all along a path.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use pathlore_constraint::cspace::Constraint;
use pathlore_kinematics::PoseGoal;

/// A condition that holds at every point of a path. Links and joints go by name, so it outlasts
/// changes to what the robot holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PathConstraint {
    /// A link stays within the tolerances of a pose.
    #[non_exhaustive]
    Pose {
        /// The name of a link, a held object or a subframe.
        link: String,
        /// At every moment it meets one of these. Their own `link` plays no part.
        poses: Vec<PoseGoal>,
    },
    /// A link keeps the tilt that it has at the start, and may turn about the vertical.
    #[non_exhaustive]
    Level {
        /// The name of a link or a held object, or `None` for the [tool](crate::Problem::tool).
        link: Option<String>,
        /// How far it may tip, in radians.
        tolerance: f64,
    },
    /// A joint stays within a range.
    #[non_exhaustive]
    Joint {
        /// The name of a joint, or of one of its variables, such as `base/x`.
        name: String,
        /// Its least value.
        lower: f64,
        /// Its greatest value.
        upper: f64,
    },
    /// One that you have written.
    Own(OwnConstraint),
}

impl PathConstraint {
    /// `link` stays within the tolerances of one of `poses`, each with a region, an orientation or both.
    pub fn pose(link: impl Into<String>, poses: impl IntoIterator<Item = PoseGoal>) -> Self {
        Self::Pose { link: link.into(), poses: poses.into_iter().collect() }
    }

    /// `link` tips no more than `tolerance` radians from how it is at the start.
    pub fn level(link: impl Into<String>, tolerance: f64) -> Self {
        Self::Level { link: Some(link.into()), tolerance }
    }

    /// As [`level`](Self::level), for the [tool](crate::Problem::tool).
    #[must_use]
    pub fn level_tool(tolerance: f64) -> Self {
        Self::Level { link: None, tolerance }
    }

    /// The joint `name` stays between `lower` and `upper`.
    pub fn joint(name: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self::Joint { name: name.into(), lower, upper }
    }

    /// `constraint` holds. It is given configurations of the planned joints. A saved roadmap knows it
    /// by its `Debug` text.
    pub fn own(constraint: impl Constraint + 'static) -> Self {
        Self::Own(OwnConstraint(Arc::new(constraint)))
    }
}

/// A shared [`Constraint`]. It equals only its own clones.
#[derive(Clone, Debug)]
pub struct OwnConstraint(pub(crate) Arc<dyn Constraint>);

impl PartialEq for OwnConstraint {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

// A constraint is only ever read, so a panic can't leave one half changed.
impl UnwindSafe for OwnConstraint {}
impl RefUnwindSafe for OwnConstraint {}
