#![doc = include_str!("../README.md")]

mod estimator;
mod file;
mod filter;
mod labels;
mod ledger;
mod settings;
mod store;
mod threshold;

pub use filter::{Ibl, IblTally};
pub use settings::{IblError, IblSettings};
pub use store::Store;
