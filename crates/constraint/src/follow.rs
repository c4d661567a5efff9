//! A path along a [`Line`].

use pathlore_cspace::{Alarm, Component, Metric, Motion, Path, Random, Space};
use pathlore_kinematics::{Group, InverseKinematics};

use crate::line::Line;

/// A step that must be shorter than this share of the line has met a singularity or a limit.
const LEAST_STRIDE: f64 = 1e-6;
/// The most waypoints of one line.
const MOST_WAYPOINTS: usize = 20_000;
/// The spare joints drift at up to this many radians over the whole line, and at least a twentieth.
const FASTEST_DRIFT: f64 = 8.0;
/// A joint this near its limit is taken to be what stops the line.
const AT_LIMIT: f64 = 2e-3;

/// How far a line could be followed, and what stopped it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Halt {
    /// The share of the line, from 0 to below 1.
    pub share: f64,
    /// The last configuration on it.
    pub configuration: Vec<f64>,
    /// What lies ahead, in words.
    pub cause: String,
}

impl Halt {
    /// A halt at `configuration`, which is at `share` of the line.
    #[must_use]
    pub fn new(share: f64, configuration: Vec<f64>, cause: String) -> Self {
        Self { share, configuration, cause }
    }
}

/// Says why a motion that ends at a share of the line may not be used, if it may not.
pub type Objection<'a> = &'a mut dyn FnMut(&Motion<'_>, f64) -> Option<String>;

/// The waypoints so far, each with its share of the line.
type Trail = Vec<(f64, Vec<f64>)>;

struct Follower<'a> {
    line: &'a Line,
    group: &'a Group,
    solver: InverseKinematics,
    objection: Objection<'a>,
    alarm: &'a Alarm,
}

impl Line {
    /// A path from `start`, where the line begins, to its end within the limits of `group`.
    ///
    /// It is proven to keep the tolerances at every point, so it never jumps to another branch of the
    /// inverse kinematics. The joints first move as little as they can. If that fails and there are
    /// joints to spare, it goes back up to `tries` times and lets those drift another way.
    pub fn follow(
        &self,
        (group, start): (&Group, &[f64]),
        objection: Objection<'_>,
        (tries, random, alarm): (usize, &mut Random, &Alarm),
    ) -> Result<Path, Halt> {
        let solver = InverseKinematics::new(group, self.link);
        // A robot in the plane has joints to spare with half as many.
        let tries = if 2 * solver.coordinates().count() > self.demands() + 1 { tries } else { 0 };
        let mut follower = Follower { line: self, group, solver, objection, alarm };
        let mut best = vec![(0.0, start.to_vec())];
        let mut cause = follower.extend(&mut best, (start, 0.0));
        for _ in 0..tries {
            if cause.is_none() || alarm.is_ringing() {
                break;
            }
            let (mut trail, mut lure) =
                (best[..=random.below(best.len())].to_vec(), start.to_vec());
            group.space().map_unit_cube(|| random.unit(), &mut lure);
            let stopped =
                follower.extend(&mut trail, (&lure, FASTEST_DRIFT * 0.05_f64.powf(random.unit())));
            if trail[trail.len() - 1].0 > best[best.len() - 1].0 {
                (best, cause) = (trail, stopped);
            }
        }
        match cause {
            None => Ok(Path::through(group.space(), best.iter().map(|(_, q)| q))),
            Some(cause) => {
                let (share, configuration) = best.swap_remove(best.len() - 1);
                Err(Halt { share, configuration, cause })
            }
        }
    }
}

impl Follower<'_> {
    /// Goes on to the end of the line, or says what stops it. The joints `drift` towards a lure.
    fn extend(&mut self, trail: &mut Trail, (lure, drift): (&[f64], f64)) -> Option<String> {
        let (space, mut stride) = (self.group.space(), 0.05_f64);
        let moving = Vec::from_iter(self.solver.coordinates());
        loop {
            let (share, from) = trail.last().filter(|(share, _)| *share < 1.0)?;
            if self.alarm.is_ringing() || trail.len() > MOST_WAYPOINTS {
                return Some("the search for a way along it was given up".into());
            } else if stride < LEAST_STRIDE {
                return Some(dead_end(self.group, from, &moving));
            }
            // A tiny last step would only make a corner.
            let next = if share + 1.1 * stride < 1.0 { share + stride } else { 1.0 };
            let (mut q, mut drifted) = (from.clone(), from.clone());
            if drift > 0.0 {
                space.interpolate(
                    from,
                    lure,
                    (drift * (next - share) / space.distance(from, lure)).min(1.0),
                    &mut drifted,
                );
                moving.iter().for_each(|&at| q[at] = drifted[at]);
            }
            let is_reached = self.solver.reach_pose(&self.line.goal_at(next), &mut q);
            let motion = Motion::new(space, from, &q);
            let stray =
                if is_reached { self.line.stray(&motion, [*share, next]) } else { f64::NAN };
            // The error grows with the square of the step.
            stride = (next - share)
                * if stray >= 0.0 { (0.85 / stray.sqrt()).clamp(0.2, 2.0) } else { 0.3 };
            if stray <= 1.0 {
                if let Some(cause) = (self.objection)(&motion, next) {
                    return Some(cause);
                }
                trail.push((next, q));
            }
        }
    }
}

/// Why the link can go no further from `q` with the coordinates that are `moving`.
fn dead_end(group: &Group, q: &[f64], moving: &[usize]) -> String {
    let at_limit = |space: &Space| {
        space.components().find_map(|(component, at)| match component {
            Component::Interval { lower, upper } if moving.contains(&at) => [lower, upper]
                .into_iter()
                .find(|limit| (q[at] - limit).abs() < AT_LIMIT)
                .map(|limit| (at, limit)),
            _ => None,
        })
    };
    match at_limit(group.space()) {
        Some((at, limit)) => {
            format!("joint `{}` reaches its limit of {limit}", group.coordinate_names()[at])
        }
        None => {
            "the robot meets a singularity, such as the edge of its reach, and can't move that way"
                .into()
        }
    }
}
