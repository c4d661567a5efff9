#![doc = include_str!("../README.md")]

mod builder;
mod components;
mod connect;
mod crossing;
mod detour;
mod doubt;
mod file;
mod finder;
mod graphml;
mod joiner;
mod lazy;
mod local_rand;
mod overlays;
mod policies;
mod policy;
mod quality;
mod query;
mod roadmap;
mod search;
mod ways;

pub use builder::{Builder, ConnectionTally};
pub use detour::{Detour, RouteDetour, TreeDetour, WalkDetour};
pub use finder::Finder;
pub use lazy::Confirmation;
pub use local_rand::LocalRand;
#[doc(hidden)]
pub use pathlore_saved::write_atomically;
pub use pathlore_saved::{Container, FileError, FileFault, Fingerprint, Header, Reader, Writer};
pub use policies::{AllPairs, GrowingK, KClosest, KOthers, KRandom, RadiusRand};
pub use policy::{Connection, MethodUsage, Policy, Tactic, Usage};
pub use query::{Leg, Route, Terminal};
pub use roadmap::{Edge, Roadmap};

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_localplan as localplan};
