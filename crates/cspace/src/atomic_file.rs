//! Saving a file whole or not at all. It lies here because every crate that saves one depends on
//! this crate.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Replaces `file` by what `write` writes. A kill or an error leaves the old file whole.
///
/// A link is followed and permissions are kept. A device or pipe is written to in place.
pub fn replace(
    file: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |handle: &File| {
        let mut out = BufWriter::new(handle);
        write(&mut out).and_then(|()| out.flush())
    };
    let old = fs::metadata(file).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(file)?);
    }
    let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    let (draft, handle) = create_draft(&file)?;
    let finish = || {
        fill(&handle)?;
        old.map_or(Ok(()), |old| handle.set_permissions(old.permissions()))?;
        handle.sync_all()?;
        fs::rename(&draft, &file)
    };
    finish().inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// A new file beside `file`, which no other thread or process writes to.
fn create_draft(file: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = 0;
    loop {
        let draft = file.with_added_extension(format!("{}-{number}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && number < 1000 => {
                number += 1
            }
            result => return Ok((draft, result?)),
        }
    }
}
