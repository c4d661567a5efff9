//! The settings of a run: typed, and parsed from text in one place.

mod layering;
mod options;
mod text;

pub use options::Options;
pub(crate) use text::option_names;
