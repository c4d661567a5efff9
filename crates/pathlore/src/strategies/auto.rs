//! The planner `auto`: which strategies share the work, and with what weights.

use pathlore_formats::Problem;
use pathlore_planners::{Portfolio, RrtConnectSettings};

use super::Strategies;
use super::staged::{Sampling, StagedPrm};
use crate::Error;
use crate::prepared::Prepared;

/// RRT-Connect's head start in checks, for each dimension. Roadmaps pay off soonest in few.
const HEAD_START_PER_DIMENSION: f64 = 3500.0;
/// Further dimensions don't lengthen it.
const MAX_DIMENSIONS: usize = 10;

/// A strategy in `auto`'s portfolio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entrant {
    /// RRT-Connect, with the options' sampler and PBH model.
    Trees,
    /// PRM with WCO, for passages that are narrow in the workspace.
    Wco,
    /// PRM with adaptive hybrid sampling, for those that are narrow only among configurations.
    Ahs,
}

impl Entrant {
    pub(crate) const ALL: [Self; 3] = [Self::Trees, Self::Wco, Self::Ahs];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Trees => "rrt-connect",
            Self::Wco => "prm+wco",
            Self::Ahs => "prm+ahs",
        }
    }

    /// On the built-in scenes one of the first two is always near the best of all strategies.
    fn weight(self) -> f64 {
        match self {
            Self::Trees => 1.0,
            Self::Wco => 1.2,
            Self::Ahs => 0.06,
        }
    }
}

impl Strategies {
    /// A portfolio of `entrants`. Only RRT-Connect has a head start.
    pub(crate) fn portfolio<'a>(
        &self,
        problem: &'a Problem,
        prepared: &Prepared,
        entrants: &[Entrant],
    ) -> Result<Portfolio<'a>, Error> {
        let has_trees = entrants.contains(&Entrant::Trees);
        let mut portfolio = Portfolio::default();
        for &entrant in entrants {
            let planner = match entrant {
                Entrant::Trees => {
                    self.rrt_connect(RrtConnectSettings::default(), problem, prepared)?
                }
                Entrant::Wco => Box::new(StagedPrm::new(Sampling::Wco(problem), !has_trees)),
                Entrant::Ahs => Box::new(StagedPrm::new(Sampling::Hybrid, !has_trees)),
            };
            portfolio = portfolio.with_member(entrant.name(), entrant.weight(), planner);
        }
        let dimensions = prepared.space.dimension().min(MAX_DIMENSIONS);
        let head_start = HEAD_START_PER_DIMENSION * dimensions as f64;
        Ok(portfolio.with_head_start(if has_trees { head_start } else { 0.0 }))
    }
}
