//! Vast and soft joint limits, the time limit and cancelling.

use std::f64::consts::PI;
use std::fs;
use std::sync::Arc;
use std::time::Duration;

use pathlore::collision::{Mesh, Obstacle, Part, Robot, Scene, Shape};
use pathlore::cspace::Metric;
use pathlore::kinematics::{Joint, JointKind, Pose, PoseGoal, Tree, Vec3};
use pathlore::planners::{Cancellation, Failure, RrtConnect};
use pathlore::{Options, Problem, Solver, Status};

use crate::command::expect;

fn block(name: &str, size: [f64; 3], center: [f64; 3]) -> Obstacle {
    let shape = Shape::Box { size: size.into() };
    Obstacle::new(name, [Part::new(shape, Pose::from_translation(center.into())).unwrap()])
}

fn ball_on(joints: [Joint; 2], offset: Vec3) -> Arc<Robot> {
    let mut robot = Robot::new(Tree::new(["base", "first", "second"], joints).unwrap());
    let ball = Part::new(Shape::Sphere { radius: 0.05 }, Pose::from_translation(offset));
    robot.add_part(2, ball.unwrap());
    Arc::new(robot)
}

/// A ball on two slides must get from x = -1 to 1, around a wall that reaches to y = ±`wall`.
fn gantry(limit: f64, soft_y: Option<(f64, f64)>, wall: f64) -> Problem {
    let slide = JointKind::Prismatic { lower: -limit, upper: limit };
    let x = Joint::new("x", slide, "base", "first").with_axis(Vec3::X);
    let mut y = Joint::new("y", slide, "first", "second").with_axis(Vec3::Y);
    y.soft_limits = soft_y;
    let scene = Scene::new([block("wall", [0.2, 2.0 * wall, 1.0], [0.0; 3])]);
    Problem::new(
        ball_on([x, y], Vec3::ZERO),
        scene,
        vec![-1.0, 0.0],
        vec![0, 1],
        vec![vec![1.0, 0.0]],
    )
}

fn counted(checks: u64) -> Options {
    Options::default().with_time_limit(None).with_max_checks(checks)
}

#[test]
fn vast_slides_give_paths_as_short_as_sensible_ones() {
    // Around the corners of a wall of half length w, the way is about 2·hypot(0.9, w) + 0.2.
    for (wall, shortest) in [(0.5, 2.26), (30.0, 60.2)] {
        for (limit, seed) in
            [1e3, 1e16, 1e300].into_iter().flat_map(|l| (0..4).map(move |s| (l, s)))
        {
            let options = counted(2_000_000).with_seed(seed);
            let line = pathlore::plan(&gantry(limit, None, wall), &options).unwrap();
            let length = line.length.unwrap_or(f64::NAN);
            assert!(
                line.certified && length > shortest && length < 1.4 * shortest,
                "{limit}: {line}"
            );
        }
    }
}

#[test]
fn vast_turning_limits_neither_pass_a_wall_nor_add_turns() {
    let turn = JointKind::Revolute { lower: -1e16, upper: 1e16 };
    let elbow = Joint::new("elbow", turn, "first", "second")
        .with_origin(Pose::from_translation(0.5 * Vec3::X));
    let robot = ball_on([Joint::new("shoulder", turn, "base", "first"), elbow], 0.4 * Vec3::X);
    let swing = |wall_from: f64| {
        let scene = Scene::new([block("wall", [2.0, 0.01, 1.0], [wall_from + 1.0, 0.0, 0.0])]);
        Problem::new(robot.clone(), scene, vec![-0.8, 0.0], vec![0, 1], vec![vec![0.8, 0.0]])
    };
    assert_eq!(pathlore::plan(&swing(0.0), &counted(50_000)).unwrap().status, Status::Timeout);
    let line = pathlore::plan(&swing(0.7), &counted(50_000)).unwrap();
    assert!(line.certified && line.path.as_slice().concat().iter().all(|value| value.abs() < PI));

    let mut to_pose = swing(2.0);
    (to_pose.goals, to_pose.pose_goals) = (Vec::new(), vec![PoseGoal::position(2, 0.5 * Vec3::Y)]);
    let line = pathlore::plan(&to_pose, &counted(50_000)).unwrap();
    assert!((line.length.unwrap() - (0.8 + 0.5 * PI)).abs() < 1e-3, "{line}");
}

#[test]
fn soft_limits_bound_every_way_of_planning() {
    let (sealed, open) = (gantry(2.0, Some((-0.5, 0.5)), 1.0), gantry(2.0, Some((-0.5, 1.2)), 1.0));
    // A roadmap with nodes beyond the soft limits, as one from a release that ignored them.
    let mut solver = Solver::new(counted(30_000));
    let mut roadmap = solver.new_roadmap(&gantry(2.0, None, 1.0)).unwrap();
    solver.grow_roadmap(&gantry(2.0, None, 1.0), &mut roadmap, 100).unwrap();
    solver.options = counted(300_000);
    for problem in [&sealed, &open] {
        for line in [
            solver.solve("", problem),
            solver.solve_with("", problem, &mut RrtConnect::default()),
            solver.solve_on("", problem, &mut roadmap.clone()),
        ] {
            let line = line.unwrap();
            assert_eq!(line.certified, std::ptr::eq(problem, &open), "{line}");
            assert!(line.path.iter().all(|q| (-0.5..=1.2).contains(&q[1])), "{line}");
        }
    }
    let around = [[-1.0, 0.0], [-1.0, -1.5], [1.0, -1.5], [1.0, 0.0]].map(Vec::from);
    let fault = solver.check(&open, &around).unwrap().unwrap();
    assert!(fault.waypoint == 1 && fault.reason.contains("soft limit"), "{fault}");
}

#[test]
fn an_end_between_the_soft_and_the_hard_limit_is_accepted_with_a_warning() {
    let (mut problem, mut solver) = (gantry(2.0, Some((-0.5, 0.5)), 0.2), Solver::default());
    problem.goals = vec![vec![1.0, 0.7]];
    let line = solver.solve("", &problem).unwrap();
    assert_eq!(line.path.last(), problem.goals.first());
    assert!(matches!(solver.warnings(), [only] if only.contains("goal, joint `y`")));
    let mut checker = Solver::default();
    assert_eq!(checker.check(&problem, &line.path).unwrap(), None);
    assert_eq!(checker.warnings(), solver.warnings());

    problem.goals = vec![vec![1.0, 2.1]];
    assert_eq!(solver.solve("", &problem).unwrap().status, Status::InvalidGoal);
}

#[test]
fn each_stage_hears_a_cancel_and_reports_it_as_one() {
    let mut unreachable = gantry(2.0, None, 0.5);
    (unreachable.goals, unreachable.pose_goals) =
        (Vec::new(), vec![PoseGoal::position(2, Vec3::Z)]);
    let mut large = gantry(2.0, None, 0.5);
    let points =
        Vec::from_iter((0..60_002).map(|i| Vec3::new(1e-4 * f64::from(i), f64::from(i % 2), 3.0)));
    let strip =
        Mesh::new(&points, &Vec::from_iter((0..60_000).map(|i| [i, i + 1, i + 2]))).unwrap();
    large
        .add_obstacle(Obstacle::new(
            "strip",
            [Part::new(Shape::Mesh(strip), Pose::IDENTITY).unwrap()],
        ))
        .unwrap();

    let flag = Cancellation::default();
    flag.cancel();
    for (problem, sampler) in
        [(&unreachable, "uniform"), (&gantry(2.0, None, 0.5), "wco"), (&large, "uniform")]
    {
        let mut solver = Solver::new(Options::default().with_cancellation(flag.clone()));
        solver.options.set("planner", "prm").and(solver.options.set("sampler", sampler)).unwrap();
        let line = solver.solve("", problem).unwrap();
        assert!(!line.certified && line.reason.as_ref().unwrap().contains("cancelled"), "{line}");
        assert_eq!(solver.failure(), Some(&Failure::Cancelled));
        assert!(solver.using_wco(|_| ()).is_none() && line.checks.unwrap_or(0) <= 2);
    }
}

#[test]
fn a_check_that_is_cut_short_does_not_call_the_path_free() {
    let (problem, path) = (gantry(2.0, None, 0.5), [vec![-1.0, 1.0], vec![1.0, 1.0]]);
    assert_eq!(Solver::default().check(&problem, &path).unwrap(), None);
    let mut late = Solver::new(Options::default().with_time_limit(Duration::ZERO));
    assert!(late.check(&problem, &path).unwrap().unwrap().reason.contains("time ran out"));
}

#[test]
fn a_free_base_is_checked_without_a_request() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "scene.yaml",
        "world: {collision_objects: [{id: post, primitives: [{type: sphere, dimensions: [1]}],
        primitive_poses: [{position: [50, 0, 0], orientation: [0, 0, 0, 1]}]}]}",
    );
    for (kind, rest) in [("planar", ",1"), ("floating", ",0,0,0,0,1")] {
        write(
            "cart.urdf",
            &format!(
                r#"<robot name="r"><link name="base"/>
            <link name="cart"><collision><geometry><sphere radius="0.2"/></geometry></collision></link>
            <joint name="j" type="{kind}"><parent link="base"/><child link="cart"/><axis xyz="0 0 1"/></joint></robot>"#
            ),
        );
        for (y, code, words) in [(1.21, 0, "proven free"), (1.19, 1, "touches `post`")] {
            write("drive.csv", &format!("-70,{y}{rest}\n90,{y}{rest}\n"));
            expect(
                &folder,
                "check --robot cart.urdf --scene scene.yaml --path drive.csv",
                code,
                words,
            );
        }
    }
}

#[test]
fn a_roadmap_for_vast_limits_lies_around_the_scene() {
    let (problem, mut solver) = (gantry(1e16, None, 0.5), Solver::new(counted(1_000_000)));
    let mut saved = solver.new_roadmap(&problem).unwrap();
    solver.grow_roadmap(&problem, &mut saved, 100).unwrap();
    let map = saved.roadmap();
    assert!((0..100).all(|node| map.space().distance(map.configuration(node), &[0.0, 0.0]) < 6.0));
    assert!(solver.solve_on("", &problem, &mut saved).unwrap().length.unwrap() < 3.2);
}
