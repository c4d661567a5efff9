//! Local planners and metrics, which depend on the robot.

use std::sync::Arc;

use pathlore_cspace::Metric;
use pathlore_localplan::{self as localplan, LocalPlanner, StraightLine, SweptVolume};
use pathlore_roadmap::Finder;

use crate::error::Error;
use crate::registry::{LocalStrategy, MetricStrategy, Parts, Registry, Site};

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_local("straight", "One straight motion", |_, _| Ok(StraightLine::default()))
        .add_local("rotate-at-s", "Translates, turns on the spot, and translates", |given, _| {
            let mut local = RotateAtS::default();
            given.share("s", &mut local.s)?;
            Ok(local)
        })
        .add_metric("euclidean", "Radians and metres alike", |_, _| Ok(Euclidean))
        .add_metric("scaled-euclidean", "Weighs position against orientation", |given, _| {
            let mut metric = ScaledEuclidean::default();
            given.share("s", &mut metric.s)?;
            match metric.s {
                0.0 | 1.0 => Err("`s` must lie strictly between 0 and 1".into()),
                _ => Ok(metric),
            }
        })
        .add_metric("swept", "The volume that the robot sweeps", |given, _| {
            let mut metric = Swept::default();
            given.count("shortlist", &mut metric.shortlist)?;
            Ok(metric)
        });
}

impl LocalStrategy for StraightLine {
    fn build(&self, _: &Site<'_>) -> Result<Arc<dyn LocalPlanner + Send + Sync>, Error> {
        Ok(Arc::new(*self))
    }

    fn spelling(&self) -> String {
        "straight".into()
    }
}

/// The local planner `rotate-at-s`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RotateAtS {
    /// The share of the way at which the robot turns. Default 0.5.
    pub s: f64,
}

impl Default for RotateAtS {
    fn default() -> Self {
        Self { s: 0.5 }
    }
}

impl LocalStrategy for RotateAtS {
    fn build(&self, site: &Site<'_>) -> Result<Arc<dyn LocalPlanner + Send + Sync>, Error> {
        Ok(Arc::new(localplan::RotateAtS::new(self.s, site.positions())))
    }

    fn spelling(&self) -> String {
        format!("rotate-at-s:s={}", self.s)
    }
}

struct Euclidean;

impl MetricStrategy for Euclidean {
    fn build(&self, _: &Site<'_>, _: &Parts) -> Result<Finder, Error> {
        Ok(Finder::default())
    }
}

/// The metric `scaled-euclidean`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScaledEuclidean {
    /// The weight of position, strictly between 0 and 1; orientation has the rest. Default 0.5.
    pub s: f64,
}

impl Default for ScaledEuclidean {
    fn default() -> Self {
        Self { s: 0.5 }
    }
}

impl MetricStrategy for ScaledEuclidean {
    fn build(&self, site: &Site<'_>, _: &Parts) -> Result<Finder, Error> {
        let space = site.space().scaled(self.s, &site.positions());
        Ok(Finder::weighted(space.map_err(|error| Error::option("metric", error.to_string()))?))
    }
}

/// The metric `swept`: the volume that the robot sweeps on the local planner's route.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Swept {
    /// To find k nodes, it measures only this many times k of the nearest. By default, all.
    pub shortlist: Option<usize>,
}

impl MetricStrategy for Swept {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Finder, Error> {
        let swept: Box<dyn Metric + Send> =
            Box::new(SweptVolume::new(&site.problem.robot, site.group, parts.local(site)?));
        Ok(match self.shortlist {
            Some(factor) => Finder::shortlist(swept, factor),
            None => Finder::scan(swept),
        })
    }
}
