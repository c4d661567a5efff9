//! Runs motion planners side by side, and reports how they compare.
//!
//! A [`Suite`] lists problems, planner settings and seeds. [`run`] hands each combination to a
//! [`Contender`] in this process or to a [`Peer`] command, and appends a [`Record`] of it to a
//! results file, from which a killed run resumes. A [`Report`] sums the records up. With the `cli`
//! feature, `main` does all of that from a command line.
//!
//! ```
//! use pathlore_bench::{
//!     Contender, Options, Outcome, ProblemSet, Refusal, Report, ResultLine, Runner, Settings,
//!     Status, Suite,
//! };
//!
//! struct Mine;
//!
//! impl Contender for Mine {
//!     fn name(&self) -> &str {
//!         "mine"
//!     }
//!
//!     fn version(&self) -> &str {
//!         "1.0"
//!     }
//!
//!     fn load(&self, _: &ProblemSet, _: &Settings) -> Result<Runner<'_>, Refusal> {
//!         Ok(Box::new(|trial| {
//!             let start = std::time::Instant::now();
//!             // Plan here, with `trial.problem` and `trial.seed`.
//!             let mut line = ResultLine::new(&trial.problem.name, Status::Solved);
//!             line.micros.plan = start.elapsed().as_secs_f64() * 1e6;
//!             Ok(Outcome::from(line).with_metric("edges", 12.0))
//!         }))
//!     }
//! }
//!
//! let text = r#"
//!     version = 1
//!     seeds = 30
//!     time_limit = 10
//!     set = [{ name = "shelf", scenes = ["shelf"] }]
//!     planner = [{ name = "mine" }]
//! "#;
//! let suite = Suite::parse(text, "example.toml")?;
//! let folder = tempfile::tempdir()?;
//! let results = folder.path().join("results.jsonl");
//! pathlore_bench::run(&suite, &[&Mine], &Options::default(), &results, &mut |_| {})?;
//!
//! let records = pathlore_bench::load_records(&results)?;
//! assert!(Report::new("example", &records, None)?.markdown().contains("30 of 30"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
mod cli;
mod contender;
mod error;
mod files;
mod lock;
mod machine;
mod merge;
mod mixing;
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
mod shard;
mod suite;
mod summary;
mod sweep;

#[cfg(feature = "cli")]
pub use cli::main;
pub use contender::{Contender, Outcome, Refusal, Runner, Settings, Trial};
pub use error::Error;
pub use merge::{Missing, merge};
pub use options::Options;
pub use pathlore_formats::{Micros, ResultLine, Status};
pub use peer::Peer;
pub use problems::{Problem, ProblemSet, Source};
pub use record::{Conditions, Record};
pub use report::Report;
pub use results::load_records;
pub use runner::{Event, run};
pub use shard::Shard;
pub use suite::Suite;
