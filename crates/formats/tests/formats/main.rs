//! Tests of the readers, on small files of our own. Expected values are worked out on paper.

mod damage;
mod encodings;
mod finding;
mod meshes;
mod packages;
mod paths;
mod requests;
mod robots;
mod scenes;
mod support;
