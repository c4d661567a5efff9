#![doc = include_str!("../README.md")]

mod error;
mod follow;
mod joint;
mod line;
mod link;
mod margins;

pub use error::ConstraintError;
pub use follow::{Halt, Objection};
pub use joint::JointConstraint;
pub use line::Line;
pub use link::LinkConstraint;

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_kinematics as kinematics};

/// Every tolerance counts as this much wider, in metres or radians, so that a path may begin on its edge.
const LEEWAY: f64 = 1e-9;
