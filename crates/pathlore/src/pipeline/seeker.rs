//! Free configurations for poses and regions: the nearest ones first, and more while a search lasts.

use pathlore_cspace::{Context, Metric, Random, Validity};
use pathlore_planners::GoalSource;

use super::contacts::Lifter;
use super::job::Job;
use super::layout::Layout;
use super::target::Target;

/// A target with no free solution is given up after this many tries...
pub(super) const MOST_TRIES: usize = 4000;
/// ...or after this many, if another goal can be searched for meanwhile.
const MOST_TRIES_BESIDE_A_GOAL: usize = 64;
/// Before the search begins, a target gets at least this many tries...
const LEAST_TRIES: usize = 6;
/// ...unless it has a solution this near the start.
const NEAR: f64 = 0.15;
/// So many of the nearest solutions are brought nearer still.
const POLISHED: usize = 2;
/// Configurations nearer each other than this count as one.
const SAME: f64 = 0.05;
/// The planner gets the solutions up to this many times as far as the nearest, and each later feed
/// multiplies that reach by as much again.
const REACH: f64 = 1.15;
/// A try takes about as long as this many of a search's checks; and goals get a third of the time.
const CHECKS_PER_TRY: u64 = 2 * 80;
/// From this feed on, every solution is handed over, whatever its distance and its whole turns.
const FEED_FOR_ANY: i32 = 6;
/// A feed hands over no more than this, since each goal costs a planner work.
const MOST_PER_FEED: usize = 24;

#[derive(Clone)]
struct Solution {
    distance: f64,
    q: Vec<f64>,
    target: usize,
    /// Whether the goal is a contact, and `q` the free configuration beside it.
    rests: bool,
    is_handed_over: bool,
}

/// The search for a query's goals.
#[derive(Clone)]
pub(super) struct Seeker<'a> {
    job: Job<'a>,
    layout: &'a Layout,
    lifter: &'a Lifter<'a>,
    start: Vec<f64>,
    pub(super) targets: Vec<Target>,
    random: Random,
    /// The nearest first.
    solutions: Vec<Solution>,
    feeds: i32,
}

impl<'a> Seeker<'a> {
    pub(super) fn new(
        (job, layout, lifter): (Job<'a>, &'a Layout, &'a Lifter<'a>),
        start: &[f64],
        targets: Vec<Target>,
    ) -> Self {
        // The planner's own numbers stay those of a query with joint goals.
        let random = Random::from_seed(!job.options.seed);
        Self {
            job,
            layout,
            lifter,
            start: start.to_vec(),
            targets,
            random,
            solutions: Vec::new(),
            feeds: 0,
        }
    }

    /// The goals to begin with. `has_others` if the query has joint goals too.
    pub(super) fn first(&mut self, validity: &mut dyn Validity, has_others: bool) -> Vec<Vec<f64>> {
        // In turns, so that a target out of reach doesn't hold up one that is easy.
        for round in 0..MOST_TRIES {
            let nearest = self.solutions.first().map(|solution| solution.distance);
            let is_enough = match nearest {
                Some(distance) => distance < NEAR || round >= LEAST_TRIES,
                None => has_others && round >= MOST_TRIES_BESIDE_A_GOAL,
            };
            if is_enough
                || !(0..self.targets.len())
                    .all(|target| self.try_once(validity, target, round == 0))
            {
                break;
            }
        }
        self.hand_over(validity)
    }

    /// Returns false, and tries nothing, if the run is over and `is_first` isn't set.
    fn try_once(&mut self, validity: &mut dyn Validity, index: usize, is_first: bool) -> bool {
        if !is_first && self.job.interruption().is_some() {
            return false;
        }
        let (target, space) = (&mut self.targets[index], self.layout.full.space());
        let any_turn = self.feeds >= FEED_FOR_ANY && target.tries % 2 == 0;
        if let Some(q) = target.solve(self.layout, &self.start, &mut self.random, any_turn)
            && self.solutions.iter().all(|other| space.distance(&other.q, &q) > SAME)
            && let Some((q, rests)) = target.judge(validity, self.lifter, q)
        {
            let distance = space.distance(&self.start, &q);
            let place = self.solutions.partition_point(|other| other.distance <= distance);
            self.solutions.insert(
                place,
                Solution { distance, q, target: index, rests, is_handed_over: false },
            );
        }
        true
    }

    fn hand_over(&mut self, validity: &mut dyn Validity) -> Vec<Vec<f64>> {
        let nearest_new =
            self.solutions.iter_mut().take(POLISHED).filter(|it| !it.is_handed_over && !it.rests);
        for Solution { distance, q, target, .. } in nearest_new {
            self.targets[*target].polish(validity, &self.start, q);
            *distance = self.layout.full.space().distance(&self.start, q);
        }
        self.solutions.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        self.feeds += 1;
        let reach = match self.solutions.first().filter(|_| self.feeds <= FEED_FOR_ANY) {
            Some(nearest) => nearest.distance * REACH.powi(self.feeds),
            None => f64::INFINITY,
        };
        let due = self.solutions.iter_mut().filter(|it| !it.is_handed_over && it.distance <= reach);
        let hand = |solution: &mut Solution| {
            solution.is_handed_over = true;
            if !solution.rests
                && let Some(centered) = self.targets[solution.target].centered(&solution.q)
                && validity.is_valid(&centered)
            {
                solution.q = centered;
            }
            solution.q.clone()
        };
        due.take(MOST_PER_FEED).map(hand).collect()
    }

    /// All goals that it has handed over, for a search that begins anew.
    pub(super) fn handed_over(&self) -> impl Iterator<Item = &Vec<f64>> {
        self.solutions.iter().filter(|it| it.is_handed_over).map(|it| &it.q)
    }
}

impl GoalSource for Seeker<'_> {
    fn more(&mut self, context: &mut Context<'_>, spent: u64, goals: &mut Vec<Vec<f64>>) {
        let tries = (spent / CHECKS_PER_TRY).min(MOST_TRIES as u64 / 8) as usize;
        for _ in 0..tries {
            let target = self.random.below(self.targets.len());
            if !self.try_once(context.validity, target, false) {
                break;
            }
        }
        goals.extend(self.hand_over(context.validity));
    }
}
