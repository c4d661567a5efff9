#![doc = include_str!("../README.md")]

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A file, and a spot in it where there is one. It prints as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file.
    pub file: PathBuf,
    /// The line and the column, both counted from 1.
    pub position: Option<(usize, usize)>,
}

// For Pathlore's own crates.
#[doc(hidden)]
impl Place {
    pub fn whole(file: &Path) -> Self {
        Self { file: file.to_owned(), position: None }
    }

    pub fn at(file: &Path, line: usize, column: usize) -> Self {
        Self { file: file.to_owned(), position: Some((line, column)) }
    }

    pub fn invalid(self, cause: impl fmt::Display) -> Error {
        Error::Invalid { place: self, cause: cause.to_string() }
    }

    pub fn unsupported(self, what: impl fmt::Display) -> Error {
        Error::Unsupported { place: self, what: what.to_string() }
    }

    pub fn warning(self, text: impl fmt::Display) -> String {
        format!("{self}: {text}")
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.file.display())?;
        self.position.map_or(Ok(()), |(line, column)| write!(formatter, ":{line}:{column}"))
    }
}

/// Why a file can't be loaded or saved, or a problem changed.
///
/// The message is whole: it needs no chain of sources.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder can't be read.
    #[error("{}: can't be read: {cause}", file.display())]
    #[non_exhaustive]
    Io {
        /// Its path.
        file: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file can't be written.
    #[error("{}: can't be written: {cause}", file.display())]
    #[non_exhaustive]
    Write {
        /// Its path.
        file: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file is malformed, contradicts itself or the robot, or is past a limit.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// Where.
        place: Place,
        /// What is wrong.
        cause: String,
    },
    /// A file holds something that would change the answer, and that Pathlore can't honour.
    #[error("{place}: not supported: {what}")]
    #[non_exhaustive]
    Unsupported {
        /// Where.
        place: Place,
        /// What it is.
        what: String,
    },
    /// A collision mesh is in none of the places where it may be.
    #[error("{place}: can't find the mesh `{name}`; it was sought at{}", lines(sought))]
    #[non_exhaustive]
    MissingMesh {
        /// Where it is named.
        place: Place,
        /// Its name there.
        name: String,
        /// The paths tried, in order.
        sought: Vec<PathBuf>,
    },
    /// A mesh that a file names can't be loaded.
    #[error("{cause} (the mesh is named at {place})")]
    #[non_exhaustive]
    Mesh {
        /// Where it is named.
        place: Place,
        /// What is wrong with it.
        cause: Box<Error>,
    },
    /// A path's columns don't match the robot's joints.
    #[error("the path's column `{name}` {cause}")]
    #[non_exhaustive]
    Column {
        /// The column's name.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A change to a problem names something that it lacks, or doesn't fit it.
    #[error("{cause}")]
    #[non_exhaustive]
    Edit {
        /// What is wrong.
        cause: String,
    },
    /// A problem has no query with this name.
    #[error("there is no query `{name}`; the problem has {}", listed(known))]
    #[non_exhaustive]
    UnknownQuery {
        /// The name asked for.
        name: String,
        /// The names that it has.
        known: Vec<String>,
    },
}

// For Pathlore's own crates, which can't build a variant that may grow.
#[doc(hidden)]
impl Error {
    pub fn edit(cause: impl fmt::Display) -> Self {
        Self::Edit { cause: cause.to_string() }
    }

    pub fn io(file: &Path, cause: io::Error) -> Self {
        Self::Io { file: file.to_owned(), cause }
    }

    pub fn write(file: &Path, cause: io::Error) -> Self {
        Self::Write { file: file.to_owned(), cause }
    }

    pub fn missing_mesh(place: Place, name: &str, sought: Vec<PathBuf>) -> Self {
        Self::MissingMesh { place, name: name.to_owned(), sought }
    }

    pub fn in_mesh(place: Place, cause: Self) -> Self {
        Self::Mesh { place, cause: Box::new(cause) }
    }

    pub fn column(name: &str, cause: impl fmt::Display) -> Self {
        Self::Column { name: name.to_owned(), cause: cause.to_string() }
    }

    pub fn unknown_query(name: &str, known: Vec<String>) -> Self {
        Self::UnknownQuery { name: name.to_owned(), known }
    }
}

fn lines(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| format!("\n  {}", path.display())).collect()
}

fn listed(names: &[String]) -> String {
    if names.is_empty() { "only one, without a name".into() } else { names.join(", ") }
}
