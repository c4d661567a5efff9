//! Which runs may stand in one report.

use std::path::{Path, PathBuf};

use crate::plan::Round;
use crate::{Conditions, Error, Options, Record};

/// What the records are read for, which decides how much of this process they must match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// This program makes further runs on this processor.
    Run,
    /// This program makes further runs on other machines.
    #[cfg(feature = "cli")]
    Submit,
    /// No runs are made.
    Merge,
}

/// Judges records against the rounds, and against the records before them.
pub(crate) struct Mixing<'a> {
    rounds: &'a [Round<'a>],
    purpose: Purpose,
    mix_processors: bool,
    /// One record of each kind, and its file.
    admitted: Vec<(Record, PathBuf)>,
}

impl<'a> Mixing<'a> {
    pub(crate) fn new(rounds: &'a [Round<'a>], options: &Options, purpose: Purpose) -> Self {
        Self { rounds, purpose, mix_processors: options.mix_processors, admitted: Vec::new() }
    }

    pub(crate) fn admit(&mut self, record: &Record, file: &Path) -> Result<(), Error> {
        let Record { set, planner, conditions, .. } = record;
        let is_alike = |other: &Record| {
            (&other.set, &other.planner, &other.conditions) == (set, planner, conditions)
        };
        if self.admitted.iter().rev().any(|(other, _)| is_alike(other)) {
            return Ok(());
        }
        if let Some(change) = self.change_in_rounds(record) {
            let (planner, set) = (planner.clone(), set.clone());
            return Err(Error::Changed { file: file.into(), planner, set, change });
        }
        for (other, other_file) in &self.admitted {
            let then = &other.conditions;
            let change = (self.change_of_processor(then, conditions))
                .or_else(|| then.change_of_build(conditions))
                .or_else(|| change_of_work(other, set, planner, conditions));
            if let Some(change) = change {
                return Err(Error::Mismatch { files: [other_file.clone(), file.into()], change });
            }
        }
        self.admitted.push((record.clone(), file.into()));
        Ok(())
    }

    fn change_in_rounds(&self, record: &Record) -> Option<String> {
        let then = &record.conditions;
        let mut entrants =
            self.rounds.iter().flat_map(|round| round.entrants.iter().map(move |it| (round, it)));
        entrants.find_map(|(round, entrant)| {
            let (set, now) = (&round.set.name, &entrant.conditions);
            let is_same = record.set == *set && record.planner == entrant.name;
            let lost_paths = is_same && now.keep_paths && !then.keep_paths;
            (self.change_of_processor(then, now).filter(|_| self.purpose == Purpose::Run))
                .or_else(|| then.change_of_build(now).filter(|_| self.purpose != Purpose::Merge))
                .or_else(|| change_of_work(record, set, entrant.name, now))
                .or_else(|| lost_paths.then(|| "their paths were not kept".into()))
        })
    }

    fn change_of_processor(&self, then: &Conditions, now: &Conditions) -> Option<String> {
        let change = then.change_of_processor(now).filter(|_| !self.mix_processors)?;
        Some(format!("{change}, which only --mix-processors allows"))
    }
}

/// Why a record can't stand beside runs of `planner` on `set`, wherever those are made.
fn change_of_work(record: &Record, set: &str, planner: &str, now: &Conditions) -> Option<String> {
    if record.set != set {
        return None;
    }
    let then = &record.conditions;
    then.change_of_set(now)
        .or_else(|| then.change_of_planner(now).filter(|_| record.planner == planner))
}
