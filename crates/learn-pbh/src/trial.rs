//! One trial plan, which the caller's planner carries out.

use std::ops::AddAssign;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use pathlore_cspace::{Context, Expansion, Extension, TreeRoot};

use crate::{Distance, Projection};

/// Where a trial takes place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surroundings {
    /// The robot is alone, and can only hit itself.
    Empty,
    /// It is among the obstacles of the training scene.
    Obstacles,
}

/// A planner and a checker for [`learn`](crate::learn). Each thread has its own.
pub trait TrialSolver: Send {
    /// Whether `q` is free.
    fn is_valid(&mut self, q: &[f64], surroundings: Surroundings) -> bool;

    /// Grows one RRT from the trial's start, with its [`rule`](Trial::rule) and a bias towards its
    /// goal, until it [`is_over`](Trial::is_over). All randomness must come from the trial's seed.
    ///
    /// # Errors
    /// Why the planner can't work, in words. That ends the learning.
    fn run(&mut self, trial: &Trial) -> Result<(), String>;
}

/// A plan in which only the active joints explore, and which ends as soon as the tree comes near enough to the goal.
#[non_exhaustive]
pub struct Trial {
    /// The tree's root, which is free.
    pub start: Vec<f64>,
    /// What the planner's goal bias samples. It need not be free, nor be reached.
    pub goal: Vec<f64>,
    /// Where it takes place.
    pub surroundings: Surroundings,
    /// The seed of its randomness.
    pub seed: u64,
    watch: Arc<Watch>,
}

/// What a trial shares with its rule.
pub(crate) struct Watch {
    projection: Projection,
    /// Where the passive joints go or stay, as a whole configuration.
    bias: Vec<f64>,
    goal: Vec<f64>,
    arrival: Arrival,
    steps: AtomicU64,
    grown: AtomicU64,
    arrived: AtomicBool,
}

/// When a trial ends.
#[derive(Clone)]
pub(crate) struct Arrival {
    pub(crate) distance: Distance,
    pub(crate) within: f64,
    pub(crate) max_steps: u64,
}

impl Trial {
    pub(crate) fn new(
        [start, goal]: [Vec<f64>; 2],
        (projection, bias): (&Projection, &[f64]),
        arrival: &Arrival,
        surroundings: Surroundings,
        seed: u64,
    ) -> Self {
        let watch = Watch {
            projection: projection.clone(),
            arrived: (arrival.distance.distance(&start, &goal) < arrival.within).into(),
            bias: bias.to_vec(),
            goal: goal.clone(),
            arrival: arrival.clone(),
            steps: 0.into(),
            grown: 0.into(),
        };
        Self { start, goal, surroundings, seed, watch: Arc::new(watch) }
    }

    /// The expansion rule that leads the passive joints, and keeps the score.
    #[must_use]
    pub fn rule(&self) -> Box<dyn Expansion + Send> {
        Box::new(Rule {
            watch: self.watch.clone(),
            new: self.start.clone(),
            node: 0,
            failed: Vec::new(),
        })
    }

    /// Whether the tree has arrived, or has used up its steps.
    #[must_use]
    pub fn is_over(&self) -> bool {
        let Watch { arrived, steps, arrival, .. } = &*self.watch;
        arrived.load(Relaxed) || steps.load(Relaxed) >= arrival.max_steps
    }

    pub(crate) fn tally(&self) -> Tally {
        let Watch { arrived, steps, grown, .. } = &*self.watch;
        let (steps, grown) = (steps.load(Relaxed), grown.load(Relaxed));
        Tally { trials: 1, begun: 1, solved: arrived.load(Relaxed).into(), steps, grown }
    }
}

struct Rule {
    watch: Arc<Watch>,
    new: Vec<f64>,
    node: usize,
    /// For each node, whether a step from it was blocked.
    failed: Vec<bool>,
}

impl Expansion for Rule {
    fn aim(&mut self, _: &mut Context<'_>, _: TreeRoot, sample: &mut [f64]) {
        self.watch.steps.fetch_add(1, Relaxed);
        self.watch.projection.copy_passive(&self.watch.bias, sample);
    }

    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        self.node = step.node;
        self.failed.resize(self.failed.len().max(step.node + 1), false);
        self.watch.projection.step(context, step, &self.watch.bias, self.failed[step.node], out);
        self.new.copy_from_slice(out);
    }

    fn observe(&mut self, grew: bool) {
        let Watch { goal, arrival, grown, arrived, .. } = &*self.watch;
        if grew {
            grown.fetch_add(1, Relaxed);
            arrived.fetch_or(arrival.distance.distance(&self.new, goal) < arrival.within, Relaxed);
        } else if let Some(failed) = self.failed.get_mut(self.node) {
            *failed = true;
        }
    }
}

/// Sums over a candidate's trials.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) trials: u64,
    /// Those whose start was free.
    pub(crate) begun: u64,
    pub(crate) solved: u64,
    pub(crate) steps: u64,
    pub(crate) grown: u64,
}

impl Tally {
    /// The paper's n_total, per trial.
    pub(crate) fn mean_steps(&self) -> f64 {
        self.steps as f64 / self.trials as f64
    }

    /// The paper's n_success.
    pub(crate) fn success_rate(&self) -> f64 {
        self.grown as f64 / self.steps.max(1) as f64
    }

    pub(crate) fn solves_most(&self) -> bool {
        2 * self.solved >= self.trials
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.trials += other.trials;
        self.begun += other.begun;
        self.solved += other.solved;
        self.steps += other.steps;
        self.grown += other.grown;
    }
}
