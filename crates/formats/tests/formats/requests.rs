use pathlore_formats::{Error, Problem};

use crate::support::*;

/// The sample request, with this group and these goals.
fn request(group: &str, goals: &[&[(&str, f64)]]) -> Result<Problem, Error> {
    let start = &REQUEST[REQUEST.find("start_state").unwrap()..REQUEST.find("goal_").unwrap()];
    let mut text = format!("group_name: '{group}'\n{start}goal_constraints:\n");
    for goal in goals {
        text += "- joint_constraints:\n";
        for (name, position) in *goal {
            text += &format!("  - {{joint_name: {name}, position: {position}}}\n");
        }
    }
    problem("robot_state: {joint_state: {name: [left_slide], position: [0.03]}}", &text)
}

#[test]
fn the_start_lies_over_the_scene_and_the_defaults() {
    let scene = "robot_state: {joint_state: {name: [elbow, shoulder], position: [2, 3]}}";
    let start = edit(REQUEST, "[shoulder, elbow]", "[shoulder, flange, absent]");
    let start = edit(&start, "0.5]", "7, 8]");
    let loaded = problem(scene, &start).unwrap();
    assert_eq!(loaded.state[..3], [-1.0, 2.0, 0.04]);
    assert_warns(&loaded.warnings, "leaves out `elbow`");
    assert_fails(problem(SCENE, &start), "gives a start for `elbow`");
    let misspelt = edit(&edit(REQUEST, "elbow]", "elbow, left_slid]"), "0.5]", "0.5, 0]");
    assert_warns(&problem(SCENE, &misspelt).unwrap().warnings, "did you mean `left_slide`?");
}

#[test]
fn the_group_or_else_the_goal_orders_the_joints() {
    let goals: [&[_]; 2] =
        [&[("elbow", 1.0), ("shoulder", 2.0)], &[("shoulder", 3.0), ("elbow", 4.0)]];
    let grouped = request("arm", &goals).unwrap();
    assert_eq!((grouped.joints, grouped.goals), (vec![0, 1], vec![vec![2.0, 1.0], vec![3.0, 4.0]]));
    let loose = request("", &goals).unwrap();
    assert_eq!((loose.joints, loose.goals), (vec![1, 0], vec![vec![1.0, 2.0], vec![4.0, 3.0]]));
    assert_eq!(problem_with(None, SCENE, REQUEST).unwrap().joints, [0, 1]);
    assert_fails(request("leg", &goals), "no group `leg`; it has `arm`, `hand`, `all`");
}

#[test]
fn a_joint_that_the_goal_leaves_out_ends_where_it_starts() {
    let problem = request("arm", &[&[("shoulder", 2.0)]]).unwrap();
    assert_eq!(problem.goals, [[2.0, 0.5]]);
    assert_warns(&problem.warnings, "leaves out `elbow`");
}

#[test]
fn a_joint_that_can_not_move_must_be_at_its_goal() {
    let with = |extra| request("arm", &[&[("shoulder", 2.0), ("elbow", 1.0), extra]]);
    for met in [("left_slide", 0.03), ("right_slide", -0.05), ("flange", 0.0), ("elbow", 1.0)] {
        assert_eq!(with(met).unwrap().goals, [[2.0, 1.0]]);
    }
    assert_fails(with(("left_slide", 0.05)), "not in the planned group, and stays at 0.03");
    assert_fails(with(("flange", 0.1)), "which is fixed");
    assert_fails(with(("elbow", 1.1)), "also puts `elbow` at 1");
    assert_fails(with(("wrist", 0.0)), "`wrist` is no joint");
}

#[test]
fn a_goal_for_a_mimic_moves_its_leader() {
    let problem = request("", &[&[("right_slide", -0.09)]]).unwrap();
    assert_eq!(problem.joints, [3]);
    assert!((problem.goals[0][0] - 0.05).abs() < 1e-12);
    assert_fails(
        request("hand", &[&[("right_slide", 0.05), ("left_slide", 0.05)]]),
        "can't be met",
    );
}

#[test]
fn a_floating_base_is_planned_within_the_workspace() {
    let text = "workspace_parameters: {min_corner: {x: -1, y: -2, z: 0}, max_corner: [1, 2, 3]}
start_state:
  multi_dof_joint_state: {joint_names: [mount], transforms: [{translation: [0, 0, 1]}]}
goal_constraints:
  - joint_constraints: [{joint_name: mount/trans_y, position: 2}]";
    let loaded = problem("{}", text).unwrap();
    assert_eq!(loaded.goals, [[0.0, 2.0, 1.0, 0.0, 0.0, 0.0, 1.0]]);
    assert_near(loaded.bounds.unwrap().lower, [-1.0, -2.0, 0.0]);
    assert_near(loaded.bounds.unwrap().upper, [1.0, 2.0, 3.0]);
    assert_fails(problem("{}", &edit(text, "x: -1", "x: 2")), "is above");
    assert_fails(
        problem("{}", &edit(text, "{min", "{header: {frame_id: tool}, min")),
        "a workspace in",
    );
    assert_fails(problem("{}", &edit(text, "mount/trans_y", "mount")), "several variables");
}

#[test]
fn constraints_are_refused_unless_empty() {
    let with = |more: &str| problem(SCENE, &format!("{REQUEST}{more}"));
    let empty = "    position_constraints: []
path_constraints: {name: '', joint_constraints: [], orientation_constraints: []}
trajectory_constraints: {constraints: []}
workspace_parameters: {min_corner: [0, 0, 0], max_corner: [0, 0, 0]}
pipeline_id: ompl";
    let (plain, full) = (with("").unwrap(), with(empty).unwrap());
    assert_eq!(plain, full);
    for (more, expected) in [
        ("    position_constraints: [{}]", "`link_name` is missing"),
        ("path_constraints: {joint_constraints: [{}]}", "`joint_name` is missing"),
        ("path_constraints: {visibility_constraints: [{}]}", "in `path_constraints`"),
        ("trajectory_constraints: {constraints: [{}]}", "not supported: `trajectory_constraints`"),
        ("path_constraint: {}", "did you mean `path_constraints`?"),
        ("  - joint_constraints: []", "the goal has no `joint_constraints`"),
    ] {
        assert_fails(with(more), expected);
    }
    assert_fails(
        problem(SCENE, &edit(REQUEST, ", 0.5]", "]")),
        "`name` has 2 entries, but `position` has 1",
    );
    assert_fails(request("arm", &[]), "no `goal_constraints`");
}
