//! Tests of the readers, on small files of our own. Expected values are worked out on paper.

mod damage;
mod encodings;
mod finding;
mod meshes;
mod moveit_meaning;
mod ompl_app;
mod packages;
mod paths;
mod problem_files;
mod requests;
mod robot_rules;
mod robots;
mod saving;
mod scenes;
mod support;
mod xml_limits;
