//! The command, run as a user runs it, on a two-link arm whose answers are known on paper.

use std::f64::consts::TAU;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with `arm.urdf`: two rods of 0.4 m, which turn in the plane.
struct Workshop(TempDir);

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    fn expect(self, code: i32, words: &str) -> Self {
        let said = format!("{}{}", self.out, self.err);
        assert!(self.code == code && said.contains(words), "exit {}: {said}", self.code);
        self
    }
}

impl Workshop {
    fn new(shoulder: &str) -> Self {
        let rod = r#"<collision><origin xyz="0.2 0 0"/><geometry><box size="0.4 0.002 0.002"/></geometry></collision>"#;
        let workshop = Self(TempDir::new().unwrap());
        let urdf = format!(
            r#"<robot name="arm">
              <link name="base"/><link name="upper">{rod}</link><link name="fore">{rod}</link>
              <joint name="shoulder" type="{shoulder}"><parent link="base"/><child link="upper"/>
                <axis xyz="0 0 1"/><limit lower="-1.4" upper="1.4"/></joint>
              <joint name="elbow" type="revolute"><parent link="upper"/><child link="fore"/>
                <origin xyz="0.4 0 0"/><axis xyz="0 0 1"/><limit lower="-2.7" upper="2.7"/></joint>
            </robot>"#
        );
        workshop.write("arm.urdf", &urdf);
        workshop
    }

    fn write(&self, name: &str, text: &str) {
        let file = self.0.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }

    /// The stretched arm must swing past a foil, 0.1 mm thick, that lies on the x axis from `foil_from` on.
    fn add(&self, folder: &str, foil_from: f64, start: f64, goal: f64) {
        let foil = json!({
            "id": "foil",
            "primitives": [{"type": "box", "dimensions": [1.0, 0.0001, 1.0]}],
            "primitive_poses": [{"position": [foil_from + 0.5, 0, 0], "orientation": [0, 0, 0, 1]}],
        });
        let request = json!({
            "start_state": {"joint_state": {"name": ["shoulder", "elbow"], "position": [start, 0]}},
            "goal_constraints": [{"joint_constraints": [
                {"joint_name": "shoulder", "position": goal}, {"joint_name": "elbow", "position": 0},
            ]}],
        });
        self.write(
            &format!("{folder}/scene0001.yaml"),
            &json!({"world": {"collision_objects": [foil]}}).to_string(),
        );
        self.write(&format!("{folder}/request0001.yaml"), &request.to_string());
    }

    fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pathlore"));
        let output =
            command.args(arguments.split_whitespace()).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn on(&self, command: &str, folder: &str, more: &str) -> Run {
        let files = format!("--scene {folder}/scene0001.yaml --request {folder}/request0001.yaml");
        self.run(&format!("{command} --robot arm.urdf {files} {more}"))
    }
}

fn rows(line: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(line["path"].clone()).unwrap()
}

#[test]
fn the_built_in_scene_is_solved_and_its_path_checks() {
    let workshop = Workshop::new("revolute");
    workshop.run("plan").expect(0, "shelf: solved, proven free");
    workshop.run("scenes").expect(0, "shelf");
    let run = workshop.run("plan shelf --json --sampler halton --margin 0.005").expect(0, "solved");
    assert!(run.lines()[0]["path"].as_array().unwrap().len() > 2);
    workshop.write("path.json", &run.out);
    workshop
        .run("check --path path.json --checker reference --margin 0.005")
        .expect(0, "proven free");
    workshop.run("check --path path.json --margin 0.1").expect(1, "mm from");
}

#[test]
fn the_arm_folds_to_pass_a_foil() {
    let workshop = Workshop::new("revolute");
    workshop.add("open", 0.6, -0.9, 0.77);
    for options in
        ["", "--checker reference", "--no-simplify", "--simd baseline --seed 5", "--step 1"]
    {
        let line = workshop
            .on("plan", "open", &format!("--json {options}"))
            .expect(0, "")
            .lines()
            .remove(0);
        assert_eq!((&line["problem"], &line["certified"]), (&json!("open/0001"), &json!(true)));
        let path = rows(&line);
        assert_eq!((path[0], path[path.len() - 1]), ([-0.9, 0.0], [0.77, 0.0]));
        // Whenever the tip crosses the x axis, it must be short of the foil.
        let tips: Vec<(f64, f64)> = path
            .windows(2)
            .flat_map(|w| {
                (0..=2000)
                    .map(|i| [0, 1].map(|j| w[0][j] + (w[1][j] - w[0][j]) * f64::from(i) / 2000.0))
            })
            .map(|[a, b]| (0.4 * (a.cos() + (a + b).cos()), 0.4 * (a.sin() + (a + b).sin())))
            .collect();
        assert!(tips.windows(2).all(|w| w[0].1 * w[1].1 > 0.0 || w[0].0 < 0.6));
    }
}

#[test]
fn a_sealed_way_times_out() {
    let workshop = Workshop::new("revolute");
    workshop.add("sealed", 0.2, -0.9, 0.77);
    workshop
        .on("plan", "sealed", "--time-limit 0.1")
        .expect(1, "timeout: no path was found within the time");
    workshop.on("plan", "sealed", "--max-iterations 500 --step 1").expect(1, "timeout");
}

#[test]
fn a_continuous_joint_goes_the_short_way_unwrapped() {
    let workshop = Workshop::new("continuous");
    workshop.add("round", 0.2, 3.0, -3.0);
    let path = rows(&workshop.on("plan", "round", "--json").expect(0, "").lines()[0]);
    assert!(path.len() == 2 && (path[1][0] - (TAU - 3.0)).abs() < 1e-12);
    workshop.write("short.txt", "3 0\n3.28 0\n");
    workshop.on("check", "round", "--path short.txt").expect(0, "proven free");
    workshop.write("long.txt", "3 0\n-3 0\n");
    workshop.on("check", "round", "--path long.txt").expect(1, "`upper` touches `foil`");
}

#[test]
fn invalid_ends_are_explained() {
    let workshop = Workshop::new("revolute");
    workshop.add("hit", 0.6, 0.0, 0.5);
    workshop.on("plan", "hit", "").expect(1, "invalid_start: at the start, `fore` touches `foil`");
    workshop.add("far", 0.6, 0.5, 1.5);
    workshop.on("plan", "far", "").expect(
        1,
        "invalid_goal: at the goal, joint `shoulder` is at 1.5, past its upper limit of 1.4",
    );
    workshop.add("rounded", 0.6, 0.5, 1.40003);
    workshop.on("plan", "rounded", "").expect(0, "solved");
    workshop.on("plan", "rounded", "--limit-tolerance 1e-6").expect(1, "invalid_goal");
}

#[test]
fn check_says_where_a_path_first_fails() {
    let workshop = Workshop::new("revolute");
    workshop.add("p", 0.6, -0.9, 0.77);
    workshop.write("swing.csv", "elbow,shoulder\n0,-1\n0,-0.25\n0,0.75\n");
    // The rod's edge meets the foil's corner 0.00105 / 0.8 rad before the shoulder reaches zero.
    workshop
        .on("check", "p", "--path swing.csv")
        .expect(1, "% of the way from waypoint 2 to 3, `fore` touches `foil`")
        .expect(1, "at 24.8");
    workshop
        .run("check --robot arm.urdf --scene p/scene0001.yaml --path swing.csv")
        .expect(1, "at 24.8");
    workshop.write("far.csv", "-1,0\n-1,2.8\n");
    workshop.on("check", "p", "--path far.csv").expect(1, "at waypoint 2, joint `elbow` is at 2.8");
    workshop.write("short.csv", "elbow\n0\n");
    workshop
        .on("check", "p", "--path short.csv")
        .expect(2, "short.csv: there is no column for joint `shoulder`");
    workshop.write("wide.csv", "0,0,0\n");
    workshop.on("check", "p", "--path wide.csv").expect(2, "3 values, but needs 2");
}

#[test]
fn a_batch_answers_every_problem_in_order_whatever_the_threads() {
    let workshop = Workshop::new("revolute");
    for (name, start) in [("d", -0.5), ("a", -0.9), ("c", 0.0), ("b", -0.7)] {
        workshop.add(&format!("all/{name}"), 0.6, start, 0.77);
    }
    let batch = |more: &str| workshop.run(&format!("batch --robot arm.urdf --problems all {more}"));
    let answers = |run: Run| -> Vec<Value> {
        run.lines()
            .iter()
            .map(|line| json!([line["problem"], line["status"], line["path"]]))
            .collect()
    };
    let alone = answers(batch("").expect(0, ""));
    assert_eq!(alone, answers(batch("--threads 3")));
    assert_eq!(alone[3], answers(workshop.on("plan", "all/d", "--json"))[0]);
    assert_ne!(alone, answers(batch("--seed 9")));

    workshop.write("all/b/scene0001.yaml", "world: [");
    let statuses: Vec<Value> =
        answers(batch("").expect(2, "scene0001.yaml")).iter().map(|a| a[1].clone()).collect();
    assert_eq!(statuses, ["solved", "error", "invalid_start", "solved"]);
}

#[test]
fn bad_usage_exits_with_two_and_says_why() {
    let workshop = Workshop::new("revolute");
    for (arguments, words) in [
        ("plan nowhere", "nowhere"),
        ("plan --planner magic", "`magic` is not one of"),
        ("plan --planner rrt-connect:reach=1", "no parameter `reach`; it has range"),
        ("plan --planner rrt-connect:range=1e-30", "the range must be"),
        ("plan --connect k-closest", "roadmap"),
        ("plan --margin -1", "option `margin`"),
        ("plan --time-limit nan", "option `time-limit`"),
        ("plan --simd mmx", "no SIMD level `mmx`"),
        ("plan --robot arm.urdf", "--scene"),
        ("plan --robot gone.urdf --scene s --request r", "gone.urdf"),
        ("batch --robot arm.urdf --problems .", "no sceneNNNN.yaml"),
    ] {
        assert_eq!(workshop.run(arguments).expect(2, words).out, "");
    }
}
