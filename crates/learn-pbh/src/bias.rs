//! Algorithm 3: where the passive joints are least in the way.

use crate::learn::Lesson;
use crate::problems::Problems;
use crate::race::Contest;
use crate::trial::{Arrival, Tally};
use crate::{
    Interval, LearnError, LearnSettings, Projection, Stage, Surroundings, Trial, TrialSolver,
};

/// How many configurations are drawn in search of a bias at which the robot doesn't hit itself.
const DRAWS_PER_BIAS: usize = 100;
/// A round of refinement tries this many variants of the best bias, by this many trials.
const VARIANTS: usize = 64;
const VARIANT_TRIALS: usize = 32;

/// A candidate is a whole configuration, of which only the passive coordinates count.
struct AmongObstacles<'a> {
    problems: &'a Problems,
    projection: &'a Projection,
    arrival: Arrival,
    approach: bool,
    /// The number of the first trial. Each round of refinement gets others, so as not to fit a few.
    first_trial: usize,
    /// It runs in every round.
    favourite: Option<Vec<f64>>,
}

impl Contest for AmongObstacles<'_> {
    type Candidate = Vec<f64>;

    fn try_out(
        &self,
        bias: &Vec<f64>,
        trial: usize,
        solver: &mut impl TrialSolver,
    ) -> Result<Tally, String> {
        let ([mut start, goal], seed) = self.problems.get(self.first_trial + trial);
        if !self.approach {
            self.projection.copy_passive(bias, &mut start);
        }
        let among = Surroundings::Obstacles;
        if !solver.is_valid(&start, among) {
            return Ok(Tally { trials: 1, ..Tally::default() });
        }
        let trial = Trial::new([start, goal], (self.projection, bias), &self.arrival, among, seed);
        solver.run(&trial).map(|()| trial.tally())
    }

    fn cost(&self, _: &Vec<f64>, tally: &Tally) -> f64 {
        cost(tally)
    }

    fn class(&self, bias: &Vec<f64>) -> usize {
        usize::from(self.favourite.as_ref() == Some(bias))
    }
}

impl<S: TrialSolver> Lesson<'_, S> {
    /// The interval with `projection` and its best bias, unless none solves most of `problems`.
    pub(crate) fn choose_bias(
        &mut self,
        projection: &Projection,
        problems: &Problems,
        inherited: Option<&Interval>,
    ) -> Result<Option<Interval>, LearnError> {
        let LearnSettings { approach, biases, .. } = *self.settings;
        let (arrival, trials) = (self.arrival.clone(), self.settings.trials());
        let mut contest = AmongObstacles {
            problems,
            projection,
            arrival,
            approach,
            first_trial: 0,
            favourite: None,
        };
        let candidates = match inherited {
            Some(farther) => vec![farther.lifted_bias(self.space.coordinate_count())],
            None => (0..biases).map(|_| self.draw_bias()).collect(),
        };
        let finalists = self.race(&contest, Stage::Biases, candidates, trials)?;
        let Some(mut best) = finalists.into_iter().next() else { return Ok(None) };
        if inherited.is_none()
            && let Some(refined) = self.refine(&mut contest, &best.0)?
        {
            best = std::cmp::min_by(best, refined, |a, b| cost(&a.1).total_cmp(&cost(&b.1)));
        }
        let (bias, tally) = best;
        let bias = projection.project(&bias).1;
        let interval = Interval::new(self.arrival.within, projection.clone(), bias);
        Ok(Some(Interval { success_rate: Some(tally.success_rate()), ..interval }))
    }

    fn draw_bias(&mut self) -> Vec<f64> {
        let free = (1..DRAWS_PER_BIAS).find_map(|_| {
            Some(self.draw()).filter(|q| self.solvers[0].is_valid(q, Surroundings::Empty))
        });
        free.unwrap_or_else(|| self.draw())
    }

    /// Climbs from `bias`, and gives the summit all the trials.
    fn refine(
        &mut self,
        contest: &mut AmongObstacles<'_>,
        bias: &[f64],
    ) -> Result<Option<(Vec<f64>, Tally)>, LearnError> {
        let (mut best, trials) = (bias.to_vec(), self.settings.trials());
        for _ in 0..self.settings.refinements {
            contest.first_trial += VARIANT_TRIALS;
            contest.favourite = Some(best.clone());
            let variants = (0..VARIANTS).map(|_| self.vary(&best));
            let candidates = [best.clone()].into_iter().chain(variants).collect();
            let finalists =
                self.race(contest, Stage::Refinement, candidates, trials.min(VARIANT_TRIALS))?;
            best = finalists.into_iter().next().map_or(best, |(bias, _)| bias);
        }
        contest.first_trial = 0;
        if best == bias {
            return Ok(None);
        }
        Ok(self.race(contest, Stage::Refinement, vec![best], trials)?.pop())
    }

    /// `bias`, with about a third of its components moved part of the way to a random value.
    fn vary(&mut self, bias: &[f64]) -> Vec<f64> {
        let (mut variant, other) = (bias.to_vec(), self.draw());
        for (component, at) in self.space.components() {
            if self.random.below(3) == 0 {
                let share = self.random.unit().powi(2);
                component.interpolate(&bias[at..], &other[at..], share, &mut variant[at..]);
            }
        }
        variant
    }
}

/// A trial that can't even begin counts as having no success.
fn cost(tally: &Tally) -> f64 {
    -tally.success_rate() * tally.begun as f64 / tally.trials as f64
}
