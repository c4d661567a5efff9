//! Proving a path that came from elsewhere.

use std::fmt;

use pathlore_collision::Checker;
use pathlore_cspace::{Alarm, ConfigurationError, Context, Path, Random};
use pathlore_kinematics::{Bounds, JointKind, Vec3};
use pathlore_localplan::{MotionProof, Verdict};
use pathlore_planners::Failure;

use super::contacts::{enclosure_warning, fixed_contacts, in_cell, may_rest, names, refusal};
use super::found::Notes;
use super::job::Job;
use super::lapses::first_lapse;
use super::prepare::{Cache, Prepared};
use super::rows::{as_written, normalized, pieces, turn};
use crate::error::Error;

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

impl PathFault {
    /// When it happens, if the waypoints have these `times`.
    ///
    /// # Panics
    /// If there are too few.
    #[must_use]
    pub fn time(&self, times: &[f64]) -> f64 {
        let (before, next) = (times[self.waypoint], times.get(self.waypoint + 1));
        next.map_or(before, |next| before + self.fraction * (next - before))
    }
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

/// The first fault of `waypoints` in the job's scene, if they have one, and what was let pass.
pub(crate) fn check(
    job: Job<'_>,
    cache: &mut Cache,
    waypoints: &[Vec<f64>],
) -> Result<(Option<PathFault>, Notes), Error> {
    let tree = job.problem.robot.tree();
    let roams = |&joint: &usize| {
        tree.joints()
            .get(joint)
            .is_some_and(|it| matches!(it.kind, JointKind::Planar | JointKind::Floating))
    };
    if job.problem.bounds.is_some() || !job.problem.joints.iter().any(roams) {
        return check_with_contacts(job, cache.prepare(job.problem, job.options)?, waypoints);
    }
    // Nothing bounds the base, so any box around the path will do.
    let values = waypoints.iter().flatten().map(|value| value.abs());
    let upper = Vec3::splat(values.filter(|&value| value < 1e300).fold(1.0, f64::max));
    let mut problem = job.problem.clone();
    problem.bounds = Some(Bounds { lower: -upper, upper });
    check_with_contacts(job, cache.prepare(&problem, job.options)?, waypoints)
}

/// The pairs that rest at an end are judged by themselves, and all others without them.
fn check_with_contacts(
    job: Job<'_>,
    prepared: &mut Prepared,
    waypoints: &[Vec<f64>],
) -> Result<(Option<PathFault>, Notes), Error> {
    let (space, checker, mut notes) =
        (prepared.layout.full.space(), &mut *prepared.checker, Notes::default());
    let (fixed, warning) = fixed_contacts(checker);
    (notes.contacts, notes.warnings) = (fixed, Vec::from_iter(warning));
    let rows = Vec::from_iter(waypoints.iter().map(|row| normalized(space, row)));
    let is_sound = |q: &Vec<f64>| space.contains(q, f64::MAX);
    if rows.is_empty()
        || !rows.iter().all(is_sound)
        || rows.windows(2).any(|it| turn(space, &it[0], &it[1]) > MAX_TURN)
    {
        return Ok((check_path(job, prepared, waypoints)?, notes));
    }
    for (end, q) in [("start", &rows[0]), ("goal", &rows[rows.len() - 1])] {
        notes.warnings.extend(enclosure_warning(checker, end, q));
    }
    if !may_rest(job) {
        return Ok((check_path(job, prepared, waypoints)?, notes));
    }
    let (resting, breach) = check_resting(job, checker, &rows);
    let mut scene = job.problem.scene.clone();
    resting.iter().for_each(|[a, b]| scene.allowed.allow(a, b));
    checker.set_scene(&scene);
    notes.contacts.extend(resting);
    let place = |fault: &PathFault| fault.waypoint as f64 + fault.fraction;
    let faults = breach.into_iter().chain(check_path(job, prepared, waypoints)?);
    Ok((faults.min_by(|a, b| place(a).total_cmp(&place(b))), notes))
}

/// The pairs that rest at an end of `rows`, and the first fault of any.
fn check_resting(
    job: Job<'_>,
    checker: &mut dyn Checker,
    rows: &[Vec<f64>],
) -> (Vec<[String; 2]>, Option<PathFault>) {
    let space = checker.group().space().clone();
    // Each waypoint of `path` has its place among the rows.
    let (mut path, mut places) = (Path::through(&space, &rows[..1]), vec![0.0]);
    for (index, ends) in rows.windows(2).enumerate() {
        let pieces = pieces(turn(&space, &ends[0], &ends[1]));
        for fraction in (1..=pieces as u32).map(|piece| f64::from(piece) / pieces) {
            path.push(&as_written(&space, &ends[0], &ends[1], fraction));
            places.push(index as f64 + fraction);
        }
    }
    let fault = |place: f64, reason: String| {
        let (before, after) = (places[place as usize], places[place.ceil() as usize]);
        let place = before + place.fract() * (after - before);
        let (waypoint, fraction) = (place as usize, place.fract());
        let configuration =
            as_written(&space, &rows[waypoint], &rows[place.ceil() as usize], fraction);
        Some(PathFault { waypoint, fraction, configuration, reason })
    };
    match in_cell(job, |cell| cell.pass(checker, &path)) {
        Ok(passage) => {
            let resting = passage.contacts.iter().map(|contact| names(&contact.bodies)).collect();
            (resting, passage.breach.and_then(|breach| fault(breach.place, breach.to_string())))
        }
        Err((waypoint, error)) => {
            let reason = refusal(job, checker, &path[waypoint], Some(&error));
            (Vec::new(), fault(waypoint as f64, reason.unwrap_or_else(|| error.to_string())))
        }
    }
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
            None => {
                prepared.layout.constrain(job.problem, Some(&q))?;
                let cause = refusal(job, &mut *prepared.checker, &q, None);
                cause.or_else(|| prepared.layout.constraints.explain(&q)).map(at_waypoint)
            }
            Some(from) => {
                let contact = check_motion(job, prepared, &alarm, waypoint - 1, from, &q)?;
                let (space, constraints) =
                    (prepared.layout.full.space(), &prepared.layout.constraints);
                let lapse = first_lapse((space, constraints), (from, &q), &alarm).map(
                    |(fraction, reason)| {
                        let configuration = as_written(space, from, &q, fraction);
                        PathFault { waypoint: waypoint - 1, fraction, configuration, reason }
                    },
                );
                contact.into_iter().chain(lapse).min_by(|a, b| a.fraction.total_cmp(&b.fraction))
            }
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
    let turn = turn(space, from, to);
    if turn > MAX_TURN {
        return Err(Error::Path(format!(
            "after waypoint {}, a joint turns by {turn} rad",
            waypoint + 1
        )));
    }
    let at = |fraction: f64| as_written(space, from, to, fraction);
    let (mut random, mut proof) = (Random::from_seed(0), MotionProof::default());
    let mut context = Context::new(space, &mut **checker, &mut random);
    context.alarm = alarm.clone();
    let piece = 1.0 / pieces(turn);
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
