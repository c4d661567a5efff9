/// How [`learn`](crate::learn) works. The first five defaults are the paper's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LearnSettings {
    /// The number of intervals, k. Default 4.
    pub intervals: usize,
    /// Where the first interval ends, a_min. Each later one ends twice as far. Default 0.25.
    pub first_interval: f64,
    /// The problems drawn for each interval and stage, N_p. Default 10.
    pub problems: usize,
    /// The trials on each problem, N_r. Default 20.
    pub runs: usize,
    /// The random biases tried for a projection, N_bias. Default 1,500.
    pub biases: usize,
    /// The expansions after which a trial is given up. Default 1,000.
    pub max_steps: u64,
    /// Whether weak candidates drop out after a few trials. Without it, each gets all of them, as
    /// in the paper. Default true.
    pub halving: bool,
    /// In ranking projections, each active joint counts as this share more steps. Default 0.25;
    /// the paper's is 0.
    pub parsimony: f64,
    /// Whether a bias's trials begin at random configurations, from which the passive joints must
    /// first get to it. In the paper they begin at the bias, so one may win that the robot can't
    /// reach without hitting itself. Default true.
    pub approach: bool,
    /// Whether an interval keeps the next farther one's active joints, and its bias for those that
    /// stay passive. Default true; the paper learns each interval by itself.
    pub inherit: bool,
    /// The rounds of local search about the best random bias. Default 12; the paper has none.
    pub refinements: usize,
    /// The same seed gives the same model, with any number of threads. Default 0.
    pub seed: u64,
}

impl Default for LearnSettings {
    fn default() -> Self {
        Self {
            intervals: 4,
            first_interval: 0.25,
            problems: 10,
            runs: 20,
            biases: 1500,
            max_steps: 1000,
            halving: true,
            parsimony: 0.25,
            approach: true,
            inherit: true,
            refinements: 12,
            seed: 0,
        }
    }
}

impl LearnSettings {
    pub(crate) fn check(&self) -> Result<(), String> {
        for (name, count, most) in [
            ("intervals", self.intervals as u64, 32),
            ("problems", self.problems as u64, 10_000),
            ("runs", self.runs as u64, 10_000),
            ("biases", self.biases as u64, 1_000_000),
            ("steps", self.max_steps, 10_000_000),
        ] {
            if !(1..=most).contains(&count) {
                return Err(format!("the number of {name} must be from 1 to {most}, not {count}"));
            }
        }
        let Self { first_interval: first, parsimony, .. } = *self;
        if !(first > 0.0 && self.lower_end(self.intervals).is_finite()) {
            Err(format!("the first interval must end at a finite distance above 0, not {first}"))
        } else if !(0.0..f64::INFINITY).contains(&parsimony) {
            Err(format!("the parsimony must be a finite share of 0 or more, not {parsimony}"))
        } else {
            Ok(())
        }
    }

    /// The paper's a_i.
    pub(crate) fn lower_end(&self, interval: usize) -> f64 {
        interval.checked_sub(1).map_or(0.0, |i| self.first_interval * 2.0_f64.powi(i as i32))
    }

    /// The trials that a candidate gets if it never drops out.
    pub(crate) fn trials(&self) -> usize {
        self.problems * self.runs
    }
}
