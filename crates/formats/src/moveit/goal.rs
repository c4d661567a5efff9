//! The Constraints message, as a goal in joint space.

use pathlore_cspace::wrap_angle;
use pathlore_kinematics::{Bounds, Drive, JointKind, Tree};
use pathlore_problem::{GoalRegion, JointRange, PathConstraint};

use super::variables;
use crate::Error;
use crate::named_state::normalize_rotations;
use crate::syntax::words;
use crate::syntax::yaml::Value;

/// Two values for one joint agree if they are this close, in radians or metres.
const ROUNDING: f64 = 1e-4;

/// Tolerances up to this are meant for a controller, and make no region.
const NARROW: f64 = 1e-3;

/// One joint constraint, passed on to the joint that leads if it names a mimic.
struct Target<'a> {
    message: Value<'a>,
    name: &'a str,
    joint: usize,
    variable: usize,
    position: f64,
    /// How far below and above `position` it is met.
    tolerance: (f64, f64),
    by_mimic: bool,
}

impl Target<'_> {
    fn is_met_by(&self, value: f64, tree: &Tree) -> bool {
        (-self.tolerance.0.max(ROUNDING)..=self.tolerance.1.max(ROUNDING))
            .contains(&self.excess(value, tree))
    }

    /// How far below and above `value` it is still met.
    fn room_around(&self, value: f64, tree: &Tree) -> (f64, f64) {
        let excess = self.excess(value, tree);
        ((self.tolerance.0 + excess).max(0.0), (self.tolerance.1 - excess).max(0.0))
    }

    fn excess(&self, value: f64, tree: &Tree) -> f64 {
        match (tree.joints()[self.joint].kind, self.part(tree)) {
            (JointKind::Continuous, _) | (JointKind::Planar, 2) => {
                wrap_angle(value - self.position)
            }
            _ => value - self.position,
        }
    }

    /// The value nearest to `position` within the soft limits, or else the hard ones, if the
    /// tolerances reach there. Otherwise it is `position`, for the planner to judge.
    fn reachable(&self, tree: &Tree, bounds: Option<Bounds>) -> f64 {
        let joint = &tree.joints()[self.joint];
        let hard = match (joint.kind, self.part(tree)) {
            (JointKind::Planar, axis @ ..2) | (JointKind::Floating, axis @ ..3) => {
                bounds.map(|bounds| (bounds.lower[axis], bounds.upper[axis]))
            }
            (kind, _) => kind.limits(),
        };
        let tolerated = self.position - self.tolerance.0..=self.position + self.tolerance.1;
        let nearest = |(lower, upper)| self.position.max(lower).min(upper);
        let mut values = joint.soft_limits.into_iter().chain(hard).map(nearest);
        values.find(|value| tolerated.contains(value)).unwrap_or(self.position)
    }

    /// Which of its joint's variables it sets.
    fn part(&self, tree: &Tree) -> usize {
        self.variable - tree.variables(self.joint).start
    }
}

pub(super) struct Goal<'a> {
    message: Value<'a>,
    targets: Vec<Target<'a>>,
}

/// The joint constraints of a Constraints message; any other kind is refused as `what`.
fn joint_constraints<'a>(message: Value<'a>, what: &str) -> Result<Value<'a>, Error> {
    let keys = [
        "joint_constraints",
        "position_constraints",
        "orientation_constraints",
        "visibility_constraints",
    ];
    let [joints, others @ ..] = message.fields(keys, &["name"])?;
    for (other, key) in others.into_iter().zip(&keys[1..]) {
        other.refuse(&format!("`{key}` in {what}"))?;
    }
    Ok(joints)
}

impl<'a> Goal<'a> {
    /// A goal that places no link.
    pub(super) fn read(message: Value<'a>, tree: &Tree) -> Result<Self, Error> {
        let goal = Self::read_part(message, joint_constraints(message, "a goal")?, tree)?;
        if goal.targets.is_empty() {
            return Err(message.invalid(
                "the goal has no `joint_constraints` on a joint that moves, and places no link",
            ));
        }
        Ok(goal)
    }

    /// The part of the goal `message` that `list`, its joint constraints, gives.
    pub(super) fn read_part(
        message: Value<'a>,
        list: Value<'a>,
        tree: &Tree,
    ) -> Result<Self, Error> {
        let targets = list.items()?.filter_map(|constraint| target(constraint, tree).transpose());
        Ok(Self { message, targets: targets.collect::<Result<_, _>>()? })
    }

    pub(super) fn joints(&self) -> impl Iterator<Item = usize> {
        self.targets.iter().map(|target| target.joint)
    }

    /// The goal as a configuration of `joints`, for a robot that starts at `start`; and the room
    /// around it, if there is any to speak of.
    pub(super) fn configuration(
        &self,
        tree: &Tree,
        joints: &[usize],
        start: &[f64],
        bounds: Option<Bounds>,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<f64>, Option<GoalRegion>), Error> {
        let ranges = self.ranges(tree, joints, start, bounds)?;
        let range = |coordinate: usize| ranges.iter().find(|range| range.coordinate == coordinate);
        let names = joints.iter().flat_map(|&joint| tree.joints()[joint].variable_names());
        let left_out = Vec::from_iter(names.enumerate().filter(|&(at, _)| range(at).is_none()));
        if !left_out.is_empty() {
            let names = words::list(left_out.iter().map(|(_, name)| name.as_str()));
            let text = format!("the goal leaves out {names}, so the start is kept there");
            warnings.push(self.message.place().warning(text));
        }
        let variables = joints.iter().flat_map(|&joint| tree.variables(joint)).enumerate();
        let goal = Vec::from_iter(
            variables.map(|(at, variable)| range(at).map_or(start[variable], |r| r.value)),
        );
        let is_wide = ranges.iter().any(|range| range.below.max(range.above) > NARROW);
        let room = |at: usize| range(at).map_or((0.0, 0.0), |range| (range.below, range.above));
        let region = is_wide.then(|| GoalRegion::new(&goal, room));
        Ok((goal, region))
    }

    /// Where it lets each coordinate of `joints` end, of those that it names.
    pub(super) fn ranges(
        &self,
        tree: &Tree,
        joints: &[usize],
        start: &[f64],
        bounds: Option<Bounds>,
    ) -> Result<Vec<JointRange>, Error> {
        let (mut state, mut given) = (start.to_vec(), vec![false; start.len()]);
        // A joint's own value goes before one worked out from its mimic.
        let (mimics, direct): (Vec<_>, Vec<_>) = self.targets.iter().partition(|t| t.by_mimic);
        for target in direct.into_iter().chain(mimics) {
            let Target { name, variable, .. } = *target;
            let planned = joints.contains(&target.joint);
            if planned && !given[variable] {
                (state[variable], given[variable]) = (target.reachable(tree, bounds), true);
            } else if !target.is_met_by(state[variable], tree) {
                let (joint, value) = (&tree.joints()[target.joint].name, state[variable]);
                let why = if planned {
                    format!("the goal also puts `{joint}` at {value}")
                } else {
                    format!("`{joint}` is not in the planned group, and stays at {value}")
                };
                return Err(target
                    .message
                    .invalid(format!("the goal for `{name}` can't be met: {why}")));
            }
        }
        normalize_rotations(tree, &mut state).map_err(|cause| self.message.invalid(cause))?;
        let range = |(coordinate, variable): (usize, usize)| {
            let value = state[variable];
            let on_it = self.targets.iter().filter(|target| target.variable == variable);
            let room = on_it.map(|target| target.room_around(value, tree));
            let (below, above) = room.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))?;
            Some(JointRange::new(coordinate, value).with_tolerance(below, above))
        };
        Ok(joints
            .iter()
            .flat_map(|&joint| tree.variables(joint))
            .enumerate()
            .filter_map(range)
            .collect())
    }
}

/// A JointConstraint message as a path constraint, unless its joint can't move.
pub(super) fn joint_range(
    message: Value<'_>,
    tree: &Tree,
) -> Result<Option<PathConstraint>, Error> {
    Ok(target(message, tree)?.and_then(|it| {
        let name = tree.joints()[it.joint].variable_names().nth(it.part(tree))?;
        Some(PathConstraint::joint(
            name,
            it.position - it.tolerance.0,
            it.position + it.tolerance.1,
        ))
    }))
}

/// Gives nothing for a joint that can't move.
fn target<'a>(message: Value<'a>, tree: &Tree) -> Result<Option<Target<'a>>, Error> {
    let [entry, position, below, above] = message
        .fields(["joint_name", "position", "tolerance_below", "tolerance_above"], &["weight"])?;
    let (name, position) = (entry.text()?, position.number()?);
    let tolerance = (below.number_or(0.0)?.abs(), above.number_or(0.0)?.abs());
    let Some((joint, variable)) = variables::find(tree, name) else {
        if tree.joint_index(name).is_some_and(|joint| tree.variables(joint).is_empty()) {
            return fixed(message, name, position, tolerance.0.max(tolerance.1));
        }
        return Err(entry.invalid(format!("`{name}` {}", variables::why_unknown(tree, name))));
    };
    let Drive { leader, multiplier, offset, .. } = tree.drive(joint);
    if leader == joint {
        let by_mimic = false;
        return Ok(Some(Target { message, name, joint, variable, position, tolerance, by_mimic }));
    }
    let (below, above) = tolerance;
    if multiplier == 0.0 || !tree.is_free(leader) {
        return fixed(message, name, position - offset, below.max(above));
    }
    let (below, above) = if multiplier < 0.0 { (above, below) } else { (below, above) };
    Ok(Some(Target {
        message,
        name,
        joint: leader,
        variable: tree.variables(leader).start,
        position: (position - offset) / multiplier,
        tolerance: (below / multiplier.abs(), above / multiplier.abs()),
        by_mimic: true,
    }))
}

/// A joint that can't move meets a goal only if that asks for no `movement`.
fn fixed<'a>(
    message: Value<'_>,
    name: &str,
    movement: f64,
    tolerance: f64,
) -> Result<Option<Target<'a>>, Error> {
    if movement.abs() <= tolerance.max(ROUNDING) {
        return Ok(None);
    }
    Err(message.invalid(format!("the goal moves joint `{name}`, which is fixed")))
}
