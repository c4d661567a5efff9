//! The projection and bias heuristic (PBH) of Röwekämper, Tipaldi and Burgard.
//!
//! A [`Model`] says, for each distance from the goal, which joints a tree should explore and where
//! the others should go meanwhile. [`learn`] finds one by trial plans, and a [`Guide`] applies it
//! as the [`Expansion`](pathlore_cspace::Expansion) of RRT or RRT-Connect.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pathlore_learn_pbh::{Guide, GuideSettings, Interval, Joint, Model, Projection};
//!
//! // From 1 m outwards only the base explores, while the arm folds to 2.5 rad.
//! let joints = vec![Joint::new("base", 3), Joint::new("arm", 1)];
//! let near = Interval::new(0.0, Projection::new(&joints, |_| true), []);
//! let far = Interval::new(1.0, Projection::new(&joints, |joint| joint == 0), [2.5]);
//! let model = Model::new(joints, vec![near, far])?;
//! assert_eq!(model.at(7.0).bias, [2.5]);
//! assert_eq!(Model::from_toml(&model.to_toml())?, model);
//!
//! let apart = |a: &[f64], b: &[f64]| (a[0] - b[0]).hypot(a[1] - b[1]);
//! // For a planner's `with_expansion`.
//! let rule = Box::new(Guide::new(Arc::new(model), Arc::new(apart), GuideSettings::default()));
//! # Ok::<(), pathlore_learn_pbh::ModelError>(())
//! ```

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
pub use projection::{Joint, Projection};
pub use settings::LearnSettings;
pub use trial::{Surroundings, Trial, TrialSolver};

/// How far a configuration is from the goal, as a model's intervals count it.
pub type Distance = Arc<dyn Metric + Send + Sync>;
