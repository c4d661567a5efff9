//! The results file: one record a line, appended as each run ends.

use std::collections::HashMap;
use std::fs::{self, File, TryLockError};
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
pub fn read_records(file: impl AsRef<Path>) -> Result<Vec<Record>, Error> {
    let file = file.as_ref();
    let bytes = fs::read(file).map_err(at(file))?;
    parse(without_torn_line(&bytes), file)
}

/// A results file, locked against other benchmarks for as long as this lives.
pub(crate) struct Results {
    file: PathBuf,
    handle: File,
}

impl Results {
    /// Opens or creates the file. The system drops the lock when the process dies.
    pub(crate) fn lock(file: &Path) -> Result<Self, Error> {
        let folder = file.parent().unwrap_or(Path::new(""));
        fs::create_dir_all(folder).map_err(at(folder))?;
        let handle = File::options().read(true).append(true).create(true).open(file);
        let handle = handle.map_err(at(file))?;
        match handle.try_lock() {
            Ok(()) => Ok(Self { file: file.into(), handle }),
            Err(TryLockError::WouldBlock) => Err(Error::Busy(file.into())),
            Err(TryLockError::Error(error)) => Err(at(file)(error)),
        }
    }

    /// Returns the records so far, and mends the end of the file.
    pub(crate) fn resume(&mut self) -> Result<Vec<Record>, Error> {
        let bytes = self.contents()?;
        let whole = without_torn_line(&bytes);
        let records = parse(whole, &self.file)?;
        if whole.len() < bytes.len() {
            self.handle.set_len(whole.len() as u64).map_err(at(&self.file))?;
        } else if whole.last().is_some_and(|&last| last != b'\n') {
            self.handle.write_all(b"\n").map_err(at(&self.file))?;
        }
        Ok(records)
    }

    /// Empties the file, and returns where its contents went. It copies, because the lock would
    /// follow a renamed file.
    pub(crate) fn set_aside(&mut self) -> Result<Option<PathBuf>, Error> {
        let bytes = self.contents()?;
        let mut copies = (1..u32::MAX).map(|n| self.file.with_extension(format!("{n}.jsonl")));
        let copy = copies.find(|copy| !copy.exists()).filter(|_| !bytes.is_empty());
        if let Some(copy) = &copy {
            write_atomically(copy, &bytes)?;
            self.handle.set_len(0).map_err(at(&self.file))?;
        }
        Ok(copy)
    }

    /// Appends a record in one write, after which a kill can't lose it.
    pub(crate) fn append(&mut self, record: &Record) -> Result<(), Error> {
        let line = serde_json::to_string(record).map_err(io::Error::from);
        line.and_then(|line| self.handle.write_all((line + "\n").as_bytes()))
            .map_err(at(&self.file))
    }

    /// Waits for the disk, which is too slow to do between timed runs.
    pub(crate) fn sync(&self) -> Result<(), Error> {
        self.handle.sync_data().map_err(at(&self.file))
    }

    fn contents(&mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.handle.read_to_end(&mut bytes).map_err(at(&self.file))?;
        Ok(bytes)
    }
}

impl Drop for Results {
    fn drop(&mut self) {
        // Closing is not enough while a child that is being started still shares the handle.
        drop(self.handle.unlock());
    }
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
