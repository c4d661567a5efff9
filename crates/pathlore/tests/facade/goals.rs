//! Goals that move no more than is needed, on planar arms whose kinematics are known on paper.

use std::f64::consts::{PI, TAU};
use std::fs;

use pathlore::{Options, Problem, ResultLine, Solver, Status, load_problem};
use serde_json::Value;
use tempfile::TempDir;

use crate::command::expect;

/// An arm of two links of 0.5 m with a `hand`, whose shoulder stands at `y`.
fn arm(name: &str, y: f64, limit: f64) -> String {
    format!(
        "[[robot]]\nname = '{name}'\nposition = [0, {y}, 0]\n\
         [[robot.link]]\nname = 'j'\ncount = 2\nstep = [0.5, 0, 0]\njoint = 'revolute'\n\
         limits = [{}, {limit}]\nshapes = [{{ box = [0.5, 0.04, 0.04], position = [0.25, 0, 0] }}]\n\
         [[robot.link]]\nname = 'hand'\njoint = 'fixed'\nposition = [0.5, 0, 0]\n",
        -limit
    )
}

fn hand(q: &[f64], y: f64) -> [f64; 2] {
    [0.5 * (q[0].cos() + (q[0] + q[1]).cos()), y + 0.5 * (q[0].sin() + (q[0] + q[1]).sin())]
}

fn is_at(q: &[f64], y: f64, [a, b]: [f64; 2]) -> bool {
    (hand(q, y)[0] - a).hypot(hand(q, y)[1] - b) <= 1.001e-4
}

fn folder(text: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("p.toml"), format!("version = 1\n{text}")).unwrap();
    folder
}

fn problem(text: &str) -> Problem {
    load_problem(folder(text).path().join("p.toml"), &Default::default()).unwrap()
}

/// Solved lines for several seeds.
fn solved(problem: &Problem, planner: &str) -> Vec<ResultLine> {
    let solve = |seed: u64| {
        let mut solver = Solver::new(
            Options::default().with_seed(seed).with_time_limit(None).with_max_checks(3_000_000),
        );
        solver.options.set("planner", planner).unwrap();
        let line = solver.solve("", problem).unwrap();
        assert!(line.certified, "{planner}: {line}");
        line
    };
    (0..6).map(solve).collect()
}

fn end(line: &ResultLine) -> &[f64] {
    line.path.last().unwrap()
}

#[test]
fn a_pose_is_reached_by_the_nearest_solution_and_turn() {
    for (start, near) in
        [([5.0, 0.6], [5.01, 0.62]), ([-5.5, -1.0], [-4.3, -1.4]), ([3.0, 2.0], [3.9, 1.2])]
    {
        let [x, y] = hand(&near, 0.0);
        let query = format!(
            "query = {{ start = {start:?}, pose = {{ link = 'hand', position = [{x}, {y}, 0] }} }}"
        );
        for line in solved(&problem(&format!("{query}\n{}", arm("a", 0.0, TAU))), "auto") {
            assert!((end(&line)[0] - near[0]).hypot(end(&line)[1] - near[1]) < 2e-3, "{line}");
        }
    }
}

/// A wall bars the short way, so only the solutions a whole turn further can be reached.
#[test]
fn further_solutions_are_fed_to_a_planner_that_cannot_reach_the_nearest() {
    let [x, y] = hand(&[0.8, 0.3], 0.0);
    let problem = problem(&format!(
        "obstacle = {{ box = [2, 0.02, 1], position = [1.1, 0, 0] }}\n\
         query = {{ start = [-0.8, 0], pose = {{ link = 'hand', position = [{x}, {y}, 0] }} }}\n{}",
        arm("a", 0.0, TAU)
    ));
    for planner in ["auto", "rrt-connect", "rrt", "prm", "lazy-prm", "bkpiece"] {
        for line in solved(&problem, planner) {
            assert!(end(&line)[0] < -PI && is_at(end(&line), 0.0, [x, y]), "{planner}: {line}");
        }
    }
}

#[test]
fn a_second_arm_moves_only_when_it_is_in_the_way() {
    let cell = |obstacle: &str, y: f64, other: f64| {
        problem(&format!(
            "{obstacle}\nquery = {{ start = [-1.2, 0, {other}, 0], goal = [2.4, 0, {other}, 0] }}\n{}{}",
            arm("a", 0.0, 2.9),
            arm("b", y, 2.9)
        ))
    };
    let post = "obstacle = { box = [0.2, 0.2, 1], position = [0.8, 0, 0] }";
    for planner in ["auto", "prm", "rrt-connect"] {
        for line in solved(&cell(post, 3.0, 1.0), planner) {
            assert!(
                line.path.len() > 2 && line.path.iter().all(|q| q[2..] == [1.0, 0.0]),
                "{line}"
            );
        }
    }
    // Stretched towards the first arm's shoulder, it reaches to within 0.2 m of that.
    for line in solved(&cell("", 1.2, -0.5 * PI), "auto") {
        assert!(line.path.iter().any(|q| q[2..] != [-0.5 * PI, 0.0]));
    }
}

#[test]
fn a_wrist_that_ends_where_it_starts_stays_there() {
    let wrist = "[[robot.link]]\nname = 'spin'\njoint = 'continuous'\naxis = [1, 0, 0]\nsphere.radius = 0.01";
    let problem = problem(&format!(
        "obstacle = {{ box = [0.2, 0.2, 1], position = [0.8, 0, 0] }}\n\
         query = {{ start = [-1, 0, 0.7], goal = [1, 0, 0.7] }}\n{}{wrist}",
        arm("a", 0.0, 2.9)
    ));
    for line in solved(&problem, "auto") {
        assert!(
            line.path.iter().all(|q| q[2] == 0.7) && line.path.iter().any(|q| q[1] != 0.0),
            "{line}"
        );
    }
}

#[test]
fn a_blocked_goal_with_room_ends_elsewhere_in_it() {
    let text = |goal: f64, room: &str| {
        format!(
            "obstacle = {{ name = 'post', box = [0.1, 0.1, 1], position = [0.9, 0, 0] }}\n\
             query = {{ start = [1.5, 0], goal = [{goal}, 0]{room} }}\n{}",
            arm("a", 0.0, 2.9)
        )
    };
    let mut blocked = problem(&text(0.0, ", goal_tolerance = { j1 = [0.01, 0.3] }"));
    for line in solved(&blocked, "auto") {
        // The link's side clears the post's corner from 0.082 rad on.
        assert!((0.082..=0.3).contains(&end(&line)[0]) && end(&line)[1] == 0.0, "{line}");
    }
    assert_eq!(end(&solved(&problem(&text(0.5, ", goal_tolerance = 0.3")), "auto")[0]), [0.5, 0.0]);
    let narrow =
        pathlore::plan(&problem(&text(0.0, ", goal_tolerance = 0.02")), &Options::default())
            .unwrap();
    assert!(
        narrow.status == Status::InvalidGoal && narrow.reason.unwrap().contains("--allow j2,post")
    );

    // The region goes with its goal.
    blocked.goals = vec![vec![-0.01, 0.0]];
    assert_eq!(pathlore::plan(&blocked, &Options::default()).unwrap().status, Status::InvalidGoal);
    expect(folder(&text(0.0, "")), "plan p.toml --goal 0,0 --goal-tolerance 0.3", 0, "proven free");
}

#[test]
fn one_goal_places_two_hands_or_mixes_a_pose_with_joints() {
    let arms = arm("a", 0.0, 2.9) + &arm("b", 1.5, 2.9);
    let [left, right] = [
        "{ link = 'a/hand', position = [0.6, 0.4, 0] }",
        "{ link = 'b/hand', position = [0.5, 1, 0] }",
    ];
    let text = |together: &str| {
        format!("query = {{ start = [-1, 0, 1, 0], together = {{ {together} }} }}\n{arms}")
    };
    let both = |q: &[f64]| is_at(q, 0.0, [0.6, 0.4]) && is_at(&q[2..], 1.5, [0.5, 1.0]);
    assert!(
        solved(&problem(&text(&format!("pose = [{left}, {right}]"))), "auto")
            .iter()
            .all(|line| both(end(line)))
    );

    // Of the two elbows that reach the pose, the range picks one.
    let mixed = text(&format!(
        "pose = {left}, joints = {{ 'a/j2' = -1.5, 'b/j1' = 0.25 }}, joint_tolerance = {{ 'a/j2' = 0.5 }}"
    ));
    for line in solved(&problem(&mixed), "auto") {
        let q = end(&line);
        assert!(is_at(q, 0.0, [0.6, 0.4]) && q[1] < -1.0 && q[2..] == [0.25, 0.0], "{line}");
    }

    let plan = |words: &str| {
        let said = expect(
            folder(&mixed),
            &format!("plan p.toml --json --link a/hand --goal-pose 0.6,0.4,0 {words}"),
            0,
            "solved",
        );
        let line: Value = serde_json::from_str(said.lines().next().unwrap()).unwrap();
        serde_json::from_value::<Vec<Vec<f64>>>(line["path"].clone()).unwrap().pop().unwrap()
    };
    assert!(both(&plan("--link b/hand --goal-pose 0.5,1,0")));
    assert_eq!(plan("--goal-joints b/j2=0.5")[2..], [1.0, 0.5]);
    expect(
        folder(&mixed),
        "plan p.toml --link a/hand --link b/hand --goal-pose 0.6,0.4,0",
        2,
        "once for each",
    );
    expect(
        folder(&text(&format!("pose = {left}, joints = {{ 'b/j1' = 4 }}"))),
        "plan p.toml",
        1,
        "`b/j1` between 4 and 4, past its limits",
    );
}

#[test]
fn a_request_gives_regions_and_combined_goals() {
    let folder = TempDir::new().unwrap();
    let arm = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/arm.urdf");
    let ball = |radius: f64, x: f64, y: f64| {
        format!(
            "primitives: [{{type: sphere, dimensions: [{radius}]}}], primitive_poses: [{{position: [{x}, {y}, 0], orientation: [0, 0, 0, 1]}}]"
        )
    };
    let place = |link: &str, x: f64, y: f64| {
        format!("{{link_name: {link}, constraint_region: {{{}}}}}", ball(0.001, x, y))
    };
    let plan = |goal: String| {
        let (scene, request) =
            (folder.path().join("scene.yaml"), folder.path().join("request.yaml"));
        fs::write(
            &scene,
            format!("world: {{collision_objects: [{{id: post, {}}}]}}", ball(0.05, 0.7, 0.0)),
        )
        .unwrap();
        let start = "start_state: {joint_state: {name: [shoulder, elbow], position: [1, 0]}}";
        fs::write(&request, format!("{start}\ngoal_constraints: [{{{goal}}}]")).unwrap();
        let problem =
            pathlore::ProblemBuilder::new(arm).with_request(scene, request).build().unwrap();
        end(&solved(&problem, "auto")[0]).to_vec()
    };
    let region = plan("joint_constraints: [{joint_name: shoulder, position: 0, tolerance_above: 0.4}, {joint_name: elbow, position: 0}]".into());
    assert!((0.1..=0.4).contains(&region[0]) && region[1] == 0.0, "{region:?}");
    // With the elbow at (0, 0.4) and the hand at (0.4, 0.4), both joints stand at right angles.
    let two = plan(format!(
        "position_constraints: [{}, {}]",
        place("fore", 0.0, 0.4),
        place("hand", 0.4, 0.4)
    ));
    assert!((two[0] - 0.5 * PI).hypot(two[1] + 0.5 * PI) < 0.01, "{two:?}");
    let elbow = "joint_constraints: [{joint_name: elbow, position: 1.5, tolerance_above: 0.3}]";
    let mixed = plan(format!("position_constraints: [{}], {elbow}", place("hand", -0.4, 0.4)));
    assert!((mixed[0] - 0.5 * PI).hypot(mixed[1] - 0.5 * PI) < 0.01, "{mixed:?}");
}
