//! Joining the results of shards.

use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::path::Path;

use crate::lock::Lock;
use crate::mixing::{Mixing, Purpose};
use crate::plan::{Round, plan};
use crate::record::Key;
use crate::sweep::Sweep;
use crate::{Contender, Error, Event, Options, Shard, Suite};

/// How many sets and planners with missing runs are spelled out.
const MAX_GAPS: usize = 20;

/// Adds the runs of all shards to the file `results`, and returns what the suite still lacks.
///
/// The arguments are those that the shards were [`run`](crate::run) with, less [`Options::shard`].
/// The file is replaced whole, or not at all if its runs and the shards' can't be mixed. The
/// shards' files stay, so a merge may be repeated, even while they are running.
pub fn merge(
    suite: &Suite,
    contenders: &[&dyn Contender],
    options: &Options,
    results: impl AsRef<Path>,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<Missing, Error> {
    if options.shard.is_some() || options.fresh {
        return Err(Error::Options("a merge takes neither --shard nor --fresh".into()));
    }
    let results = results.as_ref();
    let rounds = plan(suite, contenders, options, &mut |text| observe(Event::Notice(&text)))?;
    let _lock = Lock::take(results)?;
    let mut sweep = Sweep::read(results, Mixing::new(&rounds, options, Purpose::Merge))?;
    if sweep.records.is_empty() {
        let folder = Shard::folder(results);
        return Err(Error::Options(format!("there are no runs to merge in {}", folder.display())));
    }
    sweep.save(results, &rounds)?;
    if let Some(text) = sweep.notice() {
        observe(Event::Notice(&text));
    }
    Ok(Missing::find(&rounds, &sweep))
}

/// The runs that a suite lacks. It prints them by set and planner.
#[derive(Clone, Debug)]
pub struct Missing {
    gaps: Vec<Gap>,
    shards: Vec<Shard>,
}

/// The missing runs of one planner on one set.
#[derive(Clone, Debug)]
struct Gap {
    set: String,
    planner: String,
    count: usize,
    first: (String, u64),
}

impl Missing {
    /// How many runs are missing.
    #[must_use]
    pub fn count(&self) -> usize {
        self.gaps.iter().map(|gap| gap.count).sum()
    }

    fn find(rounds: &[Round<'_>], sweep: &Sweep) -> Self {
        let (done, mut gaps) = (sweep.done(), Vec::<Gap>::new());
        let runs = rounds.iter().flat_map(|round| round.runs(None));
        for (set, planner, problem, seed) in runs.filter(|run| !done.contains(run)) {
            match gaps.iter_mut().rfind(|gap| gap.set == set && gap.planner == planner) {
                Some(gap) => gap.count += 1,
                None => {
                    let (set, planner, first) =
                        (set.into(), planner.into(), (problem.into(), seed));
                    gaps.push(Gap { set, planner, count: 1, first });
                }
            }
        }
        let written = sweep.shard_files.iter().filter_map(|file| Shard::of_file(file));
        let counts: BTreeSet<_> = written.map(Shard::count).collect();
        // After a change of count there is no telling which the user will go on with.
        let count = counts.first().filter(|_| counts.len() == 1);
        let shards = count.map(|&count| unfinished_shards(rounds, &done, count));
        Self { gaps, shards: shards.unwrap_or_default() }
    }
}

/// Those of `count` shards that have runs to make, in order.
pub(crate) fn unfinished_shards(
    rounds: &[Round<'_>],
    done: &HashSet<Key<'_>>,
    count: u32,
) -> Vec<Shard> {
    let mut shards = Vec::new();
    for round in rounds {
        for (index, problem) in round.set.problems.iter().enumerate() {
            let is_open = |&seed: &u64| {
                let is_done = |name| done.contains(&(&*round.set.name, name, &*problem.name, seed));
                !round.entrants.iter().all(|entrant| is_done(entrant.name))
            };
            let open = (1..=round.seeds).filter(is_open);
            shards.extend(open.map(|seed| round.shard_of(index, seed, count)));
        }
    }
    shards.sort_unstable_by_key(|shard| shard.number());
    shards.dedup();
    shards
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} of the runs are missing", self.count())?;
        for (index, shard) in self.shards.iter().enumerate() {
            write!(formatter, "{}{shard}", if index == 0 { ", from shards " } else { ", " })?;
        }
        for Gap { set, planner, count, first: (problem, seed) } in self.gaps.iter().take(MAX_GAPS) {
            write!(
                formatter,
                "\n  {planner} on {set}: {count}, the first is {problem} with seed {seed}"
            )?;
        }
        match self.gaps.len().saturating_sub(MAX_GAPS) {
            0 => Ok(()),
            more => write!(formatter, "\n  and those of {more} more pairs of planner and set"),
        }
    }
}
