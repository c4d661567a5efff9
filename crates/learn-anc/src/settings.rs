use pathlore_bandit::{Bandit, BanditError};
use pathlore_roadmap::Connection;

const MAX_HISTORY: usize = 256;
/// What narrowing a gap to nothing would be worth, beside `Connection::joined`.
const NARROWING: f64 = 0.5;

/// What a method is rewarded for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reward {
    /// What the roadmap gains: components joined, gaps narrowed and ways shortened. A method's
    /// weight is a power of its mean gain per work, so a lucky use can't lock the choice.
    Gain,
    /// The share of its attempts that succeed, with exponential weights, as in the paper.
    Success,
}

/// How [`Anc`](crate::Anc) learns. The defaults reward what the roadmap gains, where
/// [the paper's rule](Self::paper) rewards any edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AncSettings {
    /// What a method is rewarded for. Default [`Reward::Gain`].
    pub reward: Reward,
    /// γ: the share of uniform choice. Default 0.01.
    pub gamma: f64,
    /// How many nearest nodes make ANC-Spatial's neighbourhood. Default 30.
    pub neighbors: usize,
    /// How many of its latest records ANC-Spatial keeps at each node, from 1 to 256. Default 2.
    pub history: usize,
    /// The power of a method's cost that its reward is divided by, from 0 to 4. Default 1.
    pub thrift: f64,
    /// How strongly it prefers the better methods, from 0 to 100. Default 1; with `None` it is γ,
    /// as in the paper.
    pub rate: Option<f64>,
    /// Whether ANC-Spatial starts each node from what the whole roadmap has learned, and not from
    /// equal weights. Default true.
    pub prior: bool,
    /// With [`Reward::Gain`], what a [shortcut](pathlore_roadmap::Connection::shortened) is worth,
    /// from 0 to 100. Default 0.1, for a roadmap that is kept; for one query, 0 is best.
    pub ways: f64,
    /// With [`Reward::Gain`], how many times more is expected of the first method than of the
    /// others, until they are tried. From 1 to 1,000; default 1.
    pub favor: f64,
    /// With [`Reward::Gain`], whether ANC-Spatial passes over most samples in open places where it
    /// has stopped gaining anything. Default true.
    pub skip: bool,
}

impl Default for AncSettings {
    fn default() -> Self {
        Self {
            reward: Reward::Gain,
            gamma: 0.01,
            neighbors: 30,
            history: 2,
            thrift: 1.0,
            rate: Some(1.0),
            prior: true,
            ways: 0.1,
            favor: 1.0,
            skip: true,
        }
    }
}

impl AncSettings {
    /// The rule as published, with γ = 0.1.
    #[must_use]
    pub fn paper() -> Self {
        Self {
            reward: Reward::Success,
            gamma: 0.1,
            neighbors: 10,
            history: 8,
            rate: None,
            prior: false,
            ..Self::default()
        }
    }

    /// What [`Reward::Gain`] pays for `connection`.
    #[must_use]
    pub fn gain(&self, connection: &Connection<'_>) -> f64 {
        connection.joined + NARROWING * connection.narrowed + self.ways * connection.shortened
    }

    /// Checks that all are in range.
    pub fn validate(&self) -> Result<(), AncError> {
        Bandit::new(1, self.gamma)?;
        if !(0.0..=4.0).contains(&self.thrift) {
            return Err(AncError::BadThrift(self.thrift));
        }
        if let Some(rate) = self.rate.filter(|rate| !(0.0..=100.0).contains(rate)) {
            return Err(AncError::BadRate(rate));
        }
        if !(0.0..=100.0).contains(&self.ways) {
            return Err(AncError::BadWays(self.ways));
        }
        if !(1.0..=1000.0).contains(&self.favor) {
            return Err(AncError::BadFavor(self.favor));
        }
        match self.history {
            1..=MAX_HISTORY => Ok(()),
            other => Err(AncError::BadHistory(other)),
        }
    }
}

/// Why an [`Anc`](crate::Anc) can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum AncError {
    /// There are no methods, or γ is out of range.
    #[error(transparent)]
    Bandit(#[from] BanditError),
    /// The history is out of range.
    #[error("the history must hold from 1 to 256 records, not {0}")]
    BadHistory(usize),
    /// The thrift is out of range.
    #[error("thrift must be from 0 to 4, not {0}")]
    BadThrift(f64),
    /// The rate is out of range.
    #[error("the rate must be from 0 to 100, not {0}")]
    BadRate(f64),
    /// The worth of a shortcut is out of range.
    #[error("ways must be from 0 to 100, not {0}")]
    BadWays(f64),
    /// The favour of the first method is out of range.
    #[error("favor must be from 1 to 1,000, not {0}")]
    BadFavor(f64),
}
