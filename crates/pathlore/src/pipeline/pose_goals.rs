//! From poses of a link to free configurations, by inverse kinematics from many starts.

use pathlore_collision::Proximity;
use pathlore_cspace::{Metric, Random, Space};
use pathlore_kinematics::{InverseKinematics, PoseGoal};
use pathlore_planners::{EndFault, Failure};

use super::found::Found;
use super::job::Job;
use super::prepare::Prepared;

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

/// Free configurations for the problem's poses, the nearest to `start` first; or, if it has poses
/// and none can be had, why not.
pub(super) fn configurations_for_poses(
    job: Job<'_>,
    prepared: &mut Prepared,
    start: &[f64],
    random: &mut Random,
) -> Result<Vec<Vec<f64>>, Box<Found>> {
    let mut search = Search { job, prepared, start, random };
    let (mut found, mut failure) = (Vec::new(), None);
    for goal in &job.problem.pose_goals {
        match search.solve(goal, &job.problem.robot.tree().links()[goal.link]) {
            Ok(configurations) => found.extend(configurations),
            Err(unreached) => failure = failure.or(Some(unreached)),
        }
    }
    let distance = |q: &[f64]| prepared.layout.full.space().distance(start, q);
    found.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    failure.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

struct Search<'a> {
    job: Job<'a>,
    prepared: &'a mut Prepared,
    start: &'a [f64],
    random: &'a mut Random,
}

impl Search<'_> {
    fn solve(&mut self, goal: &PoseGoal, link: &str) -> Result<Vec<Vec<f64>>, Box<Found>> {
        let mut solver = InverseKinematics::new(&self.prepared.layout.usual, goal.link);
        let space = self.window(goal);
        let (mut found, mut blocked) = (Vec::<Vec<f64>>::new(), Vec::new());
        let mut nearest = ((f64::INFINITY, 0.0), self.start.to_vec());
        let (mut tries, mut last_try) = (0, MOST_TRIES);
        while tries < last_try
            && found.len() < WANTED
            && (tries == 0 || self.job.interruption().is_none())
        {
            // Joints that don't carry the link stay put, unless they may be what is in the way.
            let shake_all = found.is_empty() && blocked.len() >= LEAST_TRIES && tries % 2 == 0;
            let mut q = if tries == 0 {
                self.start.to_vec()
            } else {
                self.draw(&space, &solver, shake_all)
            };
            tries += 1;
            let checker = &mut self.prepared.checker;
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
        let reason = format!("the pose of `{link}` {reason}");
        let (failure, reason) = match self.job.interruption().filter(|_| tries < MOST_TRIES) {
            Some(Failure::TimeLimit) => {
                (Failure::TimeLimit, format!("the time ran out; so far {reason}"))
            }
            Some(other) => (other.clone(), format!("{other}; so far {reason}")),
            None => (Failure::InvalidGoal(EndFault::NotFree(Some(reason.clone()))), reason),
        };
        let mut found = Found { reason: Some(reason), ..Found::failed(failure) };
        found.notes.nearest = Some(nearest);
        Err(Box::new(found))
    }

    /// The space that starts are drawn from: the soft limits, or less if those are vast.
    fn window(&self, goal: &PoseGoal) -> Space {
        let layout = &self.prepared.layout;
        let further = goal.miss(&layout.usual.link_poses(self.start)[goal.link]).0;
        let windows =
            layout.scales.windows(self.job.problem, &layout.usual, &[self.start], further);
        windows.first().unwrap_or(&layout.usual).space().clone()
    }

    fn draw(&mut self, space: &Space, solver: &InverseKinematics, shake_all: bool) -> Vec<f64> {
        let (mut q, mut drawn) = (self.start.to_vec(), self.start.to_vec());
        space.map_unit_cube(|| self.random.unit(), &mut drawn);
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
}
