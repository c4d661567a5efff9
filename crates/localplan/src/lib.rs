#![doc = include_str!("../README.md")]

mod credit;
mod filtered;
mod ledger;
mod local_planner;
mod motion_check;
mod proof;
mod steps;
#[cfg(feature = "geometry")]
mod swept;

pub use local_planner::{Bridging, LocalPlanner, RotateAtS, StraightLine};
pub use motion_check::MotionCheck;
pub use proof::{MotionProof, Verdict};
pub use steps::check_steps;
#[cfg(feature = "geometry")]
pub use swept::SweptVolume;

// The crates whose types appear in this one's signatures.
pub use pathlore_cspace as cspace;
#[cfg(feature = "geometry")]
pub use {pathlore_collision as collision, pathlore_kinematics as kinematics};
