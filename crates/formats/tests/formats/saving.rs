//! Writing files.

use std::f64::consts::TAU;
use std::fs;

use pathlore_formats::{ResultLine, Status, load_path, save_path, save_path_for};

use crate::support::*;

#[test]
fn a_saved_path_reads_back_exactly() {
    let mut result = ResultLine::new("p", Status::Solved);
    result.joint_names = ["=1+2", "a,\"b\"", "base/theta"].map(String::from).to_vec();
    result.path = vec![vec![0.1 + 0.2, -1e-9, 3.0], vec![1.0 / 3.0, 7.0, 4.0]];
    let folder = Folder::new();
    for name in ["p.json", "p.CSV"] {
        save_path(folder.path(name), &result).unwrap();
        let path = load_path(folder.path(name)).unwrap();
        assert_eq!(
            (&path.rows, path.joint_names),
            (&result.path, Some(result.joint_names.clone()))
        );
    }
    assert!(fs::read_to_string(folder.path("p.CSV")).unwrap().starts_with("'=1+2,"));

    save_path(folder.path("p.path"), &result).unwrap();
    let rows = load_path(folder.path("p.path")).unwrap().rows;
    assert_eq!(rows, result.path, "a name doesn't make a heading");
    assert_fails(save_path(folder.path("p.txt"), &result), ".path, .json or .csv");
    assert_fails(save_path(folder.path("lost/p.csv"), &result), "p.csv: can't be written");
}

#[test]
fn a_path_file_holds_the_same_motion_for_every_kind_of_joint() {
    let joint = |name, kind, parent, child| {
        format!(
            "<link name='{child}'/><joint name='{name}' type='{kind}'><parent link='{parent}'/>\
             <child link='{child}'/><axis xyz='0 0 1'/><limit lower='-9' upper='9'/></joint>"
        )
    };
    let joints = [
        joint("cart", "planar", "a", "b"),
        joint("boom/theta", "revolute", "b", "c"),
        joint("reel", "continuous", "c", "d"),
    ];
    let urdf = format!("<robot><link name='a'/>{}</robot>", joints.concat());
    let (problem, folder) = (robot(&urdf, None).unwrap().problem(), Folder::new());
    let mut result = ResultLine::new("p", Status::Solved);
    result.path =
        [[0., 0., 3., 1., 3.], [1., 0., 4., 5., 4.], [3., 0., 4., 7., 9.]].map(Vec::from).into();
    let file = folder.path("p.path");
    save_path_for(&file, &result, &problem).unwrap();

    // Only the heading is wrapped, and the reel's turn of 5 is cut in two.
    let (path, heading) = (load_path(&file).unwrap(), 4.0 - TAU);
    assert_eq!(
        path.rows[1..],
        [[1., 0., heading, 5., 4.], [2., 0., heading, 6., 6.5], [3., 0., heading, 7., 9.]]
    );
    let mut rows = path.waypoints(&file, &problem).unwrap().rows;
    rows.remove(2);
    assert_eq!(rows, result.path);
    assert_eq!(path.waypoints("p.csv", &problem).unwrap().rows, path.rows);

    result.path[2][4] = 1e12;
    assert_fails(save_path_for(&file, &result, &problem), "save it as .csv");
    result.path[2].pop();
    assert_fails(save_path_for(&file, &result, &problem), "the problem plans 5");
}
