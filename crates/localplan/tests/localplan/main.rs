//! The crate's tests, in one binary so that they build quickly.

mod motions;
#[path = "../../../collision/tests/random_world/mod.rs"]
mod random_world;
#[cfg(feature = "geometry")]
mod swept;
