//! From a name to a problem.

use std::path::Path;

use pathlore_formats::{RobotOptions, SettingRules, load_ompl_problem, load_toml_problem};
use pathlore_scenes::SceneError;

use crate::{Options, Problem};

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
}

/// The problem that `name` stands for: a `.toml` file, an OMPL.app `.cfg` file or a built-in scene.
///
/// `robots` says where a TOML file's packages are sought.
pub fn load_problem(name: impl AsRef<Path>, robots: &RobotOptions) -> Result<Problem, LoadError> {
    let file = name.as_ref();
    let name = file.to_string_lossy();
    match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml") => Ok(load_toml_problem(file, robots, Some(&KnownOptions))?),
        Some("cfg") => Ok(load_ompl_problem(file)?),
        _ => match pathlore_scenes::build(&name) {
            Err(SceneError::Unknown(name)) if file.is_file() => Err(LoadError::Extension(name)),
            built => Ok(built?),
        },
    }
}

struct KnownOptions;

impl SettingRules for KnownOptions {
    fn names(&self) -> Vec<&str> {
        Options::names().collect()
    }

    fn check(&self, name: &str, value: &str) -> Result<(), String> {
        if name == "pbh" {
            return Err("a model's file is named on the command line, with `--pbh`".into());
        }
        Options::default().set(name, value).map_err(|error| error.to_string())
    }
}
