use std::fmt;

use pathlore_collision::{Body, CheckerError};

/// Two bodies that touch, or are within their margin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// A link, and then an obstacle or another link.
    pub bodies: [Body; 2],
    /// The length in metres of the shortest shift found that parts them. It is negative if they are
    /// apart but within their margin, and infinite if no shift was found.
    pub depth: f64,
}

impl fmt::Display for Contact {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([a, b], millimetres) = (self.bodies.each_ref().map(Body::name), 1e3 * self.depth);
        match millimetres {
            ..-0.002 => write!(formatter, "`{a}` is only {:.3} mm from `{b}`", -millimetres),
            ..f64::INFINITY => {
                write!(formatter, "`{a}` touches `{b}`, {:.3} mm deep", millimetres.max(0.0))
            }
            _ => write!(formatter, "`{a}` touches `{b}`"),
        }
    }
}

/// Why a configuration's contacts can't be left.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ContactError {
    /// These two may not rest on each other at all.
    #[error("`{}` touches `{}`", .0[0].name(), .0[1].name())]
    Forbidden([Body; 2]),
    /// These two are deeper in each other than they may be.
    #[error("`{}` is too deep in `{}`", .0[0].name(), .0[1].name())]
    TooDeep([Body; 2]),
    /// The contacts are shallow enough, but no short motion was found that leaves them all.
    #[error("{0}, and no short motion was found that parts them without pressing deeper")]
    Wedged(Contact),
    /// The alarm rang first.
    #[error("the search for a way out of contact was interrupted")]
    Interrupted,
    /// The checker names bodies that the robot and scene lack, or the settings are unusable.
    #[error(transparent)]
    Checker(#[from] CheckerError),
}
