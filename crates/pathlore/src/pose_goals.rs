//! From poses of a link to free configurations, by inverse kinematics from many starts.

use std::time::Instant;

use pathlore_collision::Proximity;
use pathlore_cspace::{Metric, Random};
use pathlore_kinematics::{InverseKinematics, PoseGoal};
use pathlore_planners::Limits;

use crate::prepared::Prepared;
use crate::{Error, Options, Problem, ResultLine, Status};

/// The planner gets up to this many configurations for each pose.
const WANTED: usize = 16;
/// A pose is given up after this many starts.
const MOST_TRIES: usize = 4000;
/// If the first free configuration took `n` starts, the search ends after `n` times this...
const PERSISTENCE: usize = 8;
/// ...but not before this many.
const LEAST_TRIES: usize = 64;
/// Configurations nearer than this, in the space's metric, count as one.
const SAME: f64 = 0.05;

/// Why no configuration was found, and the one that came nearest.
pub(crate) struct Unreached {
    reason: String,
    nearest: Vec<f64>,
    /// Whether a limit ended the search early.
    interrupted: bool,
}

impl Unreached {
    pub(crate) fn into_result(
        self,
        name: &str,
        prepared: &mut Prepared,
        began: Instant,
    ) -> ResultLine {
        let status = if self.interrupted { Status::Timeout } else { Status::InvalidGoal };
        let mut line = ResultLine::unsolved(name, status, self.reason);
        line.joint_names = prepared.checker.group().coordinate_names().to_vec();
        line.micros.setup = 1e6 * began.elapsed().as_secs_f64();
        prepared.traces.goal = Some(self.nearest);
        line
    }
}

/// The problem's goals and free configurations for its poses, the nearest to `start` first.
///
/// If the start is invalid it is the only goal, so that the run reports it.
pub(crate) fn goals(
    problem: &Problem,
    prepared: &mut Prepared,
    options: &Options,
    start: &[f64],
    random: &mut Random,
) -> Result<Result<Vec<Vec<f64>>, Unreached>, Error> {
    if problem.pose_goals.iter().any(|goal| goal.link >= problem.robot.tree().links().len()) {
        return Err(Error::Planner("a pose goal names a link that the robot lacks".into()));
    }
    let within_limits = prepared.space.contains(start, options.planning.limit_tolerance);
    if !within_limits || !prepared.checker.is_valid(start) {
        return Ok(Ok(vec![start.to_vec()]));
    }
    let limits = &options.planning.limits;
    let mut search = Search { prepared, start, random, limits, began: Instant::now() };
    let (mut found, mut failure) = (Vec::new(), None);
    for goal in &problem.pose_goals {
        match search.solve(goal, &problem.robot.tree().links()[goal.link]) {
            Ok(configurations) => found.extend(configurations),
            Err(unreached) => failure = failure.or(Some(unreached)),
        }
    }
    let distance = |q: &[f64]| prepared.space.distance(start, q);
    found.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    found.extend(problem.goals.iter().cloned());
    Ok(failure.filter(|_| found.is_empty()).map_or(Ok(found), Err))
}

struct Search<'a> {
    prepared: &'a mut Prepared,
    start: &'a [f64],
    random: &'a mut Random,
    limits: &'a Limits,
    began: Instant,
}

impl Search<'_> {
    fn solve(&mut self, goal: &PoseGoal, link: &str) -> Result<Vec<Vec<f64>>, Unreached> {
        let mut solver = InverseKinematics::new(self.prepared.checker.group(), goal.link);
        let (mut found, mut blocked) = (Vec::<Vec<f64>>::new(), Vec::new());
        let mut nearest = ((f64::INFINITY, 0.0), self.start.to_vec());
        let (mut tries, mut last_try) = (0, MOST_TRIES);
        while tries < last_try && found.len() < WANTED && (tries == 0 || !self.is_interrupted()) {
            // Joints that don't carry the link stay put, unless they may be what is in the way.
            let shake_all = found.is_empty() && blocked.len() >= LEAST_TRIES && tries % 2 == 0;
            let mut q =
                if tries == 0 { self.start.to_vec() } else { self.draw(&solver, shake_all) };
            tries += 1;
            let Prepared { checker, space, .. } = self.prepared;
            if !solver.reach_pose(goal, &mut q) {
                let miss = goal.miss(&checker.group().link_poses(&q)[goal.link]);
                if miss.0 + miss.1 < nearest.0.0 + nearest.0.1 {
                    nearest = (miss, q);
                }
            } else if !checker.is_valid(&q) {
                blocked.push(q);
            } else if found.iter().all(|other| space.distance(other, &q) > SAME) {
                last_try = last_try.min(LEAST_TRIES.max(PERSISTENCE * tries));
                found.push(q);
            }
        }
        if !found.is_empty() {
            return Ok(found);
        }
        let (reason, nearest) = match self.usual_contact(&blocked) {
            Some((contact, q)) => {
                let count = blocked.len();
                (
                    format!(
                        "is blocked: all {count} configurations found for it collide; most often {contact}"
                    ),
                    q,
                )
            }
            None => {
                let ((metres, radians), q) = nearest;
                let miss = format!("{:.1} mm and {radians:.3} rad", 1e3 * metres);
                (format!("is out of reach: the nearest of {tries} tries misses it by {miss}"), q)
            }
        };
        let interrupted = tries < MOST_TRIES;
        let prefix = if interrupted { "the time ran out; so far " } else { "" };
        Err(Unreached {
            reason: format!("{prefix}the pose of `{link}` {reason}"),
            nearest,
            interrupted,
        })
    }

    fn draw(&mut self, solver: &InverseKinematics, shake_all: bool) -> Vec<f64> {
        let (mut q, mut drawn) = (self.start.to_vec(), self.start.to_vec());
        self.prepared.space.map_unit_cube(|| self.random.unit(), &mut drawn);
        solver.coordinates().for_each(|coordinate| q[coordinate] = drawn[coordinate]);
        if shake_all { drawn } else { q }
    }

    /// The commonest contact among the first few of `blocked`, with a configuration that has it.
    fn usual_contact(&mut self, blocked: &[Vec<f64>]) -> Option<(Proximity, Vec<f64>)> {
        let contact = |q: &Vec<f64>| Some((self.prepared.checker.contact(q)?, q.clone()));
        let contacts: Vec<_> = blocked.iter().take(WANTED).filter_map(contact).collect();
        let count =
            |one: &Proximity| contacts.iter().filter(|(c, _)| c.bodies == one.bodies).count();
        contacts.iter().rev().max_by_key(|(contact, _)| count(contact)).cloned()
    }

    fn is_interrupted(&self) -> bool {
        self.limits.time.is_some_and(|limit| self.began.elapsed() >= limit)
    }
}
