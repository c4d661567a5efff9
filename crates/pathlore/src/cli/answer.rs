use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use crate::{Choices, ResultLine, Solver};

/// A result line, with what the planner chose on the way. It displays as one line of JSON.
#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(flatten)]
    pub(crate) line: ResultLine,
    #[serde(skip_serializing_if = "Option::is_none")]
    solved_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choices: Option<Choices>,
}

impl Answer {
    /// `line` must be `solver`'s latest.
    pub(crate) fn new(line: ResultLine, solver: &Solver) -> Self {
        let solved_by = solver.solved_by().map(String::from);
        Self { line, solved_by, choices: solver.choices().cloned() }
    }
}

impl From<ResultLine> for Answer {
    fn from(line: ResultLine) -> Self {
        Self { line, solved_by: None, choices: None }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// One line for the pairs that were let pass, if there are any.
pub(crate) fn describe_contacts(contacts: &[[String; 2]], out: &mut dyn Write) -> io::Result<()> {
    let pairs = Vec::from_iter(contacts.iter().map(|[a, b]| format!("`{a}` with `{b}`")));
    if pairs.is_empty() { Ok(()) } else { writeln!(out, "contacts let pass: {}", pairs.join(", ")) }
}
