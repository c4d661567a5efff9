//! Matching a path's columns to joints.

use pathlore_formats::{Error, Waypoints, load_path};

use crate::support::*;

/// For the sample arm, whose `shoulder` (0) and `elbow` (1) are planned and `left_slide` (3) is not.
fn waypoints_for(urdf: &str, text: &str) -> Result<Waypoints, Error> {
    let (folder, mut problem) = (Folder::new(), robot(urdf, None).unwrap().problem());
    problem.joints = vec![0, 1];
    let file = folder.write("p.csv", text);
    load_path(&file)?.waypoints(&file, &problem)
}

fn waypoints(text: &str) -> Result<Waypoints, Error> {
    waypoints_for(URDF, text)
}

#[test]
fn an_export_with_a_title_a_time_and_other_capitals_is_read() {
    let path = waypoints(
        "Logged on cell 4\n\nTime (s),ELBOW,Shoulder [rad],Phase\n0,1,2,go\n9,3,4,stop\n",
    );
    let path = path.unwrap();
    assert_eq!(path.times, Some(vec![0.0, 9.0]));
    assert_eq!((path.joints, path.rows), (vec![0, 1], vec![vec![2.0, 1.0], vec![4.0, 3.0]]));
    assert_warns(
        &path.warnings,
        "passed over: `Phase`; joints that have no column stay still: `left_slide`",
    );
}

#[test]
fn a_further_joint_is_taken_and_its_mimic_must_follow() {
    let tree = robot(URDF, None).unwrap().robot().tree().clone();
    let drive = tree.drive(tree.joint_index("right_slide").unwrap());
    let text = |mimic| format!("right_slide,left_slide,shoulder,elbow\n{mimic},0.02,1,2");
    let path = waypoints(&text(0.02 * drive.multiplier + drive.offset)).unwrap();
    assert_eq!((path.joints, path.rows), (vec![0, 1, 3], vec![vec![1.0, 2.0, 0.02]]));
    assert_eq!(path.warnings, [""; 0]);
    assert_fails(waypoints(&text(0.5)), "mimics `left_slide`, but doesn't follow it at waypoint 1");
}

#[test]
fn no_joint_is_dropped_for_its_spelling() {
    for (column, expected) in [
        (
            "left_slied",
            "p.csv: the path's column `left_slied` is no joint of the robot; did you mean `left_slide`?",
        ),
        ("LeftSlide", "did you mean `left_slide`?"),
        ("arm_left_slide_joint", "did you mean `left_slide`?"),
        ("slide", "did you mean `left_slide`?"),
        ("left_slide (mm)", "did you mean `left_slide`?"),
        ("Elbow", "is given twice"),
    ] {
        assert_fails(waypoints(&format!("shoulder,elbow,{column}\n0,0,0")), expected);
    }
    assert_fails(waypoints("shoulder,elbow,left_slide\n0,0,open"), "holds text");
    assert_fails(waypoints("time,shoulder\n0,0"), "no column for joint `elbow`");
    assert_fails(waypoints("a,b\n0,0"), "no column is one of `shoulder`, `elbow`, `left_slide`");
}

#[test]
fn case_decides_between_joints_that_differ_in_nothing_else() {
    let urdf = URDF.replace("\"elbow\"", "\"Shoulder\"");
    assert_eq!(waypoints_for(&urdf, "Shoulder,shoulder\n1,2").unwrap().rows, [[2.0, 1.0]]);
    assert_fails(waypoints_for(&urdf, "SHOULDER,shoulder\n1,2"), "may be `shoulder` or `Shoulder`");
}
