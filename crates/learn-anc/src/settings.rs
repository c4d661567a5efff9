use pathlore_bandit::{Bandit, BanditError};

const MAX_HISTORY: usize = 256;

/// How [`Anc`](crate::Anc) learns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// γ: the share of uniform choice, and the rate of learning. Default 0.1.
    pub gamma: f64,
    /// How many nearest nodes make ANC-Spatial's neighbourhood. Default 10.
    pub neighbors: usize,
    /// How many of its latest records ANC-Spatial keeps at each node, from 1 to 256. Default 8.
    pub history: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gamma: 0.1, neighbors: 10, history: 8 }
    }
}

impl Settings {
    /// Checks that all are in range.
    pub fn validate(&self) -> Result<(), AncError> {
        Bandit::new(1, self.gamma)?;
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
}
