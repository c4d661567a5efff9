//! Successive halving: all candidates get a few trials, and the best of them ever more.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::learn::Lesson;
use crate::trial::Tally;
use crate::{LearnError, Progress, Stage, TrialSolver};

const FIRST_TRIALS: usize = 2;
/// Each round keeps one candidate in this many, and gives it this many times the trials.
const THINNING: usize = 4;
const FINALISTS: usize = 4;
/// A race is called off if no candidate solves most of this many trials or more.
const TRIALS_TO_DESPAIR: usize = 8;

/// What a race is about.
pub(crate) trait Contest: Sync {
    type Candidate: Sync;

    fn try_out(
        &self,
        candidate: &Self::Candidate,
        trial: usize,
        solver: &mut impl TrialSolver,
    ) -> Result<Tally, String>;

    /// The lower, the better.
    fn cost(&self, candidate: &Self::Candidate, tally: &Tally) -> f64;

    /// The best candidate of each class goes on to the next round, wherever it stands.
    fn class(&self, candidate: &Self::Candidate) -> usize;
}

impl<S: TrialSolver> Lesson<'_, S> {
    /// Those of `candidates` that last for all `trials` and solve most of them, best first.
    pub(crate) fn race<C: Contest>(
        &mut self,
        contest: &C,
        stage: Stage,
        candidates: Vec<C::Candidate>,
        trials: usize,
    ) -> Result<Vec<(C::Candidate, Tally)>, LearnError> {
        let mut field: Vec<_> = candidates.into_iter().map(|c| (c, Tally::default())).collect();
        let mut round = 0..if self.settings.halving { FIRST_TRIALS.min(trials) } else { trials };
        loop {
            let (from, candidates) = (self.arrival.within, field.len());
            (self.progress)(&Progress { from, stage, candidates, trials: round.end });
            self.run_round(contest, &mut field, &round)?;
            field.sort_by(|a, b| contest.cost(&a.0, &a.1).total_cmp(&contest.cost(&b.0, &b.1)));
            let hopeless = !field.iter().any(|(_, tally)| tally.solves_most());
            if round.end == trials || (hopeless && round.end >= TRIALS_TO_DESPAIR) {
                field.retain(|(_, tally)| tally.solves_most());
                return Ok(field);
            }
            let (mut places, mut classes) =
                (0..candidates.div_ceil(THINNING).max(FINALISTS), BTreeSet::new());
            field.retain(|(candidate, _)| {
                classes.insert(contest.class(candidate)) | places.next().is_some()
            });
            round = round.end..(THINNING * round.end).min(trials);
        }
    }

    /// Tallies are whole numbers, so their sums don't depend on which thread ran what.
    fn run_round<C: Contest>(
        &mut self,
        contest: &C,
        field: &mut [(C::Candidate, Tally)],
        round: &Range<usize>,
    ) -> Result<(), LearnError> {
        let (next, entrants) = (AtomicUsize::new(0), &*field);
        let work = |solver: &mut S| {
            let mut tallies = vec![Tally::default(); entrants.len()];
            loop {
                let job = next.fetch_add(1, Ordering::Relaxed);
                let (entrant, trial) = (job / round.len(), round.start + job % round.len());
                let Some((candidate, _)) = entrants.get(entrant) else { return Ok(tallies) };
                tallies[entrant] += contest.try_out(candidate, trial, solver)?;
            }
        };
        let parts: Vec<Result<_, String>> = std::thread::scope(|scope| {
            let threads: Vec<_> =
                self.solvers.iter_mut().map(|solver| scope.spawn(|| work(solver))).collect();
            let joined = threads.into_iter().map(|thread| thread.join());
            joined
                .map(|part| part.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        for part in parts {
            let tallies = part.map_err(LearnError::Solver)?;
            field.iter_mut().zip(tallies).for_each(|((_, sum), tally)| *sum += tally);
        }
        Ok(())
    }
}
