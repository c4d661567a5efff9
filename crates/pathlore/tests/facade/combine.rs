//! Random combinations of the strategies, and `auto`. Plain parry judges each path densely.

use std::sync::atomic::{AtomicU32, Ordering};

use pathlore::collision::ReferenceChecker;
use pathlore::cspace::{Metric, Validity};
use pathlore::kinematics::Group;
use pathlore::learn_pbh::{Interval, Model, ModelJoint, Projection};
use pathlore::planners::Cancellation;
use pathlore::{Options, Problem, ResultLine, Solver, Status, load_problem};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

/// A cart with an arm must pass a door in a wall that is thinner than the planners' steps.
fn cart(door: f64, post: f64) -> Problem {
    let (below, above) = (door - 2.6, door + 2.6);
    let text = format!(
        r#"
        version = 1
        bounds = {{ lower = [0, 0], upper = [6, 4] }}
        obstacle = [
          {{ box = [0.002, 4, 1], position = [3, {below}, 0] }},
          {{ box = [0.002, 4, 1], position = [3, {above}, 0] }},
          {{ box = [0.004, 0.004, 1], position = [4, {post}, 0] }},
        ]
        query = [{{ start = [1, 0.5, 0, 0], goal = [5, 0.5, 1, 1] }}]

        [robot]
        base = "planar"
        box = [0.3, 0.02, 0.1]

        [[robot.link]]
        name = "arm"
        joint = "revolute"
        limits = [-2.5, 2.5]
        position = [0.15, 0, 0.2]
        axis = [0, 0, 1]
        shapes = [{{ box = [0.4, 0.01, 0.04], position = [0.2, 0, 0] }}]
        "#
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cart.toml"), text).unwrap();
    load_problem(folder.path().join("cart.toml"), &Default::default()).unwrap()
}

fn base_only(problem: &Problem) -> Model {
    let planned = problem.joints.iter().map(|&joint| &problem.robot.tree().joints()[joint]);
    let joints: Vec<_> =
        planned.map(|joint| ModelJoint::new(&joint.name, joint.kind.variable_count())).collect();
    let far = Interval::new(0.0, Projection::new(&joints, |joint| joint == 0), [2.0]);
    let mut model = Model::new(joints, vec![far]).unwrap();
    model.end_effector = problem.robot.tree().links().last().cloned();
    model
}

fn options(settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options.planning.limits.time = None;
    options
}

fn assert_sound(problem: &Problem, line: &ResultLine, step: f64) {
    let Problem { robot, scene, joints, state, bounds, .. } = problem;
    let group = Group::new(robot.tree(), joints, state, *bounds).unwrap();
    let (space, start) = (group.space().clone(), group.configuration(state));
    let mut judge = ReferenceChecker::new(robot.clone(), group, scene, Default::default()).unwrap();
    assert!(line.certified && space.distance(&line.path[0], &start) < 1e-7);
    assert!(space.distance(line.path.last().unwrap(), &problem.goals[0]) < 1e-7);
    let mut q = start;
    for pair in line.path.windows(2) {
        let length = space.distance(&pair[0], &pair[1]);
        let steps = (length / step).ceil().max(1.0);
        for index in 0..=steps as u32 {
            space.interpolate(&pair[0], &pair[1], f64::from(index) / steps, &mut q);
            assert!(space.contains(&q, 1e-9) && judge.is_valid(&q), "{q:?}");
        }
    }
}

const FILTERS: &[&str] = &["none", "ibl", "ibl:adaptive=false,credit=0.3", "ibl:paper=true"];

type Choice = (Vec<(&'static str, &'static str)>, bool);

fn roadmap_choice() -> impl Strategy<Value = Choice> {
    let samplers = ["uniform", "halton", "gaussian", "bridge", "obstacle", "ahs", "wis", "wco"];
    let fixed =
        ["k-closest", "k-random", "local-rand", "radius-rand", "all-pairs", "k-others", "k-nearby"];
    (
        select(&["prm", "prm:cycles=false", "lazy-prm", "prm-star:nodes=40"][..]),
        select([&samplers[..], &["ahs:pool=wco+bridge+halton"]].concat()),
        select([&fixed[..], &["anc", "anc-spatial"]].concat()),
        select(&["straight", "rotate-at-s"][..]),
        select(&["euclidean", "scaled-euclidean", "swept:shortlist=2"][..]),
        select(FILTERS),
    )
        .prop_map(|(planner, sampler, connect, local, metric, filter)| {
            let mut all = vec![
                ("planner", planner),
                ("sampler", sampler),
                ("local", local),
                ("filter", filter),
            ];
            // What is left out here is refused, as `senseless_options_are_errors` shows.
            let learns = connect.starts_with("anc");
            if !(planner.starts_with("prm-star") || learns && planner == "lazy-prm") {
                all.push(("connect", connect));
            }
            if !["k-random", "all-pairs"].contains(&connect) {
                all.push(("metric", metric));
            }
            (all, false)
        })
}

fn tree_choice() -> impl Strategy<Value = Choice> {
    (
        select(&["auto", "rrt-connect", "rrt", "rrt-star:nodes=40", "burrow"][..]),
        select(&["uniform", "halton", "gaussian", "obstacle"][..]),
        select(FILTERS),
        any::<bool>(),
    )
        .prop_map(|(planner, sampler, filter, guided)| {
            (
                vec![("planner", planner), ("sampler", sampler), ("filter", filter)],
                guided && planner != "burrow",
            )
        })
}

#[test]
fn any_combination_returns_only_free_paths_and_nearly_always_one() {
    let (runs, solved) = (AtomicU32::new(0), AtomicU32::new(0));
    let choice = prop_oneof![2 => roadmap_choice(), 1 => tree_choice()];
    let cases = (choice, 1.5..3.4, 0.0..4.0, any::<u64>(), any::<bool>());
    let result =
        TestRunner::default().run(&cases, |((settings, guided), door, post, seed, simplify)| {
            let (problem, mut options) = (cart(door, post), options(&settings));
            (options.seed, options.planning.limits.iterations) = (seed, Some(20_000));
            options.planning.limits.checks = Some(150_000);
            options.set("simplify", &simplify.to_string()).unwrap();
            if guided {
                options.set_pbh(base_only(&problem));
            }
            let line = Solver::new(options).solve("cart", &problem).unwrap();
            runs.fetch_add(1, Ordering::Relaxed);
            if line.status == Status::Solved {
                solved.fetch_add(1, Ordering::Relaxed);
                assert_sound(&problem, &line, 0.002);
            } else {
                prop_assert_eq!(line.status, Status::Timeout);
            }
            Ok(())
        });
    result.unwrap();
    let (runs, solved) = (runs.into_inner(), solved.into_inner());
    assert!(10 * solved >= 9 * runs, "{solved} of {runs}");
}

#[test]
fn auto_is_rrt_connect_on_an_easy_problem() {
    let problem = cart(2.0, 3.0);
    let path =
        |planner| Solver::new(options(&[("planner", planner)])).solve("", &problem).unwrap().path;
    assert_eq!(path("auto"), path("rrt-connect"));
}

#[test]
fn auto_solves_with_a_roadmap_what_rrt_connect_cannot_and_a_seed_repeats_it() {
    let problem = pathlore::scenes::build("wco/openings-3d").unwrap();
    let solver = |planner| Solver::new(options(&[("planner", planner), ("max-checks", "200000")]));
    assert_eq!(solver("rrt-connect").solve("", &problem).unwrap().status, Status::Timeout);
    let mut auto = solver("auto");
    let line = auto.solve("", &problem).unwrap();
    assert_eq!(auto.solved_by(), Some("burrow+wco"));
    assert_sound(&problem, &line, 0.01);
    assert_eq!(auto.solve("", &problem).unwrap().path, line.path);
}

#[test]
fn a_race_returns_a_free_path_and_keeps_to_its_limits() {
    let problem = pathlore::scenes::build("wco/openings-3d").unwrap();
    for threads in ["2", "3", "64"] {
        let mut solver = Solver::new(options(&[("threads", threads), ("filter", "ibl")]));
        let line = solver.solve("", &problem).unwrap();
        assert_sound(&problem, &line, 0.01);
        assert!(solver.solved_by().is_some());

        solver.options.set("max-iterations", "5").unwrap();
        assert_eq!(solver.solve("", &problem).unwrap().status, Status::Timeout);
    }

    let mut cancelled = Solver::new(options(&[("threads", "2")]));
    cancelled.options.planning.limits.cancellation.insert(Cancellation::default()).cancel();
    assert!(cancelled.solve("", &problem).unwrap().reason.unwrap().contains("cancelled"));

    let alone = options(&[("threads", "2"), ("planner", "prm")]);
    assert!(alone.validate().unwrap_err().to_string().contains("only `auto`"));
}
