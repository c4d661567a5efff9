use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use crate::{Peer, Shard};

/// How to run a suite. The default runs all of it, as written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Applies the suite's `[quick]` table.
    pub quick: bool,
    /// Where to look for each set's files, in order, before the suite's own folder.
    pub data: Vec<PathBuf>,
    /// Runs only these sets; all, if empty.
    pub sets: Vec<String>,
    /// Runs only these planners; all, if empty. Peers always run.
    pub planners: Vec<String>,
    /// Commands to run in turn with the planners.
    pub peers: Vec<Peer>,
    /// Replaces the suite's number of seeds.
    pub seeds: Option<NonZeroU32>,
    /// Replaces the suite's cap on problems per set.
    pub max_problems: Option<NonZeroUsize>,
    /// Replaces the suite's time limit.
    pub time_limit: Option<Duration>,
    /// Keeps each run's path in its record.
    pub keep_paths: bool,
    /// Moves earlier results to a numbered copy and starts again, instead of resuming.
    pub fresh: bool,
    /// Makes only this part of the runs, for [`merge`](crate::merge()) to join with the others.
    pub shard: Option<Shard>,
    /// Lets runs from different models of processor stand in one file.
    pub mix_processors: bool,
    /// Tells builds of one version apart, so that a resumed run doesn't mix them.
    pub build: Option<String>,
    /// A peer counts as hung once it is silent for twice the time limit plus this.
    pub peer_patience: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            quick: false,
            data: Vec::new(),
            sets: Vec::new(),
            planners: Vec::new(),
            peers: Vec::new(),
            seeds: None,
            max_problems: None,
            time_limit: None,
            keep_paths: false,
            fresh: false,
            shard: None,
            mix_processors: false,
            build: None,
            peer_patience: Duration::from_secs(30),
        }
    }
}
