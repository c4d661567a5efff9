//! The settings of a run: typed, and parsed from text in one place.

mod improving;
mod layering;
mod options;
mod text;
mod timing;

pub use self::improving::{Improvement, Objective};
pub(crate) use self::layering::Changes;
pub use options::Options;
pub(crate) use options::OwnValidity;
pub(crate) use text::option_names;
