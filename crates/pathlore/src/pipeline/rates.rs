//! The limits on how fast the planned joints move.

use std::ops::Range;

use pathlore_kinematics::{Group, JointKind, Rates};
use pathlore_planners::TravelTime;
use pathlore_trajectory::{Limit, Limits};

use super::job::Job;
use crate::error::Error;

/// The coordinates that one set of limits bounds: a joint, or a base's translation or turn.
pub(super) struct Axis {
    pub(super) name: String,
    pub(super) coordinates: Range<usize>,
    /// With its mimics' limits, and the job's scales.
    pub(super) rates: Rates,
}

impl Axis {
    fn missing(&self, rate: &str) -> Error {
        Error::problem(format!(
            "joint `{}` has no {rate} limit; give it `max_{rate}` in a file for `--joint-limits`, or \
             `{rate}` under `[limits]` in a problem file",
            self.name
        ))
    }

    fn limit(&self) -> Limit {
        let [velocity, acceleration, jerk] =
            [self.rates.velocity, self.rates.acceleration, self.rates.jerk]
                .map(|it| it.unwrap_or(f64::INFINITY));
        Limit::new(self.coordinates.clone(), velocity, acceleration).with_jerk(jerk)
    }
}

pub(super) fn axes(Job { problem, options, .. }: Job<'_>) -> Vec<Axis> {
    let (tree, mut axes, mut first) = (problem.robot.tree(), Vec::new(), 0);
    for &index in &problem.joints {
        let (joint, last) = (&tree.joints()[index], first + tree.variables(index).len());
        let mut add = |suffix: &str, coordinates: Range<usize>, mut rates: Rates| {
            rates.velocity = rates.velocity.map(|it| it * options.timing.velocity_scale);
            rates.acceleration =
                rates.acceleration.map(|it| it * options.timing.acceleration_scale);
            axes.push(Axis { name: format!("{}{suffix}", joint.name), coordinates, rates });
        };
        if let JointKind::Planar | JointKind::Floating = joint.kind {
            let turning = first + if joint.kind == JointKind::Planar { 2 } else { 3 };
            add("/linear", first..turning, joint.rates);
            add("/angular", turning..last, joint.angular_rates);
        } else {
            let drives = (0..tree.joints().len()).map(|other| (other, tree.drive(other)));
            let driven =
                drives.filter(|(_, drive)| drive.leader == index && drive.multiplier != 0.0);
            let each = driven.map(|(other, drive)| {
                tree.joints()[other].rates.times(drive.multiplier.abs().recip())
            });
            // A mimic's limit binds its leader, but doesn't stand in for one that the leader lacks.
            let mut rates = each.fold(joint.rates, Rates::min);
            rates.velocity = joint.rates.velocity.and(rates.velocity);
            rates.acceleration = joint.rates.acceleration.and(rates.acceleration);
            add("", first..last, rates);
        }
        first = last;
    }
    axes
}

/// The limits of `axes`. Those that are unknown are infinite.
pub(super) fn known_limits(axes: &[Axis], group: &Group) -> Result<Limits, Error> {
    Limits::new(group.space(), axes.iter().map(Axis::limit)).map_err(Error::problem)
}

/// The limits that timing needs, or which of them is missing.
pub(super) fn limits(job: Job<'_>, group: &Group) -> Result<Limits, Error> {
    let axes = axes(job);
    for axis in &axes {
        axis.rates.velocity.ok_or_else(|| axis.missing("velocity"))?;
        axis.rates.acceleration.ok_or_else(|| axis.missing("acceleration"))?;
    }
    known_limits(&axes, group)
}

pub(super) fn travel_time(job: Job<'_>, group: &Group) -> Result<TravelTime, Error> {
    let axes = axes(job);
    let speeds = group.space().components().filter_map(|(_, at)| {
        let axis = axes.iter().find(|axis| axis.coordinates.contains(&at))?;
        Some(axis.rates.velocity.ok_or_else(|| axis.missing("velocity")))
    });
    Ok(TravelTime::new(speeds.collect::<Result<Vec<_>, _>>()?))
}
