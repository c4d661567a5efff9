//! Small chores on files.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::error::{Error, at};

/// Replaces a file whole: a kill leaves the old contents or the new.
pub(crate) fn write_atomically(file: &Path, contents: &[u8]) -> Result<(), Error> {
    let draft = file.with_added_extension(format!("{}.tmp", std::process::id()));
    let write = || {
        fs::create_dir_all(file.parent().unwrap_or(Path::new("")))?;
        let mut handle = fs::File::create(&draft)?;
        handle.write_all(contents)?;
        handle.sync_all()?;
        fs::rename(&draft, file)
    };
    write().inspect_err(|_| drop(fs::remove_file(&draft))).map_err(at(file))
}

/// A hash of some files' contents.
pub(crate) fn fingerprint<'a>(files: impl IntoIterator<Item = &'a Path>) -> String {
    let bytes = files.into_iter().flat_map(|file| {
        // Whoever needs an unreadable file reports it.
        let bytes = fs::read(file).unwrap_or_default();
        let length = (bytes.len() as u64).to_le_bytes();
        bytes.into_iter().chain(length)
    });
    format!("{:016x}", hash(bytes))
}

/// FNV-1a, since std's hash may change between releases.
pub(crate) fn hash(bytes: impl Iterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, step)
}
