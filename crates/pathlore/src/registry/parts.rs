//! The strategies that a planner is put together from.

use std::sync::Arc;

use pathlore_cspace::{Expansion, Sampler, Uniform};
use pathlore_localplan::{Bridging, LocalPlanner, StraightLine};
use pathlore_roadmap::{Finder, KClosest, Policy};

use super::kind::Kind;
use super::site::Site;
use crate::error::Error;

/// Builds a [`Sampler`]. A sampler that is `Clone` is its own strategy: each run gets a copy.
pub trait SamplerStrategy: Send + Sync + 'static {
    /// A sampler for one run.
    fn build(&self, site: &Site<'_>) -> Result<Box<dyn Sampler + Send>, Error>;

    /// What it adds to the pool of `ahs`. By default that is the one sampler.
    fn build_for_pool(&self, site: &Site<'_>) -> Result<Vec<Box<dyn Sampler + Send>>, Error> {
        Ok(vec![self.build(site)?])
    }

    /// Whether it works only by hearing of a roadmap's growth, so that trees must refuse it.
    fn needs_roadmap(&self) -> bool {
        false
    }
}

impl<S: Sampler + Clone + Send + Sync + 'static> SamplerStrategy for S {
    fn build(&self, _: &Site<'_>) -> Result<Box<dyn Sampler + Send>, Error> {
        Ok(Box::new(self.clone()))
    }
}

/// Builds an [`Expansion`]. A rule that is `Clone` is its own strategy: each run gets a copy.
pub trait ExpansionStrategy: Send + Sync + 'static {
    /// A rule for one run.
    fn build(&self, site: &Site<'_>) -> Result<Box<dyn Expansion + Send>, Error>;
}

impl<E: Expansion + Clone + Send + Sync + 'static> ExpansionStrategy for E {
    fn build(&self, _: &Site<'_>) -> Result<Box<dyn Expansion + Send>, Error> {
        Ok(Box::new(self.clone()))
    }
}

/// Builds a connection [`Policy`].
pub trait PolicyStrategy: Send + Sync + 'static {
    /// A policy for one roadmap. [`Parts::finder`] searches by the metric that the user chose.
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Box<dyn Policy + Send>, Error>;

    /// Whether a metric makes any difference to it.
    fn measures(&self) -> bool {
        true
    }

    /// Whether it learns from checked edges, so that a lazy roadmap must refuse it.
    fn learns(&self) -> bool {
        false
    }

    /// Whether a roadmap that is built with no query should, by default, sample a batch of nodes
    /// before it connects them.
    fn prefers_batches(&self) -> bool {
        false
    }
}

/// Builds a [`LocalPlanner`].
pub trait LocalStrategy: Send + Sync + 'static {
    /// A local planner for one roadmap.
    fn build(&self, site: &Site<'_>) -> Result<Arc<dyn LocalPlanner + Send + Sync>, Error>;

    /// Its registered name with all its parameters. A saved roadmap keeps this, to make the same
    /// routes again.
    fn spelling(&self) -> String;
}

/// Builds the search for a node's neighbours in some metric.
pub trait MetricStrategy: Send + Sync + 'static {
    /// A finder for one policy.
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Finder, Error>;
}

/// The parts that were chosen for a planner. `None` leaves one at its default.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Parts {
    /// By default, uniform.
    pub sampler: Option<Arc<dyn SamplerStrategy>>,
    /// By default, the 10 nearest.
    pub policy: Option<Arc<dyn PolicyStrategy>>,
    /// By default, a straight line.
    pub local: Option<Arc<dyn LocalStrategy>>,
    /// By default, Euclidean.
    pub metric: Option<Arc<dyn MetricStrategy>>,
    /// By default, the planner's own rule.
    pub expansion: Option<Arc<dyn ExpansionStrategy>>,
}

impl Parts {
    /// The kinds of part, in the order in which their clashes are reported.
    pub(crate) const KINDS: [Kind; 5] =
        [Kind::Sampler, Kind::Expansion, Kind::Policy, Kind::Metric, Kind::Local];

    /// Builds the sampler.
    pub fn sampler(&self, site: &Site<'_>) -> Result<Box<dyn Sampler + Send>, Error> {
        self.sampler.as_ref().map_or_else(|| Uniform::default().build(site), |own| own.build(site))
    }

    /// Builds the policy.
    pub fn policy(&self, site: &Site<'_>) -> Result<Box<dyn Policy + Send>, Error> {
        match &self.policy {
            Some(policy) => policy.build(site, self),
            None => Ok(Box::new(KClosest::new(10).with_finder(self.finder(site)?))),
        }
    }

    /// Builds the local planner. Its routes follow the problem's constraints.
    pub fn local(&self, site: &Site<'_>) -> Result<Arc<dyn LocalPlanner + Send + Sync>, Error> {
        let local = match &self.local {
            Some(local) => local.build(site)?,
            None => Arc::new(StraightLine::default()),
        };
        let start = site.group.configuration(&site.problem.state);
        let constraints =
            site.problem.constraint_set(site.group, &start).map_err(Error::problem)?;
        Ok(if constraints.is_empty() { local } else { Arc::new(Bridging::new(local, constraints)) })
    }

    /// Builds a search for neighbours by the metric.
    pub fn finder(&self, site: &Site<'_>) -> Result<Finder, Error> {
        self.metric.as_ref().map_or_else(|| Ok(Finder::default()), |own| own.build(site, self))
    }

    /// Builds the expansion rule, if one was chosen.
    pub fn expansion(&self, site: &Site<'_>) -> Result<Option<Box<dyn Expansion + Send>>, Error> {
        self.expansion.as_ref().map(|rule| rule.build(site)).transpose()
    }

    /// The [objection](super::PlannerStrategy::objection) of a planner that grows trees, and uses
    /// a sampler and an expansion rule.
    #[must_use]
    pub fn objection_of_trees(&self, kind: Kind) -> Option<&'static str> {
        match kind {
            Kind::Sampler => self.sampler.as_ref()?.needs_roadmap().then_some(
                "`ahs`, `wis`, `wco` and their like sample for roadmaps; choose the planner `prm`",
            ),
            Kind::Expansion => None,
            _ => Some("it applies to the planners with one roadmap; choose the planner `prm`"),
        }
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        match kind {
            Kind::Sampler => self.sampler.is_some(),
            Kind::Policy => self.policy.is_some(),
            Kind::Local => self.local.is_some(),
            Kind::Metric => self.metric.is_some(),
            Kind::Expansion => self.expansion.is_some(),
            Kind::Planner | Kind::Filter => false,
        }
    }

    /// Takes the part of this kind from `other`.
    pub(crate) fn adopt(&mut self, kind: Kind, other: &Self) {
        match kind {
            Kind::Sampler => self.sampler.clone_from(&other.sampler),
            Kind::Policy => self.policy.clone_from(&other.policy),
            Kind::Local => self.local.clone_from(&other.local),
            Kind::Metric => self.metric.clone_from(&other.metric),
            Kind::Expansion => self.expansion.clone_from(&other.expansion),
            Kind::Planner | Kind::Filter => {}
        }
    }

    pub(crate) fn local_spelling(&self) -> String {
        self.local.as_ref().map_or_else(|| Kind::Local.default_name().into(), |own| own.spelling())
    }
}
