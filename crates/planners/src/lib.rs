#![doc = include_str!("../README.md")]

mod burrow;
mod constrained;
mod cost;
mod extension;
mod focus;
mod grow;
mod guidance;
mod improve;
mod informed;
mod kpiece;
mod limits;
mod meeting;
mod outcome;
mod planner;
mod portfolio;
mod prm;
mod prove;
mod repair;
mod rewiring;
mod rrt;
mod rrt_connect;
mod search;
mod settings;
mod shortener;
mod simplify;
mod sliding;
mod solve;
mod source;
mod tree;
mod walls;

pub use burrow::{Burrow, BurrowSettings};
pub use cost::{Cost, Length, TravelTime};
pub use grow::{grow, grow_in_batches};
pub use improve::Improver;
pub use kpiece::{Kpiece, KpieceSettings};
pub use limits::{Cancellation, Limits};
pub use outcome::{EndFault, Failure, Outcome, Solution, Timings};
pub use planner::{Planner, Query};
pub use portfolio::Portfolio;
pub use prm::Prm;
pub use rrt::{Rrt, RrtSettings};
pub use rrt_connect::{RrtConnect, RrtConnectSettings};
pub use settings::SolveSettings;
pub use simplify::{SimplifySettings, simplify};
pub use solve::{solve, solve_feeding};
pub use source::GoalSource;

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_localplan as localplan, pathlore_roadmap as roadmap};
