//! The results file: one record a line, appended as each run ends.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::Record;
use crate::error::{Error, at};
use crate::files::write_atomically;
use crate::record::FORMAT;

/// How every record starts, and so every torn one.
const OPENING: &[u8] = br#"{"format":"#;

/// Reads a results file. A last line that a kill has torn is left out.
pub fn load_records(file: impl AsRef<Path>) -> Result<Vec<Record>, Error> {
    let file = file.as_ref();
    let bytes = fs::read(file).map_err(at(file))?;
    parse(without_torn_line(&bytes), file)
}

/// Replaces a results file whole.
pub(crate) fn save_records(file: &Path, records: &[Record]) -> Result<(), Error> {
    let text: io::Result<String> = records.iter().map(to_line).collect();
    write_atomically(file, text.map_err(at(file))?.as_bytes())
}

/// A results file that is open for more runs.
pub(crate) struct Results {
    file: PathBuf,
    handle: File,
}

impl Results {
    /// Opens or creates the file, and mends its end. The caller holds the lock.
    pub(crate) fn resume(file: &Path) -> Result<Self, Error> {
        let open = || {
            let mut handle = File::options().read(true).append(true).create(true).open(file)?;
            let mut bytes = Vec::new();
            handle.read_to_end(&mut bytes)?;
            let whole = without_torn_line(&bytes);
            if whole.len() < bytes.len() {
                handle.set_len(whole.len() as u64)?;
            } else if whole.last().is_some_and(|&last| last != b'\n') {
                handle.write_all(b"\n")?;
            }
            Ok(Self { file: file.into(), handle })
        };
        open().map_err(at(file))
    }

    /// Appends a record in one write, after which a kill can't lose it.
    pub(crate) fn append(&mut self, record: &Record) -> Result<(), Error> {
        to_line(record)
            .and_then(|line| self.handle.write_all(line.as_bytes()))
            .map_err(at(&self.file))
    }

    /// Waits for the disk, which is too slow to do between timed runs.
    pub(crate) fn sync(&self) -> Result<(), Error> {
        self.handle.sync_data().map_err(at(&self.file))
    }
}

fn to_line(record: &Record) -> io::Result<String> {
    Ok(serde_json::to_string(record)? + "\n")
}

fn without_torn_line(bytes: &[u8]) -> &[u8] {
    let start = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let (lines, last) = bytes.split_at(start);
    let ours = last.starts_with(OPENING) || OPENING.starts_with(last);
    let torn = ours && serde_json::from_slice::<serde_json::Value>(last).is_err();
    if torn { lines } else { bytes }
}

fn parse(bytes: &[u8], file: &Path) -> Result<Vec<Record>, Error> {
    let fault = |line, cause| Error::Results { file: file.into(), line, cause };
    let lines = (1..).zip(bytes.split(|&byte| byte == b'\n'));
    let (mut numbers, mut records) = (Vec::new(), Vec::new());
    for (number, line) in lines.filter(|(_, line)| !line.trim_ascii().is_empty()) {
        records.push(parse_line(line).map_err(|cause| fault(number, cause))?);
        numbers.push(number);
    }
    let mut seen = HashMap::new();
    for (record, number) in records.iter().zip(numbers) {
        if let Some(first) = seen.insert(record.key(), number) {
            return Err(fault(number, format!("this run is already on line {first}")));
        }
    }
    Ok(records)
}

fn parse_line(line: &[u8]) -> Result<Record, String> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let explain = |error| format!("not a benchmark record: {error}");
    let Versioned { format } = serde_json::from_slice(line).map_err(explain)?;
    if format != FORMAT {
        return Err(format!("the format is {format}; only {FORMAT} is known"));
    }
    serde_json::from_slice(line).map_err(explain)
}
