//! The planned joints, and the limits that bound them.

use std::sync::{Arc, OnceLock};

use pathlore_cspace::{Component, ConfigurationError, Constrained, ConstraintSet, Space, Validity};
use pathlore_formats::Problem;
use pathlore_kinematics::Group;

use super::windows::{Scales, with_intervals};
use crate::error::Error;

/// What depends on the robot and the choice of joints, but not on the scene.
pub(crate) struct Layout {
    /// With the hard limits, which no start or goal may pass.
    pub(crate) full: Group,
    /// With the soft limits, within which paths are sought.
    pub(crate) usual: Group,
    /// Those of the present query. All else is kept from one query to the next.
    pub(crate) constraints: ConstraintSet,
    pub(super) has_soft_limits: bool,
    pub(super) scales: Scales,
    /// The robot's, once a strategy has asked for it.
    pub(super) fingerprint: Arc<OnceLock<u64>>,
}

impl Layout {
    pub(super) fn new(problem: &Problem) -> Result<Self, Error> {
        let Problem { robot, joints, state, bounds, .. } = problem;
        let (tree, full) = (robot.tree(), Group::new(robot.tree(), joints, state, *bounds)?);
        let mut soft = vec![None; full.space().coordinate_count()];
        let mut first = 0;
        for joint in joints.iter().map(|&joint| &tree.joints()[joint]) {
            soft[first] = joint.soft_limits.filter(|_| joint.kind.variable_count() == 1);
            first += joint.kind.variable_count();
        }
        let narrower = with_intervals(full.space(), |at, (lower, upper)| {
            soft[at].map_or((lower, upper), |(least, most)| (least.max(lower), most.min(upper)))
        });
        let usual = narrower.and_then(|space| full.narrowed(&space));
        let usual = usual.ok_or_else(|| Error::problem("a joint's soft limits are no interval"))?;
        Ok(Self {
            has_soft_limits: usual.space() != full.space(),
            scales: Scales::new(problem, &usual),
            fingerprint: Arc::default(),
            constraints: ConstraintSet::default(),
            full,
            usual,
        })
    }

    /// Takes `problem`'s constraints, for a path that begins at `start` or else at the problem's own.
    pub(super) fn constrain(
        &mut self,
        problem: &Problem,
        start: Option<&[f64]>,
    ) -> Result<(), Error> {
        self.constraints = ConstraintSet::default();
        if problem.all_constraints().next().is_some() {
            let own = self.full.configuration(&problem.state);
            let set = problem.constraint_set(&self.full, start.unwrap_or(&own));
            self.constraints = set.map_err(Error::problem)?;
        }
        Ok(())
    }

    /// Calls `work` with `validity`, which is first made to keep any constraints.
    pub(crate) fn keeping<T>(
        &self,
        validity: &mut dyn Validity,
        work: impl FnOnce(&mut dyn Validity) -> T,
    ) -> T {
        match self.constraints.is_empty() {
            true => work(validity),
            false => work(&mut Constrained::new(validity, self.constraints.clone())),
        }
    }

    /// The group for what is to serve many queries: within the soft limits, or around the whole
    /// scene if those are vast.
    pub(crate) fn for_any_query(&self, problem: &Problem) -> Group {
        let start = self.full.configuration(&problem.state);
        let goals = problem.goals.iter().filter(|goal| self.full.space().contains(goal, 0.0));
        let ends = Vec::from_iter(std::iter::once(&start).chain(goals).map(Vec::as_slice));
        let widest = self.scales.windows(problem, &self.usual, &ends, 0.0).pop();
        widest.unwrap_or_else(|| self.usual.clone())
    }

    /// The soft limits, widened to hold `ends`: what a path between those must keep within.
    pub(super) fn allowed<'a>(
        &self,
        ends: impl Iterator<Item = &'a [f64]> + Clone,
    ) -> Option<Space> {
        with_intervals(self.usual.space(), |at, soft| {
            let values = ends.clone().filter_map(|q| q.get(at)).filter(|value| value.is_finite());
            values.fold(soft, |(lower, upper), &value| (value.min(lower), value.max(upper)))
        })
    }

    /// A warning for each joint that lies between its soft and its hard limit at an end of `path`.
    pub(crate) fn end_warnings(&self, path: &[Vec<f64>], tolerance: f64) -> Vec<String> {
        let ends = ["start", "goal"].into_iter().zip(path.first().into_iter().chain(path.last()));
        ends.flat_map(|(end, q)| self.soft_warnings(end, q, tolerance)).collect()
    }

    fn soft_warnings(&self, end: &str, q: &[f64], tolerance: f64) -> Vec<String> {
        let is_past = |&(component, at): &(Component, usize)| {
            matches!(component, Component::Interval { lower, upper }
                if self.has_soft_limits && (q[at] - q[at].clamp(lower, upper)).abs() > tolerance)
        };
        let names = self.usual.coordinate_names();
        let warning = |(_, at): (Component, usize)| {
            format!("at the {end}, joint `{}` is between its soft and its hard limit", names[at])
        };
        self.usual.space().components().filter(is_past).map(warning).collect()
    }

    /// `error` in words, with the joint's name for its number.
    pub(super) fn describe(&self, error: &ConfigurationError) -> String {
        let names = self.full.coordinate_names();
        match *error {
            ConfigurationError::PastLimit { coordinate, value, limit } => {
                let side = if value < limit { "lower" } else { "upper" };
                format!(
                    "joint `{}` is at {value}, past its {side} limit of {limit}",
                    names[coordinate]
                )
            }
            ConfigurationError::NotFinite { coordinate } => {
                format!("joint `{}` is not at a finite number", names[coordinate])
            }
            ConfigurationError::WrongLength { expected, found } => {
                format!("it has {found} values, but needs {expected}: {}", names.join(", "))
            }
            _ => error.to_string(),
        }
    }
}
