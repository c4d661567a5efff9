//! Straight moves of the tool, judged by plain forward kinematics between the waypoints.

use std::fs;

use pathlore::collision::{Obstacle, Part, Shape};
use pathlore::kinematics::{Pose, PoseGoal, Quat, Vec3};
use pathlore::{Options, Problem, Solver, Status, plan, scenes};

use crate::command::expect;
use crate::constraints::{dense, hand};

/// The built-in arm alone, with the goal of moving its hand by `shift` and turning it by `turn`.
fn moving(shift: Vec3, turn: Vec3) -> Problem {
    let mut problem = scenes::build("shelf").unwrap();
    problem.scene.obstacles.clear();
    let from = hand(&problem, &problem.state);
    problem.clear_goals();
    let to =
        Pose::from_parts(from.translation + shift, from.rotation * Quat::from_scaled_axis(turn));
    (problem.pose_goals, problem.manner.straight) = (vec![PoseGoal::new(7, to)], true);
    problem
}

#[test]
fn the_hand_keeps_to_its_line_and_turns_evenly_in_path_and_trajectory() {
    for (shift, turn) in [
        (Vec3::new(0.3, 0.1, 0.1), Vec3::new(0.3, 0.2, 0.5)),
        (Vec3::new(0.0, 0.1, 0.2), Vec3::ZERO),
        (Vec3::ZERO, Vec3::X),
    ] {
        let problem = moving(shift, turn);
        let timed = Options::default().with_trajectory(0.001);
        let (line, from) = (plan(&problem, &timed).unwrap(), hand(&problem, &problem.state));
        assert!(
            line.certified
                && problem.pose_goals[0].is_met(&hand(&problem, line.path.last().unwrap())),
            "{line}"
        );
        for pose in dense(&line).iter().map(|q| hand(&problem, q)) {
            let share = match shift.try_normalize() {
                Some(along) => (pose.translation - from.translation).dot(along) / shift.length(),
                None => pose.rotation.angle_between(from.rotation),
            };
            assert!(pose.translation.distance(from.translation + share * shift) <= 5e-4);
            assert!(
                pose.rotation.angle_between(from.rotation * Quat::from_scaled_axis(share * turn))
                    <= 5e-3
            );
        }
        let stopping = plan(&problem, &timed.with_stop_at_corners(true)).unwrap();
        assert!(
            line.duration.unwrap() < 0.5 * stopping.duration.unwrap(),
            "{:?} {:?}",
            line.duration,
            stopping.duration
        );
    }
}

#[test]
fn a_capped_tool_takes_about_its_distance_over_its_speed() {
    let problem = moving(Vec3::new(0.3, 0.0, 0.0), Vec3::ZERO);
    let line =
        plan(&problem, &Options::default().with_trajectory(0.01).with_tool_speed(0.1)).unwrap();
    assert!((3.0..3.15).contains(&line.duration.unwrap()), "{:?}", line.duration);
    let places = Vec::from_iter(
        line.trajectory.unwrap().positions.iter().map(|q| hand(&problem, q).translation),
    );
    assert!(places.windows(2).all(|it| it[0].distance(it[1]) <= 1.001e-3));
}

#[test]
fn a_spare_joint_takes_the_elbow_round_a_ball_and_a_blocked_line_says_where_it_ends() {
    let mut problem = moving(Vec3::new(0.3, 0.0, 0.0), Vec3::ZERO);
    let plain = plan(&problem, &Options::default()).unwrap().path;
    let poses = problem.robot.tree().link_poses(plain.last().unwrap());
    let ball = |place| {
        Obstacle::new(
            "ball",
            [Part::new(Shape::Sphere { radius: 0.02 }, Pose::from_translation(place)).unwrap()],
        )
    };
    problem.scene.obstacles = vec![ball(poses[4].translation + 0.03 * Vec3::X)];
    let (line, mut solver) = (plan(&problem, &Options::default()).unwrap(), Solver::default());
    assert!(solver.check(&problem, &plain).unwrap().is_some());
    assert!(line.certified && solver.check(&problem, &line.path).unwrap().is_none(), "{line}");

    problem.scene.obstacles = vec![ball(poses[7].translation)];
    let blocked = plan(&problem, &Options::default()).unwrap();
    assert!(blocked.status == Status::InvalidGoal && blocked.path.is_empty());
    assert!(
        blocked.reason.as_ref().unwrap().contains("% of its way; there")
            && blocked.reason.unwrap().contains("`ball`")
    );
    let far = plan(&moving(Vec3::new(0.0, -2.0, 0.0), Vec3::ZERO), &Options::default()).unwrap();
    assert!(
        ["singularity", "its limit"].iter().any(|it| far.reason.as_ref().unwrap().contains(it)),
        "{far}"
    );
}

#[test]
fn a_carry_leaves_and_lands_straight_and_level() {
    let cell = scenes::build("pick-and-place").unwrap();
    let steps =
        Solver::new(Options::default().with_trajectory(0.002)).solve_task("", &cell).unwrap();
    let (carry, part) = (&steps[2], steps[2].problem.frame("part").unwrap());
    let poses = Vec::from_iter(
        dense(&carry.line)
            .iter()
            .map(|q| carry.problem.robot.tree().link_poses(q)[part.0] * part.1),
    );
    assert!(
        poses.iter().all(|pose| (pose.rotation * Vec3::Z).angle_between(Vec3::Z) <= 0.1 + 1e-7)
    );
    let path = &poses[..51 * (carry.line.path.len() - 1)];
    for (end, mut way) in [
        (Vec3::new(0.45, -0.3, 0.04), path.to_vec()),
        (Vec3::new(0.45, 0.3, 0.09), path.iter().rev().copied().collect()),
    ] {
        way.truncate(way.iter().position(|pose| pose.translation.z > end.z + 0.0995).unwrap());
        assert!(way.iter().all(|pose| (pose.translation - end).truncate().length() <= 6e-4));
    }
}

#[test]
fn the_command_and_a_file_give_lines() {
    let folder = tempfile::tempdir().unwrap();
    expect(&folder, "plan --approach 0.1,0,0 --retreat 0,0,0.05", 0, "solved, proven free");
    expect(
        &folder,
        "plan --approach 0,0,0.5",
        1,
        "the approach, going back from the goal, can be followed for only",
    );
    expect(&folder, "plan --straight", 2, "needs one pose");
    expect(&folder, "plan --straight --link link7 --goal-pose 0,-0.5,0.5", 0, "solved");
    expect(&folder, "plan --tool-speed 0.1", 2, "give `trajectory` a step");
    let arm = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/pick-and-place/arm.urdf");
    let file = format!(
        "version = 1\n[robot]\nurdf = '{arm}'\n[[query]]\nstart = [0, 0.1, 1.2, 0, 1.2, 0]\n\
         via = [{{position = [0.4, 0.1, 0.3]}}, {{position = [0.4, -0.1, 0.3]}}]\n\
         pose = {{link = 'cup', position = [0.4, -0.1, 9]}}"
    );
    fs::write(folder.path().join("p.toml"), &file).unwrap();
    expect(&folder, "plan p.toml", 1, "line 3 of 3 can be followed");
    fs::write(folder.path().join("p.toml"), file.replace("9]}", "0.2]}")).unwrap();
    expect(&folder, "plan p.toml", 0, "solved, proven free");
}
