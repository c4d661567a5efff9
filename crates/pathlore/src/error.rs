use pathlore_collision::CheckerError;
use pathlore_kinematics::GroupError;

/// Why a problem can't be attempted. A problem that merely has no solution is no error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is unknown, has a bad value, or doesn't go with the others.
    #[error("option `{name}`: {cause}")]
    #[non_exhaustive]
    Option {
        /// The option's name, without dashes in front.
        name: String,
        /// What is wrong.
        cause: String,
    },
    /// The problem's joints, state or bounds are unusable.
    #[error(transparent)]
    Group(#[from] GroupError),
    /// No checker can be made.
    #[error(transparent)]
    Checker(#[from] CheckerError),
    /// The planner can't work on this problem as it is set.
    #[error("{0}")]
    Planner(String),
    /// One of the problem's own settings is wrong.
    #[error("in the problem's settings, {0}")]
    Setting(Box<Error>),
    /// A saved roadmap is not for this problem.
    #[error("{0}")]
    Roadmap(String),
    /// A saved store of checks is not for this problem.
    #[error("{0}")]
    Store(String),
    /// A learned model can't be made, read or written, or is not for this problem.
    #[error("{0}")]
    Model(String),
    /// A path to be checked is malformed.
    #[error("{0}")]
    Path(String),
}

impl Error {
    pub(crate) fn option(name: &str, cause: impl Into<String>) -> Self {
        Self::Option { name: name.to_owned(), cause: cause.into() }
    }

    pub(crate) fn in_problem(self) -> Self {
        Self::Setting(Box::new(self))
    }
}
