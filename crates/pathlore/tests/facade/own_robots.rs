//! Goals, held objects, pictures and `inspect`, on a two-link arm whose answers are known on paper.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fs;
use std::path::Path;

use pathlore::collision::{Body, Obstacle, Part, Shape};
use pathlore::formats::{RobotOptions, load_path};
use pathlore::kinematics::Pose;
use pathlore::{Problem, Solver, Status};
use tempfile::TempDir;

const ARM: &str = "plan --robot arm.urdf --srdf arm.srdf";

struct Folder(TempDir);

impl Folder {
    /// With a copy of the readers' samples.
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../formats/tests/samples");
        for file in fs::read_dir(samples).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "no `{old}` in {name}");
        fs::write(self.0.path().join(name), self.read(name).replacen(old, new, 1)).unwrap();
    }

    #[track_caller]
    fn expect(&self, arguments: &str, code: i32, words: &str) -> String {
        crate::command::expect(&self.0, arguments, code, words)
    }

    #[track_caller]
    fn path(&self, arguments: &str) -> Vec<Vec<f64>> {
        self.expect(&format!("{arguments} --out p.csv"), 0, "proven free");
        load_path(self.0.path().join("p.csv")).unwrap().rows
    }

    #[track_caller]
    fn ends_at(&self, arguments: &str, expected: [f64; 2]) {
        let end = self.path(arguments).pop().unwrap();
        let near = |(a, b): (&f64, f64)| pathlore::cspace::wrap_angle(a - b).abs() < 0.02;
        assert!(end.len() == 2 && end.iter().zip(expected).all(near), "{arguments}: {end:?}");
    }

    fn problem(&self, name: &str) -> Problem {
        pathlore::load_problem(self.0.path().join(name), &RobotOptions::default()).unwrap()
    }
}

#[test]
fn goals_come_as_values_names_and_poses() {
    let folder = Folder::new();
    folder.ends_at(&format!("{ARM} --group arm --start -1,.5 --goal back"), [3.0, 1.0]);
    folder.ends_at(&format!("{ARM} --group arm --start back --goal elbow=-1"), [3.0, -1.0]);
    folder.ends_at("plan pose-v1.toml --query named", [3.0, 1.0]);
    let to_pose = format!("{ARM} --start back --link tool --goal-pose");
    folder.ends_at(&format!("{to_pose} 1,1,0.5,0,0,0"), [FRAC_PI_2, -FRAC_PI_2]);
    folder.ends_at(&format!("{to_pose} 1,1,0.5,0,0,1,1"), [0.0, FRAC_PI_2]);
    folder.ends_at(&format!("{to_pose} -2.1,0,0.5 --position-tolerance 0.10001"), [PI, 0.0]);
    // Only the way round that the post leaves free.
    folder.ends_at("plan pose-v1.toml", [FRAC_PI_2, -FRAC_PI_2]);
    folder.ends_at(
        &format!("{ARM} --scene scene.yaml --request request_pose.yaml"),
        [FRAC_PI_2, -FRAC_PI_2],
    );
}

#[test]
fn goals_that_cannot_be_had_are_explained() {
    let folder = Folder::new();
    folder.expect(
        &format!("{ARM} --start back --link tool --goal-pose 3,0,0.5"),
        1,
        "invalid_goal: the pose of `tool` is out of reach",
    );
    let said = folder.expect(
        "plan pose-v1.toml --query blocked",
        1,
        "invalid_goal: the pose of `peg` is blocked",
    );
    assert!(said.contains("`upper` touches `post`"), "{said}");
    folder.expect("plan pose-v1.toml --start 0,0", 1, "invalid_start");
    for (arguments, words) in [
        ("--start bakc --goal back", "did you mean `back`?"),
        ("--start back --goal back", "no value for the planned `left_slide`"),
        ("--group arm --start 1 --goal back", "1 numbers, not 2: shoulder, elbow"),
        ("--group arm --start back --goal left_slide=0.03", "which is not planned"),
        ("--start back --link tol --goal-pose 1,1,1", "did you mean `tool`?"),
        ("--start back --link tool --goal-pose 1,1", "expected x,y,z"),
        ("--goal back", "or --start with"),
    ] {
        folder.expect(&format!("{ARM} {arguments}"), 2, words);
    }
    folder.edit("request_pose.yaml", "{frame_id: base}", "{frame_id: fore}");
    folder.expect(
        &format!("{ARM} --scene scene.yaml --request request_pose.yaml"),
        2,
        "which the planned joints move",
    );
}

#[test]
fn a_held_object_is_checked_against_all_but_its_touch_links() {
    let folder = Folder::new();
    let plan = format!("{ARM} --scene scene.yaml --request request_pose.yaml");
    // Now only the peg reaches down to the table, whose top is at 0.275.
    folder.edit("request_pose.yaml", "[0.2, 0.2, 0.02]", "[0.2, 0.2, 0.5]");
    folder.expect(&format!("{plan} --start -0.5,1"), 1, "`peg` touches `table`");
    folder.edit("request_pose.yaml", "[left, right]", "[left, right, table]");
    folder.expect(&format!("{plan} --start -0.5,1"), 0, "proven free");
    folder.edit("request_pose.yaml", "[left, right, table]", "[right]");
    // The finger is not planned, so nothing moves it against the peg.
    folder.expect(&plan, 0, "`peg` touches `left`; no planned joint can change that");
}

#[test]
fn the_scene_changes_between_queries() {
    let (mut problem, mut solver) = (Folder::new().problem("pose-v1.toml"), Solver::default());
    problem.pose_goals.clear();
    problem.state = problem.parse_start("shoulder=1.5708,elbow=0").unwrap();
    problem.goals = vec![vec![PI, 0.0]];
    let mut status = |problem: &Problem| solver.solve("", problem).unwrap().status;
    let ball = |name: &str, x, y| {
        Obstacle::new(
            name,
            [Part::new(Shape::Sphere { radius: 0.1 }, Pose::translation(x, y, 0.5)).unwrap()],
        )
    };
    problem.add_obstacle(ball("ball", -2.5, 0.0)).unwrap();
    assert!(problem.add_obstacle(ball("peg", 9.0, 0.0)).is_err());
    assert_eq!(status(&problem), Status::Solved);
    problem.move_obstacle("ball", Pose::translation(1.0, 0.0, 0.0)).unwrap();
    assert_eq!(status(&problem), Status::InvalidGoal);
    problem.move_obstacle("ball", Pose::translation(-1.0, 0.0, 0.0)).unwrap();
    // Picked up 2.5 m along the arm, the cup ends where the ball is.
    problem.add_obstacle(ball("cup", 0.0, 2.5)).unwrap();
    problem.pick_up("cup", "tool", &[]).unwrap();
    assert_eq!(status(&problem), Status::InvalidGoal);
    problem.put_down("peg").unwrap();
    problem.remove_obstacle("peg").unwrap();
    assert_eq!(status(&problem), Status::InvalidGoal);
    problem.put_down("cup").unwrap();
    assert_eq!(status(&problem), Status::Solved);
    let cup = problem.remove_obstacle("cup").unwrap();
    assert!(cup.parts[0].pose().translation.distance([0.0, 2.5, 0.5].into()) < 1e-9);
    assert!(problem.held().is_empty() && problem.put_down("tool").is_err());
}

#[test]
fn resampling_keeps_every_waypoint() {
    let folder = Folder::new();
    let (plain, fine) = (folder.path("plan"), folder.path("plan --resample 0.05"));
    assert!(plain.len() > 2 && plain.iter().all(|waypoint| fine.contains(waypoint)));
    let step = |pair: &[Vec<f64>]| {
        pair[0].iter().zip(&pair[1]).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
    };
    assert!(fine.windows(2).all(|pair| step(pair) <= 0.05 + 1e-12));
    folder.expect("check shelf --path p.csv", 0, "proven free");
    folder.expect("plan --resample 1e-12", 2, "over a million");
}

#[test]
fn pictures_show_the_search_and_the_contact() {
    let folder = Folder::new();
    for planner in ["rrt-connect", "bkpiece"] {
        folder.expect(&format!("plan --planner {planner} --html {planner}.html"), 0, "solved");
        let page = folder.read(&format!("{planner}.html"));
        assert!(page.contains("start tree") || page.contains("goal tree"));
    }
    folder.expect("plan --svg p.svg", 2, "leaves its plane");
    folder.expect(
        "plan anc/mix-2d --planner prm --connect anc --max-iterations 200 --svg p.svg",
        1,
        "timeout",
    );
    assert!(
        ["roadmap edges", "connected by k-others"]
            .iter()
            .all(|name| folder.read("p.svg").contains(name))
    );
    folder.expect("plan wco/openings --planner prm --sampler wco --svg p.svg", 0, "solved");
    assert!(folder.read("p.svg").contains("cells of channels that paid"));

    let (mut problem, mut solver) = (folder.problem("pose-v1.toml"), Solver::default());
    problem.select_query("blocked").unwrap();
    let result = solver.solve("", &problem).unwrap();
    let highlights = solver.picture(&problem, &result).unwrap().highlights;
    assert_eq!(highlights, [Body::Link("upper".into()), Body::Obstacle("post".into())]);
}

#[test]
fn pairs_that_always_touch_are_found_and_saved() {
    let folder = Folder::new();
    // A tall base reaches the forearm only when that is folded, and a wide one always does.
    folder.edit("arm.urdf", "0.2 0.3 0.1", "1.5 1.5 2");
    assert!(!folder.expect("inspect arm.urdf", 0, "adjacent").contains("always"));
    folder.edit("arm.urdf", "1.5 1.5 2", "2.6 2.6 2");
    folder.expect("inspect arm.urdf --write-srdf new.srdf", 0, "always touch: `base` with `fore`;");
    assert_eq!(folder.read("new.srdf").matches("reason=\"Always\"").count(), 1);
    folder.expect("inspect arm.urdf --write-srdf arm.srdf", 2, "exists already");
    folder.expect("inspect arm.urdf --srdf arm.srdf", 0, "`base` and `fore` always touch");
    for srdf in ["", " --srdf new.srdf"] {
        folder.expect(
            &format!("plan --robot arm.urdf{srdf} --start 0,0,0.04 --goal 0.1,0,0.04"),
            0,
            "proven free",
        );
    }
}

#[test]
fn a_size_of_minus_zero_is_zero() {
    let folder = Folder::new();
    folder.edit("arm.urdf", r#"radius="0.05" length="0.8""#, r#"radius="-0" length="-0""#);
    folder.edit("arm.urdf", "0.2 0.3 0.1", "9 9 9");
    folder.expect(
        "plan --robot arm.urdf --start 0,0,0.04 --goal 1,0,0.04 --checker reference",
        0,
        "solved",
    );
    folder.edit("arm.srdf", r#"link1="base""#, r#"link1="tool""#);
    folder.expect("inspect arm.urdf --srdf arm.srdf", 0, "`base` and `upper` always touch");
}

#[test]
fn every_kind_of_file_is_inspected() {
    let folder = Folder::new();
    folder.expect("roadmap build localrand/free --nodes 7 --out map", 0, "7 nodes");
    for (arguments, words) in [
        ("arm.urdf --srdf arm.srdf", "shoulder, elbow"),
        ("scene.yaml", "0.6 x 1.2 x 0.05 m  about 1.5, 0, 0.25  in base"),
        ("scene.yaml --robot arm.urdf", "Obstacles: 1"),
        ("cell.scene", "through 0, 0, -3 with normal 0, 0, 1"),
        ("nested.dae", "Triangles: "),
        ("pose-v1.toml", "Held objects: 1"),
        ("rigid.cfg", "floating"),
        ("shelf", "Planned joints: 7"),
        ("map", "Nodes: 7"),
    ] {
        folder.expect(&format!("inspect {arguments}"), 0, words);
    }
    let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../learn-ibl/tests/samples/store-v1.checks");
    fs::copy(store, folder.0.path().join("store")).unwrap();
    folder.expect("inspect store", 0, "A store of checks");
    folder.expect("inspect arm.srdf", 2, "read with its robot");
    folder.expect("inspect request.yaml", 2, "no planning scene");
}

#[test]
fn a_path_is_checked_without_a_scene_against_the_soft_limits_that_inspect_shows() {
    let folder = Folder::new();
    let soft =
        r#"<safety_controller soft_lower_limit="-1" soft_upper_limit="1"/><limit lower="-2""#;
    folder.edit("arm.urdf", r#"<limit lower="-2""#, soft);
    folder.expect("inspect arm.urdf", 0, "-2 to 2.5 (soft: -1 to 1)");
    for (rows, code, words) in [
        ("elbow\n0\n0.5", 0, "only against itself"),
        ("elbow\n0\n1.5", 0, "at the goal, joint `elbow` is between"),
        ("elbow\n0\n1.5\n0", 1, "a soft limit"),
    ] {
        fs::write(folder.0.path().join("p.csv"), rows).unwrap();
        folder.expect("check --robot arm.urdf --path p.csv", code, words);
    }
}

#[test]
fn millimetres_and_degrees_get_a_warning() {
    let folder = Folder::new();
    let plan = format!("{ARM} --scene scene.yaml --request request.yaml");
    assert!(!folder.expect(&plan, 0, "solved").contains("warning"));
    folder.expect(&format!("{plan} --goal 90,0"), 0, "90 for joint `shoulder` looks like degrees");
    folder.edit("scene.yaml", "[1.5, 0, 0.25]", "[1500, 0, 250]");
    folder.expect(&plan, 0, "look like millimetres");
    folder.edit("arm.urdf", "xyz=\"0 0 0.5\"", "xyz=\"0 0 500\"");
    folder.expect("inspect arm.urdf", 0, "look like millimetres");
    folder.edit("arm.urdf", "upper=\"2.5\"", "upper=\"140\"");
    folder.expect("inspect arm.urdf", 0, "look like degrees");
}
