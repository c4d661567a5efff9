#![doc = include_str!("../README.md")]

mod estimator;
mod file;
mod filter;
mod labels;
mod ledger;
mod presumer;
mod settings;
mod store;
mod tally;
mod threshold;

pub use filter::Ibl;
pub use settings::{IblError, IblSettings};
pub use store::Store;
pub use tally::{IblTally, StoodAside};

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_saved as saved};

#[cfg(feature = "roadmap")]
#[doc(no_inline)]
pub use pathlore_roadmap as roadmap;
