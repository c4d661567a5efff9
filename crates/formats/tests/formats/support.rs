use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;

use pathlore_collision::Mesh;
use pathlore_formats::{
    Error, Problem, RobotDescription, RobotOptions, load_mesh, load_moveit_problem, load_robot,
};
use pathlore_kinematics::Vec3;

pub(crate) const URDF: &str = include_str!("../samples/arm.urdf");
pub(crate) const SRDF: &str = include_str!("../samples/arm.srdf");
pub(crate) const SCENE: &str = include_str!("../samples/scene.yaml");
pub(crate) const REQUEST: &str = include_str!("../samples/request.yaml");
pub(crate) const DAE: &str = include_str!("../samples/nested.dae");
pub(crate) const OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 2 0\nf 1 2 3\n";
pub(crate) const STL: &str = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n\
    vertex 1 0 0\nvertex 0 2 0\nendloop\nendfacet\nendsolid a\n";

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }
}

pub(crate) fn robot(urdf: &str, srdf: Option<&str>) -> Result<RobotDescription, Error> {
    let folder = Folder::new();
    let mut options = RobotOptions::default();
    options.srdf = srdf.map(|text| folder.write("arm.srdf", text));
    load_robot(folder.write("arm.urdf", urdf), &options)
}

pub(crate) fn problem_with(
    srdf: Option<&str>,
    scene: &str,
    request: &str,
) -> Result<Problem, Error> {
    let (folder, robot) = (Folder::new(), robot(URDF, srdf).unwrap());
    let (scene, request) =
        (folder.write("scene.yaml", scene), folder.write("request.yaml", request));
    load_moveit_problem(&robot, &scene, &request)
}

pub(crate) fn problem(scene: &str, request: &str) -> Result<Problem, Error> {
    problem_with(Some(SRDF), scene, request)
}

pub(crate) fn mesh(name: &str, content: impl AsRef<[u8]>) -> Result<Mesh, Error> {
    load_mesh(Folder::new().write(name, content), Vec3::ONE)
}

/// `text` with its first `old` replaced.
#[track_caller]
pub(crate) fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}` to replace");
    text.replacen(old, new, 1)
}

#[track_caller]
pub(crate) fn assert_fails<T: Debug>(result: Result<T, Error>, expected: &str) {
    let message = result.expect_err(expected).to_string();
    assert!(message.contains(expected), "expected `{expected}` in: {message}");
}

#[track_caller]
pub(crate) fn assert_warns(warnings: &[String], expected: &str) {
    assert!(matches!(warnings, [only] if only.contains(expected)), "{warnings:?}");
}

#[track_caller]
pub(crate) fn assert_near(actual: Vec3, expected: [f64; 3]) {
    assert!(actual.distance(expected.into()) < 1e-9, "{actual} is not {expected:?}");
}
