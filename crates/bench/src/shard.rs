//! Dividing a suite's runs among processes.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::Error;

/// One of several parts of a suite, which together hold each run once.
///
/// It parses from `I/N`, counted from 1. All planners and peers of one problem and seed are in the
/// same shard, and so is all of a `sequential` set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    /// Shard `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        if (1..=count).contains(&number) {
            return Ok(Self { number, count });
        }
        Err(Error::Options(format!("there is no shard {number}/{count}: I goes from 1 to N")))
    }

    /// The shard that gets the card at `place`, when cards are dealt to `count` shards in turn.
    pub(crate) fn dealt(place: u64, count: u32) -> Self {
        Self { number: (place % u64::from(count)) as u32 + 1, count }
    }

    pub(crate) fn number(self) -> u32 {
        self.number
    }

    pub(crate) fn count(self) -> u32 {
        self.count
    }

    /// Where the shards of a results file keep their own.
    pub(crate) fn folder(results: &Path) -> PathBuf {
        results.with_extension("shards")
    }

    pub(crate) fn file(self, results: &Path) -> PathBuf {
        Self::folder(results).join(format!("{}-of-{}.jsonl", self.number, self.count))
    }

    /// The shard that wrote a file, if that still has its name.
    pub(crate) fn of_file(file: &Path) -> Option<Self> {
        file.file_stem()?.to_str()?.replace("-of-", "/").parse().ok()
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
        let (number, count) =
            numbers.ok_or_else(|| Error::Options(format!("`{text}` is not I/N, such as 3/8")))?;
        Self::new(number, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
