//! The result line: one problem's answer, as one line of JSON.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::sampled::SampledTrajectory;

/// One problem's answer, as `pathlore batch` prints it and as benchmark peers must.
///
/// It displays as one line of JSON. When reading, only `problem` and `status` are required, and
/// unknown keys are ignored.
///
/// ```
/// use pathlore_exchange::{ResultLine, Status};
///
/// let mut line = ResultLine::new("cage/0001", Status::Solved);
/// line.length = Some(5.0);
/// line.micros.plan = 48.0;
/// assert!(line.to_string().starts_with(r#"{"problem":"cage/0001","status":"solved""#));
/// assert_eq!(serde_json::from_str::<ResultLine>(&line.to_string())?, line);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ResultLine {
    /// The problem's name, such as `cage_panda/0001`.
    pub problem: String,
    /// How the attempt ended.
    pub status: Status,
    /// Why the problem is not solved, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether the whole path is proven free.
    #[serde(default)]
    pub certified: bool,
    /// The names of the path's columns.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub joint_names: Vec<String>,
    /// Waypoints, joined by straight motions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub path: Vec<Vec<f64>>,
    /// The path's length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
    /// The seconds that the trajectory takes, if the motion was timed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
    /// The timed motion. It leaves `path` where that is quicker, and `certified` covers it too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trajectory: Option<SampledTrajectory>,
    /// Pairs of bodies that touch and were let pass, because they can't move or rest at an end.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub contacts: Vec<[String; 2]>,
    /// How many points and voxels were taken for the robot itself and removed, if that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub removed_points: Option<u64>,
    /// The size of the roadmap or trees.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<u64>,
    /// Configurations drawn while planning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub samples: Option<u64>,
    /// Configurations tested for collision while planning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checks: Option<u64>,
    /// Where the time went.
    #[serde(default)]
    pub micros: Micros,
}

impl ResultLine {
    /// A line with no path, counts or times.
    #[must_use]
    pub fn new(problem: impl Into<String>, status: Status) -> Self {
        Self {
            problem: problem.into(),
            status,
            reason: None,
            certified: false,
            joint_names: Vec::new(),
            path: Vec::new(),
            length: None,
            duration: None,
            trajectory: None,
            contacts: Vec::new(),
            removed_points: None,
            nodes: None,
            samples: None,
            checks: None,
            micros: Micros::default(),
        }
    }

    /// A line for a problem that is not solved, with the reason.
    #[must_use]
    pub fn unsolved(problem: impl Into<String>, status: Status, reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::new(problem, status) }
    }
}

impl fmt::Display for ResultLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// How an attempt at a problem ended. It displays as it is written in a result line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// A path was found.
    Solved,
    /// A limit of time or work came first.
    Timeout,
    /// The start is in collision or past a limit.
    InvalidStart,
    /// The goal is in collision or past a limit.
    InvalidGoal,
    /// The problem could not be attempted, for instance because its files can't be read.
    Error,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Solved => "solved",
            Self::Timeout => "timeout",
            Self::InvalidStart => "invalid_start",
            Self::InvalidGoal => "invalid_goal",
            Self::Error => "error",
        })
    }
}

/// Microseconds spent in each phase. Together they span from a parsed problem to its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Micros {
    /// All work on the scene before planning.
    pub setup: f64,
    /// The search for a path.
    pub plan: f64,
    /// Shortening the path.
    pub simplify: f64,
    /// Proving the path free.
    pub certify: f64,
    /// Making the trajectory, and proving it free.
    #[serde(skip_serializing_if = "is_zero")]
    pub timing: f64,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Micros {
    /// The sum of all phases.
    #[must_use]
    pub fn total(&self) -> f64 {
        self.setup + self.plan + self.simplify + self.certify + self.timing
    }
}
