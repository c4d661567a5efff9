//! From our errors to Python's exceptions.

use std::fmt::Display;
use std::io;

use pathlore::{LoadError, formats};
use pyo3::PyErr;
use pyo3::exceptions::{PyFileNotFoundError, PyValueError};

pub(crate) fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// An `OSError` of the right kind if the system refused, and else a `ValueError`.
pub(crate) fn of_file(error: formats::Error) -> PyErr {
    let mut inner = &error;
    while let formats::Error::Mesh { cause, .. } = inner {
        inner = cause;
    }
    match inner {
        formats::Error::Io { cause, .. } | formats::Error::Write { cause, .. } => {
            io::Error::new(cause.kind(), error.to_string()).into()
        }
        formats::Error::MissingMesh { .. } => PyFileNotFoundError::new_err(error.to_string()),
        _ => invalid(error),
    }
}

pub(crate) fn of_loading(error: LoadError) -> PyErr {
    match error {
        LoadError::File(error) => of_file(error),
        other => invalid(other),
    }
}
