//! The crate's tests, in one binary so that they build quickly.

mod command;
mod slurm;
