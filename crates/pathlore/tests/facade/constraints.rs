//! Path constraints, judged by plain forward kinematics between the waypoints.

use std::fs;

use pathlore::cspace::Constraint;
use pathlore::kinematics::{Pose, PoseGoal, Region, Vec3};
use pathlore::{Options, PathConstraint, Problem, ResultLine, Solver, Status, plan, scenes};

use crate::command::expect;

/// The configurations at close steps of the path, and those of the trajectory.
pub(crate) fn dense(line: &ResultLine) -> Vec<Vec<f64>> {
    let between = |ends: &[Vec<f64>], step: u32| {
        Vec::from_iter(
            ends[0].iter().zip(&ends[1]).map(|(a, b)| a + f64::from(step) / 50.0 * (b - a)),
        )
    };
    let path = line.path.windows(2).flat_map(|ends| (0..=50).map(move |step| between(ends, step)));
    path.chain(line.trajectory.iter().flat_map(|it| it.positions.iter().map(<[f64]>::to_vec)))
        .collect()
}

/// The hand of the built-in arm, all of whose joints are planned.
pub(crate) fn hand(problem: &Problem, q: &[f64]) -> Pose {
    problem.robot.tree().link_poses(q)[7]
}

fn shelf_with(constraint: PathConstraint) -> Problem {
    let mut shelf = scenes::build("shelf").unwrap();
    shelf.state = vec![-1.6, 0.45, 0.0, 1.4, 0.0, -0.28, 0.0];
    shelf.constraints.push(constraint);
    shelf
}

#[test]
fn every_planner_keeps_a_hand_level_and_so_do_improving_and_timing() {
    let shelf = shelf_with(PathConstraint::level("link7", 0.05));
    let up = hand(&shelf, &shelf.state).rotation.inverse() * Vec3::Z;
    let tilt = |line: &ResultLine| {
        dense(line)
            .iter()
            .map(|q| (hand(&shelf, q).rotation * up).angle_between(Vec3::Z))
            .fold(0.0, f64::max)
    };
    let mut free = shelf.clone();
    free.constraints.clear();
    assert!(tilt(&plan(&free, &Options::default()).unwrap()) > 0.1);
    let settings = [
        ("trajectory", "0.002"),
        ("improve-checks", "20000"),
        ("planner", "prm"),
        ("planner", "rrt-star:nodes=100"),
        ("planner", "bkpiece"),
        ("planner", "burrow"),
    ];
    for (name, value) in settings {
        let mut options = Options::default().with_time_limit(None);
        options.set(name, value).unwrap();
        let line = plan(&shelf, &options).unwrap();
        assert!(line.certified && tilt(&line) <= 0.05 + 1e-7, "{value}: {}", tilt(&line));
    }
}

#[derive(Debug)]
struct Coupled;

impl Constraint for Coupled {
    fn tolerance(&self) -> f64 {
        0.02
    }

    fn slack(&self, q: &[f64]) -> f64 {
        0.02 - (q[2] + q[4]).abs()
    }

    fn rate(&self, _: &[f64], travel: &[f64]) -> f64 {
        travel[2] + travel[4]
    }
}

#[test]
fn a_plane_a_joint_and_a_rule_of_the_users_hold_at_once() {
    let mut shelf = shelf_with(PathConstraint::own(Coupled));
    let height = hand(&shelf, &shelf.state).translation.z;
    let mut plane = PoseGoal::position(0, Vec3::ZERO);
    plane.region = Some(Region::Box {
        pose: Pose::translation(0.0, 0.0, height),
        half_extents: Vec3::new(5.0, 5.0, 0.005),
    });
    let last = shelf.robot.tree().joints()[6].name.clone();
    shelf
        .constraints
        .extend([PathConstraint::pose("link7", [plane]), PathConstraint::joint(last, -0.1, 0.2)]);
    let line =
        plan(&shelf, &Options::default().with_time_limit(None).with_trajectory(0.002)).unwrap();
    assert!(line.certified);
    for q in dense(&line) {
        assert!((hand(&shelf, &q).translation.z - height).abs() <= 0.005 + 1e-8, "{q:?}");
        assert!((q[2] + q[4]).abs() <= 0.02 && (-0.1 - 1e-8..=0.2 + 1e-8).contains(&q[6]));
    }
}

#[test]
fn an_end_or_a_path_that_breaks_one_is_refused_with_the_amount() {
    let mut shelf = shelf_with(PathConstraint::level("link7", 0.05));
    shelf.goals = vec![vec![-1.6, 0.45, 0.0, 1.4, 0.0, 0.02, 0.0]];
    let line = plan(&shelf, &Options::default()).unwrap();
    assert!(
        line.status == Status::InvalidGoal
            && line.reason.unwrap().contains("0.3000 rad, which is 0.2500 more")
    );
    let fault = Solver::default()
        .check(&shelf, &[shelf.state.clone(), shelf.goals[0].clone()])
        .unwrap()
        .unwrap();
    assert!((fault.fraction - 0.05 / 0.3).abs() < 1e-3, "{fault}");

    let folder = tempfile::tempdir().unwrap();
    expect(&folder, "plan --out p.csv", 0, "solved");
    expect(&folder, "check --path p.csv --level 0.1", 1, "leaves a path constraint");
}

#[test]
fn a_request_gives_its_path_constraints() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/pick-and-place/arm.urdf"),
        folder.path().join("r.urdf"),
    )
    .unwrap();
    fs::write(folder.path().join("s.yaml"), "world: {collision_objects: []}").unwrap();
    let request = |tolerance: f64| {
        let text = format!(
            "start_state: {{joint_state: {{name: [waist], position: [0.5]}}}}
goal_constraints: [{{joint_constraints: [{{joint_name: waist, position: 0}}]}}]
path_constraints:
  orientation_constraints:
  - {{link_name: cup, orientation: [0, 0, 0, 1], absolute_x_axis_tolerance: 0.1,
     absolute_y_axis_tolerance: 0.1, absolute_z_axis_tolerance: {tolerance}}}"
        );
        fs::write(folder.path().join("q.yaml"), text).unwrap();
        "plan --robot r.urdf --scene s.yaml --request q.yaml"
    };
    expect(&folder, request(0.6), 0, "solved, proven free");
    expect(
        &folder,
        request(0.2),
        1,
        "at the start, `cup` is turned by 0.5000 rad about z, which is 0.3000 more",
    );
}
