//! The workspace's chores, run as `cargo xtask`.

mod cargo;
mod dist;
mod failure;
mod fuzz;
mod layers;
mod proptest;
mod python;

use std::process::ExitCode;

use cargo::{cargo, run};
use failure::Failure;

const USAGE: &str = "\
usage: cargo xtask COMMAND

  build [CARGO OPTIONS]             build every crate and target
  test [CARGO OPTIONS]              run every test, doc tests included
  proptest [--cases N] [--seed S]   run the tests with more cases and a new seed
  lint                              rustfmt, cargo check, clippy and rustdoc, denying warnings
  layers                            check that crates and modules depend one way, and build alone
  python [--release]                build the Python wheel, and run pytest, ruff and mypy
  fuzz [--cases N] [--seed S]       feed damaged files to every reader
  dist [--check]                    package the crates; with --check, also install and run them
  bench SUITE [OPTIONS]             run a suite from benches/ (see `bench --help`)
  bench micro [FILTER]              run the criterion benchmarks";

fn main() -> ExitCode {
    let args: Result<Vec<String>, _> =
        std::env::args_os().skip(1).map(|a| a.into_string()).collect();
    let outcome = match &args {
        Ok(args) => dispatch(&args.iter().map(String::as_str).collect::<Vec<_>>()),
        Err(arg) => Err(Failure::Usage(format!("{arg:?} is not valid UTF-8"))),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Usage(message)) => {
            eprintln!("error: {message}\n\n{USAGE}");
            ExitCode::from(2)
        }
        Err(Failure::Fault(message)) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
        Err(Failure::Exit(code)) => ExitCode::from(code),
    }
}

fn dispatch(args: &[&str]) -> Result<(), Failure> {
    match args {
        ["build", rest @ ..] => run(cargo("build --workspace --all-targets").args(rest)),
        ["test", rest @ ..] => run(cargo("test --workspace").args(rest)),
        ["proptest", rest @ ..] => proptest::run(rest),
        ["fuzz", rest @ ..] => fuzz::run(rest),
        ["dist"] => dist::run(false),
        ["dist", "--check"] => dist::run(true),
        ["dist", ..] => Err(Failure::Usage("`dist` takes only --check".into())),
        ["python"] => python::run(false),
        ["python", "--release"] => python::run(true),
        ["python", ..] => Err(Failure::Usage("`python` takes only --release".into())),
        ["lint"] => lint(),
        ["layers"] => layers::run(),
        ["bench", "micro", rest @ ..] => {
            run(cargo("bench --package pathlore-benches --features micro --bench micro --")
                .args(rest))
        }
        ["bench", rest @ ..] => {
            run(cargo("run --release --package pathlore-benches --").args(rest))
        }
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        [name @ ("lint" | "layers"), ..] => {
            Err(Failure::Usage(format!("`{name}` takes no options")))
        }
        [name, ..] => Err(Failure::Usage(format!("there is no command `{name}`"))),
    }
}

fn lint() -> Result<(), Failure> {
    run(&mut cargo("fmt --all --check"))?;
    // Without the tests' dependencies, which can switch on features that a library forgot.
    run(&mut cargo("check --workspace"))?;
    run(&mut cargo("clippy --workspace --all-targets --all-features -- -D warnings"))?;
    run(cargo("doc --workspace --lib --no-deps --all-features").env("RUSTDOCFLAGS", "-D warnings"))
}
