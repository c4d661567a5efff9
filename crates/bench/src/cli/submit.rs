//! `--slurm`: a job array for the unfinished shards, and a job that merges them.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::arguments::Arguments;
use super::slurm::{Queued, Slurm};
use crate::error::{Error, at};
use crate::files::{hash, write_atomically};
use crate::lock::Lock;
use crate::merge::unfinished_shards;
use crate::mixing::{Mixing, Purpose};
use crate::plan::plan;
use crate::sweep::{Sweep, lock_idle, set_aside};
use crate::{Contender, Event, Options, Suite};

/// Whether a suite waits for Slurm.
#[derive(PartialEq)]
pub(super) enum State {
    Queued,
    Complete,
}

/// Submits what is neither done nor queued.
///
/// Only the results and Slurm's queue are asked, so no record of ours can go stale.
pub(super) fn submit(
    arguments: &Arguments,
    suite: &Suite,
    contenders: &[&dyn Contender],
    options: &Options,
    results: &Path,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<State, Error> {
    let rounds = plan(suite, contenders, options, &mut |text| observe(Event::Notice(&text)))?;
    let folder = results.with_file_name("slurm");
    let _lock = Lock::take(&folder.join("submit"))?;
    let folder = folder.canonicalize().map_err(at(&folder))?;
    let place = hash(folder.as_os_str().as_encoded_bytes().iter().copied());
    let slurm = Slurm::new(format!("bench-{place:016x}"), &arguments.sbatch)?;
    let scripts = Scripts::new(arguments, options, &folder)?;

    // The queue before the results, or a task that ends in between would seem to have failed.
    let queue = slurm.queue()?;
    if !queue.is_empty() && (options.fresh || !scripts.are_saved()) {
        return Err(Error::Slurm(format!(
            "jobs for this folder are still queued, so the program and options can't change, nor \
             can it start afresh. Wait for them, or end them with `scancel --name={}`",
            slurm.name()
        )));
    }
    if options.fresh {
        let _lock = lock_idle(results)?;
        set_aside(results)?.iter().for_each(|copy| observe(Event::SetAside(copy)));
    }
    let sweep = Sweep::read(results, Mixing::new(&rounds, options, Purpose::Submit))?;
    let unfinished = unfinished_shards(&rounds, &sweep.done(), arguments.tasks.get());
    let queued: BTreeSet<_> = queue.iter().filter_map(|job| job.task).collect();
    let due = unfinished.iter().map(|shard| shard.number()).filter(|task| !queued.contains(task));
    let due: BTreeSet<_> = due.collect();
    if due.is_empty() && queue.is_empty() {
        return Ok(State::Complete);
    }
    if !queued.is_empty() {
        eprintln!("Shards {} are still queued or running", ranges(&queued));
    }
    if queue.is_empty() {
        scripts.save()?;
    }
    enqueue(&slurm, &scripts, &queue, &due)?;
    eprintln!("The logs go to {}. To watch: squeue --name={}", folder.display(), slurm.name());
    Ok(State::Queued)
}

fn enqueue(
    slurm: &Slurm,
    scripts: &Scripts,
    queue: &[Queued],
    due: &BTreeSet<u32>,
) -> Result<(), Error> {
    let mut arrays: BTreeSet<_> = queue.iter().filter_map(|it| it.task.map(|_| it.job)).collect();
    if !due.is_empty() {
        let tasks = ranges(due);
        let job = slurm.submit(&scripts.shard.0, "%A_%a.log", &format!("--array={tasks}"))?;
        eprintln!("Submitted shards {tasks} as job {job}");
        arrays.insert(job);
    }
    let last_report = queue.iter().filter(|it| it.task.is_none()).map(|it| it.job).max();
    if last_report < arrays.last().copied() {
        let arrays: String = arrays.iter().map(|job| format!(":{job}")).collect();
        // `singleton` keeps it from meeting an earlier merge.
        let after = format!("--dependency=afterany{arrays},singleton");
        let job = slurm.submit(&scripts.report.0, "%j_report.log", &after)?;
        eprintln!("Submitted the merge and report as job {job}");
    } else {
        eprintln!("The merge and report are queued already");
    }
    Ok(())
}

/// Numbers as `--array` takes them: `1-3,7`.
fn ranges(numbers: &BTreeSet<u32>) -> String {
    let numbers: Vec<_> = numbers.iter().collect();
    let show = |range: &[&u32]| match range {
        [first, .., last] => format!("{first}-{last}"),
        _ => range[0].to_string(),
    };
    numbers.chunk_by(|&a, &b| a + 1 == *b).map(show).collect::<Vec<_>>().join(",")
}

/// What the jobs run: the files, and their texts.
struct Scripts {
    /// A copy of this program, so that a rebuild doesn't reach the tasks that are still queued.
    program: PathBuf,
    shard: (PathBuf, String),
    report: (PathBuf, String),
}

impl Scripts {
    fn new(arguments: &Arguments, options: &Options, folder: &Path) -> Result<Self, Error> {
        let program = folder.join("program");
        let here = std::env::current_dir().map_err(at(Path::new(".")))?;
        let start = format!(
            "#!/bin/sh\n# Build {}\ncd {} || exit 2\nexec {}",
            options.build.as_deref().unwrap_or("unknown"),
            quoted([here.into()])?,
            quoted([program.clone().into()])?,
        );
        let (words, tasks) = (quoted(arguments.for_jobs())?, arguments.tasks);
        let shard = format!("{start} --shard=\"$SLURM_ARRAY_TASK_ID/{tasks}\" {words}\n");
        let report = format!("{start} --merge {words}\n");
        let (shard, report) =
            ((folder.join("shard.sh"), shard), (folder.join("report.sh"), report));
        Ok(Self { program, shard, report })
    }

    fn are_saved(&self) -> bool {
        fs::read_to_string(&self.shard.0).is_ok_and(|text| text == self.shard.1)
    }

    fn save(&self) -> Result<(), Error> {
        let draft = self.program.with_extension("tmp");
        let copied = std::env::current_exe().and_then(|running| fs::copy(running, &draft));
        copied.and_then(|_| fs::rename(&draft, &self.program)).map_err(at(&self.program))?;
        let scripts = [&self.report, &self.shard];
        scripts.into_iter().try_for_each(|(file, text)| write_atomically(file, text.as_bytes()))
    }
}

fn quoted(words: impl IntoIterator<Item = OsString>) -> Result<String, Error> {
    let quote = |word: OsString| {
        let text = word.to_str().and_then(|text| Some(shlex::try_quote(text).ok()?.into_owned()));
        text.ok_or_else(|| Error::Options(format!("--slurm: {word:?} is not UTF-8 text")))
    };
    Ok(words.into_iter().map(quote).collect::<Result<Vec<_>, _>>()?.join(" "))
}
