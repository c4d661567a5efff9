//! The command line of `cargo xtask bench`. Unlike the rest of the crate, it prints.

mod arguments;
mod progress;
mod slurm;
mod submit;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::files::write_atomically;
use crate::sweep::shard_files;
use crate::{Contender, Error, Record, Report, Status, Suite, load_records};
use arguments::Arguments;
use progress::Progress;
use submit::{State, submit};

/// A whole benchmark program: reads the command line, runs a suite and writes the report.
///
/// `suites` is the folder in which a suite is found by name. The exit code is 0 if all went well,
/// 1 if a run ended in an error, a peer was given up on or a merge lacks runs, and 2 on bad input.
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
    let suite = Suite::load(find_suite(&arguments.suite, suites)?)?;
    let title = suite.name() + if arguments.quick { "-quick" } else { "" };
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("target/bench").join(&title));
    let results = out.join("results.jsonl");
    arguments.check_baseline(&suite, &results)?;

    let (mut options, mut progress) = (arguments.options(), Progress::new());
    if arguments.slurm {
        let state =
            submit(arguments, &suite, contenders, &options, &results, &mut |it| progress.show(it))?;
        if state == State::Queued {
            return Ok(Vec::new());
        }
        eprintln!("No run is missing, so nothing was submitted");
        (options.fresh, progress) = (false, Progress::new());
    }
    if arguments.merge || arguments.slurm {
        let missing =
            crate::merge(&suite, contenders, &options, &results, &mut |it| progress.show(it))?;
        progress.faults.extend((missing.count() > 0).then(|| missing.to_string()));
    } else if !arguments.report_only {
        crate::run(&suite, contenders, &options, &results, &mut |event| progress.show(event))?;
        progress.finish();
    } else if !shard_files(&results)?.is_empty() {
        eprintln!("This leaves out any runs of shards that --merge has not yet added");
    }

    let file = options.shard.map_or(results.clone(), |shard| shard.file(&results));
    let records = load_records(&file)?;
    if options.shard.is_some() {
        eprintln!("The runs are in {}. Join the shards with --merge", file.display());
    } else {
        let baseline = arguments.baseline.as_deref().or(suite.baseline());
        let mut report = Report::new(&title, &records, baseline)?;
        let remarks = progress.notices.iter().chain(&progress.faults).map(String::as_str);
        suite.description().into_iter().chain(remarks).for_each(|text| report.introduce(text));
        report.add_summaries(&suite)?;
        publish(&report, &records, contenders, &out)?;
    }
    Ok(progress.faults.into_iter().chain(failed_runs(&records)).collect())
}

/// Saves and prints the report, and the contenders' own tables.
fn publish(
    report: &Report<'_>,
    records: &[Record],
    contenders: &[&dyn Contender],
    out: &Path,
) -> Result<(), Error> {
    report.save(out)?;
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
    Ok(())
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
        let mut names: Vec<_> = found.filter_map(|f| Some(Suite::load(f).ok()?.name())).collect();
        names.sort();
        let (name, suites, names) = (name.display(), suites.display(), names.join(", "));
        Error::Options(format!("`{name}` is no file, and no suite in {suites}, which has: {names}"))
    })
}
