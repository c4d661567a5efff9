//! The contenders `poses` and `ik`: goals given as the pose of the hand.
//!
//! The hand is the link that the most planned joints carry.

use std::time::Instant;

use pathlore::bench::runner;
use pathlore::cspace::Random;
use pathlore::kinematics::{Group, GroupError, InverseKinematics, PoseGoal};
use pathlore::learn_pbh::EndEffector;
use pathlore::{Problem, ResultLine, Status};
use pathlore_bench::{Contender, ProblemSet, Refusal, Runner, Settings};

use crate::study::micros_since;

/// Inverse kinematics gives a pose up after this many starts, which take a few milliseconds.
const MOST_STARTS: usize = 400;

/// Plans with each joint goal replaced by the hand's pose there.
pub(crate) struct Poses;

/// Solves inverse kinematics for the hand's pose at a random configuration, from random starts.
pub(crate) struct Ik;

impl Contender for Poses {
    fn name(&self) -> &str {
        "poses"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, |solver, name, problem| {
            let ((group, hand), mut posed) = (arm(problem)?, problem.clone());
            posed.clear_goals();
            let pose = |goal: &Vec<f64>| PoseGoal::new(hand, group.link_poses(goal)[hand]);
            posed.pose_goals.extend(problem.goals.iter().map(pose));
            Ok(solver.solve(name, &posed)?.into())
        })
    }
}

impl Contender for Ik {
    fn name(&self) -> &str {
        "ik"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, |solver, name, problem| {
            let ((group, hand), mut random) =
                (arm(problem)?, Random::from_seed(solver.options.seed));
            let mut q = group.configuration(&problem.state);
            group.space().map_unit_cube(|| random.unit(), &mut q);
            let wanted = group.link_poses(&q)[hand];

            let began = Instant::now();
            let (mut inverse, goal) =
                (InverseKinematics::new(&group, hand), PoseGoal::new(hand, wanted));
            let is_found = (0..MOST_STARTS).any(|_| {
                group.space().map_unit_cube(|| random.unit(), &mut q);
                inverse.reach_pose(&goal, &mut q)
            });
            let micros = micros_since(began);

            let is_right =
                goal.is_met(&group.link_poses(&q)[hand]) && group.space().contains(&q, 0.0);
            let mut line = ResultLine::new(
                name,
                if is_found && is_right { Status::Solved } else { Status::Timeout },
            );
            line.micros.plan = micros;
            Ok(line.into())
        })
    }
}

fn arm(problem: &Problem) -> Result<(Group, usize), GroupError> {
    let Problem { robot, joints, state, bounds, .. } = problem;
    Ok((
        Group::new(robot.tree(), joints, state, *bounds)?,
        EndEffector::default_link(robot.tree(), joints),
    ))
}
