//! The crate's tests, in one binary so that they build quickly.

mod learning;
mod model;
