//! The seam between the harness and a planner in the same process.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;

use crate::{Problem, ProblemSet, Record, ResultLine, Settings, Status};

/// Makes the runs of one planner on one set, and times them itself. An `Err` is recorded as a run
/// with the status `error`.
pub type Runner<'a> =
    Box<dyn FnMut(&Trial<'_>) -> Result<Outcome, Box<dyn std::error::Error>> + 'a>;

/// A planner, or a family of planners, that runs in this process.
pub trait Contender {
    /// The name by which a suite's `contender` key picks it.
    fn name(&self) -> &str;

    /// The version to record with each run.
    fn version(&self) -> &str;

    /// Judges settings before any run starts, so that a mistake shows at once.
    fn check(&self, _settings: &Settings) -> Result<(), Refusal> {
        Ok(())
    }

    /// Loads what a set's problems share, such as the robot.
    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal>;

    /// Tables of its own on the `records` that it made, as Markdown. [`main`](crate::main) prints
    /// them after the report, and saves them as `NAME.md`.
    fn summarize(&self, _records: &[&Record]) -> Option<String> {
        None
    }
}

/// Why a contender won't run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// Nothing is wrong, but it can't run here. The benchmark goes on without it, with a notice.
    #[error("{0}")]
    Unavailable(String),
    /// The settings or the set's files are wrong. The benchmark stops.
    #[error("{0}")]
    Invalid(String),
}

/// One run to make.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trial<'a> {
    /// The problem.
    pub problem: &'a Problem,
    /// The seed of all randomness.
    pub seed: u64,
    /// When to give up, by the clock.
    pub time_limit: Option<Duration>,
    /// When to give up, in iterations of the planner. At least one of the limits is set.
    pub work_limit: Option<u64>,
}

/// What a run gave.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The result line.
    #[serde(flatten)]
    pub line: ResultLine,
    /// Further figures for the report to tabulate, such as `edges`.
    #[serde(default)]
    pub metrics: BTreeMap<String, f64>,
}

impl Outcome {
    /// Adds a figure. One that is not finite counts as not measured.
    #[must_use]
    pub fn with_metric(mut self, name: impl Into<String>, value: f64) -> Self {
        self.metrics.insert(name.into(), value);
        self
    }

    pub(crate) fn error(problem: &str, reason: impl Into<String>) -> Self {
        ResultLine::unsolved(problem, Status::Error, reason).into()
    }

    /// Refuses figures that would spoil the statistics, or that JSON can't hold.
    pub(crate) fn checked(self) -> Result<Self, &'static str> {
        let ResultLine { micros, length, path, .. } = &self.line;
        let times = [micros.setup, micros.plan, micros.simplify, micros.certify, micros.total()];
        if !times.iter().chain(length).all(|value| value.is_finite() && *value >= 0.0) {
            Err("a time or length is negative or not finite")
        } else if !path.iter().flatten().all(|value| value.is_finite()) {
            Err("the path is not finite")
        } else {
            Ok(self)
        }
    }
}

impl From<ResultLine> for Outcome {
    fn from(line: ResultLine) -> Self {
        Self { line, metrics: BTreeMap::new() }
    }
}
