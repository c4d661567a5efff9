//! Proving a path that came from elsewhere.

use std::fmt;

use pathlore_cspace::{Alarm, Component, ConfigurationError, Context, Random, Space};
use pathlore_kinematics::{Bounds, JointKind, Vec3};
use pathlore_localplan::{MotionProof, Verdict};
use pathlore_planners::Failure;

use super::job::Job;
use super::prepare::{Cache, Prepared};
use crate::error::Error;

/// A quaternion this close to unit length has only lost digits in printing.
const PRINTED_QUATERNION_ERROR: f64 = 1e-3;
/// The most that a continuous joint may turn between two waypoints, in radians.
const MAX_TURN: f64 = 1e4;
/// The first contact is located to this share of a motion.
const LOCATE_TO: f64 = 1e-4;

/// The first place where a path is not proven free.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathFault {
    /// The waypoint that it is at or after, counted from 0.
    pub waypoint: usize,
    /// How far it is on the way to the next waypoint, from 0 to 1.
    pub fraction: f64,
    /// The configuration there.
    pub configuration: Vec<f64>,
    /// What is wrong there, in words.
    pub reason: String,
}

impl fmt::Display for PathFault {
    /// It counts waypoints from 1, as people count rows.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (row, percent, reason) = (self.waypoint + 1, 100.0 * self.fraction, &self.reason);
        if self.fraction == 0.0 {
            write!(formatter, "at waypoint {row}, {reason}")
        } else {
            write!(
                formatter,
                "at {percent:.2}% of the way from waypoint {row} to {}, {reason}",
                row + 1
            )
        }
    }
}

/// The first fault of `waypoints` in the job's scene, if they have one.
pub(crate) fn check(
    job: Job<'_>,
    cache: &mut Cache,
    waypoints: &[Vec<f64>],
) -> Result<Option<PathFault>, Error> {
    let tree = job.problem.robot.tree();
    let roams = |&joint: &usize| {
        tree.joints()
            .get(joint)
            .is_some_and(|it| matches!(it.kind, JointKind::Planar | JointKind::Floating))
    };
    if job.problem.bounds.is_some() || !job.problem.joints.iter().any(roams) {
        return check_path(job, cache.prepare(job.problem, job.options)?, waypoints);
    }
    // Nothing bounds the base, so any box around the path will do.
    let values = waypoints.iter().flatten().map(|value| value.abs());
    let upper = Vec3::splat(values.filter(|&value| value < 1e300).fold(1.0, f64::max));
    let mut problem = job.problem.clone();
    problem.bounds = Some(Bounds { lower: -upper, upper });
    check_path(job, cache.prepare(&problem, job.options)?, waypoints)
}

fn check_path(
    job: Job<'_>,
    prepared: &mut Prepared,
    waypoints: &[Vec<f64>],
) -> Result<Option<PathFault>, Error> {
    let (Some(first), Some(last)) = (waypoints.first(), waypoints.last()) else {
        return Err(Error::Path("the path has no waypoints".into()));
    };
    let tolerance = job.options.planning.limit_tolerance;
    let allowed = prepared.layout.allowed([&first[..], last].into_iter());
    let alarm = job.options.planning.limits.alarm(job.began);
    let mut previous: Option<Vec<f64>> = None;
    for (waypoint, row) in waypoints.iter().enumerate() {
        let q = normalized(prepared.layout.full.space(), row);
        let at_waypoint = |reason: String| PathFault {
            waypoint,
            fraction: 0.0,
            configuration: row.clone(),
            reason,
        };
        match prepared.layout.full.space().validate(&q, tolerance) {
            Ok(()) => {}
            Err(error @ ConfigurationError::PastLimit { .. }) => {
                return Ok(Some(at_waypoint(prepared.layout.describe(&error))));
            }
            Err(error) => {
                return Err(Error::Path(at_waypoint(prepared.layout.describe(&error)).to_string()));
            }
        }
        if let Some(Err(error)) = allowed.as_ref().map(|soft| soft.validate(&q, tolerance)) {
            return Ok(Some(at_waypoint(format!(
                "{}, a soft limit",
                prepared.layout.describe(&error)
            ))));
        }
        let fault = match &previous {
            None => prepared.checker.explain(&q).map(at_waypoint),
            Some(from) => check_motion(job, prepared, &alarm, waypoint - 1, from, &q)?,
        };
        if fault.is_some() {
            return Ok(fault);
        }
        previous = Some(q);
    }
    Ok(None)
}

fn check_motion(
    job: Job<'_>,
    prepared: &mut Prepared,
    alarm: &Alarm,
    waypoint: usize,
    from: &[f64],
    to: &[f64],
) -> Result<Option<PathFault>, Error> {
    let (space, checker) = (prepared.layout.full.space(), &mut prepared.checker);
    let circles = || space.components().filter(|(component, _)| *component == Component::Circle);
    let turn = circles().map(|(_, at)| (to[at] - from[at]).abs()).fold(0.0, f64::max);
    if turn > MAX_TURN {
        return Err(Error::Path(format!(
            "after waypoint {}, a joint turns by {turn} rad",
            waypoint + 1
        )));
    }
    let at = |fraction: f64| {
        let mut q = from.to_vec();
        space.interpolate(from, to, fraction, &mut q);
        circles().for_each(|(_, at)| q[at] = from[at] + fraction * (to[at] - from[at]));
        q
    };
    let (mut random, mut proof) = (Random::from_seed(0), MotionProof::default());
    let mut context = Context::new(space, &mut **checker, &mut random);
    context.alarm = alarm.clone();
    // In pieces of under half a turn, the short way round is the way that was written.
    let piece = 1.0 / ((turn / 3.0).floor() + 1.0);
    let (mut proven, mut blocked) = (0.0, None::<f64>);
    while proven < blocked.map_or(1.0, |blocked| blocked - LOCATE_TO) {
        let end = blocked.map_or((proven + piece).min(1.0), |blocked| proven.midpoint(blocked));
        match proof.prove(&mut context, &at(proven), &at(end)) {
            Verdict::Free => proven = end,
            Verdict::Blocked(share) => blocked = Some(proven + share * (end - proven)),
            _ if blocked.is_some() => break,
            verdict => {
                let share = if let Verdict::Undecided(share) = verdict { share } else { 0.0 };
                let fraction = proven + share * (end - proven);
                let reason = match job.interruption() {
                    None => "it runs too close to contact for a proof",
                    Some(Failure::Cancelled) => "its proof was cancelled",
                    Some(_) => "the time ran out before it was proven",
                };
                let reason = reason.to_owned();
                return Ok(Some(PathFault {
                    waypoint,
                    fraction,
                    configuration: at(fraction),
                    reason,
                }));
            }
        }
    }
    Ok(blocked.map(|fraction| {
        let configuration = at(fraction);
        let reason =
            context.validity.explain(&configuration).unwrap_or_else(|| "two bodies touch".into());
        PathFault { waypoint, fraction, configuration, reason }
    }))
}

fn normalized(space: &Space, row: &[f64]) -> Vec<f64> {
    let mut q = row.to_vec();
    for (component, at) in space.components() {
        if let (Component::Rotation, Some(quaternion)) = (component, q.get_mut(at..at + 4)) {
            let length = quaternion.iter().map(|value| value * value).sum::<f64>().sqrt();
            if (length - 1.0).abs() < PRINTED_QUATERNION_ERROR {
                quaternion.iter_mut().for_each(|value| *value /= length);
            }
        }
    }
    q
}
