//! OMPL.app's problems.

use pathlore_collision::{Part, Shape};
use pathlore_formats::{Error, Problem, load_ompl_problem};
use pathlore_kinematics::Vec3;

use crate::support::*;

pub(crate) const CFG: &str = include_str!("../samples/rigid.cfg");

pub(crate) fn load(cfg: &str, dae: &str) -> Result<Problem, Error> {
    let folder = Folder::new();
    folder.write("nested.dae", dae);
    load_ompl_problem(folder.write("p.cfg", cfg))
}

fn origin(problem: &Problem) -> Vec3 {
    -problem.robot.parts(1)[0].pose().translation
}

fn first_vertex(part: &Part) -> Vec3 {
    let Shape::Mesh(mesh) = part.shape() else { panic!("{part:?}") };
    mesh.vertices()[0]
}

// The sample's triangle has the corners (5, 0, 3), (5, 4, 3) and (3, 0, 3).
#[test]
fn the_sample_is_read() {
    let problem = load(CFG, DAE).unwrap();
    assert_eq!(problem.state, [-5.0, 1.0, 3.0, 0.0, 0.0, 0.0, 1.0]);
    assert_near(Vec3::from_slice(&problem.goals[0][4..]), [0.0, 0.5_f64.sqrt(), 0.5_f64.sqrt()]);
    assert_near(problem.bounds.unwrap().upper, [20.0, 10.0, 10.0]);
    assert_near(origin(&problem), [13.0 / 3.0, 4.0 / 3.0, 3.0]);
}

#[test]
fn z_up_is_turned_and_a_planar_origin_has_no_height() {
    let dae = edit(DAE, "Y_UP", "Z_UP");
    let problem = load(CFG, &dae).unwrap();
    assert_near(first_vertex(&problem.scene.obstacles[0].parts[0]), [5.0, 3.0, 0.0]);
    assert_near(origin(&problem), [13.0 / 3.0, 3.0, -4.0 / 3.0]);

    let flat =
        |line: &&str| !line.contains(".z") && !line.contains("axis") && !line.contains("vol");
    let problem = load(&CFG.lines().filter(flat).collect::<Vec<_>>().join("\n"), &dae).unwrap();
    assert_eq!(problem.state, [-5.0, 1.0, 0.0]);
    assert_near(origin(&problem), [13.0 / 3.0, 3.0, 0.0]);
    // The world spans from (3, 3) to (5, 3), and the start lies outside it.
    assert_near(problem.bounds.unwrap().lower, [-5.0, problem.goals[0][1].min(1.0), -4.0]);
}

#[test]
fn bounds_grow_to_hold_the_ends_and_tolerances_are_accepted() {
    let keys = "threshold = 0.1\nlongest_valid_segment_fraction = 0.01";
    let cfg = edit(&edit(CFG, "name = pass", keys), "start.z = 3.0", "start.z = 30");
    let problem = load(&cfg, DAE).unwrap();
    assert_near(problem.bounds.unwrap().upper, [20.0, 10.0, 30.0]);
    assert_eq!(problem.warnings, [""; 0]);
    assert_fails(load(&edit(&cfg, "0.01", "fine"), DAE), "`fine` is not a finite number");
}

#[test]
fn a_vertex_counts_once_for_each_of_its_normals() {
    // The first corner comes with another normal, and the others as before.
    let dae = edit(DAE, "7 0 7 1 7 3", "7 0 7 1 7 3  6 0 7 3 7 1");
    assert_near(origin(&load(CFG, &dae).unwrap()), [4.5, 1.0, 3.0]);
}

#[test]
fn mistakes_are_located_and_explained() {
    for (old, new, expected) in [
        ("start.y", "strat.y", "p.cfg:7:1: there is no key `strat.y`; did you mean `start.y`?"),
        ("-5.0", "-5,0", "p.cfg:6:11: `-5,0` is not a finite number"),
        ("start.z = 3.0", "", "`start.z` is missing"),
        ("volume.max.y = 10", "", "`volume.max.y` is missing"),
        ("name = pass", "goal.x = 1", "given twice"),
        ("name = pass", "control = kinematic_car", "not supported: planning with controls"),
        ("goal.axis.z = 2", "goal.axis.z = 0", "gives no direction"),
        ("[problem]", "[problems]", "did you mean `problem`?"),
        ("nested.dae", "lost.dae", "the mesh is named at"),
    ] {
        assert_fails(load(&edit(CFG, old, new), DAE), expected);
    }
}
