use pathlore_collision::Shape;
use pathlore_formats::{Problem, load_moveit_problem, load_moveit_scene};
use pathlore_kinematics::Vec3;

use crate::support::*;

const QUARTER_TURN: &str = "[0, 0, 1, 1]";

fn scene(text: &str) -> Problem {
    problem(text, REQUEST).unwrap()
}

fn table(problem: &Problem) -> Vec3 {
    problem.scene.obstacles[0].parts[0].pose().translation
}

fn with_object_key(line: &str) -> String {
    edit(SCENE, "      header:", &format!("      {line}\n      header:"))
}

#[test]
fn whole_ros_messages_read_as_the_short_form_does() {
    let expected = scene(SCENE).scene;
    assert_eq!(scene(include_str!("../samples/scene_ros1.yaml")).scene, expected);
    for operation in ["\"\\0\"", "!!binary AA==", "add"] {
        assert_eq!(scene(&with_object_key(&format!("operation: {operation}"))).scene, expected);
    }
    let merged = edit(SCENE, "- type: box", "- <<: *shape");
    assert_eq!(scene(&format!("x: &shape {{type: 1, dimensions: [9]}}\n{merged}")).scene, expected);
}

#[test]
fn a_height_comes_before_a_radius() {
    for (primitive, expected) in [
        ("SPHERE, dimensions: [.5]", Shape::Sphere { radius: 0.5 }),
        ("3, dimensions: [2, 1e-1]", Shape::Cylinder { radius: 0.1, length: 2.0 }),
        ("cone, dimensions: [2, 1]", Shape::Cone { radius: 1.0, length: 2.0 }),
    ] {
        let old = "type: box\n          dimensions: [0.6, 1.2, 0.05]";
        let problem = scene(&edit(SCENE, old, &format!("{{type: {primitive}}}")));
        assert_eq!(*problem.scene.obstacles[0].parts[0].shape(), expected);
    }
}

#[test]
fn meshes_come_inline_or_from_files() {
    let folder = Folder::new();
    folder.write("a.obj", OBJ);
    let text = "world: {collision_objects: [{id: m, mesh_poses: [{}, {}, {}], meshes: [
        {vertices: [[0, 0, 0], {x: 2}, {y: 2}], triangles: [{vertex_indices: [0, 1, 2]}]},
        {resource: a.obj, scale: [2, 1, 1]}, {resource: a.obj, dimensions: [2, 1, 1]}]}]}";
    let (robot, request) = (robot(URDF, None).unwrap(), folder.write("r.yaml", REQUEST));
    let load = |text: &str| load_moveit_problem(&robot, folder.write("s.yaml", text), &request);
    let parts = load(text).unwrap().scene.obstacles.remove(0).parts;
    assert_eq!(parts, vec![parts[0].clone(); 3]);
    assert_fails(load(&edit(text, "1, 2]", "1, 3]")), "s.yaml:2:9: triangle 0 names vertex 3");
    assert_fails(load(&edit(text, "1, 2]", "1, -2]")), "whole numbers");
}

#[test]
fn poses_compose_with_frames() {
    let posed =
        with_object_key(&format!("pose: {{position: [1, 0, 0], orientation: {QUARTER_TURN}}}"));
    assert_near(table(&scene(&posed)), [1.0, 1.5, 0.25]);

    let in_frame = |frame: &str, more: &str| scene(&(edit(SCENE, "base", frame) + more));
    let bent = "robot_state: {joint_state: {name: [elbow], position: [1.5707963267948966]}}";
    let held = in_frame("/tool", bent);
    assert_near(table(&held), [1.0, 2.5, 0.75]);
    assert_warns(&held.warnings, "placed by the scene's `robot_state`");

    for (a, b) in [("shelf", "world"), ("world", "shelf")] {
        let fixed = format!(
            "fixed_frame_transforms: [{{header: {{frame_id: {a}}}, child_frame_id: {b},
              transform: {{translation: [0, 0, 1], rotation: {QUARTER_TURN}}}}}]"
        );
        assert_near(table(&in_frame("shelf", &fixed)), [0.0, 1.5, 1.25]);
    }
}

#[test]
fn the_base_transform_holds_with_or_without_a_virtual_joint() {
    let base = format!(
        "start_state:\n  multi_dof_joint_state: {{joint_names: [mount],
          transforms: [{{translation: [1, 0, 0], rotation: {QUARTER_TURN}}}]}}"
    );
    let (request, scene) = (edit(REQUEST, "start_state:", &base), edit(SCENE, "base", "''"));
    let planar = edit(SRDF, "floating", "planar");
    for srdf in [Some(SRDF), Some(&planar), None] {
        let problem = problem_with(srdf, &scene, &request).unwrap();
        let base = problem.robot.tree().link_poses(&problem.state)[0];
        assert_near(base.inverse().transform_point(table(&problem)), [0.0, -0.5, 0.25]);
    }
    let lifted = edit(&request, "[1, 0, 0]", "[1, 0, 1]");
    assert_fails(problem_with(Some(&planar), &scene, &lifted), "leaves the joint's plane");
    assert_fails(problem(&scene, &edit(&request, "mount", "other")), "no such joint");
}

#[test]
fn matrix_entries_go_before_defaults() {
    let matrix = "allowed_collision_matrix:
  entry_names: [base, fore, table]
  entry_values: [[false, true, false], {enabled: [True, False, False]}, [0, 0, 0]]
  default_entry_names: [table, left]
  default_entry_values: [true, false]";
    let allowed = scene(&format!("{SCENE}{matrix}")).scene.allowed;
    assert!(allowed.allows("base", "fore") && allowed.allows("table", "upper"));
    assert!(!allowed.allows("table", "base") && !allowed.allows("table", "left"));
    assert!(!allowed.allows("upper", "right"));
    assert_fails(problem(&edit(matrix, "True", "False"), REQUEST), "not symmetric");
    assert_fails(problem(&edit(matrix, "0, 0, 0", "0, 0"), REQUEST), "has 3 entries");
}

#[test]
fn namesakes_lose_nothing() {
    assert_eq!(scene(&edit(SCENE, "table", "base")).scene.obstacles[0].name, "base (object)");
    let twice = scene(&format!("{SCENE}{}", &SCENE[SCENE.find("    - id").unwrap()..]));
    assert_eq!(twice.scene.obstacles[0].parts.len(), 2);
    assert_warns(&twice.warnings, "both are kept");
}

#[test]
fn what_would_change_the_answer_is_refused() {
    for (more, expected) in [
        ("  octomap: {octomap: {binary: true, id: OcTree, resolution: 1, data: [1]}}", "cut short"),
        ("      operation: 4", "scene.yaml:13:18: an `operation` is ADD (0)"),
        ("      psoe: {}", "scene.yaml:13:7: unknown key `psoe`; did you mean `pose`?"),
        ("obstacles: [1]", "unknown key `obstacles`"),
        ("world: {}", "the key `world` is given twice"),
        ("---\nworld: {}", "a second document"),
        ("    - id: ghost", "`ghost` has no `primitives`"),
    ] {
        assert_fails(problem(&format!("{SCENE}{more}"), REQUEST), expected);
    }
    for (old, new, expected) in [
        ("base", "bsae", "did you mean `base`?"),
        ("0.6", "-0.6", "scene.yaml:8:11: object `table`: the side is -0.6"),
        ("0.6, ", "", "has 2 numbers here, but needs 3"),
        ("1.5", ".nan", "scene.yaml:11:22: in `position`, `.nan` is not a finite number"),
        ("0, 1]", "0, 0]", "scene.yaml:12:24: the quaternion is zero"),
        ("box", "5", "the primitive type `5`"),
        ("primitive_poses", "plane_poses", "`primitive_poses` has 0"),
    ] {
        assert_fails(problem(&edit(SCENE, old, new), REQUEST), expected);
    }
    assert_fails(problem("# nothing", REQUEST), "the file is empty");
    assert_fails(problem(REQUEST, SCENE), "unknown key");
}

#[test]
fn nesting_and_aliases_are_bounded() {
    assert_fails(problem(&"- ".repeat(100_000), REQUEST), "deeper than the limit");
    assert_fails(problem(&"[".repeat(100_000), REQUEST), "limit");
    assert_fails(problem("world: &a [*a]", REQUEST), "within the value that it names");
    let chain = |count, uses| -> String {
        let level = |n| format!("k{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(uses));
        "k: &a0 1\n".to_owned() + &(1..count).map(level).collect::<String>()
    };
    assert_fails(problem(&chain(30, 9), REQUEST), "aliases expanded");
    assert_fails(problem(&chain(200, 1), REQUEST), "deeper than the limit");
}

#[test]
fn a_scene_alone_takes_its_joints_from_columns() {
    let (folder, robot) =
        (Folder::new(), robot(URDF, Some(&edit(SRDF, "floating", "planar"))).unwrap());
    let load = |columns: &str| {
        let columns: Vec<String> = columns.split_whitespace().map(Into::into).collect();
        load_moveit_scene(&robot, folder.write("s.yaml", SCENE), &columns).map(|p| p.joints)
    };
    assert_eq!(load("elbow mount/x mount/y mount/theta shoulder").unwrap(), [1, 5, 0]);
    assert_eq!(load("").unwrap(), [0, 1, 3]);
    assert_fails(load("mount/y mount/x mount/theta"), "in that order");
    assert_fails(load("elbwo"), "did you mean `elbow`?");
    assert_fails(load("elbow elbow"), "twice");
    assert_fails(load("flange"), "fixed");
    assert_fails(load("right_slide"), "mimic");
}

/// A checker keeps its work on the robot only while the scenes' pairs compare as equal.
#[test]
fn one_matrix_always_gives_equal_pairs() {
    let matrix = "allowed_collision_matrix:
  entry_names: [a, b, c, d]
  entry_values: [[false, true, true, true], [true, false, true, true], [true, true, false, true], [true, true, true, false]]";
    let pairs = || problem(matrix, REQUEST).unwrap().scene.allowed;
    assert!(pairs().iter().count() == 6 && (0..8).all(|_| pairs() == pairs()));
}
