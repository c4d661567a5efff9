//! A damaged file loads, or gives an error that names a file. It never panics.

use pathlore_formats::{Error, load_path};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::meshes::binary_stl;
use crate::support::*;
use crate::{ompl_app, problem_files};

const SCRAPS: [&str; 24] = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "4294967295",
    "nan",
    "é",
    "\n",
    " ",
    "\t",
    "\"",
    "[",
    "{",
    ":",
    "- ",
    "&a ",
    "*a",
    "<",
    "/>",
    "#",
    "\\",
    ",",
    "<!--",
];

/// Each edit puts a scrap in place of some characters, or of a whole number.
fn damage(text: &str, edits: &[(Index, usize, &str)]) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for &(at, length, scrap) in edits {
        let mut start = at.index(chars.len() + 1);
        let mut end = (start + length).min(chars.len());
        if length > 3 {
            let numeric = |c: &&char| c.is_ascii_digit() || **c == '.';
            start += chars[start..].iter().take_while(|c| !numeric(c)).count();
            end = start + chars[start..].iter().take_while(numeric).count();
        }
        chars.splice(start..end, scrap.chars());
    }
    chars.into_iter().collect()
}

fn names<T>(result: Result<T, Error>, file: &str) -> bool {
    result.err().is_none_or(|error| error.to_string().contains(file))
}

proptest! {
    #[test]
    fn damaged_text(edits in prop::collection::vec((any::<Index>(), 0..9usize, select(&SCRAPS[..])), 1..4)) {
        let damage = |text| damage(text, &edits);
        prop_assert!(names(robot(&damage(URDF), None), "arm.urdf"));
        prop_assert!(names(robot(URDF, Some(&damage(SRDF))), "arm.srdf"));
        let scene = damage(include_str!("../samples/scene_ros1.yaml"));
        prop_assert!(names(problem(&scene, REQUEST), "scene.yaml"));
        prop_assert!(names(problem(SCENE, &damage(REQUEST)), "request.yaml"));
        // An error may lie in a file that the damaged one names.
        let folder = std::env::temp_dir().canonicalize().unwrap();
        let in_folder = |result| names(result, &folder.to_string_lossy());
        prop_assert!(in_folder(problem_files::load(&damage(problem_files::TOML))));
        prop_assert!(in_folder(ompl_app::load(&damage(ompl_app::CFG), DAE)));
        prop_assert!(in_folder(ompl_app::load(ompl_app::CFG, &damage(DAE))));
        let concave = "v 0 0 0\nv 2 1 0\nv 0 2 0\nv 1 1 0\nf 1 2 3 4\n";
        for (name, text) in [("a.stl", STL), ("a.obj", concave), ("a.dae", DAE)] {
            prop_assert!(names(mesh(name, damage(text)), name));
        }
        for text in ["a,b\n1,2\n3,4\n", r#"{"joint_names": ["a"], "path": [[1], [2]]}"#] {
            prop_assert!(names(load_path(Folder::new().write("p.txt", damage(text))), "p.txt"));
        }
    }

    #[test]
    fn damaged_binary_stl(at in 0..134usize, byte: u8, length in 70..140usize) {
        let mut bytes = binary_stl(1);
        bytes[at] = byte;
        bytes.resize(length, 0);
        prop_assert!(names(mesh("a.stl", bytes), "a.stl"));
    }
}
