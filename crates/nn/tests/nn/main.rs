//! The crate's tests, in one binary so that they build quickly.

mod against_scan;
mod lsh;
#[path = "../recall/mod.rs"]
mod recall;
