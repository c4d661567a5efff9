use pathlore_formats::{RobotOptions, load_moveit_problem, load_path, load_robot};

use crate::support::*;

#[test]
fn every_encoding_gives_the_same_problem() {
    let encodings: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    let problems = encodings.map(|encode| {
        let folder = Folder::new();
        let write =
            |name, text: &str| folder.write(name, encode(&text.replace("shoulder", "épaule")));
        let mut options = RobotOptions::default();
        options.srdf = Some(write("s", SRDF));
        let robot = load_robot(write("u", URDF), &options).unwrap();
        assert_eq!(
            load_path(write("p", "shoulder\n1\n")).unwrap().joint_names.unwrap(),
            ["épaule"]
        );
        for (name, text) in [("a.stl", STL), ("a.obj", OBJ), ("a.dae", DAE)] {
            assert_eq!(mesh(name, encode(text)).unwrap(), mesh(name, text).unwrap());
        }
        load_moveit_problem(&robot, write("a", SCENE), write("b", REQUEST)).unwrap()
    });
    assert_eq!(problems[0].robot.tree().joints()[0].name, "épaule");
    assert!(problems.iter().all(|problem| *problem == problems[0]));
}

#[test]
fn binary_and_huge_files_are_refused() {
    let path = Folder::new();
    assert_fails(load_path(path.write("p", b"\x7fELF\0\0\x01")), "not text");
    std::fs::File::create(path.path("p")).unwrap().set_len(65 << 20).unwrap();
    assert_fails(load_path(path.path("p")), "over the limit of 64 MiB");
}
