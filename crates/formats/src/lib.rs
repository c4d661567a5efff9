#![doc = include_str!("../README.md")]

mod cloud;
mod columns;
mod constraints;
mod joint_limits;
mod limits;
mod locate;
mod mesh;
mod moveit;
mod ompl_app;
mod packages;
mod path;
mod path_out;
mod path_table;
mod problem_file;
mod robot;
mod robot_options;
mod scene_text;
mod syntax;
mod timed;
mod turns;
mod waypoints;
mod xacro;

use pathlore_problem::{editing, named_state, units};

pub use cloud::{CLOUD_RADIUS, load_cloud};
pub use joint_limits::apply_joint_limits;
pub use mesh::load_mesh;
pub use moveit::{MoveItOptions, load_moveit_objects, load_moveit_problem, load_moveit_scene};
pub use ompl_app::load_ompl_problem;
pub use path::{PathFile, load_path};
pub use path_out::{PathFormat, save_path, save_path_for};
pub use pathlore_error::{Error, Place};
pub use pathlore_exchange::{
    Micros, ProblemFiles, ResultLine, Rows, SampledTrajectory, Status, find_moveit_problems,
    load_text,
};
pub use pathlore_problem::{NamedQuery, NamedState, Problem, bodies, extent};
pub use problem_file::{SettingRules, load_toml_problem};
pub use robot::{JointGroup, RobotDescription, load_robot};
pub use robot_options::{RobotOptions, XacroSettings};
pub use waypoints::Waypoints;

// The crates whose types appear in this one's signatures.
pub use {pathlore_collision as collision, pathlore_kinematics as kinematics};
