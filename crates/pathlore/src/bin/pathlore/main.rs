//! The `pathlore` command.

mod answer;
mod arguments;
mod batch;
mod check;
mod input;
mod inspect;
mod learn;
mod outputs;
mod plan;
mod query;
mod roadmap;
mod store;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Command;

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    File(#[from] pathlore::formats::Error),
    #[error(transparent)]
    Load(#[from] pathlore::LoadError),
    #[error(transparent)]
    Solver(#[from] pathlore::Error),
    #[error(transparent)]
    Roadmap(#[from] pathlore::roadmap::FileError),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the results: {0}")]
    Output(#[from] io::Error),
}

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    NoPath = 1,
    BadInput = 2,
}

fn main() -> ExitCode {
    let out = &mut io::stdout().lock();
    let result = match Command::parse() {
        Command::Plan(arguments) => plan::run(&arguments, out),
        Command::Batch(arguments) => batch::run(&arguments, out),
        Command::Check(arguments) => check::run(&arguments, out),
        Command::Inspect(arguments) => inspect::run(&arguments, out),
        Command::Roadmap(command) => roadmap::run(&command, out),
        Command::Learn(command) => learn::run(&command, out),
        Command::Scenes => list_scenes(out),
    };
    let exit = result.unwrap_or_else(|error| {
        // A reader that has seen enough, such as `head`, needs no message.
        if !matches!(&error, Error::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe) {
            eprintln!("error: {error}");
        }
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

fn list_scenes(out: &mut dyn Write) -> Result<Exit, Error> {
    let width = pathlore::scenes::list().map(|scene| scene.name.len()).max().unwrap_or(0);
    for scene in pathlore::scenes::list() {
        writeln!(out, "{:width$}  {}", scene.name, scene.summary)?;
    }
    Ok(Exit::Success)
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
}
