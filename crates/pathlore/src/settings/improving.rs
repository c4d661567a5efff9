//! What to do with more time, once there is a path.

use std::sync::Arc;
use std::time::Duration;

use pathlore_planners::Cost;

use crate::error::OptionFault;
use crate::registry::values::not_negative;

/// What improving a path lowers.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Objective {
    /// Its length, which is the norm of the joints' changes.
    #[default]
    Length,
    /// Its length, with the changes of these joints or variables multiplied by a weight.
    Weighted(Vec<(String, f64)>),
    /// The time that it takes at the joints' velocity limits.
    TravelTime,
    /// A cost of your own, for configurations of the planned joints.
    Own(Arc<dyn Cost + Send + Sync>),
}

impl Objective {
    /// A cost of your own.
    pub fn own(cost: impl Cost + Send + Sync + 'static) -> Self {
        Self::Own(Arc::new(cost))
    }

    pub(super) fn parse(text: &str) -> Result<Self, OptionFault> {
        let weight = |pair: &str| match pair.split_once('=') {
            Some((name, weight)) => Ok((name.trim().to_owned(), not_negative(weight)?)),
            None => Err(OptionFault::refused(format!("expected JOINT=WEIGHT, not `{pair}`"))),
        };
        match text.split_once(':').unwrap_or((text, "")) {
            ("length", "") => Ok(Self::Length),
            ("length", pairs) => {
                pairs.split(',').map(weight).collect::<Result<_, _>>().map(Self::Weighted)
            }
            ("time", "") => Ok(Self::TravelTime),
            _ => Err(OptionFault::unknown(text, ["length", "time"])),
        }
    }
}

impl std::fmt::Debug for Objective {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Length => formatter.write_str("Length"),
            Self::Weighted(weights) => formatter.debug_tuple("Weighted").field(weights).finish(),
            Self::TravelTime => formatter.write_str("TravelTime"),
            Self::Own(_) => formatter.write_str("Own(..)"),
        }
    }
}

/// A proven path that is the best so far.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Improvement {
    /// Its waypoints, as a result line has them.
    pub path: Vec<Vec<f64>>,
    /// What it costs by the [`Objective`], without any moves into or out of a resting contact.
    pub cost: f64,
    /// The time since the query began.
    pub elapsed: Duration,
}

pub(crate) type Listener = Arc<dyn Fn(&Improvement) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Improving {
    pub(crate) time: Option<Duration>,
    pub(crate) checks: Option<u64>,
    pub(crate) objective: Option<Objective>,
    pub(crate) listener: Option<Listener>,
}

impl Improving {
    pub(crate) fn is_wanted(&self) -> bool {
        self.time.is_some() || self.checks.is_some()
    }
}
