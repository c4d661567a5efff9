//! The built-in strategies by name, and how they are put together into a planner.

mod auto;
mod connect;
mod filter;
mod guided;
mod kpiece;
mod motion;
mod pbh;
mod sampler;
mod staged;

use pathlore_cspace::Sampler;
use pathlore_formats::Problem;
use pathlore_planners::{
    KpieceSettings, Planner, Prm, Rrt, RrtConnect, RrtConnectSettings, RrtSettings,
};
use pathlore_roadmap::{Builder, GrowingK, Roadmap};

pub(crate) use self::auto::Entrant;
use self::connect::Connect;
use self::guided::Guided;
pub(crate) use self::guided::SharedWco;
use self::motion::MetricKind;
pub(crate) use self::motion::{Body, Local};
use self::pbh::Guidance;
use self::sampler::SamplerKind;
use crate::Error;
use crate::choice::{Choice, count, flag, not_negative, positive, share, unknown};
use crate::prepared::Prepared;

/// PRM* and RRT* grow to this many nodes by default.
const PRM_STAR_NODES: usize = 2000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Strategies {
    planner: PlannerKind,
    sampler: SamplerKind,
    guided: Option<Guided>,
    connect: Option<Connect>,
    pub(crate) local: Local,
    metric: MetricKind,
    pub(crate) filter: Option<pathlore_learn_ibl::IblSettings>,
    pub(crate) pbh: Guidance,
}

#[derive(Clone, Debug, Default)]
enum PlannerKind {
    #[default]
    Auto,
    RrtConnect(RrtConnectSettings),
    Rrt(RrtSettings),
    Kpiece(KpieceSettings),
    Prm {
        nodes: usize,
        cycles: bool,
    },
    PrmStar {
        nodes: usize,
    },
    LazyPrm {
        nodes: usize,
    },
}

impl PlannerKind {
    fn read(choice: &mut Choice<'_>) -> Result<Self, String> {
        Ok(match choice.name {
            "auto" => Self::Auto,
            "rrt-connect" => {
                let mut settings = RrtConnectSettings::default();
                settings.range = choice.take("range", positive)?;
                settings.adaptive = choice.take("adaptive", flag)?.unwrap_or(settings.adaptive);
                settings.outward =
                    choice.take("outward", not_negative)?.unwrap_or(settings.outward);
                Self::RrtConnect(settings)
            }
            "rrt" | "rrt-star" => {
                let mut settings = RrtSettings::default();
                settings.range = choice.take("range", positive)?;
                settings.goal_bias = choice.take("goal-bias", share)?.unwrap_or(settings.goal_bias);
                settings.reach = choice.take("reach", flag)?.unwrap_or(settings.reach);
                if choice.name == "rrt-star" {
                    settings.rewire_until = choice.take("nodes", count)?.or(Some(PRM_STAR_NODES));
                }
                Self::Rrt(settings)
            }
            "kpiece" | "bkpiece" => Self::Kpiece(kpiece::read(choice)?),
            "prm" => Self::Prm {
                nodes: choice.take("nodes", count)?.unwrap_or(0),
                cycles: choice.take("cycles", flag)?.unwrap_or(true),
            },
            "lazy-prm" => Self::LazyPrm { nodes: choice.take("nodes", count)?.unwrap_or(0) },
            "prm-star" => {
                Self::PrmStar { nodes: choice.take("nodes", count)?.unwrap_or(PRM_STAR_NODES) }
            }
            other => {
                return Err(unknown(
                    other,
                    "auto, rrt-connect, rrt, rrt-star, prm, prm-star, lazy-prm, kpiece, bkpiece",
                ));
            }
        })
    }
}

/// An option that makes no sense beside another.
pub(crate) struct Clash {
    pub(crate) option: &'static str,
    pub(crate) with: &'static str,
    pub(crate) cause: &'static str,
}

impl Strategies {
    pub(crate) const OPTIONS: [&str; 8] =
        ["planner", "sampler", "connect", "local", "metric", "filter", "pbh", "pbh-rule"];

    /// Sets one of [`OPTIONS`](Self::OPTIONS), whatever the others are.
    pub(crate) fn set(&mut self, option: &str, value: &str) -> Result<(), String> {
        match option {
            "planner" => self.planner = Choice::read(value, PlannerKind::read)?,
            "sampler" => (self.sampler, self.guided) = Choice::read(value, guided::read)?,
            "connect" => self.connect = Some(Choice::read(value, Connect::read)?),
            "local" => self.local = Choice::read(value, Local::read)?,
            "metric" => self.metric = Choice::read(value, MetricKind::read)?,
            "pbh" => self.pbh.set_file(value)?,
            "pbh-rule" => self.pbh.set_rule(value)?,
            _ => self.filter = Choice::read(value, filter::read)?,
        }
        Ok(())
    }

    /// Puts the option of a clash back to its default.
    pub(crate) fn withdraw(&mut self, clash: &Clash) {
        match clash.option {
            "connect" => self.connect = None,
            "sampler" => (self.sampler, self.guided) = Default::default(),
            "pbh" => self.pbh.model = None,
            "pbh-rule" => self.pbh.rule = None,
            "local" => self.local = Local::default(),
            _ => self.metric = MetricKind::default(),
        }
    }

    pub(crate) fn clash(&self) -> Option<Clash> {
        const NO_ROADMAP: &str =
            "it applies to the planners with one roadmap; choose the planner `prm`";
        let clash = |option, with, cause| Some(Clash { option, with, cause });
        let has_metric = self.metric != MetricKind::default();
        let is_tree = self.roadmap_budget().is_none();
        if is_tree && self.guided.is_some() {
            let cause = "`ahs`, `wis` and `wco` sample for roadmaps; choose the planner `prm`";
            return clash("sampler", "planner", cause);
        }
        match (&self.planner, &self.connect) {
            (planner, _)
                if self.pbh.model.is_some()
                    && !matches!(
                        planner,
                        PlannerKind::Auto | PlannerKind::RrtConnect(_) | PlannerKind::Rrt(_)
                    ) =>
            {
                clash(
                    "pbh",
                    "planner",
                    "it guides only `auto`, `rrt-connect`, `rrt` and `rrt-star`",
                )
            }
            _ if self.pbh.rule.is_some() && self.pbh.model.is_none() => {
                clash("pbh-rule", "pbh", "it needs a model; name one with `pbh`")
            }
            (PlannerKind::Kpiece(_), _) if !matches!(self.sampler, SamplerKind::Uniform) => {
                clash("sampler", "planner", "KPIECE samples about its own nodes")
            }
            (_, Some(_)) if is_tree => clash("connect", "planner", NO_ROADMAP),
            _ if is_tree && has_metric => clash("metric", "planner", NO_ROADMAP),
            _ if is_tree && self.local != Local::default() => clash("local", "planner", NO_ROADMAP),
            (PlannerKind::PrmStar { .. }, Some(_)) => clash(
                "connect",
                "planner",
                "`prm-star` picks its own neighbours; choose the planner `prm`",
            ),
            (PlannerKind::LazyPrm { .. }, Some(Connect::Adaptive { .. })) => clash(
                "connect",
                "planner",
                "ANC learns from checked edges, and `lazy-prm` checks few; choose the planner `prm`",
            ),
            (_, Some(connect)) if has_metric && !connect.measures() => {
                clash("metric", "connect", "`k-random` and `all-pairs` measure no distances")
            }
            _ => None,
        }
    }

    /// The number of nodes that the planner grows a roadmap to, or `None` if it has no roadmap.
    pub(crate) fn roadmap_budget(&self) -> Option<usize> {
        match self.planner {
            PlannerKind::Auto
            | PlannerKind::RrtConnect(_)
            | PlannerKind::Rrt(_)
            | PlannerKind::Kpiece(_) => None,
            PlannerKind::Prm { nodes, .. }
            | PlannerKind::PrmStar { nodes }
            | PlannerKind::LazyPrm { nodes } => Some(nodes),
        }
    }

    pub(crate) fn is_lazy(&self) -> bool {
        matches!(self.planner, PlannerKind::LazyPrm { .. })
    }

    pub(crate) fn is_auto(&self) -> bool {
        matches!(self.planner, PlannerKind::Auto)
    }

    /// The planner, unless it is one with a single roadmap.
    pub(crate) fn planner<'a>(
        &self,
        problem: &'a Problem,
        prepared: &Prepared,
    ) -> Result<Option<Box<dyn Planner + 'a>>, Error> {
        Ok(Some(match &self.planner {
            PlannerKind::Auto => Box::new(self.portfolio(problem, prepared, &Entrant::ALL)?),
            PlannerKind::RrtConnect(settings) => {
                self.rrt_connect(settings.clone(), problem, prepared)?
            }
            PlannerKind::Rrt(settings) => {
                let planner = Rrt::new(settings.clone()).with_sampler(self.sampler.build());
                let rule = self.pbh.build(problem, prepared)?;
                Box::new(rule.into_iter().fold(planner, Rrt::with_expansion))
            }
            PlannerKind::Kpiece(settings) => Box::new(kpiece::build(settings, problem, prepared)),
            _ => return Ok(None),
        }))
    }

    fn rrt_connect(
        &self,
        settings: RrtConnectSettings,
        problem: &Problem,
        prepared: &Prepared,
    ) -> Result<Box<dyn Planner>, Error> {
        let planner = RrtConnect::new(settings).with_sampler(self.sampler.build());
        let rule = self.pbh.build(problem, prepared)?;
        Ok(Box::new(rule.into_iter().fold(planner, RrtConnect::with_expansion)))
    }

    pub(crate) fn prm(&self, builder: Builder) -> Prm {
        Prm::new(builder).with_budget(self.roadmap_budget().unwrap_or(0))
    }

    fn roadmap_sampler(&self, body: &Body<'_>) -> Result<Box<dyn Sampler + Send>, Error> {
        body.last_wco.take();
        self.guided.as_ref().map_or_else(|| Ok(self.sampler.build()), |guided| guided.build(body))
    }

    /// A builder that adds to the roadmap which `roadmap` hands over, if there is no error.
    pub(crate) fn builder(
        &self,
        body: &Body<'_>,
        roadmap: impl FnOnce() -> Roadmap,
    ) -> Result<Builder, Error> {
        let policy = match (&self.planner, &self.connect) {
            (PlannerKind::PrmStar { .. }, _) => {
                Box::new(GrowingK::default().with_finder(self.metric.finder(body, self.local)?))
            }
            (_, connect) => {
                connect.clone().unwrap_or_default().build(body, self.local, self.metric)?
            }
        };
        let sampler = self.roadmap_sampler(body)?;
        Ok(Builder::new(roadmap())
            .with_sampler(sampler)
            .with_policy(policy)
            .with_lazy_edges(self.is_lazy())
            .with_local_planner(Box::new(self.local.build(body)))
            .with_cycles(!matches!(self.planner, PlannerKind::Prm { cycles: false, .. })))
    }
}
