use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Error;

/// Replaces `file` by what `write` writes. A failure or a kill leaves the old file whole.
///
/// The text goes to a draft beside the file, which then takes its name and its permissions. A
/// symbolic link is followed. A kill may leave the draft, `NAME.NUMBER.tmp`, behind.
pub fn write_atomically(
    file: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    replace(&file.canonicalize().unwrap_or_else(|_| file.to_owned()), write)
        .map_err(|cause| Error::Write { file: file.to_owned(), cause })
}

fn replace(file: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(file).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    let (draft, handle) = create_draft(file)?;
    let finish = || {
        old.map_or(Ok(()), |old| handle.set_permissions(old.permissions()))?;
        let mut buffered = BufWriter::new(handle);
        write(&mut buffered)?;
        buffered.into_inner()?.sync_all()?;
        fs::rename(&draft, file)
    };
    finish().inspect_err(|_| drop(fs::remove_file(&draft)))
}

fn create_draft(file: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = u64::from(std::process::id());
    loop {
        let mut draft = file.as_os_str().to_owned();
        draft.push(format!(".{number}.tmp"));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            handle => return Ok((draft.into(), handle?)),
        }
    }
}
