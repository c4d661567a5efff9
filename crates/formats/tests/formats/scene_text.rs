//! MoveIt's `.scene` text files.

use pathlore_collision::Shape;
use pathlore_formats::{Error, Problem, load_moveit_objects, load_moveit_scene};

use crate::support::*;

const CELL: &str = include_str!("../samples/cell.scene");

fn load(text: &str) -> Result<Problem, Error> {
    load_moveit_scene(&robot(URDF, None).unwrap(), Folder::new().write("a.scene", text), &[])
}

#[test]
fn shapes_lie_at_the_objects_pose_times_their_own() {
    let obstacles = load(CELL).unwrap().scene.obstacles;
    let (bench, rest) = (&obstacles[0].parts, &obstacles[1].parts);
    assert_eq!((obstacles.len(), &*obstacles[0].name), (2, "work bench"));
    assert_near(bench[0].pose().translation, [1.0, 0.5, 0.0]);
    assert_eq!(*bench[1].shape(), Shape::Cylinder { radius: 0.05, length: 0.8 });
    assert_eq!(*rest[1].shape(), Shape::Cone { radius: 0.2, length: 0.3 });
    assert_near(rest[2].shape().mesh().unwrap().vertices().iter().sum(), [1.0, 2.0, 0.0]);
    assert_eq!(*rest[3].shape(), Shape::Plane);
    assert_near(rest[3].pose().translation, [0.0, 0.0, -3.0]);

    let alone = load_moveit_objects(Folder::new().write("a.txt", CELL)).unwrap();
    assert_eq!(Vec::from_iter(alone.into_iter().map(|(obstacle, _)| obstacle)), obstacles);
}

#[test]
fn the_older_form_and_an_empty_world_are_read() {
    let ball = "* ball\n1\nsphere\n0.1\n1 2 3\n0 0 0 1\n0 0 0 0\n";
    let problem = load(&format!("\n{ball}{ball}.")).unwrap();
    assert_near(problem.scene.obstacles[0].parts[1].pose().translation, [1.0, 2.0, 3.0]);
    assert_warns(&problem.warnings, "a.scene:9:3: a second object has the id `ball`");
    assert_eq!(load("bare\n.\n").unwrap().scene.obstacles, []);
}

#[test]
fn a_request_may_name_a_subframe() {
    let request = include_str!("../samples/request_pose.yaml");
    let goal = |frame: &str, position| {
        let request = edit(request, "frame_id: base", &format!("frame_id: {frame}"));
        let problem = problem(CELL, &edit(&request, "[1.2, 1, 0.5]", position)).unwrap();
        problem.pose_goals[0].region
    };
    assert_eq!(goal("work bench/corner", "[0, 0, 0]"), goal("work bench", "[0.2, 0.3, 0.05]"));
    assert_ne!(goal("work bench/corner", "[0, 0, 0]"), goal("work bench", "[0, 0, 0]"));
}

#[test]
fn faults_have_a_place_and_a_cause() {
    for (old, new, expected) in [
        ("\n.\n", "\n", "the file ends before `*` or the final `.`"),
        ("\n.\n", "\n.\nmore\n* x", "text follows the final `.`"),
        ("box", "bx", "a.scene:6:1: there is no shape `bx`; did you mean `box`?"),
        ("0.4 0.6 0.1", "-0.4 0.6 0.1", "a.scene:6:1: object `work bench`: the side is -0.4"),
        ("0.4 0.6 0.1", "0.4 0.6", "a.scene:11:1: expected a colour's r, g, b and a"),
        ("\n2\n", "\n1\n", "expected the number of subframes, found `cylinder`"),
        ("0 0 0.707107 0.707107", "0 0 0 0", "a.scene:4:1: the quaternion is zero"),
        ("3 1\n", "4000000000 1\n", "expected a vertex, found `plane`"),
    ] {
        assert_fails(load(&edit(CELL, old, new)), expected);
    }
}
