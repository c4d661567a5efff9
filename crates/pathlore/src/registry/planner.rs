//! Strategies for a whole search, and the two forms that the solver can look into.

use std::sync::Arc;

use pathlore_formats::Problem;
use pathlore_planners::{Planner, Portfolio, Prm};
use pathlore_roadmap::{Builder, GrowingK, Roadmap};

use super::kind::Kind;
use super::parts::Parts;
use super::site::Site;
use crate::error::{Error, OptionFault};

/// The first member's head start in checks, for each dimension. Roadmaps pay off soonest in few.
const HEAD_START_PER_DIMENSION: f64 = 3500.0;
/// For a robot with a fixed base it is this many times as long, since trees nearly always win there.
const ARM_FAVOR: f64 = 8.0;
/// Further dimensions don't lengthen it.
const MAX_DIMENSIONS: usize = 10;

/// Builds a [`Planner`] from the parts that the user chose.
pub trait PlannerStrategy: Send + Sync + 'static {
    /// A planner for one run. It may borrow `problem`, which is also the site's.
    fn build<'a>(
        &self,
        problem: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error>;

    /// Why it can't use the part of this `kind` that was chosen, or `None` if it can.
    ///
    /// By default it uses none, so that no choice is silently ignored.
    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        let _ = (kind, parts);
        Some("this planner has no use for it")
    }

    /// Its settings, if it is a PRM. Its roadmap can then be saved.
    fn as_prm(&self) -> Option<&PrmSettings> {
        None
    }

    /// Its members, if it is a team. They can then race on threads.
    fn as_team(&self) -> Option<&Team> {
        None
    }
}

/// The planners `prm`, `prm-star` and `lazy-prm`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PrmSettings {
    /// It grows to at least this many nodes before it answers. Default 0.
    pub nodes: usize,
    /// Whether it joins nodes that are in one component already. Default true.
    pub cycles: bool,
    /// Whether it checks an edge only when a route needs it. Default false.
    pub lazy: bool,
    /// Whether it is PRM*, whose number of neighbours grows with the roadmap. Default false.
    pub star: bool,
    /// Whether PRM* gathers a query's nodes near its best path: see [`Prm::with_focus`]. Default true.
    pub focus: bool,
    /// Whether [`Solver::grow_roadmap`](crate::Solver::grow_roadmap) samples a batch of nodes
    /// before it connects them. By default it does if the policy prefers that.
    pub batch: Option<bool>,
}

impl Default for PrmSettings {
    fn default() -> Self {
        Self { nodes: 0, cycles: true, lazy: false, star: false, focus: true, batch: None }
    }
}

impl PrmSettings {
    /// A builder that adds to the roadmap which `roadmap` hands over, if there is no error.
    pub(crate) fn builder(
        &self,
        site: &Site<'_>,
        parts: &Parts,
        roadmap: impl FnOnce() -> Roadmap,
    ) -> Result<Builder, Error> {
        let policy = match self.star {
            true => Box::new(GrowingK::default().with_finder(parts.finder(site)?)),
            false => parts.policy(site)?,
        };
        let (sampler, local) = (parts.sampler(site)?, parts.local(site)?);
        Ok(Builder::new(roadmap())
            .with_sampler(sampler)
            .with_policy(policy)
            .with_lazy_edges(self.lazy)
            .with_local_planner(Box::new(local))
            .with_cycles(self.cycles))
    }

    pub(crate) fn new_builder(&self, site: &Site<'_>, parts: &Parts) -> Result<Builder, Error> {
        if self.batch == Some(true) {
            let cause = "`batch` is for `roadmap build`; a query's roadmap grows node by node";
            return Err(Error::option("planner", cause));
        }
        self.builder(site, parts, || Roadmap::with_simd(site.space(), site.simd))
    }

    pub(crate) fn planner(&self, builder: Builder) -> Prm {
        Prm::new(builder).with_budget(self.nodes).with_focus(self.star && self.focus)
    }
}

impl PlannerStrategy for PrmSettings {
    fn build<'a>(
        &self,
        _: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        Ok(Box::new(self.planner(self.new_builder(site, parts)?)))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        match kind {
            Kind::Expansion => Some("it guides only `auto`, `rrt-connect`, `rrt` and `rrt-star`"),
            Kind::Policy if self.star => {
                Some("`prm-star` picks its own neighbours; choose the planner `prm`")
            }
            Kind::Policy if self.lazy && parts.policy.as_ref()?.learns() => Some(
                "it learns from checked edges, and `lazy-prm` checks few; choose the planner `prm`",
            ),
            _ => None,
        }
    }

    fn as_prm(&self) -> Option<&PrmSettings> {
        Some(self)
    }
}

/// A planner with its parts.
#[derive(Clone)]
#[non_exhaustive]
pub struct Recipe {
    /// The planner.
    pub planner: Arc<dyn PlannerStrategy>,
    /// What it is put together from.
    pub parts: Parts,
}

/// A part that makes no sense beside another choice.
pub(crate) struct Clash {
    pub(crate) kind: Kind,
    pub(crate) with: Kind,
    pub(crate) cause: &'static str,
}

impl Clash {
    pub(crate) fn fault(&self) -> OptionFault {
        OptionFault::Clash { with: self.with.option(), cause: self.cause }
    }
}

impl Recipe {
    /// `planner` with every part at its default.
    pub fn new(planner: impl PlannerStrategy) -> Self {
        Self { planner: Arc::new(planner), parts: Parts::default() }
    }

    pub(crate) fn clash(&self) -> Option<Clash> {
        let mut chosen = Parts::KINDS.into_iter().filter(|&kind| self.parts.has(kind));
        let with_planner = chosen.find_map(|kind| {
            let cause = self.planner.objection(kind, &self.parts)?;
            Some(Clash { kind, with: Kind::Planner, cause })
        });
        with_planner.or_else(|| {
            let is_idle = self.parts.metric.is_some() && !self.parts.policy.as_ref()?.measures();
            let cause = "policies such as `k-random` and `all-pairs` measure no distances";
            is_idle.then_some(Clash { kind: Kind::Metric, with: Kind::Policy, cause })
        })
    }
}

/// One planner of a [`Team`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Member {
    /// The name under which a result credits it.
    pub name: String,
    /// Its share of the work, above zero. Only its ratio to the others' matters.
    pub weight: f64,
    /// How it searches. Where it has no part of its own, it takes the options' if it can use that.
    pub recipe: Recipe,
}

impl Member {
    /// A member with these fields.
    pub fn new(name: impl Into<String>, weight: f64, recipe: Recipe) -> Self {
        Self { name: name.into(), weight, recipe }
    }

    fn takes(&self, kind: Kind, shared: &Parts) -> Result<(), &'static str> {
        match self.recipe.planner.objection(kind, shared) {
            Some(cause) => Err(cause),
            None if self.recipe.parts.has(kind) => Err("each member that could use it has its own"),
            None => Ok(()),
        }
    }
}

/// The planner `auto`: planners that take turns on one query. The first has a head start.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Team {
    /// The members.
    pub members: Vec<Member>,
}

impl Team {
    /// A portfolio of the members with these `indices`, each under the name that `name` gives it.
    pub(crate) fn portfolio<'a>(
        &self,
        problem: &'a Problem,
        (site, shared): (&Site<'_>, &Parts),
        indices: std::ops::Range<usize>,
        name: impl Fn(usize) -> &'a str,
    ) -> Result<Portfolio<'a>, Error> {
        let dimensions = site.space().dimension().min(MAX_DIMENSIONS) as f64;
        let mut kinds =
            problem.joints.iter().map(|&joint| problem.robot.tree().joints()[joint].kind);
        let is_arm = kinds.all(|kind| kind.variable_count() <= 1);
        let favor = if is_arm { ARM_FAVOR } else { 1.0 };
        let head_start =
            if indices.start == 0 { favor * HEAD_START_PER_DIMENSION * dimensions } else { 0.0 };
        let mut portfolio = Portfolio::default().with_head_start(head_start);
        for index in indices {
            let member = &self.members[index];
            let mut parts = member.recipe.parts.clone();
            for kind in Parts::KINDS {
                if shared.has(kind) && member.takes(kind, shared).is_ok() {
                    parts.adopt(kind, shared);
                }
            }
            let planner = member.recipe.planner.build(problem, site, &parts)?;
            portfolio = portfolio.with_member(name(index), member.weight, planner);
        }
        Ok(portfolio)
    }
}

impl PlannerStrategy for Team {
    fn build<'a>(
        &self,
        problem: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        Ok(Box::new(self.portfolio(problem, (site, parts), 0..self.members.len(), |_| "")?))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        let is_used = self.members.iter().any(|member| member.takes(kind, parts).is_ok());
        self.members.first().filter(|_| !is_used)?.takes(kind, parts).err()
    }

    fn as_team(&self) -> Option<&Team> {
        Some(self)
    }
}
