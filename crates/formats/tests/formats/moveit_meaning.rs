//! Scenes and requests mean what they mean to MoveIt.

use std::f64::consts::FRAC_PI_2;

use pathlore_collision::{Padding, Shape};
use pathlore_formats::{MoveItOptions, Problem, load_moveit_objects};
use pathlore_kinematics::{Pose, Quat, Vec3};

use crate::support::*;

/// A quarter turn about z.
const TURN: &str = "orientation: [0, 0, 1, 1]";
const BALL: &str = "primitives: [{type: sphere, dimensions: [0.1]}]";

/// An object of one ball, with `more` keys.
fn ball(id: &str, position: &str, more: &str) -> String {
    format!("{{id: {id}, {BALL}, primitive_poses: [{{position: {position}}}], {more}}}")
}

fn world(objects: &[&str]) -> String {
    format!("world: {{collision_objects: [{}]}}\n", objects.join(", "))
}

fn scene(objects: &[&str]) -> Problem {
    problem(&world(objects), REQUEST).unwrap()
}

#[track_caller]
fn assert_centres(problem: &Problem, id: &str, expected: &[[f64; 3]]) {
    let parts = &problem.scene.obstacles.iter().find(|o| o.name == id).unwrap().parts;
    assert_eq!(parts.len(), expected.len());
    parts.iter().zip(expected).for_each(|(part, &at)| assert_near(part.pose().translation, at));
}

/// A peg whose frame is 0.3 m along the tool's x and turned, with its tip 0.1 m along its own x.
fn peg() -> String {
    let more = format!(
        "header: {{frame_id: tool}}, pose: {{position: [0.3, 0, 0], {TURN}}},
         subframe_names: [tip], subframe_poses: [{{position: [0.1, 0, 0]}}]"
    );
    format!("{{link_name: tool, object: {}}}", ball("peg", "[0, 0, 0]", &more))
}

fn holding(entries: &str) -> String {
    format!("robot_state: {{attached_collision_objects: [{entries}]}}\n")
}

fn start_with(line: &str) -> String {
    edit(REQUEST, "start_state:", &format!("start_state:\n  {line}"))
}

fn with_goal(goal: &str) -> String {
    format!("{}goal_constraints: [{goal}]", &REQUEST[..REQUEST.find("goal_").unwrap()])
}

fn position_goal(link: &str, frame: &str, position: &str) -> String {
    with_goal(&format!(
        "{{position_constraints: [{{link_name: {link}, header: {{frame_id: {frame}}},
          constraint_region: {{primitives: [{{type: 2, dimensions: [1e-6]}}],
          primitive_poses: [{{position: {position}}}]}}}}]}}"
    ))
}

#[test]
fn a_lone_shape_gives_its_object_a_frame_unless_that_has_a_pose() {
    let cup = ball("cup", "[0, 0, 1]", "header: {frame_id: tray}");
    for (pose, tray, cup_at) in [
        ("", [3.0, 0.0, 0.0], [3.0, 0.0, 1.0]),
        ("pose: {orientation: [0, 0, 0, 1]}", [3.0, 0.0, 0.0], [3.0, 0.0, 1.0]),
        ("pose: {orientation: {x: 0, y: 0, z: 0, w: 0}}", [3.0, 0.0, 0.0], [3.0, 0.0, 1.0]),
        ("pose: {position: [0, 2, 0]}", [3.0, 2.0, 0.0], [0.0, 2.0, 1.0]),
        (
            "pose: {position: [0, 2, 0], orientation: [0, 0, 0, 0]}",
            [3.0, 2.0, 0.0],
            [0.0, 2.0, 1.0],
        ),
    ] {
        let problem = scene(&[&ball("tray", "[3, 0, 0]", pose), &cup]);
        assert_centres(&problem, "tray", &[tray]);
        assert_centres(&problem, "cup", &[cup_at]);
    }
    let two = ball("tray", "[3, 0, 0]", "planes: [{coef: [0, 0, 1, 1]}]");
    assert_centres(&scene(&[&two, &cup]), "cup", &[[0.0, 0.0, 1.0]]);
}

#[test]
fn subframes_place_objects_and_goals() {
    let more = format!(
        "pose: {{position: [1, 0, 0], {TURN}}}, subframe_names: [slot],
         subframe_poses: [{{position: [2, 0, 0]}}]"
    );
    let rack = ball("rack", "[0, 0, 5]", &more);
    let disc = ball("disc", "[1, 0, 0]", "header: {frame_id: rack/slot}");
    assert_centres(&scene(&[&rack, &disc]), "disc", &[[1.0, 3.0, 0.0]]);
    let request = position_goal("tool", "rack/slot", "[0, 0, 0]");
    let goal = problem(&world(&[&rack]), &request).unwrap().pose_goals[0];
    assert!(goal.is_met(&Pose::translation(1.0, 2.0, 0.0)));
    assert_fails(problem(&world(&[&rack]), &edit(&request, "slot", "slit")), "mean `rack/slot`?");
}

#[test]
fn a_goal_on_a_held_object_places_its_own_frame() {
    for (name, tool) in [("peg", [0.7, 1.0, 0.5]), ("peg/tip", [0.7, 0.9, 0.5])] {
        let problem =
            problem(&holding(&peg()), &position_goal(name, "base", "[1, 1, 0.5]")).unwrap();
        let goal = problem.pose_goals[0];
        assert_eq!(goal.link, problem.link("peg").unwrap());
        assert!(goal.is_met(&Pose::from_translation(tool.into())));
        assert!(!goal.is_met(&Pose::translation(1.0, 1.0, 0.5)));
    }
    // The peg's x, which is the tool's y, is free.
    let request = with_goal(&format!(
        "{{orientation_constraints: [{{link_name: peg, {TURN}, absolute_x_axis_tolerance: 4,
          absolute_y_axis_tolerance: 0.01, absolute_z_axis_tolerance: 0.01}}]}}"
    ));
    let goal = problem(&holding(&peg()), &request).unwrap().pose_goals[0];
    assert!(goal.is_met(&Pose::from_rotation(Quat::from_rotation_y(1.0))));
    assert!(!goal.is_met(&Pose::from_rotation(Quat::from_rotation_x(1.0))));
    let moving = position_goal("tool", "peg/tip", "[0, 0, 0]");
    assert_fails(problem(&holding(&peg()), &moving), "which the planned joints move");
}

#[test]
fn an_object_may_be_given_in_the_frame_of_a_held_one() {
    let text =
        holding(&peg()) + &world(&[&ball("dot", "[1, 0, 0]", "header: {frame_id: peg/tip}")]);
    assert_centres(&problem(&text, REQUEST).unwrap(), "dot", &[[2.3, 1.1, 0.5]]);
}

#[test]
fn a_rotation_vector_is_measured_in_the_headers_frame() {
    // The frame's x is the world's y, and the tool is to be tipped about the frame's y.
    let jig = ball("jig", "[0, 0, 0]", &format!("pose: {{position: [5, 0, 0], {TURN}}}"));
    let request = with_goal(
        "{orientation_constraints: [{link_name: tool, header: {frame_id: jig}, parameterization: 1,
          orientation: [0, 1, 0, 1], absolute_x_axis_tolerance: 4,
          absolute_y_axis_tolerance: 0.01, absolute_z_axis_tolerance: 0.01}]}",
    );
    let goal = problem(&world(&[&jig]), &request).unwrap().pose_goals[0];
    let wanted = Quat::from_rotation_z(FRAC_PI_2) * Quat::from_rotation_y(FRAC_PI_2);
    let met = Vec3::AXES
        .map(|axis| goal.is_met(&Pose::from_rotation(Quat::from_axis_angle(axis, 1.0) * wanted)));
    assert_eq!(met, [false, true, false]);
}

#[test]
fn objects_are_moved_and_removed_in_order() {
    let (a, b) =
        (ball("a", "[3, 0, 0]", ""), ball("b", "[1, 0, 0]", "pose: {position: [0, 0, 3]}"));
    let shift = |id| format!("{{id: {id}, operation: 3, pose: {{position: [0, 4, 0], {TURN}}}}}");
    let on_b = ball("c", "[0, 0, 1]", "header: {frame_id: b}");
    let moved = scene(&[&a, &b, &shift("a"), &shift("b"), &on_b]);
    assert_centres(&moved, "a", &[[0.0, 4.0, 0.0]]);
    assert_centres(&moved, "b", &[[0.0, 5.0, 0.0]]);
    assert_centres(&moved, "c", &[[0.0, 4.0, 1.0]]);
    let reposed = edit(&shift("b"), "pose", "primitive_poses: [{position: [2, 0, 0]}], pose");
    assert_centres(&scene(&[&b, &reposed]), "b", &[[0.0, 6.0, 0.0]]);
    assert_fails(problem(&world(&[&b, &edit(&reposed, "}], ", "}, {}], ")]), REQUEST), "2 poses");
    assert_fails(problem(&world(&[&shift("a")]), REQUEST), "no object `a` to move");

    let names =
        |problem: Problem| Vec::from_iter(problem.scene.obstacles.into_iter().map(|o| o.name));
    let (remove_b, remove_all) = ("{id: b, operation: \"\\x01\"}", "{operation: REMOVE}");
    assert_eq!(names(scene(&[&b, &a, remove_b])), ["a"]);
    assert_eq!(names(scene(&[&a, &b, remove_all, &b])), ["b"]);
    assert_warns(&scene(&[remove_b]).warnings, "no object `b` to remove");
    assert_fails(problem(&world(&[&b, remove_b, &on_b]), REQUEST), "the frame `b` is no link");

    let file = world(&[&a, &b, remove_b, &shift("a")]);
    let alone = load_moveit_objects(Folder::new().write("s.yaml", file)).unwrap();
    assert_eq!(alone.len(), 1);
    assert_near(alone[0].0.parts[0].pose().translation, [0.0, 4.0, 0.0]);
}

#[test]
fn what_moveit_would_append_elsewhere_stands_in_both_places() {
    let first = ball("a", "[1, 0, 0]", "pose: {position: [0, 0, 3]}");
    let same =
        scene(&[&first, &ball("a", "[2, 0, 0]", "operation: 2, pose: {position: [0, 0, 3]}")]);
    assert_centres(&same, "a", &[[1.0, 0.0, 3.0], [2.0, 0.0, 3.0]]);
    assert!(same.warnings.is_empty());
    let other =
        scene(&[&first, &ball("a", "[2, 0, 0]", "operation: 2, pose: {position: [0, 0, 5]}")]);
    assert_centres(&other, "a", &[[2.0, 0.0, 5.0], [1.0, 0.0, 3.0], [2.0, 0.0, 3.0]]);
    assert_warns(&other.warnings, "in both places");
}

#[test]
fn a_plane_lies_where_its_coefficients_and_poses_put_it() {
    // 2x - 4 = 0, turned onto y and shifted by 1 along it.
    let wall = format!(
        "{{id: wall, planes: [{{coef: [2, 0, 0, -4]}}], plane_poses: [{{position: [0, 1, 0], {TURN}}}]}}"
    );
    let raised = "{id: wall, operation: move, plane_poses: [{position: [1, 0, 0]}]}";
    for (objects, axis) in [(&[&*wall][..], Vec3::Y), (&[&wall, raised], Vec3::X)] {
        let part = scene(objects).scene.obstacles.remove(0).parts.remove(0);
        assert_eq!(*part.shape(), Shape::Plane);
        assert_near(part.pose().rotation * Vec3::Z, axis.into());
        assert!((part.pose().translation.dot(axis) - 3.0).abs() < 1e-9);
    }
    assert_fails(problem(&world(&[&edit(&wall, "[2, ", "[0, ")]), REQUEST), "scene.yaml:1:");
}

#[test]
fn padding_and_scale_reach_a_link_and_what_it_holds() {
    let lists = "link_padding: [{link_name: tool, padding: 0.02}, {link_name: gone, padding: 0}]
link_scale: [{link_name: tool, scale: 1.5}, {link_name: fore, scale: 1}]";
    let padded = problem(&(holding(&peg()) + lists), REQUEST).unwrap();
    let of = |name| padded.robot.padding(padded.link(name).unwrap());
    assert_eq!([of("tool"), of("peg")], [Padding::new(1.5, 0.02).unwrap(); 2]);
    assert_eq!(of("fore"), Padding::default());
    let misspelt = problem(&edit(lists, "tool", "tol"), REQUEST).unwrap();
    assert_warns(&misspelt.warnings, "its padding is ignored; did you mean `tool`?");
    assert_fails(problem(&edit(lists, "0.02", "-1"), REQUEST), "scene.yaml:1:");
}

#[test]
fn a_whole_start_state_replaces_what_is_held() {
    let start = |line: &str| problem(&holding(&peg()), &start_with(line)).unwrap();
    let whole = start("is_diff: false");
    assert!(whole.held().is_empty() && whole.frame("peg/tip").is_err());
    assert_warns(&whole.warnings, "lacks `peg`");
    let again = start(&format!("is_diff: false\n  attached_collision_objects: [{}]", peg()));
    for kept in [start("is_diff: true"), start(""), again] {
        assert!(kept.held() == ["peg"] && kept.warnings.is_empty());
    }
    // An empty state is what ROS writes for "where the robot is".
    let at = "{joint_state: {name: [shoulder, elbow], position: [0, 0]}, attached";
    let goal = &REQUEST[REQUEST.find("goal_").unwrap()..];
    let request = format!("start_state: {{is_diff: false}}\n{goal}");
    assert_eq!(
        problem(&edit(&holding(&peg()), "{attached", at), &request).unwrap().held(),
        ["peg"]
    );
}

#[test]
fn held_objects_are_removed_and_appended_to() {
    let remove = "{object: {id: peg, operation: 1}}";
    let start = |entry: &str| {
        problem(&holding(&peg()), &start_with(&format!("attached_collision_objects: [{entry}]")))
    };
    let gone = start(remove).unwrap();
    assert!(gone.held().is_empty() && gone.scene.obstacles.is_empty());
    assert_eq!(start("{link_name: fore, object: {operation: 1}}").unwrap().held(), ["peg"]);
    let put_down = problem(&holding(&format!("{}, {remove}", peg())), REQUEST).unwrap();
    assert!(put_down.held().is_empty());
    assert_centres(&put_down, "peg", &[[2.3, 0.0, 0.5]]);
    let longer = start(&edit(&peg(), "header", "operation: 2, header")).unwrap();
    assert_eq!(longer.robot.parts(longer.link("peg").unwrap()).len(), 2);
    assert_fails(start(&edit(remove, "1", "3")), "can't be moved");
}

#[test]
fn the_matrix_overrules_the_srdf_only_on_request() {
    let (folder, robot) = (Folder::new(), robot(URDF, Some(SRDF)).unwrap());
    let load = |name: &str, text: &str, scene_matrix| {
        let mut options = MoveItOptions::default();
        options.scene_matrix = scene_matrix;
        let (scene, request) = (folder.write(name, text), folder.write("r.yaml", REQUEST));
        let problem = options.load_problem(&robot, &scene, request).unwrap();
        assert_eq!(options.load_scene(&robot, scene, &[]).unwrap().robot, problem.robot);
        let allows =
            |b| [problem.robot.allowed(), &problem.scene.allowed].map(|p| p.allows("upper", b));
        (["base", "fore"].map(|link| allows(link).contains(&true)), problem.warnings)
    };
    let matrix = |entries: &str| {
        format!("allowed_collision_matrix: {{entry_names: [base, upper], entry_values: {entries}}}")
    };
    let (forbids, allows) = (matrix("[[0, 0], [0, 0]]"), matrix("[[0, 1], [1, 0]]"));
    let overruled = load("a.yaml", &forbids, false);
    assert_eq!(overruled.0, [true, true]);
    assert_warns(&overruled.1, "--scene-matrix");
    assert_eq!(load("b.yaml", &format!("\n{forbids}"), false), overruled);
    assert_eq!(load("a.yaml", &allows, false), ([true, true], vec![]));
    assert_eq!(load("a.yaml", &forbids, true), ([false, false], vec![]));
    assert_eq!(load("a.yaml", &allows, true), ([true, false], vec![]));
    assert_eq!(load("a.yaml", SCENE, true), ([true, true], vec![]));
}

#[test]
fn the_matrix_follows_objects_as_they_come_and_go() {
    let wall = ball("wall", "[3, 0, 0]", "");
    let defaults =
        "allowed_collision_matrix: {default_entry_names: [wall], default_entry_values: [1]}";
    let request = start_with(&format!("attached_collision_objects: [{}]", peg()));
    assert!(
        problem(&(world(&[&wall]) + defaults), &request)
            .unwrap()
            .scene
            .allowed
            .allows("peg", "wall")
    );
    let entries =
        "allowed_collision_matrix: {entry_names: [wall, fore], entry_values: [[0, 1], [1, 0]]}";
    let allows = |objects: &[&str]| {
        problem(&(world(objects) + entries), REQUEST).unwrap().scene.allowed.allows("fore", "wall")
    };
    assert!(allows(&[&wall]) && !allows(&[&wall, "{id: wall, operation: 1}", &wall]));
}

#[test]
fn a_joint_goal_moves_inside_the_limits_as_far_as_its_tolerance_reaches() {
    let soft = "<safety_controller soft_upper_limit='2.25'/><limit lower=\"-2\"";
    let (folder, urdf) = (Folder::new(), edit(URDF, "<limit lower=\"-2\"", soft));
    let robot = robot(&urdf, Some(SRDF)).unwrap();
    for (position, below, above, expected) in [
        (-2.1, 0.0, 0.2, -2.0),
        (-2.1, 0.2, 0.05, -2.1),
        (2.6, 0.2, 0.0, 2.5),
        (2.6, 0.4, 0.0, 2.25),
        (1.0, 0.4, 0.4, 1.0),
    ] {
        let request = with_goal(&format!(
            "{{joint_constraints: [{{joint_name: elbow, position: {position},
              tolerance_below: {below}, tolerance_above: {above}}}]}}"
        ));
        let (scene, request) = (folder.write("s.yaml", SCENE), folder.write("r.yaml", request));
        let problem = MoveItOptions::default().load_problem(&robot, scene, request).unwrap();
        assert_eq!(problem.goals[0][1], expected);
    }
}
