#![doc = include_str!("../README.md")]

#[cfg(feature = "bench")]
pub mod bench;
mod choices;
#[cfg(feature = "cli")]
pub mod cli;
mod error;
mod fingerprints;
mod learn;
mod load;
mod pipeline;
pub mod registry;
mod saved;
mod settings;
mod solver;
pub mod strategies;
mod task;

pub use choices::{Choices, MethodChoices, RegionChoices};
pub use error::{Error, OptionFault};
pub use learn::PbhLearning;
#[doc(hidden)]
pub use load::planned_joints;
pub use load::{LoadError, ProblemBuilder, load_problem, load_problem_for};
pub use pathlore_formats::{Problem, ResultLine, SampledTrajectory, Status};
pub use pathlore_problem::{Manner, PathConstraint, Step};
pub use pipeline::{Growth, PathFault};
pub use registry::{CheckerKind, Registry};
pub use saved::{SavedRoadmap, SavedStore, load_pbh, save_pbh};
pub use settings::{Improvement, Objective, Options};
pub use solver::{Solver, plan};
pub use task::{StepResult, task_picture};
pub use {
    pathlore_bandit as bandit, pathlore_collision as collision, pathlore_constraint as constraint,
    pathlore_contact as contact, pathlore_cspace as cspace, pathlore_formats as formats,
    pathlore_kinematics as kinematics, pathlore_learn_anc as learn_anc,
    pathlore_learn_ibl as learn_ibl, pathlore_learn_pbh as learn_pbh,
    pathlore_localplan as localplan, pathlore_nn as nn, pathlore_planners as planners,
    pathlore_problem as problem, pathlore_roadmap as roadmap, pathlore_sample as sample,
    pathlore_sample_wco as sample_wco, pathlore_scenes as scenes,
    pathlore_trajectory as trajectory, pathlore_view as view,
};
