//! What the command line takes.

use std::ffi::{OsStr, OsString};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser;

use crate::files::fingerprint;
use crate::names::check_known;
use crate::suite::Seconds;
use crate::{Error, Options, Peer, Shard, Suite, load_records};

/// Clap waives `requires = "slurm"` beside these, since they exclude it.
const OTHER_MODES: [&str; 3] = ["report_only", "shard", "merge"];

/// Runs a benchmark suite, resuming where it stopped, and writes a report.
#[derive(Debug, Parser)]
#[command(name = "bench", bin_name = "bench")]
pub(super) struct Arguments {
    /// A suite's name, or the path of its TOML file
    pub suite: PathBuf,
    /// Run the suite's short form
    #[arg(long)]
    pub quick: bool,
    /// Where the suite's robots and problems are; may be repeated
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
    /// Where results and reports go [default: target/bench/SUITE, or SUITE-quick]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Run only these sets
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    set: Vec<String>,
    /// Run only these planners, and any peers
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    planner: Vec<String>,
    /// Also run a command that reads problem names and prints result lines; may be repeated
    ///
    /// Placeholders: {robot} {srdf} {problems} {data} {set} {seed} {time_limit} {work_limit}
    #[arg(long, value_name = "NAME=COMMAND")]
    peer: Vec<Peer>,
    /// The planner or peer that ratios refer to [default: the suite's, else the first peer]
    #[arg(long, value_name = "NAME")]
    pub baseline: Option<String>,
    /// Run seeds 1 to N
    #[arg(long, value_name = "N")]
    seeds: Option<NonZeroU32>,
    /// Run at most N problems of each set, evenly spread
    #[arg(long, value_name = "N")]
    max_problems: Option<NonZeroUsize>,
    /// Replace the suite's time limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// How long a peer may be silent, beyond twice the time limit [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    peer_patience: Option<Duration>,
    /// Keep the paths, and write them as result lines to paths/SET/PLANNER.jsonl
    #[arg(long)]
    keep_paths: bool,
    /// Start again, keeping the earlier results as results.N.jsonl
    #[arg(long)]
    fresh: bool,
    /// Run nothing, and report the results so far
    #[arg(long, group = "mode", conflicts_with = "fresh")]
    pub report_only: bool,
    /// Make only part I of N of the runs, into results.shards/, and write no report
    #[arg(long, value_name = "I/N", group = "mode", conflicts_with = "fresh")]
    shard: Option<Shard>,
    /// Run nothing: add the shards' runs to the results, say which are missing, and report
    #[arg(long, group = "mode", conflicts_with = "fresh")]
    pub merge: bool,
    /// Submit the shards that are neither done nor queued as a Slurm job array, and then a merge
    #[arg(long, group = "mode")]
    pub slurm: bool,
    /// Into how many shards --slurm divides the suite
    #[arg(long, value_name = "N", default_value = "16", requires = "slurm")]
    #[arg(conflicts_with_all = OTHER_MODES)]
    pub tasks: NonZeroU32,
    /// Options for sbatch, such as '--time=2:00:00 --exclusive'; may be repeated
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true, requires = "slurm")]
    #[arg(conflicts_with_all = OTHER_MODES)]
    pub sbatch: Vec<String>,
    /// Let runs from different models of processor stand in one report
    #[arg(long)]
    mix_processors: bool,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number: f64 = text.parse().map_err(|_| "not a number")?;
    Ok(Seconds::try_from(number)?.0)
}

impl Arguments {
    pub(super) fn options(&self) -> Options {
        let program = std::env::current_exe().ok();
        Options {
            quick: self.quick,
            data: self.data.clone(),
            sets: self.set.clone(),
            planners: self.planner.clone(),
            peers: self.peer.clone(),
            seeds: self.seeds,
            max_problems: self.max_problems,
            time_limit: self.time_limit,
            keep_paths: self.keep_paths,
            fresh: self.fresh,
            shard: self.shard,
            mix_processors: self.mix_processors,
            build: program.map(|program| fingerprint([program.as_path()])),
            peer_patience: self.peer_patience.unwrap_or(Options::default().peer_patience),
        }
    }

    /// The words that give a job the same runs and report.
    pub(super) fn for_jobs(&self) -> Vec<OsString> {
        // Every field is named, so that a new option can't be forgotten here.
        let Self {
            suite,
            quick,
            data,
            out,
            set,
            planner,
            peer,
            baseline,
            seeds,
            max_problems,
            time_limit,
            peer_patience,
            keep_paths,
            mix_processors,
            fresh: _,
            report_only: _,
            shard: _,
            merge: _,
            slurm: _,
            tasks: _,
            sbatch: _,
        } = self;
        let flags = [
            (quick, "--quick"),
            (keep_paths, "--keep-paths"),
            (mix_processors, "--mix-processors"),
        ];
        let mut words: Vec<OsString> =
            flags.iter().filter(|(on, _)| **on).map(|(_, flag)| flag.into()).collect();
        let seconds = |time: &Duration| time.as_secs_f64().to_string();
        words.extend(valued("data", data));
        words.extend(valued("out", out));
        words.extend(valued("set", set));
        words.extend(valued("planner", planner));
        words.extend(valued(
            "peer",
            peer.iter().map(|it| format!("{}={}", it.name(), it.command())),
        ));
        words.extend(valued("baseline", baseline));
        words.extend(valued("seeds", seeds.map(|count| count.to_string())));
        words.extend(valued("max-problems", max_problems.map(|count| count.to_string())));
        words.extend(valued("time-limit", time_limit.iter().map(seconds)));
        words.extend(valued("peer-patience", peer_patience.iter().map(seconds)));
        words.extend(["--".into(), suite.into()]);
        words
    }

    pub(super) fn check_baseline(&self, suite: &Suite, results: &Path) -> Result<(), Error> {
        // A damaged file is reported by whoever needs it.
        let earlier = load_records(results).unwrap_or_default();
        let mut names = suite.spec.planner_names();
        names.extend(self.peer.iter().map(Peer::name));
        names.extend(earlier.iter().map(|record| record.planner.as_str()));
        names.sort_unstable();
        names.dedup();
        check_known("--baseline", &self.baseline, &names).map_err(Error::Options)
    }
}

fn valued(option: &str, values: impl IntoIterator<Item: AsRef<OsStr>>) -> Vec<OsString> {
    let word = |value: &OsStr| [format!("--{option}=").as_ref(), value].into_iter().collect();
    values.into_iter().map(|value| word(value.as_ref())).collect()
}
