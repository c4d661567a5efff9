//! The files that commands write or name in errors.

use std::path::Path;

use super::exit::Error;

/// Names the roadmap's file in an error that is about it.
pub(crate) fn blame(file: Option<&Path>, error: crate::Error) -> Error {
    match (file, error) {
        (Some(file), crate::Error::Roadmap(cause)) => {
            Error::Usage(format!("{}: {cause}", file.display()))
        }
        (_, error) => error.into(),
    }
}

/// Finds the likely reasons why a file can't be written, before a long build is lost to them.
pub(crate) fn check_target(file: &Path) -> Result<(), Error> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    let cause = match folder {
        _ if file.is_dir() => "it is a folder",
        Some(folder) if !folder.is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Error::Usage(format!("{}: {cause}", file.display())))
}

/// Refuses to write `output` over the roadmap.
pub(crate) fn check_apart(roadmap: &Path, output: &Path) -> Result<(), Error> {
    let place = |file: &Path| file.canonicalize().or_else(|_| std::path::absolute(file)).ok();
    if place(roadmap) == place(output) {
        return Err(Error::Usage(format!(
            "{}: this would overwrite the roadmap",
            output.display()
        )));
    }
    Ok(())
}
