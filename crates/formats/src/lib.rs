//! Readers for robots (URDF, SRDF), MoveIt scenes and requests, TOML and OMPL.app problems, meshes
//! and paths.
//!
//! Whatever would change the answer and is not understood is an [`Error`] that gives the file, the
//! place and the cause.
//!
//! ```
//! use pathlore_formats::{RobotOptions, load_moveit_problem, load_robot};
//!
//! # let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples");
//! let mut options = RobotOptions::default();
//! options.srdf = Some(folder.join("arm.srdf"));
//! let arm = load_robot(&folder.join("arm.urdf"), &options)?;
//! let (scene, request) = (folder.join("scene.yaml"), folder.join("request.yaml"));
//! let problem = load_moveit_problem(&arm, &scene, &request)?;
//! assert_eq!(problem.scene.obstacles[0].name, "table");
//! assert_eq!(problem.goals, [[1.0, -0.5]]);
//! # Ok::<(), pathlore_formats::Error>(())
//! ```

pub mod bodies;
mod editing;
mod error;
mod limits;
mod locate;
mod mesh;
mod moveit;
mod named_state;
mod ompl_app;
mod path;
mod path_out;
mod problem;
mod problem_file;
mod query_text;
mod result_line;
mod robot;
mod syntax;
mod units;

pub use error::{Error, Place};
pub use mesh::load_mesh;
pub use moveit::{
    ProblemFiles, find_moveit_problems, load_moveit_objects, load_moveit_problem, load_moveit_scene,
};
pub use named_state::NamedState;
pub use ompl_app::load_ompl_problem;
pub use path::{PathFile, load_path};
pub use path_out::{PathFormat, save_path};
pub use problem::{NamedQuery, Problem};
pub use problem_file::{SettingRules, load_toml_problem};
pub use result_line::{Micros, ResultLine, Status};
pub use robot::{JointGroup, RobotDescription, RobotOptions, load_robot};
pub use syntax::text::read as load_text;
pub use units::extent;
