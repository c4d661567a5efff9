//! The command line of `cargo xtask bench`. Unlike the rest of the crate, it prints.

use std::io::{IsTerminal, Write};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};

use crate::files::{fingerprint, write_atomically};
use crate::suite::{Seconds, check_known};
use crate::{Contender, Error, Event, Options, Peer, Record, Report, Status, Suite, read_records};

/// How often progress is written where there is no terminal to draw on.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// Runs a benchmark suite, resuming where it stopped, and writes a report.
#[derive(Debug, Parser)]
#[command(name = "bench", bin_name = "bench")]
struct Arguments {
    /// A suite's name, or the path of its TOML file
    suite: PathBuf,
    /// Run the suite's short form
    #[arg(long)]
    quick: bool,
    /// Where the suite's robots and problems are; may be repeated
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
    /// Where results and reports go [default: target/bench/SUITE, or SUITE-quick]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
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
    baseline: Option<String>,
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
    #[arg(long, conflicts_with = "fresh")]
    report_only: bool,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number: f64 = text.parse().map_err(|_| "not a number")?;
    Ok(Seconds::try_from(number)?.0)
}

/// A whole benchmark program: reads the command line, runs a suite and writes the report.
///
/// `suites` is the folder in which a suite is found by name. The exit code is 0 if all went well,
/// 1 if a run ended in an error or a peer was given up on, and 2 on bad input.
#[must_use]
pub fn main(contenders: &[&dyn Contender], suites: impl AsRef<Path>) -> ExitCode {
    match bench(&Arguments::parse(), contenders, suites.as_ref()) {
        Ok(faults) if faults.is_empty() => ExitCode::SUCCESS,
        Ok(faults) => {
            faults.iter().for_each(|fault| eprintln!("error: {fault}"));
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns the faults that did not stop the benchmark.
fn bench(
    arguments: &Arguments,
    contenders: &[&dyn Contender],
    suites: &Path,
) -> Result<Vec<String>, Error> {
    let suite = Suite::read(find_suite(&arguments.suite, suites)?)?;
    let title = suite.name() + if arguments.quick { "-quick" } else { "" };
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("target/bench").join(&title));
    let results = out.join("results.jsonl");
    arguments.check_baseline(&suite, &results)?;

    let mut progress = Progress::new();
    if !arguments.report_only {
        let options = arguments.options();
        crate::run(&suite, contenders, &options, &results, &mut |event| progress.show(event))?;
        progress.bar.finish_and_clear();
    }

    let records = read_records(&results)?;
    let baseline = arguments.baseline.as_deref().or(suite.baseline());
    let mut report = Report::new(&title, &records, baseline)?;
    let remarks = progress.notices.iter().chain(&progress.faults).map(String::as_str);
    suite.description().into_iter().chain(remarks).for_each(|text| report.introduce(text));
    report.summarize(&suite)?;
    report.write(&out)?;
    // The files are safe, so a reader that has closed the pipe is no fault.
    drop(std::io::stdout().write_all(report.markdown().as_bytes()));
    for contender in contenders {
        let is_own = |run: &&Record| run.conditions.contender.as_deref() == Some(contender.name());
        let own: Vec<_> = records.iter().filter(is_own).collect();
        if let Some(text) = (!own.is_empty()).then(|| contender.summarize(&own)).flatten() {
            write_atomically(&out.join(format!("{}.md", contender.name())), text.as_bytes())?;
            drop(write!(std::io::stdout(), "\n{text}"));
        }
    }
    eprintln!("\nThe report is {}", out.join("report.html").display());
    Ok(progress.faults.into_iter().chain(failed_runs(&records)).collect())
}

fn failed_runs(records: &[Record]) -> Option<String> {
    let count = records.iter().filter(|record| record.line.status == Status::Error).count();
    (count > 0).then(|| format!("{count} of the runs ended in an error; the report says why"))
}

fn find_suite(name: &Path, suites: &Path) -> Result<PathBuf, Error> {
    let places = [name.into(), suites.join(name), suites.join(name).with_added_extension("toml")];
    places.into_iter().find(|file| file.is_file()).ok_or_else(|| {
        let files = suites.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let found = files.filter(|file| file.extension().is_some_and(|end| end == "toml"));
        let mut names: Vec<_> = found.filter_map(|f| Some(Suite::read(f).ok()?.name())).collect();
        names.sort();
        let (name, suites, names) = (name.display(), suites.display(), names.join(", "));
        Error::Options(format!("`{name}` is no file, and no suite in {suites}, which has: {names}"))
    })
}

impl Arguments {
    fn options(&self) -> Options {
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
            build: program.map(|program| fingerprint([program.as_path()])),
            peer_patience: self.peer_patience.unwrap_or(Options::default().peer_patience),
        }
    }

    fn check_baseline(&self, suite: &Suite, results: &Path) -> Result<(), Error> {
        // A damaged file is reported by whoever needs it.
        let earlier = read_records(results).unwrap_or_default();
        let mut names = suite.spec.planner_names();
        names.extend(self.peer.iter().map(Peer::name));
        names.extend(earlier.iter().map(|record| record.planner.as_str()));
        names.sort_unstable();
        names.dedup();
        check_known("--baseline", &self.baseline, &names).map_err(Error::Options)
    }
}

/// Shows events, and keeps those that belong in the report.
struct Progress {
    bar: ProgressBar,
    logged: Instant,
    notices: Vec<String>,
    faults: Vec<String>,
}

impl Progress {
    fn new() -> Self {
        let bar = ProgressBar::hidden();
        Self { bar, logged: Instant::now(), notices: Vec::new(), faults: Vec::new() }
    }

    fn show(&mut self, event: Event<'_>) {
        match event {
            Event::Started { done, total } => {
                eprintln!("{total} runs, of which {done} are done already");
                let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                self.bar = ProgressBar::new(total).with_style(style).with_position(done);
            }
            Event::Ran(record) => self.advance(record),
            Event::SetAside(copy) => eprintln!("The earlier results are in {}", copy.display()),
            Event::Notice(text) | Event::GaveUp(text) => {
                self.bar.suspend(|| eprintln!("{text}"));
                let is_fault = matches!(event, Event::GaveUp(_));
                if is_fault { &mut self.faults } else { &mut self.notices }.push(text.into());
            }
        }
    }

    fn advance(&mut self, Record { set, planner, seed, line, .. }: &Record) {
        let place = format!("{set}, {planner}, seed {seed}, {}", line.problem);
        if line.status == Status::Error {
            let reason = line.reason.as_deref().unwrap_or("error");
            self.bar.suspend(|| eprintln!("{place}: {reason}"));
        }
        self.bar.inc(1);
        if !std::io::stderr().is_terminal() && self.logged.elapsed() >= LOG_INTERVAL {
            eprintln!("{}/{} {place}", self.bar.position(), self.bar.length().unwrap_or(0));
            self.logged = Instant::now();
        }
        self.bar.set_message(place);
    }
}
