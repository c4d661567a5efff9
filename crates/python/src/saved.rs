//! Roadmaps and stores of checks, which calls add to.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, TryLockError};

use pathlore::{SavedRoadmap, SavedStore};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

use crate::errors::invalid;

/// Waiting could hang, since a call may hold it while it runs a function of the user's.
pub(crate) fn alone<T>(mutex: &Mutex<T>) -> PyResult<MutexGuard<'_, T>> {
    match mutex.try_lock() {
        Ok(guard) => Ok(guard),
        Err(TryLockError::Poisoned(guard)) => Ok(guard.into_inner()),
        Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
            "a roadmap or a store serves one call at a time, and this one is in use",
        )),
    }
}

/// A class for a value that its first call makes, unless it is read from a file.
macro_rules! saved_class {
    ($class:ident, $saved:ty, $size:expr) => {
        #[pyclass(frozen, module = "pathlore._native")]
        pub(crate) struct $class(pub(crate) Mutex<Option<$saved>>);

        #[pymethods]
        impl $class {
            #[new]
            fn new(file: Option<PathBuf>) -> PyResult<Self> {
                Ok(Self(Mutex::new(file.map(<$saved>::load).transpose().map_err(invalid)?)))
            }

            fn save(&self, file: PathBuf) -> PyResult<()> {
                let own = alone(&self.0)?;
                let own = own
                    .as_ref()
                    .ok_or_else(|| invalid("there is nothing to save before its first use"))?;
                own.save(file).map_err(|cause| PyOSError::new_err(cause.to_string()))
            }

            fn __len__(&self) -> PyResult<usize> {
                Ok(alone(&self.0)?.as_ref().map_or(0, $size))
            }
        }
    };
}

saved_class!(Roadmap, SavedRoadmap, |it| it.roadmap().node_count());
saved_class!(Store, SavedStore, |it| it.store().len());
