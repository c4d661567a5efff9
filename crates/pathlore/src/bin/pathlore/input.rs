//! From the arguments to a robot or a problem.

use std::env;
use std::path::{Path, PathBuf};

use pathlore::formats::{
    RobotDescription, RobotOptions, load_moveit_problem, load_moveit_scene, load_robot,
};
use pathlore::{Problem, load_problem, scenes};

use crate::arguments::{ProblemSource, RobotFiles};
use crate::{Error, warn};

impl RobotFiles {
    pub(crate) fn load(&self) -> Result<RobotDescription, Error> {
        let urdf = self.robot.as_ref().ok_or_else(|| Error::Usage("--robot is needed".into()))?;
        let robot = load_robot(urdf, &self.options())?;
        warn(robot.warnings());
        Ok(robot)
    }

    pub(crate) fn options(&self) -> RobotOptions {
        let mut options = RobotOptions::default();
        options.srdf.clone_from(&self.srdf);
        options.packages.clone_from(&self.package);
        options.ros_package_path = folders_in("ROS_PACKAGE_PATH");
        options.ament_prefix_path = folders_in("AMENT_PREFIX_PATH");
        options
    }
}

impl ProblemSource {
    /// The problem's name and the problem. If `columns` is given, a scene needs no request.
    pub(crate) fn load(&self, columns: Option<&[String]>) -> Result<(String, Problem), Error> {
        if self.robot.robot.is_none() {
            let name = self.problem.as_deref().unwrap_or(scenes::DEFAULT);
            let mut problem = load_problem(name, &self.robot.options())?;
            warn(&problem.warnings);
            let Some(query) = &self.query else { return Ok((name.to_owned(), problem)) };
            problem.select_query(query)?;
            return Ok((format!("{name}:{query}"), problem));
        }
        let scene =
            self.scene.as_ref().ok_or_else(|| Error::Usage("--robot needs --scene".into()))?;
        let problem = match (&self.request, columns) {
            (Some(request), _) => load_moveit_problem(&self.robot.load()?, scene, request)?,
            (None, Some(columns)) => load_moveit_scene(&self.robot.load()?, scene, columns)?,
            (None, None) => return Err(Error::Usage("--scene needs --request".into())),
        };
        warn(&problem.warnings);
        Ok((problem_name(scene), problem))
    }
}

/// The name that `batch` would give it: `cage/0001` for `cage/scene0001.yaml`.
pub(crate) fn problem_name(scene: &Path) -> String {
    let scene = std::path::absolute(scene).unwrap_or_else(|_| scene.to_owned());
    let stem = scene.file_stem().unwrap_or_default().to_string_lossy();
    let number = stem.strip_prefix("scene").filter(|rest| rest.parse::<u64>().is_ok());
    match (scene.parent().and_then(Path::file_name), number) {
        (Some(folder), Some(number)) => format!("{}/{number}", folder.display()),
        _ => stem.into_owned(),
    }
}

fn folders_in(variable: &str) -> Vec<PathBuf> {
    let value = env::var_os(variable).unwrap_or_default();
    env::split_paths(&value).filter(|folder| !folder.as_os_str().is_empty()).collect()
}
