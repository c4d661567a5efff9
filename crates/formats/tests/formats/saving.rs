//! Writing files.

use std::{fs, io};

use pathlore_formats::{ResultLine, Status, load_path, save_path, write_atomically};

use crate::support::*;

#[test]
fn a_saved_path_reads_back_exactly() {
    let mut result = ResultLine::new("p", Status::Solved);
    result.joint_names = ["=1+2", "a,\"b\"", "base/theta"].map(String::from).to_vec();
    result.path = vec![vec![0.1 + 0.2, -1e-9, 3.0], vec![1.0 / 3.0, 7.0, 4.0]];
    let folder = Folder::new();
    for name in ["p.json", "p.CSV"] {
        save_path(&folder.path(name), &result).unwrap();
        let path = load_path(&folder.path(name)).unwrap();
        assert_eq!(
            (&path.rows, path.joint_names),
            (&result.path, Some(result.joint_names.clone()))
        );
    }
    assert!(fs::read_to_string(folder.path("p.CSV")).unwrap().starts_with("'=1+2,"));

    save_path(&folder.path("p.path"), &result).unwrap();
    let rows = load_path(&folder.path("p.path")).unwrap().rows;
    assert_eq!((&rows[0], rows[1][1]), (&result.path[0], 7.0));
    assert!((rows[1][2] - (4.0 - std::f64::consts::TAU)).abs() < 1e-12);
    assert_fails(save_path(&folder.path("p.txt"), &result), ".path, .json or .csv");
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_draft() {
    let folder = Folder::new();
    let file = folder.write("kept", "old");
    let failed = write_atomically(&file, |out| {
        out.write_all(&[0; 100_000])?;
        assert_eq!(fs::read(&file)?, b"old");
        Err(io::Error::other("the disk is full"))
    });
    assert_fails(failed, "kept: can't be written: the disk is full");
    assert_eq!(fs::read(&file).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    write_atomically(&file, |out| out.write_all(b"new")).unwrap();
    assert_eq!(fs::read(&file).unwrap(), b"new");
}
