use pathlore_bandit::{Bandit, BanditError};

const MAX_HISTORY: usize = 256;

/// How [`Anc`](crate::Anc) learns. The defaults learn faster, and explore less, than
/// [the paper's rule](Self::paper).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AncSettings {
    /// γ: the share of uniform choice. Default 0.01.
    pub gamma: f64,
    /// How many nearest nodes make ANC-Spatial's neighbourhood. Default 10.
    pub neighbors: usize,
    /// How many of its latest records ANC-Spatial keeps at each node, from 1 to 256. Default 2.
    pub history: usize,
    /// The power of a method's cost that its probability is divided by, from 0 to 4.
    ///
    /// At the paper's 1, a dear method is chosen less often but still takes as much of the work as
    /// a cheap one of equal weight. Above 1 it takes less. Default 2.
    pub thrift: f64,
    /// The rate of learning, from 0 to 100. Default 1; with `None` it is γ, as in the paper.
    pub rate: Option<f64>,
    /// Whether ANC-Spatial starts each node from what the whole roadmap has learned, and not from
    /// equal weights. Default true.
    pub prior: bool,
}

impl Default for AncSettings {
    fn default() -> Self {
        Self { gamma: 0.01, history: 2, thrift: 2.0, rate: Some(1.0), prior: true, ..Self::paper() }
    }
}

impl AncSettings {
    /// The rule as published, with γ = 0.1.
    #[must_use]
    pub fn paper() -> Self {
        Self { gamma: 0.1, neighbors: 10, history: 8, thrift: 1.0, rate: None, prior: false }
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
}
