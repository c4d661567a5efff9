#![doc = include_str!("../README.md")]

mod anc;
mod gains;
mod history;
mod places;
mod setbacks;
mod settings;
mod surroundings;
mod weights;

pub use anc::{Anc, Method};
pub use settings::{AncError, AncSettings, Reward};
pub use surroundings::Surroundings;

// The crates whose types appear in this one's signatures.
pub use {pathlore_bandit as bandit, pathlore_cspace as cspace, pathlore_roadmap as roadmap};
