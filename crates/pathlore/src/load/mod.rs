//! The first stage: from names and files to a problem.

mod builder;
mod named;

pub use builder::ProblemBuilder;
pub use builder::planned_joints;
pub use named::{LoadError, load_problem, load_problem_for};
