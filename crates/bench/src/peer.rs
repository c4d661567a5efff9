//! Planners in other programs.

use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use crate::names::check_name;
use crate::{Error, ProblemSet};

/// A shell command that reads problem names and prints result lines.
///
/// It parses from `NAME=COMMAND`. docs/benchmarking.md has the protocol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Peer {
    name: String,
    command: String,
}

impl FromStr for Peer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.split_once('=').filter(|(_, command)| !command.trim().is_empty());
        let (name, command) =
            parts.ok_or_else(|| Error::Options(format!("`{text}` is not NAME=COMMAND")))?;
        check_name(name).map_err(Error::Options)?;
        Ok(Self { name: name.into(), command: command.into() })
    }
}

impl Peer {
    /// The name in records and reports.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The command, with its placeholders.
    pub(crate) fn command(&self) -> &str {
        &self.command
    }

    /// The command with its placeholders filled in, or why it doesn't fit this set.
    pub(crate) fn command_for(
        &self,
        set: &ProblemSet,
        time_limit: Option<Duration>,
        work_limit: Option<u64>,
        seed: u64,
    ) -> Result<String, String> {
        let time_limit = time_limit.ok_or("a peer needs a time limit")?;
        let text = |path: &Path| path.to_string_lossy().into_owned();
        // A robot without an SRDF is normal, and gives an empty word.
        let srdf = set.robot.as_ref().map(|_| set.srdf.as_deref().map(text).unwrap_or_default());
        let values = [
            ("{set}", Some(set.name.clone())),
            ("{data}", Some(text(&set.data))),
            ("{robot}", set.robot.as_deref().map(text)),
            ("{srdf}", srdf),
            ("{problems}", set.folder.as_deref().map(text)),
            ("{seed}", Some(seed.to_string())),
            ("{time_limit}", Some(time_limit.as_secs_f64().to_string())),
            ("{work_limit}", work_limit.map(|limit| limit.to_string())),
        ];
        let (mut command, mut rest) = (String::new(), self.command.as_str());
        while let Some(next) = rest.chars().next() {
            let found = values.iter().find(|(key, _)| rest.starts_with(key));
            if let Some((key, value)) = found.filter(|_| !command.ends_with('$')) {
                let value = value.as_ref().ok_or(format!("this set has no {key}"))?;
                command += &shlex::try_quote(value).map_err(|error| format!("{key}: {error}"))?;
                rest = &rest[key.len()..];
            } else {
                command.push(next);
                rest = &rest[next.len_utf8()..];
            }
        }
        Ok(command)
    }
}
