//! TOML problems.

use pathlore_formats::{Error, Problem, RobotOptions, load_toml_problem};
use pathlore_kinematics::{Group, Vec3};

use crate::support::*;

pub(crate) const TOML: &str = include_str!("../samples/problem-v1.toml");

pub(crate) fn load(text: &str) -> Result<Problem, Error> {
    let folder = Folder::new();
    for (name, content) in [("arm.urdf", URDF), ("arm.srdf", SRDF), ("nested.dae", DAE)] {
        folder.write(name, content);
    }
    load_toml_problem(folder.write("p.toml", text), &RobotOptions::default(), None)
}

fn group(problem: &Problem) -> Group {
    Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds).unwrap()
}

#[test]
fn the_sample_is_read() {
    let mut problem = load(TOML).unwrap();
    let names = group(&problem).coordinate_names().join(" ");
    assert!(names.starts_with(
        "arm/shoulder arm/elbow cart/base/x cart/base/y cart/base/theta cart/mast1 cart/mast2 \
         cart/lamp crate/base/trans_x"
    ));
    assert!((problem.goals[0][14] - 0.5_f64.sqrt()).abs() < 1e-12);
    assert_near(problem.scene.obstacles[1].parts[1].pose().translation, [1.5, 2.0, 1.0]);
    assert!(problem.scene.allowed.allows("floor", "arm/base"));
    assert!(problem.robot.allowed().allows("cart/lamp", "cart/mast1"));
    assert!(!problem.robot.allowed().allows("cart/body", "crate/body"));
    let settings: Vec<_> = problem.settings.iter().map(|(k, v)| format!("{k}={v}")).collect();
    assert_eq!(settings, ["time-limit=5", "margin=0.001", "planner=rrt-connect"]);
    assert!(problem.warnings.is_empty(), "{:?}", problem.warnings);

    problem.select_query("wave").unwrap();
    assert_eq!(
        [&problem.goals[0][..3], &problem.goals[1][..3]],
        [[3.0, 1.5, 3.0], [3.0, -1.5, 3.0]]
    );
    let tree = problem.robot.tree();
    let place = |link| tree.link_poses(&problem.state)[tree.link_index(link).unwrap()].translation;
    assert_near(place("cart/mast2"), [3.0, 3.0, 0.55]);
    assert_near(place("cart/lamp"), [3.1, 3.0, 0.35]);
    assert!((place("arm/left").distance(place("arm/tool")) - 0.05).abs() < 1e-12);
    assert_near(place("arm/upper"), [0.0, 0.0, 0.55]);
}

#[test]
fn a_urdf_on_a_planar_base_is_a_mobile_manipulator() {
    let problem = load(
        "version = 1\nbounds = { lower = [0, 0], upper = [4, 2] }\n\
         query = { start = [1, 1, 0, 0, 0], goal = { elbow = 1 } }\n\
         [robot]\nurdf = 'arm.urdf'\nsrdf = 'arm.srdf'\ngroup = 'arm'\nbase = 'planar'",
    );
    let problem = problem.unwrap();
    let names = ["base/x", "base/y", "base/theta", "shoulder", "elbow"];
    assert_eq!(group(&problem).coordinate_names(), names);
    assert_eq!(problem.bounds.unwrap().upper, Vec3::new(4.0, 2.0, 0.0));
    assert_eq!(problem.goals, [[1.0, 1.0, 0.0, 0.0, 1.0]]);
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let typed = TOML.replace("[0.", "[.").replace(" 0.", " .").replace("-0.", "-.");
    assert_eq!(load(&typed).unwrap(), load(TOML).unwrap());
    let problem = load(&edit(TOML, "1.5707963267948966", "9e1")).unwrap();
    assert_warns(&problem.warnings, "looks like degrees");
}

#[test]
fn mistakes_are_located_and_explained() {
    for (old, new, expected) in [
        (
            "position =",
            "positon =",
            "p.toml:13:1: there is no key `positon`; did you mean `position`?",
        ),
        ("[bounds]", "[extent]", "p.toml:5:2: there is no key `extent`; there are `version`"),
        ("radius = 0.04", "raduis = 0.04", "did you mean `radius`?"),
        ("version = 1", "version = 2\nnew = 1", "not supported: version 2"),
        ("version = 1", "", "begins with `version = 1`"),
        ("upper = [5, 5, 3]", "upper = [5, 5]", "p.toml:7:9: `upper` needs a list of 3 numbers"),
        ("upper = [5, 5, 3]", "upper = [5, 5, nan]", "not a finite number"),
        ("upper = [5, 5, 3]", "upper = [5, -6, 3]", "exceeds"),
        ("upper = [5, 5, 3]", "upper = 5 5", "p.toml:7:"),
        ("[bounds]\nlower = [-5, -5, 0]\nupper = [5, 5, 3]", "", "needs workspace bounds"),
        ("\"floor\"]]", "\"flor\"]]", "did you mean `floor`?"),
        ("\"elbow\"]", "\"flange\"]", "is fixed"),
        ("\"elbow\"]", "\"elbow\"]\nbox = [1, 1, 1]", "doesn't go with `urdf`"),
        ("\"planar\"", "\"planar\"\nposition = [0, 0, 1]", "is for a fixed base"),
        ("\"planar\"", "\"planer\"", "did you mean `planar`?"),
        ("count = 2", "count = 99999999999", "must be 1 to 4096"),
        ("parent = \"mast1\"", "parent = \"mast\"", "did you mean `mast1`?"),
        ("name = \"lamp\"", "name = \"mast2\"", "already"),
        ("box = [0.5, 0.3, 0.3]", "", "a shape is missing"),
        ("box = [0.5, 0.3, 0.3]", "box = [0.5, -1, 1]", "the side is -1"),
        ("box = [10, 10, 0.1]", "box = [1, 1, 1]\nmesh = 'a.stl'", "exclude each other"),
        ("nested.dae", "lost.dae", "can't find the mesh"),
        ("start = [-1, 0, ", "start = [", "there are 13 numbers, not 15"),
        ("0.707, 0.707", "0, 0", "the quaternion is zero"),
        ("\"cart/lamp\" = 0\n", "", "no value for joint `cart/lamp`"),
        ("\"arm/elbow\" = 1.5", "\"arm/left_slide\" = 0.03", "which is not planned"),
        ("name = \"wave\"", "name = \"swap\"", "already"),
    ] {
        assert_fails(load(&edit(TOML, old, new)), expected);
    }
}
