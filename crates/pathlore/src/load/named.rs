//! From a name to a problem.

use std::path::Path;

use pathlore_formats::{
    Problem, RobotOptions, SettingRules, apply_joint_limits, load_ompl_problem, load_toml_problem,
};
use pathlore_scenes::SceneError;

use crate::settings::{Options, option_names};

/// Why a name gives no problem.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file is at fault.
    #[error(transparent)]
    File(#[from] pathlore_formats::Error),
    /// A built-in scene is at fault, or doesn't exist.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The file with this name is of no kind that holds a whole problem.
    #[error("{0}: a problem file ends in .toml or .cfg")]
    Extension(String),
    /// The robot has no group with this name.
    #[error("{}", no_group(name, known))]
    #[non_exhaustive]
    UnknownGroup {
        /// The name given.
        name: String,
        /// The groups of its SRDF.
        known: Vec<String>,
    },
    /// A start or goal has the wrong number of values.
    #[error("the {end} has {found} values, but needs {}: {}", names.len(), names.join(", "))]
    #[non_exhaustive]
    WrongLength {
        /// `start` or `goal`.
        end: &'static str,
        /// How many values it has.
        found: usize,
        /// The variables of the planned joints.
        names: Vec<String>,
    },
    /// An obstacle's size or pose is unusable.
    #[error(transparent)]
    Shape(#[from] pathlore_collision::ShapeError),
}

/// The problem that `name` stands for: a `.toml` file, an OMPL.app `.cfg` file or a built-in scene.
///
/// `robots` says where a TOML file's packages are sought, and may name a file of joint limits.
pub fn load_problem(name: impl AsRef<Path>, robots: &RobotOptions) -> Result<Problem, LoadError> {
    load_problem_for(name, robots, &Options::default())
}

/// As [`load_problem`], for a file whose settings may name any strategy that `options` know.
pub fn load_problem_for(
    name: impl AsRef<Path>,
    robots: &RobotOptions,
    options: &Options,
) -> Result<Problem, LoadError> {
    let file = name.as_ref();
    let name = file.to_string_lossy();
    let mut problem = match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml") => return Ok(load_toml_problem(file, robots, Some(&KnownOptions(options)))?),
        Some("cfg") => load_ompl_problem(file)?,
        _ => match pathlore_scenes::build(&name) {
            Err(SceneError::Unknown(name)) if file.is_file() => {
                return Err(LoadError::Extension(name));
            }
            built => built?,
        },
    };
    robots.joint_limits.iter().try_for_each(|limits| apply_joint_limits(limits, &mut problem))?;
    Ok(problem)
}

struct KnownOptions<'a>(&'a Options);

impl SettingRules for KnownOptions<'_> {
    fn names(&self) -> Vec<&str> {
        option_names().collect()
    }

    fn check(&self, name: &str, value: &str) -> Result<(), String> {
        if name == "pbh" {
            return Err("a model's file is named on the command line, with `--pbh`".into());
        }
        self.0.clone().set(name, value).map_err(|error| error.to_string())
    }
}

fn no_group(name: &str, known: &[String]) -> String {
    match known {
        [] => "groups come from an SRDF, and none gives any".into(),
        _ => format!("there is no group `{name}`; there are {}", known.join(", ")),
    }
}
