#![doc = include_str!("../README.md")]

#[cfg(feature = "bench")]
pub mod bench;
mod choice;
mod choices;
mod error;
mod fingerprints;
mod layering;
mod load;
mod options;
mod path_check;
mod pbh;
mod picture;
mod pose_goals;
mod prepared;
mod race;
mod saved_roadmap;
mod saved_store;
mod solver;
mod strategies;

pub use choices::{Choices, MethodChoices, RegionChoices};
pub use error::Error;
pub use load::{LoadError, load_problem};
pub use options::{CheckerKind, Options};
pub use path_check::PathFault;
pub use pathlore_formats::{Problem, ResultLine, Status};
pub use pbh::{PbhLearning, load_pbh, save_pbh};
pub use saved_roadmap::{Growth, SavedRoadmap};
pub use saved_store::SavedStore;
pub use solver::Solver;
pub use {
    pathlore_bandit as bandit, pathlore_collision as collision, pathlore_cspace as cspace,
    pathlore_formats as formats, pathlore_kinematics as kinematics,
    pathlore_learn_anc as learn_anc, pathlore_learn_ibl as learn_ibl,
    pathlore_learn_pbh as learn_pbh, pathlore_localplan as localplan, pathlore_nn as nn,
    pathlore_planners as planners, pathlore_roadmap as roadmap, pathlore_sample as sample,
    pathlore_sample_wco as sample_wco, pathlore_scenes as scenes, pathlore_view as view,
};
