/// Why a chore failed.
#[derive(Debug, PartialEq)]
pub(crate) enum Failure {
    /// The command line makes no sense.
    Usage(String),
    /// The chore found a fault, or could not be done.
    Fault(String),
    /// A command has already said what went wrong, and ended with this code.
    Exit(u8),
}

/// Turns an error about `what` into a fault.
pub(crate) fn fault<E: std::fmt::Display>(what: &str) -> impl FnOnce(E) -> Failure {
    move |error| Failure::Fault(format!("{what}: {error}"))
}
