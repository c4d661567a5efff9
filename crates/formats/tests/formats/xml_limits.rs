use pathlore_formats::{Error, RobotDescription};

use crate::support::*;

fn nested(tag: &str, depth: usize) -> String {
    format!("<{tag}>").repeat(depth) + &format!("</{tag}>").repeat(depth)
}

fn robot_with(extension: &str) -> Result<RobotDescription, Error> {
    robot(&format!("<robot name='r'><link name='base'/>{extension}</robot>"), None)
}

#[test]
fn nesting_is_bounded_in_every_kind_of_file() {
    let too_deep = "over the limit of 256 levels";
    assert!(robot_with(&nested("gazebo", 255)).is_ok());
    assert_fails(robot_with(&nested("gazebo", 256)), too_deep);
    assert_fails(robot_with(&nested("gazebo", 100_000)), too_deep);
    assert_fails(robot_with(&"<gazebo>".repeat(100_000)), too_deep);
    let srdf = format!("<robot name='arm'>{}</robot>", nested("group", 100_000));
    assert_fails(robot(URDF, Some(&srdf)), too_deep);
    let instance = "<instance_geometry url=\"#square\"/>";
    assert_fails(mesh("a.dae", edit(DAE, instance, &nested("node", 100_000))), too_deep);
}

#[test]
fn only_open_elements_count_as_nesting() {
    for flat in [
        "<gazebo/>",
        "<gazebo xmlns:g='urn:g'></gazebo>",
        "<gazebo when='a > b' name=\"it's\" />",
        "<gazebo><![CDATA[<a><b>]]></gazebo>",
        "<!-- <gazebo> -->",
    ] {
        assert!(robot_with(&flat.repeat(300)).is_ok(), "{flat}");
    }
    assert_fails(robot_with(&"<gazebo end='/>'>".repeat(300)), "256 levels");
}

#[test]
fn attributes_and_namespaces_are_bounded() {
    let attributes = |count| (0..count).map(|n| format!(" a{n}='1'")).collect::<String>();
    assert!(robot_with(&format!("<gazebo{}/>", attributes(256))).is_ok());
    assert_fails(robot_with(&format!("<gazebo{}/>", attributes(257))), "256 attributes");
    let declaring = |depth| {
        let open: String = (0..depth).map(|n| format!("<gazebo xmlns:n{n}='urn:{n}'>")).collect();
        open + &"</gazebo>".repeat(depth)
    };
    assert!(robot_with(&declaring(128)).is_ok());
    assert_fails(robot_with(&declaring(100_000)), "128 namespace declarations");
}
