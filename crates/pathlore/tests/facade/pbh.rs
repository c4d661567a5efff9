//! PBH and KPIECE, as a user runs them on a cart with one long arm.

use std::fs;

use pathlore::learn_pbh::{Interval, Model, ModelJoint, Projection};
use pathlore::{Options, Solver, Status, load_problem};
use tempfile::TempDir;

use crate::command::expect;

/// The cart must pass a door of 1 m, and its arm is 0.9 m long.
const CART: &str = r#"
version = 1
bounds = { lower = [0, 0], upper = [6, 4] }
obstacle = [
  { box = [0.2, 3, 1], position = [3, 0, 0] },
  { box = [0.2, 3, 1], position = [3, 4, 0] },
]
query = [{ start = [1, 1, 0, 0, 0], goal = [5, 1, 3, 1, 1] }]

[robot]
base = "planar"
sphere = { radius = 0.2 }

[[robot.link]]
name = "arm"
joint = "revolute"
limits = [-2.8, 2.8]
position = [0, 0, 0.3]
count = 2
step = [0.45, 0, 0]
axes = [[0, 0, 1]]
shapes = [{ box = [0.45, 0.04, 0.04], position = [0.225, 0, 0] }]
"#;

const LEARN: &str = "learn pbh cart.toml --intervals 2 --first-interval 1 --runs 2 --biases 8 \
                     --refinements 1 --max-steps 200";

fn workshop() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("cart.toml"), CART).unwrap();
    folder
}

#[test]
fn a_model_is_learned_repeatably_and_serves_only_its_own_robot() {
    let workshop = workshop();
    let here = workshop.path();
    expect(here, &format!("{LEARN} --out one.pbh --threads 1"), 0, "from 1: only base");
    expect(here, &format!("{LEARN} --out two.pbh --threads 2"), 0, "7 sets of joints");
    assert_eq!(fs::read(here.join("one.pbh")).unwrap(), fs::read(here.join("two.pbh")).unwrap());
    expect(here, "inspect one.pbh", 0, "from 1: only base");
    for planner in ["rrt", "rrt-connect"] {
        expect(here, &format!("plan cart.toml --pbh one.pbh --planner {planner}"), 0, ", proven");
    }

    fs::write(here.join("wide.toml"), CART.replace("radius = 0.2", "radius = 0.21")).unwrap();
    fs::write(here.join("moved.toml"), CART.replace("[3, 0, 0]", "[2.9, 0, 0]")).unwrap();
    let text = fs::read_to_string(here.join("one.pbh")).unwrap().replace('\n', "\r\n");
    let utf16 =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    fs::write(here.join("notepad.pbh"), utf16).unwrap();
    expect(here, "plan cart.toml --pbh notepad.pbh", 0, "solved");
    expect(here, "plan moved.toml --pbh one.pbh", 0, "solved");
    expect(here, "plan wide.toml --pbh one.pbh", 2, "one.pbh: it was made for another robot");
    expect(here, "plan shelf --pbh one.pbh", 2, "with the joints base, arm1, arm2");
    expect(here, "plan cart.toml --pbh one.pbh --planner prm", 2, "guides only");
}

#[test]
fn bad_input_is_refused_and_costs_no_file() {
    let workshop = workshop();
    for (words, saying) in [
        ("plan cart.toml --pbh none.pbh", "none.pbh"),
        ("plan cart.toml --pbh cart.toml", "cart.toml: it is not a PBH model"),
        ("plan cart.toml --pbh-rule paper", "needs a model"),
        ("plan cart.toml --planner kpiece --sampler halton", "its own nodes"),
        ("learn pbh cart.toml --out cart.toml", "would overwrite an input"),
        ("learn pbh cart.toml --out no/m.pbh", "folder does not exist"),
        ("learn pbh cart.toml --out m.pbh --end-effector paw", "no link `paw`"),
        ("learn pbh cart.toml --out m.pbh --end-effector world", "no planned joint moves"),
        ("learn pbh cart.toml --out m.pbh --first-interval -1", "above 0"),
    ] {
        expect(workshop.path(), words, 2, saying);
    }
    assert_eq!(fs::read_dir(workshop.path()).unwrap().count(), 1);
}

fn solves(options: &Options) {
    let workshop = workshop();
    let problem = load_problem(workshop.path().join("cart.toml"), &Default::default()).unwrap();
    let mut solver = Solver::new(options.clone());
    solver.options.planning.limits.time = None;
    solver.options.planning.limits.iterations = Some(500_000);
    for seed in 0..3 {
        solver.options.seed = seed;
        let line = solver.solve("cart", &problem).unwrap();
        assert_eq!(line.status, Status::Solved, "{options:?}");
        let mut judge = Solver::default();
        judge.options.set("checker", "reference").unwrap();
        assert!(judge.check(&problem, &line.path).unwrap().is_none());
    }
}

/// It only waves the forearm, and drags the cart into the wall.
#[test]
fn a_useless_model_still_solves() {
    let joints =
        vec![ModelJoint::new("base", 3), ModelJoint::new("arm1", 1), ModelJoint::new("arm2", 1)];
    let waving = Projection::new(&joints, |joint| joint == 2);
    let mut model =
        Model::new(joints, vec![Interval::new(0.0, waving, [3.0, 0.0, 0.0, 1.5])]).unwrap();
    model.end_effector = Some("arm2".into());
    for (planner, rule) in
        ["rrt", "rrt-connect"].iter().flat_map(|p| [(p, "paper"), (p, "default")])
    {
        let mut options = Options::default();
        options.set_pbh(model.clone());
        options.set("planner", planner).and(options.set("pbh-rule", rule)).unwrap();
        solves(&options);
    }
}

#[test]
fn kpiece_solves_with_one_tree_and_with_two() {
    for planner in ["kpiece", "bkpiece", "bkpiece:cell=0.25,range=1"] {
        let mut options = Options::default();
        options.set("planner", planner).unwrap();
        solves(&options);
    }
}
