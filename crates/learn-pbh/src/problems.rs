//! Random problems whose start lies within an interval of distance from the goal.

use crate::learn::Lesson;
use crate::{LearnError, Surroundings, TrialSolver};

/// How many configurations are drawn in search of a free goal.
const GOAL_DRAWS: usize = 100_000;
/// How many starts are drawn uniformly for a goal, and then how many ever nearer to it.
const START_DRAWS: usize = 10_000;
/// An interval is out of the robot's reach if this many goals in a row find no start.
const GOALS_TRIED: usize = 8;

/// The problems of one stage. Every candidate meets them in the same order with the same seeds, so
/// that luck plays less of a part in comparing two.
pub(crate) struct Problems {
    ends: Vec<[Vec<f64>; 2]>,
    first_seed: u64,
}

impl Problems {
    /// The start, goal and seed of the trial with this number.
    pub(crate) fn get(&self, trial: usize) -> ([Vec<f64>; 2], u64) {
        (self.ends[trial % self.ends.len()].clone(), self.first_seed + trial as u64)
    }
}

impl<S: TrialSolver> Lesson<'_, S> {
    /// The problems, or `None` if the robot never gets so far from a goal.
    pub(crate) fn draw_problems(
        &mut self,
        count: usize,
        surroundings: Surroundings,
    ) -> Result<Option<Problems>, LearnError> {
        let (mut ends, mut misses) = (Vec::new(), 0);
        while ends.len() < count && misses < GOALS_TRIED {
            let goal = (0..GOAL_DRAWS).find_map(|_| {
                Some(self.draw()).filter(|q| self.solvers[0].is_valid(q, surroundings))
            });
            let goal = goal.ok_or(LearnError::NothingFree)?;
            let start = self.draw_start(&goal, surroundings);
            misses = if start.is_some() { 0 } else { misses + 1 };
            ends.extend(start.map(|start| [start, goal]));
        }
        let first_seed = self.random.below(u32::MAX as usize) as u64;
        Ok((!ends.is_empty()).then_some(Problems { ends, first_seed }))
    }

    fn draw_start(&mut self, goal: &[f64], surroundings: Surroundings) -> Option<Vec<f64>> {
        (0..2 * START_DRAWS).find_map(|draw| {
            let mut start = self.draw();
            if draw >= START_DRAWS {
                // In a large world a uniform start hardly ever lies near the goal.
                let share = self.random.unit().powi(4);
                self.space.interpolate(goal, &start.clone(), share, &mut start);
            }
            let distance = self.arrival.distance.distance(&start, goal);
            let inside = (self.arrival.within..self.until).contains(&distance);
            (inside && self.solvers[0].is_valid(&start, surroundings)).then_some(start)
        })
    }
}
