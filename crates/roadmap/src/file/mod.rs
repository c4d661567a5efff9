//! Saved roadmaps. docs/roadmaps.md describes the format.

mod codec;
mod container;
mod fingerprint;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pathlore_cspace::{SimdLevel, atomic_file};

pub use self::container::{Container, Reader, Writer};
pub use self::fingerprint::Fingerprint;
use crate::Roadmap;

/// What a file says about its contents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// A [`Fingerprint`] of each thing that the contents hold for, such as `robot` and `scene`.
    pub fingerprints: BTreeMap<String, u64>,
    /// How it was built, such as its `local` planner.
    pub settings: BTreeMap<String, String>,
}

impl Header {
    /// Checks that the file was made for all of `fingerprints`.
    pub fn check(&self, fingerprints: &BTreeMap<String, u64>) -> Result<(), FileFault> {
        let differ =
            fingerprints.iter().filter(|&(what, own)| self.fingerprints.get(what) != Some(own));
        let names: Vec<String> = differ.map(|(what, _)| what.clone()).collect();
        if names.is_empty() { Ok(()) } else { Err(FileFault::Mismatch(names)) }
    }
}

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

/// Replaces `file` by what `write` writes. A kill or an error leaves the old file whole.
pub fn write_atomically(
    file: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let file = file.as_ref();
    atomic_file::replace(file, write).map_err(|error| FileFault::Io(error).in_file(file))
}

impl Roadmap {
    /// Saves it. A kill leaves either the old file or the new one.
    pub fn save(&self, file: impl AsRef<Path>, header: &Header) -> Result<(), FileError> {
        codec::ROADMAP.save(file.as_ref(), header, self.space(), |out| codec::encode(self, out))
    }

    /// Loads a roadmap. Use [`Header::check`] to see that it is for your robot and scene.
    pub fn load(file: impl AsRef<Path>, simd: SimdLevel) -> Result<(Self, Header), FileError> {
        codec::ROADMAP.load(file.as_ref(), |reader, space| codec::decode(reader, &space, simd))
    }
}
