//! The settings of a run: typed, and parsed from text in one place.

mod improving;
mod layering;
mod options;
mod text;
mod timing;

pub(crate) use self::layering::Changes;
pub use self::improving::{Improvement, Objective};
pub use options::Options;
pub(crate) use text::option_names;
