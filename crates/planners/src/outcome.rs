use std::time::Duration;

use pathlore_cspace::{ConfigurationError, Path, Work};

/// What a run found, and what it cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The path, or why there is none.
    pub result: Result<Solution, Failure>,
    /// The work of the search, without simplification and the final proof.
    pub work: Work,
    /// The planner's iterations.
    pub iterations: u64,
    /// The size of the planner's trees or roadmap at the end.
    pub nodes: usize,
    /// Where the time went.
    pub timings: Timings,
}

/// A path from the start to a goal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The waypoints. Angles are unwrapped, so the last may differ from the goal by whole turns.
    pub path: Path,
    /// Whether every motion is proven free. It is false only if the validity can't prove.
    pub certified: bool,
}

impl Solution {
    /// A solution that was found by other means.
    #[must_use]
    pub fn new(path: Path, certified: bool) -> Self {
        Self { path, certified }
    }
}

/// The three parts of a run, which add up to all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timings {
    /// Checking the query and searching.
    pub plan: Duration,
    /// Shortening paths.
    pub simplify: Duration,
    /// Proving paths.
    pub certify: Duration,
}

/// Why a run found no path.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The start can't be used.
    #[error("the start is invalid: {0}")]
    InvalidStart(EndFault),
    /// No goal can be used. This is what is wrong with the first.
    #[error("the goal is invalid: {0}")]
    InvalidGoal(EndFault),
    /// The query has no goal.
    #[error("there is no goal")]
    NoGoal,
    /// A setting is out of range, or doesn't suit the query.
    #[error("{0}")]
    BadSetting(String),
    /// The time ran out.
    #[error("no path was found within the time limit")]
    TimeLimit,
    /// The iterations or checks ran out.
    #[error("no path was found within the limit on iterations or checks")]
    WorkLimit,
    /// The run was cancelled.
    #[error("the run was cancelled")]
    Cancelled,
}

/// What is wrong with a start or a goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EndFault {
    /// It is no configuration of the space.
    #[error(transparent)]
    Outside(#[from] ConfigurationError),
    /// The validity refuses it, with its explanation if it has one.
    #[error("{}", .0.as_deref().unwrap_or("the validity check refuses it"))]
    NotFree(Option<String>),
}
