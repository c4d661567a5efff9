#![doc = include_str!("../README.md")]

mod filtered;
mod local_planner;
mod motion_check;
mod proof;
mod steps;
#[cfg(feature = "geometry")]
mod swept;

pub use local_planner::{LocalPlanner, RotateAtS, StraightLine};
pub use motion_check::MotionCheck;
pub use proof::{MotionProof, Verdict};
pub use steps::check_steps;
#[cfg(feature = "geometry")]
pub use swept::SweptVolume;
