//! Saved roadmaps. docs/roadmaps.md describes the format.

mod atomic;
mod codec;
mod fingerprint;

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use pathlore_cspace::SimdLevel;

pub use self::atomic::write_atomically;
pub use self::fingerprint::Fingerprint;
use crate::Roadmap;

/// What a file says about its roadmap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// A [`Fingerprint`] of each thing that the roadmap holds for, such as `robot` and `scene`.
    pub fingerprints: BTreeMap<String, u64>,
    /// How it was built, such as its `local` planner.
    pub settings: BTreeMap<String, String>,
}

impl Header {
    /// Checks that the roadmap was made for all of `fingerprints`.
    pub fn check(&self, fingerprints: &BTreeMap<String, u64>) -> Result<(), FileFault> {
        let differ =
            fingerprints.iter().filter(|&(what, own)| self.fingerprints.get(what) != Some(own));
        let names: Vec<String> = differ.map(|(what, _)| what.clone()).collect();
        if names.is_empty() { Ok(()) } else { Err(FileFault::Mismatch(names)) }
    }
}

/// Why a roadmap's file can't be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", file.display())]
#[non_exhaustive]
pub struct FileError {
    /// The file.
    pub file: PathBuf,
    /// What is wrong.
    pub fault: FileFault,
}

/// What is wrong with a roadmap's file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileFault {
    /// The system's error.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is some other kind of file.
    #[error("it is not a Pathlore roadmap")]
    NotARoadmap,
    /// It has this version, which is unknown.
    #[error("it has format version {0}, and only version {known} can be read", known = codec::VERSION)]
    Version(u32),
    /// It is damaged, in this way.
    #[error("the roadmap is damaged: {0}")]
    Damaged(String),
    /// These fingerprints differ.
    #[error("the roadmap was made for a different {}", .0.join(" and a different "))]
    Mismatch(Vec<String>),
}

impl FileFault {
    /// The error for this fault in `file`.
    pub fn in_file(self, file: impl Into<PathBuf>) -> FileError {
        FileError { file: file.into(), fault: self }
    }
}

impl Roadmap {
    /// Saves it. A kill leaves either the old file or the new one.
    pub fn save(&self, file: impl AsRef<Path>, header: &Header) -> Result<(), FileError> {
        let bytes = codec::encode(self, header);
        write_atomically(file, |out| out.write_all(&bytes))
    }

    /// Loads a roadmap. Use [`Header::check`] to see that it is for your robot and scene.
    pub fn load(file: impl AsRef<Path>, simd: SimdLevel) -> Result<(Self, Header), FileError> {
        let read = || {
            // The mark comes first, so that a huge file of another kind is not read whole.
            let (mut handle, mut bytes) = (std::fs::File::open(&file)?, Vec::new());
            (&mut handle).take(codec::MARK.len() as u64).read_to_end(&mut bytes)?;
            if bytes != codec::MARK {
                return Err(FileFault::NotARoadmap);
            }
            handle.read_to_end(&mut bytes)?;
            codec::decode(&bytes, simd)
        };
        read().map_err(|fault| fault.in_file(file.as_ref()))
    }
}
