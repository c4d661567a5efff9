use pathlore_formats::{find_moveit_problems, load_moveit_problem};

use crate::support::*;

#[test]
fn problems_are_listed_in_name_order_even_if_half_is_missing() {
    let folder = Folder::new();
    for name in ["b/c/scene0002.yaml", "a/scene0010.YAML", "a/scene0001.yaml", "scene_old.yaml"] {
        folder.write(name, SCENE);
    }
    for name in ["a/request0010.yaml", "request0007.yaml", "a/request0001.yaml", "path0001.yaml"] {
        folder.write(name, REQUEST);
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(""), folder.path("b/loop")).unwrap();
    let found = find_moveit_problems(folder.path("")).unwrap();
    let names: Vec<&str> = found.iter().map(|files| files.name.as_str()).collect();
    assert_eq!(names, ["0007", "a/0001", "a/0010", "b/c/0002"]);
    let robot = robot(URDF, None).unwrap();
    let load =
        |index: usize| load_moveit_problem(&robot, &found[index].scene, &found[index].request);
    assert_fails(load(0), "scene0007.yaml: can't be read");
    assert_eq!(load(2).unwrap().goals, [[1.0, -0.5]]);
    assert_fails(load(3), "request0002.yaml: can't be read");
    assert_fails(find_moveit_problems(folder.path("absent")), "absent: can't be read");
}
