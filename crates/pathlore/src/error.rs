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
        /// What is wrong, in words.
        cause: String,
        /// The same, to match on.
        fault: OptionFault,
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
    /// The problem asks for something that can't be planned, or contradicts itself.
    #[error("{0}")]
    Problem(String),
    /// A strategy stopped building because [its alarm](crate::registry::Site::alarm) rang. The
    /// solver reports that as the time limit or the cancel that it was.
    #[error("the time ran out, or the run was cancelled")]
    Interrupted,
    /// A path to be checked is malformed.
    #[error("{0}")]
    Path(String),
}

impl Error {
    /// The error of the option `name`. A strategy that can't serve a problem returns one.
    pub fn option(name: &str, fault: impl Into<OptionFault>) -> Self {
        let fault = fault.into();
        Self::Option { name: name.to_owned(), cause: fault.to_string(), fault }
    }

    pub(crate) fn problem(cause: impl ToString) -> Self {
        Self::Problem(cause.to_string())
    }

    pub(crate) fn in_problem(self) -> Self {
        Self::Setting(Box::new(self))
    }
}

/// What is wrong with an option, or with a strategy's parameters.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionFault {
    /// There is no option of that name.
    #[error("there is no such option; there are {}", known.join(", "))]
    #[non_exhaustive]
    UnknownOption {
        /// The names of all options.
        known: Vec<&'static str>,
    },
    /// A strategy's name, or another word, is none of those allowed.
    #[error("`{found}` is not one of: {}", known.join(", "))]
    #[non_exhaustive]
    UnknownName {
        /// The word given.
        found: String,
        /// The words allowed.
        known: Vec<&'static str>,
    },
    /// The strategy has no such parameter.
    #[error("`{strategy}` {}", lacking(key, known))]
    #[non_exhaustive]
    UnknownParameter {
        /// The strategy's name.
        strategy: Box<str>,
        /// The key given.
        key: Box<str>,
        /// The keys that it has.
        known: Vec<&'static str>,
    },
    /// A value is malformed or out of range.
    #[error("expected {expected}, but found `{found}`")]
    #[non_exhaustive]
    BadValue {
        /// What is allowed, in words.
        expected: &'static str,
        /// The value given.
        found: String,
    },
    /// One parameter is at fault.
    #[error("`{key}`: {fault}")]
    #[non_exhaustive]
    Parameter {
        /// Its key.
        key: &'static str,
        /// What is wrong with it.
        fault: Box<OptionFault>,
    },
    /// The option makes no sense beside another.
    #[error("{cause}")]
    #[non_exhaustive]
    Clash {
        /// The other option's name.
        with: &'static str,
        /// Why, in words.
        cause: &'static str,
    },
    /// Any other cause, in words.
    #[error("{0}")]
    Refused(String),
}

impl OptionFault {
    /// A fault with the words of `cause`.
    pub fn refused(cause: impl ToString) -> Self {
        Self::Refused(cause.to_string())
    }

    pub(crate) fn unknown(found: &str, known: impl IntoIterator<Item = &'static str>) -> Self {
        Self::UnknownName { found: found.to_owned(), known: known.into_iter().collect() }
    }
}

impl From<String> for OptionFault {
    fn from(cause: String) -> Self {
        Self::Refused(cause)
    }
}

impl From<&str> for OptionFault {
    fn from(cause: &str) -> Self {
        Self::refused(cause)
    }
}

fn lacking(key: &str, known: &[&str]) -> String {
    match known {
        [] => "takes no parameters".into(),
        _ => format!("has no parameter `{key}`; it has {}", known.join(", ")),
    }
}
