use std::io;
use std::path::{Path, PathBuf};

/// Why a benchmark could not be run or reported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{}: {source}", file.display())]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        file: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The suite's file can't be read as text.
    #[error(transparent)]
    Text(pathlore_exchange::Error),
    /// The suite makes no sense.
    #[error("{}: {cause}", file.display())]
    #[non_exhaustive]
    Suite {
        /// The suite's file.
        file: PathBuf,
        /// The place and the fault.
        cause: String,
    },
    /// The options make no sense, or don't fit the suite.
    #[error("{0}")]
    Options(String),
    /// A set's files are in none of the data folders.
    #[error("set `{set}`: {cause}")]
    #[non_exhaustive]
    Data {
        /// The set's name.
        set: String,
        /// What was sought, and where.
        cause: String,
    },
    /// A contender refused its settings or a set.
    #[error("planner `{planner}` on set `{set}`: {cause}")]
    #[non_exhaustive]
    Planner {
        /// The planner's name in the suite.
        planner: String,
        /// The set's name.
        set: String,
        /// What the contender said.
        cause: String,
    },
    /// A results file is damaged, or of a newer format.
    #[error("{}, line {line}: {cause}", file.display())]
    #[non_exhaustive]
    Results {
        /// The results file.
        file: PathBuf,
        /// The line, counted from 1.
        line: usize,
        /// The fault.
        cause: String,
    },
    /// The results so far were measured under other conditions.
    #[error(
        "{} holds runs of `{planner}` on `{set}` that can't be mixed with new ones: {change}. \
         Start again with --fresh, which keeps a copy, or choose another folder with --out",
        file.display()
    )]
    #[non_exhaustive]
    Changed {
        /// The results file.
        file: PathBuf,
        /// The planner of the first such run.
        planner: String,
        /// Its set.
        set: String,
        /// What differs.
        change: String,
    },
    /// Runs of a sweep were measured under different conditions.
    #[error(
        "the runs in {} can't be mixed with those in {}: {change}. Move one of the files away, \
         and make its runs again",
        files[1].display(),
        files[0].display()
    )]
    #[non_exhaustive]
    Mismatch {
        /// The results files, of which the second has the later value.
        files: [PathBuf; 2],
        /// What differs.
        change: String,
    },
    /// Slurm can't be reached, refused a job, or still holds jobs that are in the way.
    #[error("{0}")]
    Slurm(String),
    /// Another process is writing to the results file.
    #[error("another benchmark is writing to {}", .0.display())]
    Busy(PathBuf),
    /// A plot could not be drawn.
    #[error("cannot draw a plot: {0}")]
    Plot(String),
}

/// For `map_err`: names the file of an I/O error.
pub(crate) fn at(file: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Io { file: file.into(), source }
}
