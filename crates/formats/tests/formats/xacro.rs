//! Xacro. The tests that run a real expander are ignored unless asked for; `.ci/run` asks.

use std::path::PathBuf;

use pathlore_formats::{RobotOptions, load_robot, load_toml_problem};
use pathlore_kinematics::{JointKind, Tree};

use crate::support::*;

const ROBOT: &str = r#"<robot name="lift" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="stroke" default="0.25"/>
  <xacro:include filename="$(find rails)/rail.xacro"/>
  <xacro:include filename="foot.xacro"/>
  <xacro:rail top="${2 * $(arg stroke)}"/>
</robot>"#;
const FOOT: &str = r#"<robot><link name="foot">
  <visual><geometry><mesh filename="package://not_here/paint.dae"/></geometry></visual>
  <collision><geometry><mesh filename="meshes/a.obj"/></geometry></collision>
  <collision><geometry><mesh filename="package://lift/meshes/a.obj"/></geometry></collision>
</link></robot>"#;
const RAIL: &str = r#"<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
<xacro:macro name="rail" params="top">
  <link name="car">
    <collision><geometry><mesh filename="file://$(find rails)/b.obj"/></geometry></collision>
  </link>
  <joint name="up" type="prismatic">
    <parent link="foot"/><child link="car"/><limit lower="0" upper="${top}"/>
  </joint>
</xacro:macro></robot>"#;
const GROUPS: &str = r#"<robot name="lift" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="stroke" default="0.25"/>
  <group name="to_$(arg stroke)"><joint name="up"/></group>
</robot>"#;

/// Two packages side by side, in folders that are called otherwise.
fn workspace() -> (Folder, PathBuf) {
    let folder = Folder::new();
    folder.write("R&D é/lift-main/package.xml", "<package><name>lift</name></package>");
    folder.write("R&D é/lift-main/meshes/a.obj", OBJ);
    folder.write("R&D é/lift-main/urdf/foot.xacro", FOOT);
    folder.write("R&D é/parts/package.xml", "<package><name>rails</name></package>");
    folder.write("R&D é/parts/rail.xacro", RAIL);
    folder.write("R&D é/parts/b.obj", OBJ);
    let file = folder.write("R&D é/lift-main/urdf/lift.urdf.xacro", ROBOT);
    (folder, file)
}

fn with_program(program: impl Into<PathBuf>) -> RobotOptions {
    let mut options = RobotOptions::default();
    options.xacro.program = Some(program.into());
    options
}

#[track_caller]
fn assert_rises_to(tree: &Tree, upper: f64) {
    let joint = &tree.joints()[tree.joint_index("up").unwrap()];
    assert_eq!(joint.kind, JointKind::Prismatic { lower: 0.0, upper });
}

#[test]
#[ignore = "needs xacro and xacrodoc"]
fn each_expander_gets_the_arguments_and_the_packages() {
    for program in ["xacro", "xacrodoc"] {
        let ((folder, file), mut options) = (workspace(), with_program(program));
        options.srdf = Some(folder.write("lift.srdf.xacro", GROUPS));
        options.xacro.args.push(("stroke".into(), "3".into()));
        let robot = load_robot(&file, &options).unwrap();
        assert_rises_to(robot.robot().tree(), 6.0);
        assert_eq!((&*robot.groups()[0].name, robot.warnings()), ("to_3", &[][..]), "{program}");

        folder.write("mine/b.obj", OBJ);
        folder.write("mine/rail.xacro", edit(RAIL, "${top}", "${top + 1}"));
        options.packages.push(("rails".into(), folder.path("mine")));
        (options.srdf, options.xacro.args[0].0) = (None, "storke".into());
        let robot = load_robot(&file, &options).unwrap();
        assert_rises_to(robot.robot().tree(), 1.5);
        assert!(robot.warnings().iter().any(|text| text.contains("did you mean `stroke`?")));

        let broken = |old, new| load_robot(folder.write("b.urdf", edit(ROBOT, old, new)), &options);
        for expected in ["wheels", "--package NAME=DIR"] {
            assert_fails(broken("find rails", "find wheels"), expected);
        }
    }
}

#[test]
#[ignore = "needs xacro or xacrodoc"]
fn a_problem_file_gives_arguments_that_the_caller_overrides() {
    let ((folder, _), mut options) = (workspace(), RobotOptions::default());
    let file = folder.write(
        "p.toml",
        "version = 1\nquery = [{ start = [0], goal = [1] }]\n[robot]\n\
         urdf = 'R&D é/lift-main/urdf/lift.urdf.xacro'\nxacro-args = { stroke = 2 }",
    );
    assert_rises_to(load_toml_problem(&file, &options, None).unwrap().robot.tree(), 4.0);
    options.xacro.args.push(("stroke".into(), "4".into()));
    assert_rises_to(load_toml_problem(&file, &options, None).unwrap().robot.tree(), 8.0);
}

#[test]
fn a_file_without_macros_needs_no_expander() {
    let ((folder, file), mut options) = (workspace(), with_program("no-such-expander"));
    assert_fails(load_robot(file, &options), "`no-such-expander` did not expand it");
    options.xacro.args.push(("stroke".into(), "3".into()));
    let robot = load_robot(folder.write("arm.xacro", URDF), &options).unwrap();
    assert!(robot.warnings().iter().any(|text| text.contains("`stroke` is not used")));
}

/// `sh` stands in for the expander, and runs the file as a script.
#[cfg(unix)]
#[test]
fn an_expander_that_fails_or_never_ends_is_reported() {
    let (folder, mut options) = (Folder::new(), with_program("sh"));
    let script = |text: &str| folder.write("a.xacro", format!("{text} # ${{}}"));
    let said = load_robot(script("echo no such macro >&2; exit 2"), &options);
    assert_fails(said, "a.xacro: `sh` can't expand it:\n  no such macro");
    assert_fails(load_robot(script("echo '<robot><lnik/></robot>'"), &options), "(expanded):1:8");
    options.xacro.time_limit = std::time::Duration::from_millis(50);
    assert_fails(load_robot(script("exec sleep 600"), &options), "stopped at the limit of 0.05 s");
}
