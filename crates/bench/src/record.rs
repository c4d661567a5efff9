//! One line of a results file.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::{Deserialize, Serialize};

use crate::{ResultLine, Settings};

/// The version of the results format.
pub(crate) const FORMAT: u32 = 1;

/// A run's set, planner, problem and seed.
pub(crate) type Key<'a> = (&'a str, &'a str, &'a str, u64);

/// One run: its result line, with all that is needed to repeat it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    pub(crate) format: u32,
    /// The name of the problem set.
    pub set: String,
    /// The name of the planner or peer.
    pub planner: String,
    /// The seed.
    pub seed: u64,
    /// The result line. It has a path only if paths were kept.
    #[serde(flatten)]
    pub line: ResultLine,
    /// Further figures from the planner.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub metrics: BTreeMap<String, f64>,
    /// What the run was measured under.
    #[serde(flatten)]
    pub conditions: Conditions,
    /// When the run ended, in UTC, as RFC 3339.
    pub date: String,
}

/// What all runs of one planner on one set have in common.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conditions {
    /// The contender's name, or `None` for a peer.
    pub contender: Option<String>,
    /// The contender's version.
    pub version: Option<String>,
    /// The contender's build.
    pub build: Option<String>,
    /// The planner's settings. A peer has one, its `command`.
    pub settings: Settings,
    /// The time limit in seconds.
    pub time_limit: Option<f64>,
    /// The limit on iterations.
    pub work_limit: Option<u64>,
    /// A hash of the set's files.
    pub input: String,
    /// The processor's model.
    pub cpu: String,
    /// Whether the path was kept.
    pub keep_paths: bool,
}

impl Record {
    /// What makes this run one of a kind in its file.
    pub(crate) fn key(&self) -> Key<'_> {
        (&self.set, &self.planner, &self.line.problem, self.seed)
    }
}

impl Conditions {
    /// Why runs under `self` can't stand in one report with runs under `now`, of any set.
    pub(crate) fn change_of_processor(&self, now: &Self) -> Option<String> {
        change("the processor", &self.cpu, &now.cpu)
    }

    /// The same, for the program. A peer has no build.
    pub(crate) fn change_of_build(&self, now: &Self) -> Option<String> {
        let in_process = self.contender.is_some() && now.contender.is_some();
        (in_process && self.build != now.build).then(|| "the program was rebuilt".into())
    }

    /// The same, for runs of any planner on the same set.
    pub(crate) fn change_of_set(&self, now: &Self) -> Option<String> {
        change("the time limit", &self.time_limit, &now.time_limit)
            .or_else(|| change("the work limit", &self.work_limit, &now.work_limit))
            .or_else(|| (self.input != now.input).then(|| "the set's files have changed".into()))
    }

    /// The same, for runs of the same planner on the same set.
    pub(crate) fn change_of_planner(&self, now: &Self) -> Option<String> {
        change("the contender", &self.contender, &now.contender)
            .or_else(|| change("the version", &self.version, &now.version))
            .or_else(|| change("the table of settings", &self.settings, &now.settings))
    }
}

fn change<T: PartialEq + Debug + Serialize>(what: &str, then: &T, now: &T) -> Option<String> {
    let show = |value| serde_json::to_string(value).unwrap_or_else(|_| format!("{value:?}"));
    (then != now).then(|| format!("{what} was {} and is now {}", show(then), show(now)))
}
