//! From bytes to trees of values that know their place.

pub(crate) mod toml;
pub(crate) mod xml;
pub(crate) mod yaml;
mod yaml_document;

pub(crate) use pathlore_exchange::text;
pub(crate) use pathlore_problem::words;
