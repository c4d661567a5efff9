//! From the arguments to a robot or a problem.

use std::path::{Path, PathBuf};

use clap::Args;
use pathlore_formats::{MoveItOptions, RobotDescription, RobotOptions, load_robot};

use super::clouds::{Clouds, add_clouds};
use super::exit::{Error, warn};
use crate::{LoadError, Options, Problem, load_problem_for};

#[derive(Debug, Args)]
pub(crate) struct ProblemSource {
    /// A built-in scene (see `pathlore scenes`), a .toml problem or an OMPL.app .cfg
    #[arg(conflicts_with_all = ["robot", "srdf", "package", "scene", "request"])]
    pub(crate) problem: Option<String>,
    /// Which of the problem's queries to take [default: the first]
    #[arg(long, value_name = "NAME", requires = "problem")]
    pub(crate) query: Option<String>,
    #[command(flatten)]
    pub(crate) robot: RobotFiles,
    /// A MoveIt planning scene, as YAML or as .scene text
    #[arg(long, value_name = "FILE", requires = "robot")]
    pub(crate) scene: Option<PathBuf>,
    /// A MoveIt motion plan request
    #[arg(long, value_name = "YAML", requires = "scene")]
    pub(crate) request: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) clouds: Clouds,
}

#[derive(Debug, Args)]
pub(crate) struct RobotFiles {
    /// The robot: a URDF, or a .xacro file that expands to one
    #[arg(long, value_name = "URDF")]
    pub(crate) robot: Option<PathBuf>,
    /// The robot's groups and the links that may touch [default: neighbours, and those that always do]
    #[arg(long, value_name = "SRDF", requires = "robot")]
    pub(crate) srdf: Option<PathBuf>,
    /// Where package://NAME/ lies; may be repeated
    #[arg(long, value_name = "NAME=DIR", requires = "robot", value_parser = package)]
    pub(crate) package: Vec<(String, PathBuf)>,
    /// An argument for a .xacro robot or SRDF; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = xacro_argument)]
    pub(crate) xacro_arg: Vec<(String, String)>,
    /// Let the scene's allowed-collision matrix override the SRDF, as MoveIt does
    #[arg(long, requires = "robot")]
    pub(crate) scene_matrix: bool,
    /// MoveIt's joint_limits.yaml, with limits on positions, velocities, accelerations and jerks
    #[arg(long, value_name = "FILE")]
    pub(crate) joint_limits: Option<PathBuf>,
}

impl RobotFiles {
    pub(crate) fn load(&self) -> Result<RobotDescription, Error> {
        let urdf = self.robot.as_ref().ok_or_else(|| Error::Usage("--robot is needed".into()))?;
        let robot = load_robot(urdf, &self.options())?;
        warn(robot.warnings());
        Ok(robot)
    }

    pub(crate) fn moveit(&self) -> MoveItOptions {
        let mut moveit = MoveItOptions::default();
        moveit.scene_matrix = self.scene_matrix;
        moveit
    }

    pub(crate) fn options(&self) -> RobotOptions {
        let mut options = RobotOptions::from_environment();
        options.srdf.clone_from(&self.srdf);
        options.joint_limits.clone_from(&self.joint_limits);
        options.packages.clone_from(&self.package);
        options.xacro.args.clone_from(&self.xacro_arg);
        options
    }
}

impl ProblemSource {
    /// The problem's name and the problem. If `columns` is given, a scene needs no request.
    pub(crate) fn load(
        &self,
        columns: Option<&[String]>,
        base: &Options,
    ) -> Result<(String, Problem), Error> {
        let (name, mut problem) = self.load_files(columns, base)?;
        self.add_clouds(&mut problem)?;
        Ok((name, problem))
    }

    pub(crate) fn add_clouds(&self, problem: &mut Problem) -> Result<(), Error> {
        warn(&add_clouds(&self.clouds.load()?, problem)?);
        Ok(())
    }

    fn load_files(
        &self,
        columns: Option<&[String]>,
        base: &Options,
    ) -> Result<(String, Problem), Error> {
        if self.robot.robot.is_none() {
            let name = self.problem.as_deref().unwrap_or(pathlore_scenes::DEFAULT);
            let mut problem = match load_problem_for(name, &self.robot.options(), base) {
                Err(error @ LoadError::Extension(_)) => {
                    let hint = "give a robot with --robot, and a MoveIt scene with --scene";
                    return Err(Error::Usage(format!("{error}; {hint}")));
                }
                loaded => loaded?,
            };
            warn(&problem.warnings);
            let Some(query) = &self.query else { return Ok((name.to_owned(), problem)) };
            problem.select_query(query)?;
            return Ok((format!("{name}:{query}"), problem));
        }
        let scene =
            self.scene.as_ref().ok_or_else(|| Error::Usage("--robot needs --scene".into()))?;
        let problem = match (&self.request, columns) {
            (Some(request), _) => {
                self.robot.moveit().load_problem(&self.robot.load()?, scene, request)?
            }
            (None, Some(columns)) => {
                self.robot.moveit().load_scene(&self.robot.load()?, scene, columns)?
            }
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

pub(crate) fn package(text: &str) -> Result<(String, PathBuf), String> {
    let (name, folder) = text.split_once('=').ok_or("expected NAME=DIR")?;
    Ok((name.to_owned(), folder.into()))
}

pub(crate) fn xacro_argument(text: &str) -> Result<(String, String), String> {
    // ROS spells it NAME:=VALUE.
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim_end_matches(':').to_owned(), value.to_owned()))
}
