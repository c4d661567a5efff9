//! The crate's tests, in one binary so that they build quickly.

mod forward;
mod inverse;
#[path = "../random_tree/mod.rs"]
mod random_tree;
