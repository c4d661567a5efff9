//! The loop that makes the runs.

use std::collections::HashSet;
use std::path::Path;
use std::time::SystemTime;

use crate::peer::Session;
use crate::plan::{Entrant, Kind, Round, plan, skipped};
use crate::record::FORMAT;
use crate::results::Results;
use crate::{Contender, Error, Options, Outcome, Problem, Record, Runner, Suite, Trial};

/// News from a running benchmark.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The runs are about to begin.
    #[non_exhaustive]
    Started {
        /// Runs that the results file already holds.
        done: u64,
        /// All runs, those included.
        total: u64,
    },
    /// A run has ended, and is in the file.
    Ran(&'a Record),
    /// The earlier results were moved to this file.
    SetAside(&'a Path),
    /// A planner or set was skipped, for a good reason.
    Notice(&'a str),
    /// A peer does not work, and its runs on a set are left undone.
    GaveUp(&'a str),
}

/// Makes each run of a suite that the file `results` lacks, and appends its record there.
///
/// A planner that names no contender gets the first of `contenders`. Planners and peers take
/// turns, a chunk of problems at a time, so that the machine's drift hits all alike.
pub fn run(
    suite: &Suite,
    contenders: &[&dyn Contender],
    options: &Options,
    results: &Path,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<(), Error> {
    let rounds = plan(suite, contenders, options, &mut |text| observe(Event::Notice(&text)))?;
    let mut file = Results::lock(results)?;
    if options.fresh
        && let Some(copy) = file.set_aside()?
    {
        observe(Event::SetAside(&copy));
    }
    let earlier = file.resume()?;
    for record in &earlier {
        if let Some(change) = rounds.iter().find_map(|round| change(record, round)) {
            let (planner, set) = (record.planner.clone(), record.set.clone());
            return Err(Error::Changed { file: results.into(), planner, set, change });
        }
    }

    let done = earlier.iter().filter(|r| rounds.iter().any(|round| is_part(r, round))).count();
    let size =
        |round: &Round| round.seeds * (round.set.problems.len() * round.entrants.len()) as u64;
    observe(Event::Started { done: done as u64, total: rounds.iter().map(size).sum() });
    let mut log = Log { file, done: earlier.iter().map(Record::key).collect(), observe };
    rounds.iter().try_for_each(|round| run_round(round, options, &mut log))
}

/// Why an earlier record can't be mixed with the runs of a round.
fn change(record: &Record, round: &Round<'_>) -> Option<String> {
    let then = &record.conditions;
    round.entrants.iter().find_map(|Entrant { name, conditions: now, .. }| {
        let same_set = record.set == round.set.name;
        let same_planner = same_set && record.planner == *name;
        then.change_of_platform(now)
            .or_else(|| then.change_of_set(now).filter(|_| same_set))
            .or_else(|| then.change_of_planner(now).filter(|_| same_planner))
    })
}

fn is_part(record: &Record, round: &Round<'_>) -> bool {
    record.set == round.set.name
        && (1..=round.seeds).contains(&record.seed)
        && round.entrants.iter().any(|entrant| entrant.name == record.planner)
        && round.set.problems.iter().any(|problem| problem.name == record.line.problem)
}

/// An entrant that is ready to run.
enum Worker<'a> {
    Contender(Runner<'a>),
    Peer(Session<'a>),
}

fn run_round(round: &Round<'_>, options: &Options, log: &mut Log<'_>) -> Result<(), Error> {
    let mut workers = load(round, options, log)?;
    let chunks = round.set.problems.chunks(round.chunk);
    let turns = (1..=round.seeds).flat_map(|seed| chunks.clone().map(move |chunk| (seed, chunk)));
    for (turn, (seed, chunk)) in turns.enumerate() {
        // Each goes first as often as the others.
        let count = workers.len();
        for index in (turn..turn + count).map(|index| index % count) {
            let (entrant, worker) = &mut workers[index];
            let due = log.due(round, entrant, chunk, seed);
            let mut sink = |seed, outcome| log.append(round, entrant, seed, outcome);
            match worker {
                Worker::Peer(session) => session.run(&due, seed, &mut sink)?,
                Worker::Contender(runner) => {
                    due.iter().try_for_each(|p| sink(seed, attempt(runner, round, p, seed)))?;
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
        let is_done = |seed| log.due(round, entrant, &round.set.problems, seed).is_empty();
        if (1..=round.seeds).all(is_done) {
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
    done: HashSet<(&'a str, &'a str, &'a str, u64)>,
    observe: &'a mut dyn FnMut(Event<'_>),
}

impl Log<'_> {
    fn due<'p>(
        &self,
        round: &Round<'_>,
        entrant: &Entrant<'_>,
        problems: &'p [Problem],
        seed: u64,
    ) -> Vec<&'p Problem> {
        let is_done = |name| self.done.contains(&(&*round.set.name, entrant.name, name, seed));
        problems.iter().filter(|problem| !is_done(&*problem.name)).collect()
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
