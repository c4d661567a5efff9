//! How a command ends.

use std::io;

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    File(#[from] pathlore_formats::Error),
    #[error(transparent)]
    Load(#[from] crate::load::LoadError),
    #[error(transparent)]
    Solver(#[from] crate::error::Error),
    #[error(transparent)]
    Roadmap(#[from] pathlore_roadmap::FileError),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the results: {0}")]
    Output(#[from] io::Error),
}

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    NoPath = 1,
    BadInput = 2,
}

pub(crate) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
}
