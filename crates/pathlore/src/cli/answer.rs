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
    #[serde(skip_serializing_if = "Option::is_none")]
    filter: Option<FilterNote>,
}

/// What the filter `ibl` did.
#[derive(Serialize)]
pub(crate) struct FilterNote {
    presumed: u64,
    culled: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    stood_aside: Option<String>,
}

impl FilterNote {
    pub(crate) fn of(solver: &Solver) -> Option<Self> {
        let tally = solver.filter_tally()?;
        let stood_aside = tally.stood_aside.map(|reason| reason.to_string());
        Some(Self { presumed: tally.presumed, culled: tally.culled + tally.thinned, stood_aside })
    }
}

impl fmt::Display for FilterNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.stood_aside {
            Some(reason) => write!(f, "The filter stood aside: {reason}."),
            None => write!(
                f,
                "The filter presumed {} verdicts, and culled {}.",
                self.presumed, self.culled
            ),
        }
    }
}

impl Answer {
    /// `line` must be `solver`'s latest.
    pub(crate) fn new(line: ResultLine, solver: &Solver) -> Self {
        let solved_by = solver.solved_by().map(String::from);
        Self { line, solved_by, choices: solver.choices().cloned(), filter: FilterNote::of(solver) }
    }
}

impl From<ResultLine> for Answer {
    fn from(line: ResultLine) -> Self {
        Self { line, solved_by: None, choices: None, filter: None }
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
