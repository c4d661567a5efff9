//! Algorithm 2: which joints bring the robot nearer to the goal in the fewest steps.

use std::collections::BTreeSet;

use crate::learn::Lesson;
use crate::problems::Problems;
use crate::race::Contest;
use crate::trial::{Arrival, Tally};
use crate::{LearnError, Projection, Stage, Surroundings, Trial, TrialSolver};

/// Up to this many joints, every subset is tried.
const MOST_JOINTS_LISTED: usize = 12;
/// Beyond that, the search begins with each joint alone, all together, and this many at random.
const RANDOM_SUBSETS: usize = 256;
/// It goes on from this many of the best, adding or removing one joint...
const BEAM: usize = 3;
/// ...and judges by this many trials, until the final race.
const SEARCH_TRIALS: usize = 32;

struct InFreeSpace<'a> {
    problems: &'a Problems,
    arrival: Arrival,
    parsimony: f64,
}

impl Contest for InFreeSpace<'_> {
    type Candidate = Projection;

    fn try_out(
        &self,
        projection: &Projection,
        trial: usize,
        solver: &mut impl TrialSolver,
    ) -> Result<Tally, String> {
        let (ends, seed) = self.problems.get(trial);
        let held = ends[0].clone();
        let trial = Trial::new(ends, (projection, &held), &self.arrival, Surroundings::Empty, seed);
        solver.run(&trial).map(|()| trial.tally())
    }

    fn cost(&self, projection: &Projection, tally: &Tally) -> f64 {
        tally.mean_steps().ln() + projection.active_joints() as f64 * self.parsimony.ln_1p()
    }

    fn class(&self, projection: &Projection) -> usize {
        projection.active_joints()
    }
}

impl<S: TrialSolver> Lesson<'_, S> {
    /// The leading projections of those that solve most of `problems`, best first. All of them keep
    /// the active joints of `kept`.
    pub(crate) fn rank_projections(
        &mut self,
        problems: &Problems,
        kept: Option<&Projection>,
    ) -> Result<Vec<Projection>, LearnError> {
        let (arrival, parsimony) = (self.arrival.clone(), self.settings.parsimony);
        let contest = InFreeSpace { problems, arrival, parsimony };
        let mut candidates: Vec<_> = match self.joints.len() {
            count @ ..=MOST_JOINTS_LISTED => (1..1_u32 << count)
                .map(|bits| Projection::new(self.joints, |joint| bits >> joint & 1 == 1))
                .collect(),
            _ => self.search_subsets(&contest, kept)?,
        };
        candidates.retain(|subset| *subset == self.joined(subset, kept));
        let finalists =
            self.race(&contest, Stage::Projections, candidates, self.settings.trials())?;
        Ok(finalists.into_iter().map(|(projection, _)| projection).collect())
    }

    fn joined(&self, subset: &Projection, kept: Option<&Projection>) -> Projection {
        let is_kept = |joint| kept.is_some_and(|kept| kept.is_active(joint));
        Projection::new(self.joints, |joint| subset.is_active(joint) || is_kept(joint))
    }

    /// A beam search, which ends when it has seen all the neighbours of its leaders.
    fn search_subsets(
        &mut self,
        contest: &InFreeSpace<'_>,
        kept: Option<&Projection>,
    ) -> Result<Vec<Projection>, LearnError> {
        let (joints, trials) = (self.joints, self.settings.trials().min(SEARCH_TRIALS));
        let mut fresh = vec![Projection::new(joints, |_| true)];
        fresh.extend((0..joints.len()).map(|only| Projection::new(joints, |joint| joint == only)));
        for _ in 0..RANDOM_SUBSETS {
            let share = self.random.unit();
            fresh.push(Projection::new(joints, |_| self.random.unit() < share));
        }
        let (mut seen, mut leaders) = (BTreeSet::new(), Vec::new());
        for _ in 0..joints.len() {
            fresh.iter_mut().for_each(|subset| *subset = self.joined(subset, kept));
            fresh.retain(|subset| subset.active_joints() > 0 && seen.insert(subset.clone()));
            if fresh.is_empty() {
                break;
            }
            leaders.append(&mut fresh);
            let finalists = self.race(contest, Stage::Projections, leaders, trials)?;
            leaders = finalists.into_iter().map(|(projection, _)| projection).collect();
            for leader in leaders.iter().take(BEAM) {
                fresh.extend((0..joints.len()).map(|flipped| {
                    Projection::new(joints, |joint| leader.is_active(joint) != (joint == flipped))
                }));
            }
        }
        Ok(leaders)
    }
}
