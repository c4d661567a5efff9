//! Writing files.

use std::fs;

use pathlore_formats::{ResultLine, Status, load_path, save_path};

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
    assert_eq!((&rows[0], rows[1][1]), (&result.path[0], 7.0));
    assert!((rows[1][2] - (4.0 - std::f64::consts::TAU)).abs() < 1e-12);
    assert_fails(save_path(folder.path("p.txt"), &result), ".path, .json or .csv");
    assert_fails(save_path(folder.path("lost/p.csv"), &result), "p.csv: can't be written");
}
