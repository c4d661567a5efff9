//! Runs a program for a bounded time.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::limits;

const POLL: Duration = Duration::from_millis(5);

/// How a program ended, with what it printed.
pub(super) struct Ending {
    pub(super) succeeded: bool,
    pub(super) output: String,
    pub(super) errors: String,
}

/// Runs `command` until `limit` after `start`. It prints to files in `scratch`, since a child of
/// its own could hold a pipe open after it was stopped.
pub(super) fn run(
    command: &mut Command,
    scratch: &Path,
    start: Instant,
    limit: Duration,
) -> io::Result<Ending> {
    let files = ["output", "errors"].map(|name| scratch.join(name));
    command.stdin(Stdio::null()).stdout(File::create(&files[0])?).stderr(File::create(&files[1])?);
    let mut child = command.spawn()?;
    let status = loop {
        let status = child.try_wait()?;
        let is_huge = |file| fs::metadata(file).is_ok_and(|data| data.len() > limits::TEXT_BYTES);
        let excess = match status {
            _ if files.iter().any(is_huge) => format!("{} MiB", limits::TEXT_BYTES >> 20),
            Some(status) => break status,
            None if start.elapsed() > limit => format!("{} s", limit.as_secs_f64()),
            None => {
                std::thread::sleep(POLL);
                continue;
            }
        };
        child.kill().and_then(|()| child.wait())?;
        return Err(io::Error::other(format!("it was stopped at the limit of {excess}")));
    };
    let read = |file| fs::read(file).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let (output, mut errors) = (read(&files[0])?, read(&files[1])?);
    if !status.success() && errors.trim().is_empty() {
        errors = format!("it ended with {status}");
    }
    Ok(Ending { succeeded: status.success(), output, errors })
}
