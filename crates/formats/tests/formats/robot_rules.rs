//! What MoveIt and Drake read from a URDF and an SRDF, beyond links and joints.

use pathlore_formats::RobotDescription;

use crate::support::*;

fn with(text: &str, more: &str) -> String {
    edit(text, "</robot>", &format!("{more}</robot>"))
}

fn group<'a>(robot: &'a RobotDescription, name: &str) -> Vec<&'a str> {
    let joints = robot.group(name).unwrap().joints.iter();
    joints.map(|&joint| robot.robot().tree().joints()[joint].name.as_str()).collect()
}

#[test]
fn soft_limits_lie_within_the_hard_ones() {
    let read = |attributes: &str| {
        let controller =
            format!("<safety_controller k_velocity='1' {attributes}/><limit lower=\"-2\"");
        robot(&edit(URDF, "<limit lower=\"-2\"", &controller), None)
    };
    for (attributes, expected, warnings) in [
        ("soft_lower_limit='-1' soft_upper_limit='2'", Some((-1.0, 2.0)), 0),
        ("soft_lower_limit='-9' soft_upper_limit='2'", Some((-2.0, 2.0)), 0),
        ("soft_lower_limit='1'", Some((1.0, 2.5)), 0),
        ("soft_lower_limit='-2' soft_upper_limit='9'", None, 0),
        ("", None, 0),
        ("soft_lower_limit='0' soft_upper_limit='0'", Some((0.0, 0.0)), 1),
        ("soft_lower_limit='3' soft_upper_limit='4'", None, 1),
    ] {
        let robot = read(attributes).unwrap();
        let elbow = &robot.robot().tree().joints()[1];
        assert_eq!(
            (elbow.soft_limits, robot.warnings().len()),
            (expected, warnings),
            "{attributes}"
        );
        assert_eq!(elbow.kind.limits(), Some((-2.0, 2.5)));
    }
    assert_fails(read("soft_uper_limit='1'"), "did you mean `soft_upper_limit`");
    assert_fails(read("soft_upper_limit='nan'"), "not a finite number");
}

#[test]
fn a_planar_joint_moves_in_x_and_y_unless_it_has_an_axis() {
    let planar = edit(URDF, "\"continuous\"", "'planar'");
    for (axis, expected, warnings) in
        [("", [1.0, 2.0, 0.5], 0), ("<axis xyz='1 0 0'/>", [0.0, 2.0, -0.5], 1)]
    {
        let robot = robot(&edit(&planar, "<axis xyz=\"0 0 1\"/>", axis), Some(SRDF)).unwrap();
        let tree = robot.robot().tree();
        let mut state = tree.default_state();
        state[..2].copy_from_slice(&[1.0, 2.0]);
        assert_near(tree.link_poses(&state)[1].translation, expected);
        assert_eq!(robot.warnings().len(), warnings);
    }
}

#[test]
fn a_motion_model_is_refused_only_where_its_joint_is_planned() {
    let plan = |model: &str, name: &str| {
        let property = format!(
            "<joint_property joint_name='mount' property_name='motion_model' value='{model}'/>"
        );
        let robot = robot(URDF, Some(&with(&edit(SRDF, "floating", "planar"), &property))).unwrap();
        let mut problem = robot.problem();
        problem.joints.clone_from(&robot.group(name).unwrap().joints);
        problem.check_motion_models()
    };
    assert_fails(plan("diff_drive", "all"), "joint `mount` has the motion model `diff_drive`");
    assert_fails(plan("ackermann", "all"), "`ackermann`");
    plan("diff_drive", "arm").unwrap();
    plan("holonomic", "all").unwrap();
}

#[test]
fn a_passive_joint_inside_a_group_has_no_effect() {
    let more = "<group name='a'><group name='arm'/><passive_joint name='elbow'/></group>";
    let robot = robot(URDF, Some(&with(SRDF, more))).unwrap();
    assert_eq!(group(&robot, "arm"), ["shoulder", "elbow"]);
    assert_eq!(group(&robot, "a"), ["shoulder", "elbow"]);
    assert_warns(robot.warnings(), "so `elbow` is planned");
}

#[test]
fn the_first_of_two_groups_with_one_name_counts() {
    let more = "<group name='arm'><joint name='left_slide'/></group>\
        <group name='hand'><link name='right'/><link name='left'/></group>";
    let robot = robot(URDF, Some(&with(SRDF, more))).unwrap();
    assert_eq!(group(&robot, "arm"), ["shoulder", "elbow"]);
    assert_warns(robot.warnings(), "an earlier group is called `arm`");
}

#[test]
fn the_virtual_joint_that_carries_the_root_counts() {
    let other =
        "<virtual_joint name='v' type='fixed' parent_frame='map' child_link='fore'/><virtual_joint";
    let two = robot(URDF, Some(&edit(SRDF, "<virtual_joint", other))).unwrap();
    assert_eq!(two.robot(), robot(URDF, Some(SRDF)).unwrap().robot());
    assert_warns(two.warnings(), "all but `mount` are ignored");
}

#[test]
fn drakes_filter_groups_let_links_touch() {
    let groups = "<drake:collision_filter_group name='low'>
          <drake:member link='base'/><drake:member link='fore'/>
          <drake:ignored_collision_filter_group name='low'/>
        </drake:collision_filter_group>
        <drake:collision_filter_group name='tip'><drake:member link='left'/></drake:collision_filter_group>
        <drake:collision_filter_group name='hand'>
          <drake:member_group name='tip'/><drake:member link='right'/><drake:member link='gone'/>
        </drake:collision_filter_group>
        <drake:collision_filter_group name='middle'>
          <drake:member link='upper'/><drake:ignored_collision_filter_group name='hand'/>
        </drake:collision_filter_group>
        <drake:collision_filter_group name='off' ignore='true'>
          <drake:member link='base'/><drake:ignored_collision_filter_group name='hand'/>
        </drake:collision_filter_group>";
    let undeclared = with(URDF, groups);
    let declared = edit(&undeclared, "<robot ", "<robot xmlns:drake='http://drake.mit.edu' ");
    for urdf in [&undeclared, &declared, &undeclared.replace("drake:", "")] {
        for srdf in [None, Some(SRDF)] {
            let robot = robot(urdf, srdf).unwrap();
            let allows = |a, b| robot.robot().allowed().allows(a, b);
            assert!(allows("base", "fore") && allows("upper", "left") && allows("upper", "right"));
            assert!(!allows("left", "right") && !allows("base", "left"));
            assert_warns(robot.warnings(), "`hand` goes without `gone`");
        }
    }
}
