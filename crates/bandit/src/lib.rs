#![doc = include_str!("../README.md")]

/// An arm's cost is the mean of its charges up to this many, and then a moving average.
const COST_MEMORY: u32 = 16;
/// Logarithms of weights are shifted down when one passes this, so that no weight overflows.
const MAX_LOG_WEIGHT: f64 = 64.0;
/// The range that charges are clamped to, which keeps their ratios finite.
const COSTS: (f64, f64) = (1e-30, 1e100);

/// Why a [`Bandit`] can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BanditError {
    /// There are no arms.
    #[error("there is nothing to choose from")]
    NoArms,
    /// γ is out of range.
    #[error("gamma must be above 0 and at most 1, not {0}")]
    BadGamma(f64),
}

#[derive(Clone, Copy, Debug)]
struct Arm {
    log_weight: f64,
    weight: f64,
    cost: f64,
    charges: u32,
}

const FRESH: Arm = Arm { log_weight: 0.0, weight: 1.0, cost: 0.0, charges: 0 };

/// Learns which of several arms earns most, and plays the cheap ones more often.
///
/// Methods that take an arm panic if there is no such arm. None of them allocates.
#[derive(Clone, Debug)]
pub struct Bandit {
    gamma: f64,
    rate: f64,
    arms: Vec<Arm>,
}

impl Bandit {
    /// Equal arms. `gamma` is both the share of uniform play and the rate of learning.
    pub fn new(arms: usize, gamma: f64) -> Result<Self, BanditError> {
        if arms == 0 {
            Err(BanditError::NoArms)
        } else if gamma > 0.0 && gamma <= 1.0 {
            Ok(Self { gamma, rate: gamma, arms: vec![FRESH; arms] })
        } else {
            Err(BanditError::BadGamma(gamma))
        }
    }

    /// Learns at this rate, in place of γ. At a rate that is not above zero it learns nothing.
    #[must_use]
    pub fn with_rate(self, rate: f64) -> Self {
        Self { rate, ..self }
    }

    /// The number of arms, m.
    #[must_use]
    pub fn arm_count(&self) -> usize {
        self.arms.len()
    }

    /// Forgets all rewards and charges.
    pub fn reset(&mut self) {
        self.arms.fill(FRESH);
    }

    /// The arm's probability before costs: p* = (1 − γ) w / Σw + γ / m.
    ///
    /// It is also the share of all cost that the arm is expected to take.
    #[must_use]
    pub fn share(&self, arm: usize) -> f64 {
        self.share_of(&self.arms[arm], self.total_weight())
    }

    /// The arm's recent mean cost, if it was ever charged.
    #[must_use]
    pub fn cost(&self, arm: usize) -> Option<f64> {
        let arm = &self.arms[arm];
        (arm.charges > 0).then_some(arm.cost)
    }

    /// The probability that the arm is chosen: p*/c, scaled to sum to one.
    ///
    /// An arm that was never charged counts as cheap as the cheapest, so that it gets tried.
    #[must_use]
    pub fn probability(&self, arm: usize) -> f64 {
        let odds = self.odds();
        odds(&self.arms[arm]) / self.arms.iter().map(&odds).sum::<f64>()
    }

    /// The [`probability`](Self::probability) of each arm in turn.
    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        let odds = self.odds();
        let total = self.arms.iter().map(&odds).sum::<f64>();
        self.arms.iter().map(move |arm| odds(arm) / total)
    }

    /// Picks an arm by its [`probability`](Self::probability), given a uniform number in `[0, 1)`.
    #[must_use]
    pub fn choose(&self, uniform: f64) -> usize {
        let odds = self.odds();
        let mut left = uniform * self.arms.iter().map(&odds).sum::<f64>();
        let chosen = self.arms.iter().position(|arm| {
            left -= odds(arm);
            left < 0.0
        });
        chosen.unwrap_or(self.arms.len() - 1)
    }

    /// Multiplies the arm's weight by exp(γ x / (p* m)), for a `reward` x clamped to `[0, 1]`.
    pub fn reward(&mut self, arm: usize, reward: f64) {
        if reward > 0.0 {
            let gain = reward.min(1.0) / self.share(arm);
            self.boost(arm, self.rate * gain / self.arms.len() as f64);
        }
    }

    /// Multiplies the arm's weight by exp(`amount`), for rules of learning other than
    /// [`reward`](Self::reward)'s. An amount that is not a finite, positive number is ignored.
    pub fn boost(&mut self, arm: usize, amount: f64) {
        if !(amount > 0.0 && amount.is_finite()) {
            return;
        }
        let arm = &mut self.arms[arm];
        arm.log_weight += amount;
        arm.weight = arm.log_weight.exp();
        let greatest = arm.log_weight;
        if greatest > MAX_LOG_WEIGHT {
            for arm in &mut self.arms {
                arm.log_weight -= greatest;
                arm.weight = arm.log_weight.exp();
            }
        }
    }

    /// Records what one play of the arm cost, in any unit that is the same for all arms.
    pub fn charge(&mut self, arm: usize, cost: f64) {
        let arm = &mut self.arms[arm];
        if !cost.is_nan() {
            arm.charges = (arm.charges + 1).min(COST_MEMORY);
            arm.cost += (cost.clamp(COSTS.0, COSTS.1) - arm.cost) / f64::from(arm.charges);
        }
    }

    fn total_weight(&self) -> f64 {
        self.arms.iter().map(|arm| arm.weight).sum()
    }

    fn share_of(&self, arm: &Arm, total_weight: f64) -> f64 {
        (1.0 - self.gamma) * arm.weight / total_weight + self.gamma / self.arms.len() as f64
    }

    fn odds(&self) -> impl Fn(&Arm) -> f64 {
        let total_weight = self.total_weight();
        let known = self.arms.iter().filter(|arm| arm.charges > 0);
        let cheapest = known.map(|arm| arm.cost).reduce(f64::min).unwrap_or(1.0);
        move |arm| {
            self.share_of(arm, total_weight) / if arm.charges > 0 { arm.cost } else { cheapest }
        }
    }
}
