use std::fmt;

use crate::{ModelJoint, Projection};

/// The most coordinates that one joint may have. It keeps a damaged file from taking all memory.
const MAX_COORDINATES: usize = 1024;

/// Why a [`Model`] can't be made or read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The text is no model file. This says where and why.
    #[error("it is not a PBH model: {0}")]
    Syntax(String),
    /// The file is of another version.
    #[error("it is a model of version {0}, and this release reads version 1")]
    Version(i64),
    /// The joints are unusable.
    #[error("{0}")]
    Joints(String),
    /// An interval is unusable.
    #[error("in interval {number}, {cause}")]
    Interval {
        /// Its place, counted from 1.
        number: usize,
        /// What is wrong.
        cause: String,
    },
}

/// What a tree does from one distance to the goal up to the next interval's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The least distance.
    pub from: f64,
    /// The joints that explore.
    pub projection: Projection,
    /// The coordinates that the passive joints move towards.
    pub bias: Vec<f64>,
    /// The share of its trials' expansions that were free, if it was learned and has a bias.
    pub success_rate: Option<f64>,
}

impl Interval {
    /// An interval that begins at the distance `from`.
    pub fn new(from: f64, projection: Projection, bias: impl Into<Vec<f64>>) -> Self {
        Self { from, projection, bias: bias.into(), success_rate: None }
    }

    /// The bias as a whole configuration, whose active coordinates mean nothing.
    pub(crate) fn lifted_bias(&self, coordinates: usize) -> Vec<f64> {
        self.projection.lift(&vec![0.0; coordinates], &self.bias)
    }
}

/// The heuristic H: a projection and a bias for each distance to the goal.
///
/// It displays as a few lines for each interval.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    joints: Vec<ModelJoint>,
    intervals: Vec<Interval>,
    /// A fingerprint of the robot that it is for, if it is tied to one.
    pub robot: Option<u64>,
    /// The link whose position gives the distance, or `None` if another distance was used.
    pub end_effector: Option<String>,
}

impl Model {
    /// A model whose `intervals` begin at zero and rise.
    pub fn new(joints: Vec<ModelJoint>, intervals: Vec<Interval>) -> Result<Self, ModelError> {
        check_joints(&joints)?;
        let fault = |number, cause: &str| Err(ModelError::Interval { number, cause: cause.into() });
        if intervals.first().is_none_or(|first| first.from != 0.0) {
            return fault(1, "`from` must be 0");
        }
        for (index, Interval { from, projection, bias, .. }) in intervals.iter().enumerate() {
            if !from.is_finite() || (index > 0 && *from <= intervals[index - 1].from) {
                return fault(index + 1, "`from` must be finite, and above the one before");
            } else if *projection != Projection::new(&joints, |joint| projection.is_active(joint)) {
                return fault(index + 1, "the projection is of other joints");
            } else if projection.active_joints() == 0 {
                return fault(index + 1, "no joint is active");
            } else if bias.len() != projection.passive_coordinates()
                || !bias.iter().all(|value| value.is_finite())
            {
                return fault(index + 1, "the bias needs a finite number per passive coordinate");
            }
        }
        Ok(Self { joints, intervals, robot: None, end_effector: None })
    }

    /// The joints, in the order of a configuration.
    #[must_use]
    pub fn joints(&self) -> &[ModelJoint] {
        &self.joints
    }

    /// The intervals, nearest first.
    #[must_use]
    pub fn intervals(&self) -> &[Interval] {
        &self.intervals
    }

    /// The interval that holds `distance`.
    #[must_use]
    pub fn at(&self, distance: f64) -> &Interval {
        &self.intervals[self.index_at(distance)]
    }

    pub(crate) fn index_at(&self, distance: f64) -> usize {
        self.intervals.iter().rposition(|interval| interval.from <= distance).unwrap_or(0)
    }

    /// Each joint's name, with its bias if it is passive in `interval`.
    pub(crate) fn roles<'a>(
        &'a self,
        interval: &'a Interval,
    ) -> impl Iterator<Item = (&'a str, Option<&'a [f64]>)> {
        let mut rest = &interval.bias[..];
        self.joints.iter().enumerate().map(move |(index, joint)| {
            let passive = !interval.projection.is_active(index);
            (&*joint.name, passive.then(|| rest.split_off(..joint.coordinates)).flatten())
        })
    }
}

pub(crate) fn check_joints(joints: &[ModelJoint]) -> Result<(), ModelError> {
    for (index, ModelJoint { name, coordinates }) in joints.iter().enumerate() {
        if joints[..index].iter().any(|other| other.name == *name) {
            return Err(ModelError::Joints(format!("joint `{name}` is listed twice")));
        } else if !(1..=MAX_COORDINATES).contains(coordinates) {
            return Err(ModelError::Joints(format!(
                "joint `{name}` has {coordinates} coordinates, not 1 to {MAX_COORDINATES}"
            )));
        }
    }
    Ok(())
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.end_effector {
            Some(link) => write!(f, "by the distance of `{link}` from its goal, in metres:")?,
            None => write!(f, "by the distance from the goal:")?,
        }
        for interval in &self.intervals {
            write!(f, "\nfrom {}: ", interval.from)?;
            if interval.projection.is_full() {
                write!(f, "all joints explore")?;
                continue;
            }
            let active = self.roles(interval).filter(|(_, bias)| bias.is_none());
            write!(f, "only {}", active.map(|(name, _)| name).collect::<Vec<_>>().join(", "))?;
            if let Some(rate) = interval.success_rate {
                write!(f, "; {:.0}% of expansions were free", 100.0 * rate)?;
            }
            write!(f, "\n  bias:")?;
            for (name, bias) in self.roles(interval) {
                bias.into_iter().try_for_each(|bias| write!(f, " {name} {bias:.2?}"))?;
            }
        }
        Ok(())
    }
}
