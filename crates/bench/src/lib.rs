#![doc = include_str!("../README.md")]

#[cfg(feature = "cli")]
mod cli;
mod contender;
mod error;
mod files;
mod lock;
mod machine;
mod merge;
mod mixing;
mod names;
mod options;
mod peer;
mod plan;
mod problems;
mod process;
mod record;
mod report;
mod results;
mod runner;
mod schedule;
mod session;
mod settings;
mod shard;
mod suite;
mod summary;
mod sweep;

#[cfg(feature = "cli")]
pub use cli::main;
pub use contender::{Contender, Outcome, Refusal, Runner, Trial};
pub use error::Error;
pub use merge::{Missing, merge};
pub use options::Options;
pub use pathlore_exchange::{Micros, ResultLine, Status};
pub use peer::Peer;
pub use problems::{Problem, ProblemSet, Source};
pub use record::{Conditions, Record};
pub use report::Report;
pub use results::load_records;
pub use runner::{Event, run};
pub use settings::Settings;
pub use shard::Shard;
pub use suite::Suite;
