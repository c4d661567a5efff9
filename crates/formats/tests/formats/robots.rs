use pathlore_collision::Shape;
use pathlore_formats::RobotDescription;
use pathlore_kinematics::{JointKind, Vec3};

use crate::support::*;

fn group<'a>(robot: &'a RobotDescription, name: &str) -> Vec<&'a str> {
    let joints = robot.group(name).unwrap().joints.iter();
    joints.map(|&joint| robot.robot().tree().joints()[joint].name.as_str()).collect()
}

#[test]
fn joints_and_shapes_are_read() {
    let description = robot(URDF, None).unwrap();
    let (robot, tree) = (description.robot(), description.robot().tree());
    assert_eq!(tree.joints()[1].kind, JointKind::Revolute { lower: -2.0, upper: 2.5 });
    let poses = tree.link_poses(&[0.0, std::f64::consts::FRAC_PI_2, 0.03, 0.0]);
    assert_near(poses[5].translation, [1.05, 1.0, 0.5]);
    let shapes: Vec<_> = (0..6).flat_map(|l| robot.parts(l)).map(|p| p.shape().clone()).collect();
    let expected = [
        Shape::Box { size: Vec3::new(0.2, 0.3, 0.1) },
        Shape::Cylinder { radius: 0.05, length: 0.8 },
        Shape::Capsule { radius: 0.04, length: 0.7 },
        Shape::Sphere { radius: 0.01 },
        Shape::Cone { radius: 0.01, length: 0.03 },
    ];
    assert_eq!(shapes, expected);
    assert!(robot.allowed().allows("base", "upper") && !robot.allowed().allows("base", "fore"));
    assert!(description.warnings().is_empty());
}

#[test]
fn roll_comes_before_yaw_and_the_default_axis_is_x() {
    let origin = "<origin rpy='1.5707963267948966 0 1.5707963267948966'/>";
    let urdf = edit(URDF, "<origin xyz=\"0 0 0.5\"/><axis xyz=\"0 0 1\"/>", origin);
    let robot = robot(&urdf, None).unwrap();
    let joint = &robot.robot().tree().joints()[0];
    assert_near(joint.origin.rotation * Vec3::new(1.0, 2.0, 3.0), [3.0, 1.0, 2.0]);
    assert_eq!(joint.axis, Vec3::X);
}

#[test]
fn what_planning_does_not_need_can_not_stop_a_load() {
    let extras = "<link name='tool'><!-- a -- b --><inertial><mass value='NaN'/></inertial><visual>\
        <origin xyz='${x}'/><geometry><mesh filename='package://no/such.dae'/></geometry>\
        <material name='black & white'><texture/></material></visual></link>\
        <gazebo><sensor:camera x:y='1'></sensor:camera></gazebo><transmission><joint/></transmission>";
    let urdf = format!("\n{}", edit(URDF, "<link name=\"tool\"/>", extras));
    assert_eq!(robot(&urdf, None).unwrap().robot(), robot(URDF, None).unwrap().robot());
}

#[test]
fn faults_in_a_urdf_have_a_place_and_a_cause() {
    for (old, new, expected) in [
        ("0.2 0.3", "-0.2 0.3", "arm.urdf:5:26: the side is -0.2"),
        ("0.2 0.3", "0.2", "arm.urdf:5:26: `size` of <box>: has 2 numbers"),
        ("0 0 0.5", "0 0 NaN", "arm.urdf:28:5: `xyz` of <origin>: `NaN` is not a finite"),
        ("0 0 0.5", "0 0 ${height}", "end its name with .xacro"),
        ("xyz=\"0 0 0.5\"", "quat_xyzw='0 0 0 0'", "quaternion is zero"),
        ("xyz=\"0 0 0.5\"", "xzy='0 0 0.5'", "did you mean `xyz`"),
        (
            "<axis xyz=\"0 0 1\"/>",
            "<axis xyz='0 0 0'/>",
            "arm.urdf:26:3: joint `shoulder` has the axis",
        ),
        ("<axis xyz=\"0 0 1\"/>", "<origin xyz='1 1 1'/>", "a second <origin>"),
        ("<parent link=\"base\"", "<parent link='fore'", "cycle of links"),
        ("name=\"tool\"", "name='base'", "arm.urdf:19:3: link `base` is defined twice"),
        ("\"continuous\"", "'revolute'", "needs a <limit>"),
        ("\"continuous\"", "'ball'", "joint type `ball`"),
        ("<box ", "<ellipsoid ", "not supported: the geometry <ellipsoid>"),
        ("<collision>", "<colision/><collision>", "did you mean `collision`"),
        ("<collision>", "<xacro:shell/><collision>", "not supported: xacro"),
        ("<collision>", "<x:a xmlns:x='http://ros.org/wiki/xacro'/><collision>", "xacro"),
        ("</link>", "</lnk>", "arm.urdf:6:3: malformed XML"),
        ("<robot", "<!DOCTYPE r [<!ENTITY a 'b'>]><robot", "XML entities"),
    ] {
        assert_fails(robot(&edit(URDF, old, new), None), expected);
    }
    assert_fails(robot("<sdf/>", None), "expected <robot>, found <sdf>");
    assert_fails(robot(URDF, Some(URDF)), "is this the URDF?");
}

#[test]
fn a_mimic_of_a_missing_joint_moves_by_itself() {
    let robot = robot(&edit(URDF, "joint=\"left_slide\"", "joint='gone'"), None).unwrap();
    assert!(robot.robot().tree().is_free(4));
    assert_warns(robot.warnings(), "mimics `gone`");
}

#[test]
fn groups_gather_chains_links_and_subgroups() {
    let plain = robot(URDF, Some(SRDF)).unwrap();
    assert_eq!(group(&plain, "arm"), ["shoulder", "elbow"]);
    assert_eq!(group(&plain, "hand"), ["left_slide"]);
    assert_eq!(group(&plain, "all"), ["mount", "shoulder", "elbow", "left_slide"]);
    let more = "<passive_joint name='elbow'/><group name='a'><group name='b'/><joint name='gone'/></group>\
        <group name='b'><group name='a'/><group name='arm'/></group></robot>";
    let robot = robot(URDF, Some(&edit(SRDF, "</robot>", more))).unwrap();
    assert_eq!(group(&robot, "a"), ["shoulder"]);
    assert_warns(robot.warnings(), "group `a` goes without `gone`");
}

#[test]
fn an_srdf_alone_says_which_links_may_touch() {
    let more = "<disable_default_collisions link='left'/><enable_collisions link1='base' link2='left'/></robot>";
    let robot = robot(URDF, Some(&edit(SRDF, "</robot>", more))).unwrap();
    let allowed = robot.robot().allowed();
    assert!(allowed.allows("fore", "upper") && allowed.allows("left", "upper"));
    assert!(!allowed.allows("left", "base") && !allowed.allows("fore", "right"));
}

#[test]
fn a_virtual_joint_adds_a_root() {
    let root = |srdf: &str| {
        let robot = robot(URDF, Some(srdf)).unwrap();
        let tree = robot.robot().tree();
        assert_eq!(robot.robot().parts(0).len(), 1);
        (tree.links()[tree.root()].clone(), robot.warnings().len())
    };
    assert_eq!(root(SRDF), ("world".into(), 0));
    assert_eq!(root(&edit(SRDF, "\"world\"", "'/tool'")), ("tool_origin".into(), 0));
    let fixed = "<robot><virtual_joint name='v' type='fixed' parent_frame='base' child_link='base'/></robot>";
    assert_eq!(root(fixed), ("base".into(), 0));
    assert_eq!(
        root(&edit(fixed, "'base'", "'map'").replace("'base'", "'fore'")),
        ("base".into(), 1)
    );
    assert_fails(
        robot(URDF, Some(&edit(SRDF, "\"mount\"", "'elbow'"))),
        "arm.srdf:3:3: joint `elbow` is defined twice",
    );
}
