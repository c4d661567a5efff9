#![doc = include_str!("../README.md")]

mod builder;
mod components;
mod file;
mod finder;
mod graphml;
mod joiner;
mod lazy;
mod overlays;
mod policies;
mod policy;
mod quality;
mod query;
mod roadmap;
mod search;

pub use builder::{Builder, ConnectionTally};
#[doc(hidden)]
pub use file::write_atomically;
pub use file::{Container, FileError, FileFault, Fingerprint, Header, Reader, Writer};
pub use finder::Finder;
pub use lazy::Confirmation;
pub use policies::{AllPairs, GrowingK, KClosest, KRandom, LocalRand, RadiusRand};
pub use policy::{Connection, MethodUsage, Policy, Usage};
pub use query::{Leg, Route, Terminal};
pub use roadmap::{Edge, Roadmap};

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_localplan as localplan};
