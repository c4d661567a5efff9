#![doc = include_str!("../README.md")]

mod anc;
mod history;
mod settings;

pub use anc::{Anc, Method};
pub use settings::{AncError, AncSettings};
