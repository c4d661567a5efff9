//! Contacts, solids and narrowed limits, on a gantry whose gaps are known on paper.

use std::fs;

use pathlore::cspace::Random;
use pathlore::kinematics::{Pose, Quat, Vec3};
use pathlore::{CheckerKind, Options, Problem, ResultLine, Solver, Status, load_problem};
use tempfile::TempDir;

use crate::command::expect;

/// A ball of 3 cm on slides along x and z.
const GANTRY: &str = "[robot]
[[robot.link]]
name = 'x'
joint = 'prismatic'
axis = [1, 0, 0]
limits = [-2, 2]
[[robot.link]]
name = 'z'
joint = 'prismatic'
limits = [-2, 2]
sphere = { radius = 0.03 }
";
/// Its underside is 0.15 below the ball's centre.
const PART: &str =
    "held = { name = 'part', link = 'z', box = [0.1, 0.1, 0.1], position = [0, 0, -0.1] }";
/// Its top is at -0.15, so `z` is the part's height above it.
const TABLE: &str = "{ name = 'table', box = [8, 1, 0.1], position = [0, 0, -0.2] }";
const FENCE: &str = "{ name = 'fence', box = [0.02, 1, 0.2], position = [0, 0, -0.05] }";

/// The cube from -1 to 1, without its last `missing` triangles.
fn cube(missing: usize) -> String {
    let corners = (0..8)
        .map(|n| format!("v {} {} {}\n", (n >> 2) * 2 - 1, (n >> 1 & 1) * 2 - 1, (n & 1) * 2 - 1));
    let faces =
        "1 2 4,1 4 3,5 7 8,5 8 6,1 5 6,1 6 2,3 4 8,3 8 7,1 3 7,1 7 5,2 6 8,2 8 4".split(',');
    corners.chain(faces.take(12 - missing).map(|face| format!("f {face}\n"))).collect()
}

fn folder(text: &str, robot: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("p.toml"), format!("version = 1\n{text}\n{robot}")).unwrap();
    fs::write(folder.path().join("cube.obj"), cube(0)).unwrap();
    fs::write(folder.path().join("open.obj"), cube(1)).unwrap();
    folder
}

fn problem(text: &str, robot: &str) -> Problem {
    load_problem(folder(text, robot).path().join("p.toml"), &Default::default()).unwrap()
}

fn plan(problem: &Problem, options: Options) -> ResultLine {
    pathlore::plan(problem, &options.with_time_limit(None).with_max_checks(2_000_000)).unwrap()
}

fn query(start: [f64; 2], goal: [f64; 2]) -> String {
    format!("query = {{ start = {start:?}, goal = {goal:?} }}")
}

/// Configurations about `step` apart along the path.
fn walk(line: &ResultLine, step: f64) -> Vec<Vec<f64>> {
    let mut all = vec![line.path[0].clone()];
    for ends in line.path.windows(2) {
        let longest = ends[0].iter().zip(&ends[1]).map(|(a, b)| (b - a).abs()).fold(0.0, f64::max);
        let count = (longest / step).ceil();
        let at = |i: usize| {
            ends[0].iter().zip(&ends[1]).map(|(a, b)| a + (b - a) * i as f64 / count).collect()
        };
        all.extend((1..=count as usize).map(at));
    }
    all
}

/// `gaps` may be negative only in a stretch at each end, and there no lower than at that end.
#[track_caller]
fn assert_lifted_and_put_down(gaps: &[f64]) {
    let first = gaps.iter().position(|&gap| gap > 0.0).unwrap();
    let last = gaps.iter().rposition(|&gap| gap > 0.0).unwrap();
    assert!(gaps[..first].iter().all(|&gap| gap >= gaps[0] - 2e-6));
    assert!(gaps[first..=last].iter().all(|&gap| gap > 0.0));
    assert!(gaps[last + 1..].iter().all(|&gap| gap >= gaps[gaps.len() - 1] - 2e-6));
}

#[test]
fn a_resting_part_is_lifted_and_put_down() {
    let mesh =
        "{ name = 'table', mesh = 'cube.obj', scale = [4, 0.5, 0.05], position = [0, 0, -0.2] }";
    for (table, [from, to]) in [
        (TABLE, [0.0, 0.0]),
        (TABLE, [-0.001, -0.0003]),
        (mesh, [-0.0005, 0.0]),
        (mesh, [0.3, -0.0009]),
    ] {
        let text =
            format!("{PART}\nobstacle = [{table}, {FENCE}]\n{}", query([-0.5, from], [0.5, to]));
        let problem = problem(&text, GANTRY);
        for checker in [CheckerKind::Fast, CheckerKind::Reference] {
            let line = plan(&problem, Options::default().with_checker(checker));
            assert!(line.certified && line.contacts == [["part", "table"]], "{line}");
            assert!(line.path[0] == [-0.5, from] && line.path[line.path.len() - 1] == [0.5, to]);
            let steps = walk(&line, 2e-5);
            assert_lifted_and_put_down(&Vec::from_iter(steps.iter().map(|q| q[1])));
            assert!(steps.iter().all(|q| q[0].abs() > 0.06 || q[1] > 0.2));
            assert_eq!(Solver::default().check(&problem, &line.path).unwrap(), None);
            assert_eq!(Solver::default().check(&problem, &walk(&line, 3e-4)).unwrap(), None);
        }
    }
}

/// The part's lowest corner is worked out from the link's pose, for tables that lean any way.
#[test]
fn an_arm_lifts_a_tilted_part_without_pressing_it_in() {
    use pathlore::collision::{Obstacle, Part, Shape};
    let mut random = Random::from_seed(1);
    for round in 0..12 {
        let mut problem = pathlore::scenes::build("shelf").unwrap();
        problem.scene.obstacles.clear();
        problem.state = vec![
            random.between(-1.0, 1.0),
            0.6,
            random.between(-0.3, 0.3),
            1.2,
            0.2,
            1.2,
            random.unit(),
        ];
        problem.goals = vec![vec![0.0; 7]];
        let half = Vec3::new(0.1, 0.05, 0.02);
        let held =
            Part::new(Shape::Box { size: 2.0 * half }, Pose::translation(0.0, 0.0, 0.25)).unwrap();
        problem.hold(&Obstacle::new("part", [held.clone()]), "link7", &[]).unwrap();
        let tree = problem.robot.tree().clone();
        let lean = Quat::from_scaled_axis(Vec3::new(
            random.between(-0.2, 0.2),
            random.between(-0.2, 0.2),
            0.0,
        ));
        let up = lean * Vec3::Z;
        let lowest = |q: &[f64]| {
            let pose = tree.link_poses(q)[7] * held.pose();
            up.dot(pose.translation) - (pose.rotation.inverse() * up).abs().dot(half)
        };
        let (depth, below) = (random.between(0.0, 0.00099), lowest(&problem.state));
        let slab = Pose::from_parts(up * (below + depth - 0.5), lean);
        let table = match round % 2 {
            0 => Part::new(Shape::Box { size: Vec3::new(4.0, 4.0, 1.0) }, slab),
            _ => Part::plane([up.x, up.y, up.z, -below - depth]),
        };
        problem.add_obstacle(Obstacle::new("table", [table.unwrap()])).unwrap();
        problem.allow("link*", "table").unwrap();
        let line = plan(&problem, Options::default());
        assert!(line.certified, "{line}");
        assert_lifted_and_put_down(&Vec::from_iter(
            walk(&line, 1e-4).iter().map(|q| lowest(q) - below - depth),
        ));
    }
}

#[test]
fn a_part_leaves_a_corner_but_not_a_vice() {
    let wall = |name: &str, x: f64| {
        format!("{{ name = '{name}', box = [0.1, 1, 0.1], position = [{x}, 0, -0.1] }}")
    };
    let cell = |walls: &str| {
        problem(
            &format!(
                "{PART}\nobstacle = [{TABLE}, {walls}]\n{}",
                query([0.0, -0.0002], [-0.5, 0.5])
            ),
            GANTRY,
        )
    };
    let line = plan(&cell(&wall("right", 0.0996)), Options::default());
    assert!(line.certified && line.contacts.len() == 2, "{line}");
    let steps = walk(&line, 2e-5);
    assert_lifted_and_put_down(&Vec::from_iter(steps.iter().map(|q| q[1])));
    assert_lifted_and_put_down(&Vec::from_iter(
        steps.iter().map(|q| (-0.0004 - q[0]).max(q[1] - 0.1)),
    ));

    let line = plan(
        &cell(&format!("{}, {}", wall("right", 0.0996), wall("left", -0.0996))),
        Options::default(),
    );
    assert!(
        line.status == Status::InvalidStart
            && line.reason.unwrap().contains("without pressing deeper")
    );
}

#[test]
fn a_deeper_contact_is_refused_with_its_depth_and_a_flag_that_mends_it() {
    let cell = folder(
        &format!("{PART}\nobstacle = {TABLE}\n{}", query([-0.5, 0.1], [0.5, -0.00234])),
        GANTRY,
    );
    let said = expect(
        &cell,
        "plan p.toml",
        1,
        "invalid_goal: at the goal, `part` touches `table`, 2.340 mm deep",
    );
    assert!(
        said.contains("`--contact-depth 0.0024`") && said.contains("`--allow part,table`"),
        "{said}"
    );
    expect(&cell, "plan p.toml --contact-depth 0.0023", 1, "invalid_goal");
    expect(&cell, "plan p.toml --contact-depth 0.0024", 0, "`part` with `table`");
    expect(&cell, "plan p.toml --contact-depth -1", 2, "contact-depth");

    // The ball's underside is at the table's top when z is -0.12.
    let cell =
        folder(&format!("obstacle = {TABLE}\n{}", query([-0.5, -0.1202], [0.5, 0.0])), GANTRY);
    expect(&cell, "plan p.toml", 1, "at the start, `z` touches `table`, 0.200 mm deep");
    expect(&cell, "plan p.toml --contact-depth 0.001 --json", 0, r#""contacts":[["z","table"]]"#);
}

#[test]
fn a_resting_part_leaves_its_margin_too() {
    let problem =
        problem(&format!("{PART}\nobstacle = {TABLE}\n{}", query([-0.5, 0.0], [0.5, 0.0])), GANTRY);
    let line = plan(&problem, Options::default().with_margin(0.02));
    assert!(line.certified, "{line}");
    assert_lifted_and_put_down(&Vec::from_iter(walk(&line, 1e-4).iter().map(|q| q[1] - 0.02)));
}

#[test]
fn a_link_backs_out_of_another() {
    let robot = "[robot]\nshapes = [{ box = [0.2, 0.2, 0.2] }]
        [[robot.link]]\nname = 'x'\njoint = 'prismatic'\naxis = [1, 0, 0]\nlimits = [-2, 2]
        shapes = [{ sphere = { radius = 0.01 }, position = [0, 1, 0] }]
        [[robot.link]]\nname = 'z'\njoint = 'prismatic'\nlimits = [-2, 2]\nsphere = { radius = 0.03 }";
    let problem = problem(&query([0.0, 0.1295], [0.0, -0.5]), robot);
    assert_eq!(plan(&problem, Options::default()).status, Status::InvalidStart);
    let line = plan(&problem, Options::default().with_contact_depth(0.001));
    assert!(line.certified, "{line}");
    let gap = |q: &Vec<f64>| (q[0].abs() - 0.1).max(0.0).hypot((q[1].abs() - 0.1).max(0.0)) - 0.03;
    assert_lifted_and_put_down(&Vec::from_iter(walk(&line, 2e-5).iter().map(gap)));
}

#[test]
fn check_finds_a_part_pressed_in_or_touching_down_on_the_way() {
    let problem = problem(
        &format!("{PART}\nobstacle = [{TABLE}, {FENCE}]\n{}", query([0.0; 2], [0.0; 2])),
        GANTRY,
    );
    let fault = |rows: &[[f64; 2]]| {
        let rows = Vec::from_iter(rows.iter().map(|row| row.to_vec()));
        Solver::default()
            .check(&problem, &rows)
            .unwrap()
            .map(|fault| (fault.waypoint, fault.reason))
    };
    assert_eq!(fault(&[[0.5, -0.0002], [0.51, -0.0002], [0.51, 0.1]]), None);
    let (waypoint, reason) = fault(&[[0.5, -0.0002], [0.5, -0.00021], [0.5, 0.1]]).unwrap();
    assert!(waypoint <= 1 && reason.contains("deeper"), "{reason}");
    let (waypoint, reason) = fault(&[[0.5, 0.1], [0.5, -0.0005], [0.5, -0.0002]]).unwrap();
    assert!(waypoint <= 1 && reason.contains("deeper"), "{reason}");
    let (waypoint, reason) =
        fault(&[[0.5, -0.0005], [0.5, 0.0001], [0.5, -0.0001], [0.5, 0.1]]).unwrap();
    assert!((1..=2).contains(&waypoint) && reason.contains("only at an end"), "{reason}");
    assert!(
        fault(&[[0.5, 0.0], [0.5, 0.05], [-0.5, 0.05], [-0.5, 0.0]]).unwrap().1.contains("fence")
    );
    assert!(fault(&[[0.5, 0.1], [0.5, -0.002]]).unwrap().1.contains("touches `table`"));
}

#[test]
fn a_pair_that_cannot_move_is_let_pass_and_no_other() {
    let robot = GANTRY.replace(
        "[robot]",
        "[robot]\nshapes = [{ box = [0.2, 0.2, 0.2], position = [0, 0.3, -0.1] }]",
    );
    let cell = folder(
        &format!("obstacle = [{TABLE}, {FENCE}]\n{}", query([-0.5, 0.0], [0.5, 0.0])),
        &robot,
    );
    for checker in ["fast", "reference"] {
        let said = expect(
            &cell,
            &format!("plan p.toml --json --checker {checker} --out p.csv"),
            0,
            r#""table"]"#,
        );
        let line: ResultLine = serde_json::from_str(said.lines().next().unwrap()).unwrap();
        assert!(line.contacts.len() == 2 && said.matches("warning").count() == 1, "{said}");
        assert!(
            walk(&line, 1e-3).iter().all(|q| q[0].abs() > 0.01 || !(-0.28..0.08).contains(&q[1]))
        );
    }
    expect(&cell, "check p.toml --path p.csv", 0, "contacts let pass");
    expect(&cell, "roadmap build p.toml --nodes 20 --out p.roadmap", 0, "20 nodes");
}

#[test]
fn allowed_pairs_take_wildcards() {
    let strip = |name: &str, x: f64| {
        format!("{{ name = '{name}', box = [0.01, 9, 9], position = [{x}, 0, 0] }}")
    };
    let text = format!(
        "obstacle = [{}, {}]\n{}",
        strip("strip_a", -0.2),
        strip("strip_b", 0.2),
        query([-1.0, 0.0], [1.0, 0.0])
    );
    let cell = folder(&text, GANTRY);
    for (flags, code) in [
        ("z,strip_a", 1),
        ("x,*", 1),
        ("z,strip_a --allow strip_b,z", 0),
        ("*,s*p_*", 0),
        ("*,*_a*_b", 1),
    ] {
        expect(&cell, &format!("plan p.toml --max-checks 5000 --allow {flags}"), code, "");
    }
    expect(
        &cell,
        "plan p.toml --max-checks 9 --allow z,strip_c",
        1,
        "`strip_c` is no link or obstacle",
    );
    expect(&cell, "plan p.toml --allow z", 2, "two names");
    expect(
        folder(&format!("allow = [['z', 'strip*']]\n{text}"), GANTRY),
        "plan p.toml",
        0,
        "solved",
    );
    // A roadmap that passes the strips holds only while they may be touched.
    expect(&cell, "roadmap build p.toml --allow z,strip* --nodes 20 --out p.roadmap", 0, "");
    expect(&cell, "plan p.toml --allow z,strip* --roadmap p.roadmap", 0, "solved");
    expect(&cell, "plan p.toml --roadmap p.roadmap", 2, "different scene");
}

#[test]
fn a_closed_mesh_is_a_solid_on_request() {
    let cell = |mesh: &str, more: &str| {
        let block = format!(
            "obstacle = {{ name = 'block', mesh = '{mesh}.obj', scale = 0.3, position = [1, 0, 0]{more} }}"
        );
        folder(&format!("{block}\n{}", query([0.9, 0.0], [1.0, 0.0])), GANTRY)
    };
    expect(
        cell("cube", ""),
        "plan p.toml",
        0,
        "at the start, `z` lies inside `block`, which counts as free",
    );
    for checker in ["fast", "reference"] {
        let flags = format!("plan p.toml --solid --checker {checker}");
        expect(cell("cube", ""), &flags, 1, "invalid_start: at the start, `z` lies inside `block`");
    }
    expect(cell("cube", ", solid = true"), "plan p.toml --start 0,0", 1, "invalid_goal");
    expect(
        cell("cube", ", solid = true"),
        "plan p.toml --start 0,0 --link z --goal-pose 1,0,0",
        1,
        "is blocked",
    );
    expect(cell("cube", ", solid = true"), "plan p.toml --start 0,0 --goal 1.5,0", 0, "solved");
    expect(cell("open", ", solid = true"), "plan p.toml", 0, "has holes");

    // And an obstacle may be inside a link.
    let hollow = GANTRY.replace("sphere = { radius = 0.03 }", "mesh = 'cube.obj'\nscale = 0.3");
    let cell = folder(
        &format!(
            "obstacle = {{ name = 'pea', sphere = {{ radius = 0.01 }} }}\n{}",
            query([0.0; 2], [0.1, 0.0])
        ),
        &hollow,
    );
    expect(&cell, "plan p.toml --solid", 1, "`pea` lies inside `z`");
}

#[test]
fn joint_limits_narrow_the_robot_in_each_form() {
    let cell = folder(&format!("obstacle = {FENCE}\n{}", query([-0.5, -0.1], [0.5, -0.1])), GANTRY);
    let write = |text: &str| fs::write(cell.path().join("l.yaml"), text).unwrap();
    let limit =
        "{has_position_limits: true, min_position: -0.12, max_position: 5, max_velocity: 1}";
    for text in [
        format!(
            "default_velocity_scaling_factor: 0.1\njoint_limits:\n  z: {limit}\n  x: {{has_position_limits: false, min_position: 0, max_position: 0}}"
        ),
        format!(
            "/**:\n  ros__parameters:\n    robot_description_planning:\n      joint_limits:\n        z: {limit}"
        ),
        "joint_limits:\n  z:\n    min_position: !degrees -6.8".to_owned(),
    ] {
        write(&text);
        for seed in 0..4 {
            let said = expect(
                &cell,
                &format!("plan p.toml --json --joint-limits l.yaml --seed {seed}"),
                0,
                "",
            );
            let line: ResultLine = serde_json::from_str(&said).unwrap();
            assert!(line.path.iter().all(|q| (-0.12..=2.0).contains(&q[1])), "{line}");
        }
        expect(
            &cell,
            "plan p.toml --joint-limits l.yaml --goal 0.5,-0.13",
            1,
            "past its lower limit",
        );
    }
    for (text, words) in [
        (
            "joint_limits:\n  z: {min_position: 3, max_position: 4}",
            "l.yaml:2:6: joint `z` can't lie between 3 and 4",
        ),
        ("joint_limits:\n  z: {min_positon: 0}", "unknown key `min_positon`"),
        ("joint_limits:\n  elbow: {min_position: 0}", "elbow"),
        ("z: {min_position: 0}", "there is no key `joint_limits`"),
    ] {
        write(text);
        expect(&cell, "plan p.toml --joint-limits l.yaml", 2, words);
    }
}
