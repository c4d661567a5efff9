//! Running a peer.

use std::collections::HashSet;
use std::time::Duration;

use crate::plan::Round;
use crate::process::Process;
use crate::{Error, Outcome, Peer, Problem, Status};

/// A peer that fails this often with no answer in between is given up on for the set.
const MAX_FAILURES: usize = 3;
/// More lines than any folder of problems explains.
const MAX_LINES: usize = 100_000;

/// Takes a run's seed and outcome.
pub(crate) type Sink<'a> = dyn FnMut(u64, Outcome) -> Result<(), Error> + 'a;

/// A peer at work on one set.
pub(crate) struct Session<'a> {
    peer: &'a Peer,
    round: &'a Round<'a>,
    patience: Duration,
    has_answered: bool,
    /// Failures since the last answer, with their seeds. They are recorded only once the peer is
    /// seen to work, so that a mistyped command leaves nothing in the results.
    held: Vec<(u64, Outcome)>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(peer: &'a Peer, round: &'a Round<'a>, patience: Duration) -> Self {
        let limit = round.time_limit.unwrap_or_default();
        let patience = limit.saturating_mul(2).saturating_add(patience);
        Self { peer, round, patience, has_answered: false, held: Vec::new() }
    }

    /// Runs some problems in one process. A failure is blamed on the first problem without an
    /// answer, and a new process takes the rest.
    pub(crate) fn run(
        &mut self,
        problems: &[&Problem],
        seed: u64,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        let mut open: Vec<_> = problems.iter().map(|problem| problem.name.as_str()).collect();
        while !open.is_empty() && self.held.len() < MAX_FAILURES {
            if let Some(fault) = self.ask(&mut open, seed, sink)? {
                self.held.push((seed, Outcome::error(open.remove(0), format!("the peer {fault}"))));
            }
        }
        Ok(())
    }

    /// Ends the set. Returns why the peer was given up on, if it was.
    pub(crate) fn finish(mut self, sink: &mut Sink<'_>) -> Result<Option<String>, Error> {
        if self.has_answered && self.held.len() < MAX_FAILURES {
            self.release(sink)?;
        }
        Ok(self.held.first().map(|(seed, Outcome { line, .. })| {
            format!(
                "Gave up on {} in {}, and left its remaining runs undone. On {}, {}. \
                 The command was: {}",
                self.peer.name(),
                self.round.set.name,
                line.problem,
                line.reason.as_deref().unwrap_or_default(),
                self.round.command_of(self.peer, *seed).unwrap_or_default(),
            )
        }))
    }

    fn release(&mut self, sink: &mut Sink<'_>) -> Result<(), Error> {
        self.held.drain(..).try_for_each(|(seed, failure)| sink(seed, failure))
    }

    /// Runs one process until `open` is empty, or returns what went wrong with it.
    fn ask(
        &mut self,
        open: &mut Vec<&str>,
        seed: u64,
        sink: &mut Sink<'_>,
    ) -> Result<Option<String>, Error> {
        let command = self.round.command_of(self.peer, seed).map_err(Error::Options)?;
        let mut process = match Process::start(&command, open.join("\n") + "\n") {
            Ok(process) => process,
            Err(error) => return Ok(Some(format!("could not be started: {error}"))),
        };
        let mut seen = HashSet::new();
        while !open.is_empty() {
            let outcome = match process.next_line(self.patience).and_then(|line| parse(&line)) {
                Ok(outcome) => outcome,
                Err(fault) => return Ok(Some(fault)),
            };
            let name = &outcome.line.problem;
            if !seen.insert(name.clone()) {
                return Ok(Some(format!("answered {name:?} twice")));
            }
            // Other problems' lines are passed over, for commands that always do a whole folder.
            if let Some(index) = open.iter().position(|open| open == name) {
                open.remove(index);
                self.has_answered = true;
                self.release(sink)?;
                sink(seed, outcome)?;
            } else if seen.len() > MAX_LINES {
                return Ok(Some("printed lines without end for other problems".into()));
            }
        }
        process.wait();
        Ok(None)
    }
}

fn parse(line: &[u8]) -> Result<Outcome, String> {
    let fault = |why: &dyn std::fmt::Display| {
        let start = String::from_utf8_lossy(&line[..line.len().min(80)]);
        format!("printed {:?}, which is no result line: {why}", start.trim_end())
    };
    let outcome: Outcome = serde_json::from_slice(line).map_err(|error| fault(&error))?;
    if outcome.line.status == Status::Solved && outcome.line.micros.total() == 0.0 {
        return Err(fault(&"it is solved, but has no `micros`"));
    }
    outcome.checked().map_err(|why| fault(&why))
}
