//! Keeping two processes from writing the same results.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use crate::error::{Error, at};

/// The right to write a file. The system takes it back when the process dies.
pub(crate) struct Lock(File);

impl Lock {
    /// Locks `FILE.lock`, since a lock on the file itself would be lost when a merge replaces it.
    pub(crate) fn take(file: &Path) -> Result<Self, Error> {
        let folder = file.parent().unwrap_or(Path::new(""));
        fs::create_dir_all(folder).map_err(at(folder))?;
        let beside = file.with_added_extension("lock");
        let handle = File::options().write(true).create(true).truncate(false).open(&beside);
        let handle = handle.map_err(at(&beside))?;
        match handle.try_lock() {
            Ok(()) => Ok(Self(handle)),
            Err(TryLockError::WouldBlock) => Err(Error::Busy(file.into())),
            Err(TryLockError::Error(error)) => Err(at(&beside)(error)),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough while a child that is being started still shares the handle.
        drop(self.0.unlock());
    }
}
