//! The joints that inverse kinematics moves, and how a step changes each.

use std::f64::consts::TAU;

use pathlore_cspace::{Component, wrap_angle};

use crate::frame::Movement;
use crate::jacobian::Chain;
use crate::{Group, Quat, Vec3};

/// Limits this little short of a whole turn apart are one, written with few digits.
const ROUNDED_TURN: f64 = TAU - 1e-4;

/// One component of a group's space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Driver {
    pub(crate) component: Component,
    pub(crate) coordinate: usize,
    /// Its first degree of freedom, among the group's.
    pub(crate) freedom: usize,
    pub(crate) slides: bool,
    /// Whether a whole turn of it changes nothing.
    repeats: bool,
}

impl Driver {
    /// Those that move any of `chains`.
    pub(crate) fn of<'a>(
        group: &Group,
        chains: impl Iterator<Item = &'a Chain> + Clone,
    ) -> Vec<Self> {
        let driver = |(index, (component, coordinate))| {
            let mut frames = chains.clone().flat_map(|chain| &chain.frames);
            let &(frame, freedom) = frames.find(|(frame, _)| frame.source.component == index)?;
            let mut driven = group.frames.iter().filter(|frame| frame.source.component == index);
            let repeats = driven
                .all(|it| it.movement == Movement::Turn && it.source.multiplier.fract() == 0.0);
            let slides = matches!(frame.movement, Movement::Slide { .. });
            Some(Self { component, coordinate, freedom, slides, repeats })
        };
        group.space().components().enumerate().filter_map(driver).collect()
    }

    pub(crate) fn freedoms(&self) -> std::ops::Range<usize> {
        self.freedom..self.freedom + self.component.dimension()
    }

    /// Whether `change` would push it on against a limit that it can't get round.
    pub(crate) fn is_stopped(&self, q: &[f64], change: f64) -> bool {
        let value = q[self.coordinate];
        matches!(self.component, Component::Interval { lower, upper }
            if !self.goes_round() && (value <= lower && change < 0.0 || value >= upper && change > 0.0))
    }

    /// Adds `change`, one number for each of its degrees of freedom, and keeps it within limits.
    pub(crate) fn advance(&self, q: &mut [f64], change: &[f64], scale: f64) {
        let values = &mut q[self.coordinate..];
        match self.component {
            Component::Interval { lower, upper } => {
                let value = values[0] + scale * change[0];
                let beyond = value - value.clamp(lower, upper);
                // What rounding or a start's tolerance put outside is not worth a whole turn.
                let turns =
                    if self.goes_round() && beyond.abs() > 1e-3 { beyond.signum() } else { 0.0 };
                values[0] = (value - turns * TAU).clamp(lower, upper);
            }
            Component::Rotation => {
                let turn = Quat::from_scaled_axis(Vec3::from_slice(change));
                (Quat::from_slice(values) * turn).normalize().write_to_slice(values);
            }
            _ => values[0] = wrap_angle(values[0] + change[0]),
        }
    }

    /// Writes the change that leads from `q` to `target`, for each of its degrees of freedom.
    pub(crate) fn way(&self, q: &[f64], target: &[f64], out: &mut [f64]) {
        let (from, to) = (&q[self.coordinate..], &target[self.coordinate..]);
        match self.component {
            Component::Interval { .. } => out[0] = to[0] - from[0],
            Component::Rotation => {
                let turn = Quat::from_slice(from).inverse() * Quat::from_slice(to);
                (if turn.w < 0.0 { -turn } else { turn }).to_scaled_axis().write_to_slice(out);
            }
            _ => out[0] = wrap_angle(to[0] - from[0]),
        }
    }

    /// Adds whole turns, for the value within the limits that is nearest `target`'s.
    pub(crate) fn turn_toward(&self, q: &mut [f64], target: &[f64]) {
        let value = q[self.coordinate];
        if let (true, Component::Interval { lower, upper }) = (self.repeats, self.component) {
            let (least, most) = (((lower - value) / TAU).ceil(), ((upper - value) / TAU).floor());
            let turns = ((target[self.coordinate] - value) / TAU).round().max(least).min(most);
            q[self.coordinate] = (value + turns * TAU).clamp(lower, upper);
        }
    }

    fn goes_round(&self) -> bool {
        self.repeats
            && matches!(self.component, Component::Interval { lower, upper } if upper - lower > ROUNDED_TURN)
    }
}
