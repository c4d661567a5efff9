//! The options `local` and `metric`, which depend on the robot.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use pathlore_collision::{Robot, Scene};
use pathlore_cspace::{Metric, Space};
use pathlore_formats::Problem;
use pathlore_kinematics::{Group, JointKind};
use pathlore_localplan::{LocalPlanner, RotateAtS, StraightLine, SweptVolume};
use pathlore_roadmap::Finder;

use super::SharedWco;
use crate::Error;
use crate::choice::{Choice, count, share, unknown};
use crate::prepared::Prepared;

/// What strategies need to know of the robot.
pub(crate) struct Body<'a> {
    pub(super) robot: &'a Robot,
    pub(super) group: &'a Group,
    pub(super) space: &'a Space,
    pub(super) scene: &'a Scene,
    pub(super) last_wco: &'a RefCell<Option<SharedWco>>,
    /// The coordinates that translate.
    pub(crate) positions: Vec<usize>,
}

impl<'a> Body<'a> {
    pub(crate) fn new(problem: &'a Problem, prepared: &'a Prepared) -> Self {
        let (mut positions, mut first) = (Vec::new(), 0);
        for &joint in &problem.joints {
            let kind = problem.robot.tree().joints()[joint].kind;
            let count = match kind {
                JointKind::Prismatic { .. } => 1,
                JointKind::Planar => 2,
                JointKind::Floating => 3,
                _ => 0,
            };
            positions.extend(first..first + count);
            first += kind.variable_count();
        }
        let (group, space) = (prepared.checker.group(), &prepared.space);
        let (scene, last_wco) = (&problem.scene, &prepared.last_wco);
        Self { robot: &problem.robot, group, space, scene, last_wco, positions }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Local {
    #[default]
    Straight,
    RotateAt(f64),
}

impl Local {
    pub(super) fn read(choice: &mut Choice<'_>) -> Result<Self, String> {
        match choice.name {
            "straight" => Ok(Self::Straight),
            "rotate-at-s" => Ok(Self::RotateAt(choice.take("s", share)?.unwrap_or(0.5))),
            other => Err(unknown(other, "straight, rotate-at-s")),
        }
    }

    pub(super) fn build(self, body: &Body<'_>) -> Arc<dyn LocalPlanner + Send + Sync> {
        match self {
            Self::Straight => Arc::new(StraightLine::default()),
            Self::RotateAt(s) => Arc::new(RotateAtS::new(s, body.positions.iter().copied())),
        }
    }
}

/// As the option's value.
impl fmt::Display for Local {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Straight => write!(f, "straight"),
            Self::RotateAt(s) => write!(f, "rotate-at-s:s={s}"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum MetricKind {
    #[default]
    Euclidean,
    Scaled(f64),
    Swept {
        shortlist: Option<usize>,
    },
}

impl MetricKind {
    pub(super) fn read(choice: &mut Choice<'_>) -> Result<Self, String> {
        match choice.name {
            "euclidean" => Ok(Self::Euclidean),
            "scaled-euclidean" => match choice.take("s", share)?.unwrap_or(0.5) {
                0.0 | 1.0 => Err("`s` must lie strictly between 0 and 1".into()),
                s => Ok(Self::Scaled(s)),
            },
            "swept" => Ok(Self::Swept { shortlist: choice.take("shortlist", count)? }),
            other => Err(unknown(other, "euclidean, scaled-euclidean, swept")),
        }
    }

    pub(super) fn finder(self, body: &Body<'_>, local: Local) -> Result<Finder, Error> {
        Ok(match self {
            Self::Euclidean => Finder::default(),
            Self::Scaled(s) => {
                let space = body.space.scaled(s, &body.positions);
                Finder::weighted(space.map_err(|error| Error::option("metric", error.to_string()))?)
            }
            Self::Swept { shortlist } => {
                let swept: Box<dyn Metric + Send> =
                    Box::new(SweptVolume::new(body.robot, body.group, local.build(body)));
                match shortlist {
                    Some(factor) => Finder::shortlist(swept, factor),
                    None => Finder::scan(swept),
                }
            }
        })
    }
}
