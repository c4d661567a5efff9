//! Tests of the readers, on small files of our own. Expected values are worked out on paper.

mod clouds;
mod columns;
mod damage;
mod encodings;
mod finding;
#[cfg(feature = "gltf")]
mod gltf;
mod meshes;
mod moveit_meaning;
mod ompl_app;
mod packages;
mod paths;
#[cfg(feature = "ply")]
mod ply;
mod problem_files;
mod requests;
mod robot_rules;
mod robots;
mod saving;
mod scene_text;
mod scenes;
mod support;
mod xacro;
mod xml_limits;
