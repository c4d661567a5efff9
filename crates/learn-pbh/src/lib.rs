#![doc = include_str!("../README.md")]

mod bias;
mod end_effector;
mod file;
mod guide;
mod learn;
mod model;
mod problems;
mod projection;
mod race;
mod ranking;
mod settings;
mod trial;

use std::sync::Arc;

use pathlore_cspace::Metric;

pub use end_effector::EndEffector;
pub use guide::{Guide, GuideSettings};
pub use learn::{LearnError, Progress, Stage, learn};
pub use model::{Interval, Model, ModelError};
pub use projection::{ModelJoint, Projection};
pub use settings::LearnSettings;
pub use trial::{Surroundings, Trial, TrialSolver};

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_kinematics as kinematics};

/// How far a configuration is from the goal, as a model's intervals count it.
pub type Distance = Arc<dyn Metric + Send + Sync>;
