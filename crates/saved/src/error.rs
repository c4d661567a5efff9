use std::io;
use std::path::PathBuf;

/// Why a saved file can't be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", file.display())]
#[non_exhaustive]
pub struct FileError {
    /// The file.
    pub file: PathBuf,
    /// What is wrong.
    pub fault: FileFault,
}

/// What is wrong with a saved file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileFault {
    /// The system's error.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is some other kind of file than this.
    #[error("it is not a Pathlore {0}")]
    WrongKind(&'static str),
    /// Its version is unknown.
    #[error("it has format version {found}, and only version {known} can be read")]
    Version {
        /// The file's version.
        found: u32,
        /// The version that can be read.
        known: u32,
    },
    /// It is damaged, in this way.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// These fingerprints differ.
    #[error("it was made for a different {}", .0.join(" and a different "))]
    Mismatch(Vec<String>),
}

impl FileFault {
    /// The error for this fault in `file`.
    pub fn in_file(self, file: impl Into<PathBuf>) -> FileError {
        FileError { file: file.into(), fault: self }
    }
}
