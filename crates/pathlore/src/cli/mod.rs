//! The `pathlore` command, for a program of your own.
//!
//! This is all of the built-in one. Add [strategies](crate::registry) to the registry, and every
//! option, problem file and help text knows them.
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     pathlore::cli::main(pathlore::Registry::default())
//! }
//! ```

mod answer;
mod batch;
mod check;
mod clouds;
mod exit;
mod inspect;
mod learn;
mod lists;
mod moves;
mod options;
mod outputs;
mod plan;
mod query;
mod roadmap;
mod source;
mod store;
mod targets;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use self::exit::{Error, Exit};
use crate::registry::Registry;
use crate::settings::Options;

/// Plans motions for any URDF robot, and proves them free of collision.
#[derive(Debug, Parser)]
#[command(name = "pathlore", version)]
enum Command {
    /// Solve one problem; with no arguments, a built-in one
    Plan(Box<plan::Plan>),
    /// Solve every MoveIt problem below a folder, and print one JSON line for each
    Batch(Box<batch::Batch>),
    /// Prove a path free, or say where it fails
    Check(Box<check::Check>),
    /// Show what a robot, scene, mesh, problem, roadmap or model holds
    Inspect(inspect::Inspect),
    /// Build a roadmap to keep, or export one
    #[command(subcommand)]
    Roadmap(roadmap::Roadmap),
    /// Learn a model that speeds up planning for one robot
    #[command(subcommand)]
    Learn(learn::Learn),
    /// List the built-in scenes
    Scenes,
    /// List the planners, samplers and other strategies, with their parameters
    Strategies,
}

/// Runs the command that the program's arguments name, with the strategies of `registry`.
///
/// Unlike the rest of this crate, it reads the environment and prints. On bad usage, and after
/// `--help`, it ends the process.
#[must_use]
pub fn main(registry: Registry) -> ExitCode {
    let mut syntax = lists::with_names(Command::command(), &registry);
    let command = Command::from_arg_matches(&syntax.get_matches_mut());
    let (base, out) = (&Options::new(registry), &mut io::stdout().lock());
    let result = match command.unwrap_or_else(|error| error.format(&mut syntax).exit()) {
        Command::Plan(arguments) => plan::run(&arguments, base, out),
        Command::Batch(arguments) => batch::run(&arguments, base, out),
        Command::Check(arguments) => check::run(&arguments, base, out),
        Command::Inspect(arguments) => inspect::run(&arguments, base, out),
        Command::Roadmap(command) => roadmap::run(&command, base, out),
        Command::Learn(command) => learn::run(&command, base, out),
        Command::Scenes => lists::scenes(out),
        Command::Strategies => lists::strategies(base.registry(), out),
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
