use pathlore_bandit::{Bandit, BanditError};
use pathlore_cspace::{Context, RoadmapEvent};

/// With costs, a sampler's turn ends after this many attempts that gave no milestone.
const PATIENCE: u32 = 1024;

/// Chooses among samplers by what their milestones did for the roadmap.
///
/// A milestone earns its sampler a reward of one if it adds a component or lessens their number.
/// This is the rule of [`AdaptiveHybrid`](crate::AdaptiveHybrid), for samplers that share state
/// and so can't be put in a pool.
#[derive(Clone, Debug)]
pub struct Selector {
    bandit: Bandit,
    weighs_costs: bool,
    /// Running sums of the probabilities.
    sums: Vec<f64>,
    turn: Option<Turn>,
    /// The last sample. Milestones that differ from it are someone else's.
    sample: Vec<f64>,
    /// The node that the last sample became.
    node: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Turn {
    sampler: usize,
    attempts: u32,
    work_before: f64,
}

impl Selector {
    /// Chooses anew for each attempt, and gives each of `count` samplers at least `eta / count`.
    pub fn new(count: usize, eta: f64) -> Result<Self, BanditError> {
        let bandit = Bandit::new(count, eta)?;
        let (sums, sample) = (Vec::new(), Vec::new());
        let mut selector =
            Self { bandit, weighs_costs: false, sums, turn: None, sample, node: None };
        selector.sum_up();
        Ok(selector)
    }

    /// Sets whether costs count. If so, a sampler keeps its turn until it makes a milestone, and
    /// its probability is divided by the work that its milestones take to find and connect.
    #[must_use]
    pub fn with_costs(self, weighs_costs: bool) -> Self {
        Self { weighs_costs, ..self }
    }

    /// For each sampler, the probability that it gets the next turn.
    #[must_use]
    pub fn probabilities(&self) -> Vec<f64> {
        self.bandit.probabilities().collect()
    }

    /// The sampler that is to make the next attempt.
    pub fn choose(&mut self, context: &mut Context<'_>) -> usize {
        // A milestone that was not connected at once ends the turn too.
        let became_node = self.node.take().is_some();
        self.sample.clear();
        if let Some(turn) = self.turn.as_mut().filter(|_| self.weighs_costs) {
            if !became_node && turn.attempts < PATIENCE {
                turn.attempts += 1;
                return turn.sampler;
            }
            self.end_turn(context, false);
        }
        let drawn = context.random.unit();
        let sampler = self.sums.partition_point(|&sum| sum <= drawn).min(self.sums.len() - 1);
        self.turn = Some(Turn { sampler, attempts: 1, work_before: context.work.cost() });
        sampler
    }

    /// Notes that the chosen sampler drew `q`.
    pub fn drew(&mut self, q: &[f64]) {
        self.sample.clear();
        self.sample.extend_from_slice(q);
    }

    /// Hears of a change to the roadmap, and returns the sampler that it rewarded for it, if any.
    pub fn observe(&mut self, context: &Context<'_>, event: &RoadmapEvent<'_>) -> Option<usize> {
        match *event {
            RoadmapEvent::Milestone { node, configuration, .. } if configuration == self.sample => {
                self.node = Some(node);
                None
            }
            RoadmapEvent::Connected { node, merges, .. } if self.node == Some(node) => {
                self.node = None;
                self.end_turn(context, merges != 1)
            }
            _ => None,
        }
    }

    fn end_turn(&mut self, context: &Context<'_>, rewarded: bool) -> Option<usize> {
        let turn = self.turn.take()?;
        if rewarded {
            self.bandit.reward(turn.sampler, 1.0);
        }
        if self.weighs_costs {
            // An attempt costs something even if it checks nothing.
            let cost = context.work.cost() - turn.work_before;
            self.bandit.charge(turn.sampler, cost.max(f64::from(turn.attempts)));
        }
        if rewarded || self.weighs_costs {
            self.sum_up();
        }
        rewarded.then_some(turn.sampler)
    }

    fn sum_up(&mut self) {
        let mut sum = 0.0;
        self.sums.clear();
        self.sums.extend(self.bandit.probabilities().map(|probability| {
            sum += probability;
            sum
        }));
    }
}
