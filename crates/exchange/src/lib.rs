#![doc = include_str!("../README.md")]

mod find;
mod result_line;
mod sampled;
#[doc(hidden)]
pub mod text;

pub use find::{ProblemFiles, find_moveit_problems};
pub use pathlore_error::{Error, Place};
pub use result_line::{Micros, ResultLine, Status};
pub use sampled::{Rows, SampledTrajectory};
#[doc(inline)]
pub use text::read as load_text;
