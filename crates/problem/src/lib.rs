#![doc = include_str!("../README.md")]

pub mod bodies;
mod constraint;
mod extent;
mod goal;
mod keeping;
mod manner;
mod permissions;
mod problem;
mod query_text;
mod rates;
mod step;
mod task;

// What the file readers share with this crate.
#[doc(hidden)]
pub mod editing;
#[doc(hidden)]
pub mod named_state;
#[doc(hidden)]
pub mod units;
#[doc(hidden)]
pub mod words;

pub use constraint::{OwnConstraint, PathConstraint};
pub use extent::extent;
pub use goal::{CombinedGoal, GoalRegion, JointRange};
pub use manner::Manner;
pub use pathlore_error::{Error, Place};
#[doc(hidden)]
pub use permissions::narrowed;
pub use problem::{NamedQuery, NamedState, Problem};
#[doc(hidden)]
pub use rates::with_rates;
pub use step::{Grasp, Step, StepGoal};

// The crates whose types appear in this one's signatures.
pub use pathlore_constraint::cspace;
pub use {pathlore_collision as collision, pathlore_kinematics as kinematics};
