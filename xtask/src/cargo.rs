//! Running cargo and other programs.

use std::process::Command;

use crate::failure::{Failure, fault};

/// A cargo command. It runs in the user's folder, so that their relative paths hold.
pub(crate) fn cargo(words: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(words.split(' '));
    command
}

/// Shows a command, then runs it to its end.
pub(crate) fn run(command: &mut Command) -> Result<(), Failure> {
    let words: Vec<_> = command.get_args().map(|arg| arg.to_string_lossy()).collect();
    eprintln!("$ cargo {}", words.join(" "));
    let status = command.status().map_err(cannot_start)?;
    match status.code() {
        Some(0) => Ok(()),
        Some(code) => Err(Failure::Exit(u8::try_from(code).unwrap_or(1))),
        None => Err(Failure::Fault(format!("cargo ended with {status}"))),
    }
}

/// Runs a command and returns what it printed.
pub(crate) fn output(command: &mut Command) -> Result<Vec<u8>, Failure> {
    let output = command.output().map_err(cannot_start)?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(Failure::Fault(String::from_utf8_lossy(&output.stderr).into_owned()))
    }
}

/// Runs any other program to its end.
pub(crate) fn succeed(command: &mut Command) -> Result<(), Failure> {
    let name = command.get_program().display().to_string();
    let status = command.status().map_err(fault(&name))?;
    if status.success() { Ok(()) } else { Err(fault(&name)(status)) }
}

fn cannot_start(error: std::io::Error) -> Failure {
    Failure::Fault(format!("cannot start cargo: {error}"))
}
