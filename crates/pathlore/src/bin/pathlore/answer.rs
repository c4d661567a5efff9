use std::fmt;

use pathlore::{Choices, ResultLine};
use serde::Serialize;

/// A result line, with the choices of a policy that made any. It displays as one line of JSON.
#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(flatten)]
    pub(crate) line: ResultLine,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) choices: Option<Choices>,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
