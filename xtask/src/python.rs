//! Building and testing the Python package.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::cargo::{cargo, run as run_cargo, succeed};
use crate::failure::{Failure, fault};

/// The linters are pinned, since each release finds new faults.
const TOOLS: [&str; 6] =
    ["maturin>=1.9.4,<2", "mujoco", "mypy==2.5.*", "numpy", "pytest", "ruff==0.17.*"];

/// Builds the wheel into `target/python/wheels`, installs it beside the tools, and judges it.
pub(crate) fn run(is_release: bool) -> Result<(), Failure> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let target = std::path::absolute(target).map_err(fault("the target folder"))?;
    let (package, home) = (root.join("crates/python"), target.join("python"));
    let (scripts, wheels) =
        (home.join(if cfg!(windows) { "Scripts" } else { "bin" }), home.join("wheels"));
    let in_package = |mut command: Command| {
        command
            .current_dir(&package)
            .env("CARGO_TARGET_DIR", &target)
            .env("PYO3_PYTHON", scripts.join("python"));
        command
    };
    let tool = |words: &str| {
        let mut command = in_package(Command::new(scripts.join("python")));
        command.arg("-m").args(words.split(' '));
        command
    };
    if !scripts.exists() {
        succeed(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    }
    succeed(tool("pip install --quiet").args(TOOLS))?;

    run_cargo(&mut in_package(cargo("fmt --check")))?;
    run_cargo(&mut in_package(cargo("clippy -- -D warnings")))?;
    if wheels.exists() {
        fs::remove_dir_all(&wheels).map_err(fault("the old wheels"))?;
    }
    succeed(tool("maturin build --out").arg(&wheels).args(is_release.then_some("--release")))?;
    succeed(
        tool("pip install --quiet --force-reinstall --no-deps --no-index pathlore --find-links")
            .arg(&wheels),
    )?;
    for words in ["ruff format --check", "ruff check", "mypy"] {
        succeed(&mut tool(words))?;
    }
    // The tests compare the package with the command.
    run_cargo(cargo("build --quiet --workspace --bins").current_dir(&root))?;
    succeed(tool("pytest --quiet").env("PATHLORE", target.join("debug/pathlore")))
}
