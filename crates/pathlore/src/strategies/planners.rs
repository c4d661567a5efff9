//! The planners that search alone: trees and roadmaps.

use pathlore_formats::Problem;
use pathlore_learn_pbh::EndEffector;
use pathlore_planners::{
    Burrow, BurrowSettings, Kpiece, KpieceSettings, Planner, Rrt, RrtConnect, RrtConnectSettings,
    RrtSettings,
};

use crate::error::{Error, OptionFault};
use crate::registry::{Kind, Parameters, Parts, PlannerStrategy, PrmSettings, Registry, Site};

/// PRM* and RRT* grow to this many nodes by default.
const STAR_NODES: usize = 2000;

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_planner("rrt-connect", "Two trees that grow towards each other", |given, _| {
            let mut settings = RrtConnectSettings::default();
            given.positive("range", &mut settings.range)?;
            given.flag("adaptive", &mut settings.adaptive)?;
            given.not_negative("outward", &mut settings.outward)?;
            given.flag("slide", &mut settings.slide)?;
            Ok(settings)
        })
        .add_planner("rrt", "One tree from the start", |given, _| read_rrt(given))
        .add_planner("rrt-star", "One tree that rewires itself for shorter paths", |given, _| {
            let mut settings = read_rrt(given)?;
            settings.rewire_until = Some(STAR_NODES);
            given.count("nodes", &mut settings.rewire_until)?;
            given.flag("focus", &mut settings.focus)?;
            Ok(settings)
        })
        .add_planner("prm", "A roadmap, which can serve many queries", |given, _| {
            let mut settings = read_prm(given, PrmSettings::default())?;
            given.flag("cycles", &mut settings.cycles)?;
            given.flag("batch", &mut settings.batch)?;
            Ok(settings)
        })
        .add_planner("prm-star", "A denser roadmap, for shorter paths", |given, _| {
            let usual = PrmSettings { nodes: STAR_NODES, star: true, ..Default::default() };
            let mut settings = read_prm(given, usual)?;
            given.flag("focus", &mut settings.focus)?;
            Ok(settings)
        })
        .add_planner("lazy-prm", "A roadmap that checks only the edges it needs", |given, _| {
            read_prm(given, PrmSettings { lazy: true, ..Default::default() })
        })
        .add_planner("kpiece", "One tree that seeks new places for the hand", |given, _| {
            read_kpiece(given, false)
        })
        .add_planner("bkpiece", "KPIECE from both ends", |given, _| read_kpiece(given, true))
        .add_planner(
            "burrow",
            "A roadmap whose walks feel their way along tight passages",
            |given, _| {
                let mut settings = BurrowSettings::default();
                given.share("walks", &mut settings.walks)?;
                given.positive("range", &mut settings.range)?;
                Ok(settings)
            },
        );
}

fn read_rrt(given: &mut Parameters<'_>) -> Result<RrtSettings, OptionFault> {
    let mut settings = RrtSettings::default();
    given.positive("range", &mut settings.range)?;
    given.share("goal-bias", &mut settings.goal_bias)?;
    given.flag("reach", &mut settings.reach)?;
    Ok(settings)
}

fn read_prm(
    given: &mut Parameters<'_>,
    mut usual: PrmSettings,
) -> Result<PrmSettings, OptionFault> {
    given.count("nodes", &mut usual.nodes)?;
    Ok(usual)
}

fn read_kpiece(given: &mut Parameters<'_>, from_both: bool) -> Result<KpieceSettings, OptionFault> {
    let mut settings = KpieceSettings::default();
    settings.bidirectional = from_both;
    given.positive("range", &mut settings.range)?;
    given.positive("cell", &mut settings.cell)?;
    Ok(settings)
}

impl PlannerStrategy for RrtConnectSettings {
    fn build<'a>(
        &self,
        _: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        let planner = RrtConnect::new(self.clone()).with_sampler(parts.sampler(site)?);
        Ok(Box::new(parts.expansion(site)?.into_iter().fold(planner, RrtConnect::with_expansion)))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        parts.objection_of_trees(kind)
    }
}

impl PlannerStrategy for RrtSettings {
    fn build<'a>(
        &self,
        _: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        let planner = Rrt::new(self.clone()).with_sampler(parts.sampler(site)?);
        Ok(Box::new(parts.expansion(site)?.into_iter().fold(planner, Rrt::with_expansion)))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        parts.objection_of_trees(kind)
    }
}

/// It projects onto the end effector's position.
impl PlannerStrategy for KpieceSettings {
    fn build<'a>(
        &self,
        problem: &'a Problem,
        site: &Site<'_>,
        _: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        let link = EndEffector::default_link(problem.robot.tree(), &problem.joints);
        let hand = EndEffector::new(site.group, link);
        Ok(Box::new(
            Kpiece::new(self.clone()).with_projection(move |q| hand.position(q).to_array()),
        ))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        parts.objection_of_trees(kind).or(match kind {
            Kind::Sampler => Some("KPIECE samples about its own nodes"),
            _ => PrmSettings::default().objection(kind, parts),
        })
    }
}

impl PlannerStrategy for BurrowSettings {
    fn build<'a>(
        &self,
        _: &'a Problem,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        Ok(Box::new(Burrow::new(self.clone()).with_sampler(parts.sampler(site)?)))
    }

    fn objection(&self, kind: Kind, parts: &Parts) -> Option<&'static str> {
        match kind {
            Kind::Sampler => None,
            Kind::Expansion => PrmSettings::default().objection(kind, parts),
            _ => Some("`burrow` joins its own nodes; choose the planner `prm`"),
        }
    }
}
