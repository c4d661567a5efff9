#![doc = include_str!("../README.md")]

mod bridge;
mod chart;
mod corners;
mod error;
mod excess;
mod judge;
mod limits;
mod proof;
mod ramp;
mod rate;
mod route;
mod samples;
mod shortcuts;
mod speed_cap;
mod straighten;
mod timing;
mod trajectory;

pub use error::TimingError;
pub use excess::Excess;
pub use limits::{Limit, Limits};
pub use rate::Rate;
pub use samples::Samples;
pub use speed_cap::SpeedCap;
pub use timing::{Timing, TimingSettings};
pub use trajectory::{State, Trajectory};

// The crates whose types appear in this one's signatures.
pub use pathlore_cspace as cspace;
