//! The loop that makes the runs.

use std::collections::HashSet;
use std::path::Path;
use std::time::SystemTime;

use crate::lock::Lock;
use crate::mixing::{Mixing, Purpose};
use crate::plan::{Entrant, Kind, Round, plan, skipped};
use crate::record::{FORMAT, Key};
use crate::results::Results;
use crate::session::Session;
use crate::sweep::{Sweep, lock_idle, set_aside};
use crate::{Contender, Error, Options, Outcome, Problem, Record, Runner, Shard, Suite, Trial};

/// News from a running benchmark.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The runs are about to begin.
    #[non_exhaustive]
    Started {
        /// Runs that the results file or its shards already hold.
        done: u64,
        /// All runs, those included.
        total: u64,
    },
    /// A run has ended, and is in the file.
    Ran(&'a Record),
    /// The earlier results were moved to this file or folder.
    SetAside(&'a Path),
    /// Something to know that is no fault, such as why a planner or set was skipped.
    Notice(&'a str),
    /// A peer does not work, and its runs on a set are left undone.
    GaveUp(&'a str),
}

/// Makes each run of a suite that the file `results` lacks, and appends its record there.
///
/// A planner that names no contender gets the first of `contenders`. Planners and peers take
/// turns, a chunk of problems at a time, so that the machine's drift hits all alike.
///
/// A [shard](Options::shard) appends to a file of its own instead, in a folder named as `results`
/// but ending in `.shards`. Runs in any file there count as made, and a run of the whole suite
/// first merges them.
pub fn run(
    suite: &Suite,
    contenders: &[&dyn Contender],
    options: &Options,
    results: impl AsRef<Path>,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<(), Error> {
    let results = results.as_ref();
    let rounds = plan(suite, contenders, options, &mut |text| observe(Event::Notice(&text)))?;
    let shard = options.shard;
    if shard.is_some() && options.fresh {
        return Err(Error::Options("one shard can't start afresh for all the others".into()));
    }
    let own = shard.map_or(results.into(), |shard| shard.file(results));
    let _lock = if shard.is_some() { Lock::take(&own) } else { lock_idle(results) }?;
    if options.fresh {
        set_aside(results)?.iter().for_each(|copy| observe(Event::SetAside(copy)));
    }
    let mut sweep = Sweep::read(results, Mixing::new(&rounds, options, Purpose::Run))?;
    if shard.is_none() {
        sweep.save(results, &rounds)?;
        sweep.notice().iter().for_each(|text| observe(Event::Notice(text)));
    }

    let mut log = Log { file: Results::resume(&own)?, done: sweep.done(), observe };
    let (mut done, mut total) = (0, 0);
    for run in rounds.iter().flat_map(|round| round.runs(shard)) {
        done += u64::from(log.done.contains(&run));
        total += 1;
    }
    (log.observe)(Event::Started { done, total });
    rounds.iter().try_for_each(|round| run_round(round, options, &mut log))
}

/// An entrant that is ready to run.
enum Worker<'a> {
    Contender(Runner<'a>),
    Peer(Session<'a>),
}

fn run_round(round: &Round<'_>, options: &Options, log: &mut Log<'_>) -> Result<(), Error> {
    let mut workers = load(round, options, log)?;
    for turn in round.turns(options.shard) {
        let seed = turn.seed;
        for index in turn.order(workers.len()) {
            let (entrant, worker) = &mut workers[index];
            match worker {
                Worker::Peer(session) => {
                    let mut due = turn.problems.clone();
                    due.retain(|problem| log.is_due(round, entrant, problem, seed));
                    session
                        .run(&due, seed, &mut |seed, run| log.append(round, entrant, seed, run))?;
                }
                Worker::Contender(runner) => {
                    for problem in &turn.problems {
                        if log.is_due(round, entrant, problem, seed) {
                            log.append(
                                round,
                                entrant,
                                seed,
                                attempt(runner, round, problem, seed),
                            )?;
                        } else if round.sequential {
                            // Only making the run again restores what the next ones build on.
                            attempt(runner, round, problem, seed);
                        }
                    }
                }
            }
        }
    }
    for (entrant, worker) in workers {
        let mut sink = |seed, outcome| log.append(round, entrant, seed, outcome);
        if let Worker::Peer(session) = worker
            && let Some(why) = session.finish(&mut sink)?
        {
            (log.observe)(Event::GaveUp(&why));
        }
    }
    log.file.sync()
}

/// Readies the entrants that have runs to make.
fn load<'a>(
    round: &'a Round<'a>,
    options: &Options,
    log: &mut Log<'_>,
) -> Result<Vec<(&'a Entrant<'a>, Worker<'a>)>, Error> {
    let mut workers = Vec::new();
    for entrant in &round.entrants {
        if !log.has_due(round, entrant, options.shard) {
            continue;
        }
        let worker = match entrant.kind {
            Kind::Peer(peer) => Ok(Worker::Peer(Session::new(peer, round, options.peer_patience))),
            Kind::Contender(contender) => {
                contender.load(&round.set, &entrant.conditions.settings).map(Worker::Contender)
            }
        };
        match worker {
            Ok(worker) => workers.push((entrant, worker)),
            Err(refusal) => {
                (log.observe)(Event::Notice(&skipped(refusal, entrant.name, &round.set.name)?));
            }
        }
    }
    Ok(workers)
}

fn attempt(runner: &mut Runner<'_>, round: &Round<'_>, problem: &Problem, seed: u64) -> Outcome {
    let trial = Trial { problem, seed, time_limit: round.time_limit, work_limit: round.work_limit };
    match runner(&trial).and_then(|outcome| Ok(outcome.checked()?)) {
        Ok(mut outcome) => {
            // Resuming goes by this name, whatever the contender calls the problem.
            outcome.line.problem.clone_from(&problem.name);
            outcome
        }
        Err(error) => Outcome::error(&problem.name, error.to_string()),
    }
}

/// Where runs go, and which were there before.
struct Log<'a> {
    file: Results,
    done: HashSet<Key<'a>>,
    observe: &'a mut dyn FnMut(Event<'_>),
}

impl Log<'_> {
    fn is_due(
        &self,
        round: &Round<'_>,
        entrant: &Entrant<'_>,
        problem: &Problem,
        seed: u64,
    ) -> bool {
        !self.done.contains(&(&*round.set.name, entrant.name, &*problem.name, seed))
    }

    fn has_due(&self, round: &Round<'_>, entrant: &Entrant<'_>, shard: Option<Shard>) -> bool {
        round.turns(shard).any(|turn| {
            turn.problems.iter().any(|problem| self.is_due(round, entrant, problem, turn.seed))
        })
    }

    fn append(
        &mut self,
        round: &Round<'_>,
        entrant: &Entrant<'_>,
        seed: u64,
        Outcome { mut line, mut metrics }: Outcome,
    ) -> Result<(), Error> {
        if !entrant.conditions.keep_paths {
            line.path.clear();
            line.trajectory = None;
            line.joint_names.clear();
        }
        metrics.retain(|_, value| value.is_finite());
        let record = Record {
            format: FORMAT,
            set: round.set.name.clone(),
            planner: entrant.name.into(),
            seed,
            line,
            metrics,
            conditions: entrant.conditions.clone(),
            date: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        };
        self.file.append(&record)?;
        (self.observe)(Event::Ran(&record));
        Ok(())
    }
}
