//! The crate's tests, in one binary so that they build quickly.

mod adaptive;
mod samplers;
