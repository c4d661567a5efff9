//! The crate's tests, in one binary so that they build quickly.

mod burrow;
mod credit;
mod filtered;
mod improve;
mod portfolio;
mod prm;
#[path = "../../../collision/tests/random_world/mod.rs"]
mod random_world;
mod solve;
mod trees;
