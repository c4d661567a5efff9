#![doc = include_str!("../README.md")]

mod anc;
mod history;
mod settings;

pub use anc::{Anc, Method};
pub use settings::{AncError, AncSettings};

// The crates whose types appear in this one's signatures.
pub use {pathlore_bandit as bandit, pathlore_cspace as cspace, pathlore_roadmap as roadmap};
