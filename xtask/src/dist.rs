//! Packaging the crates, and installing from the packages and from the repository.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::cargo::{self, cargo, succeed};
use crate::failure::{Failure, fault};

pub(crate) fn run(check: bool) -> Result<(), Failure> {
    let json = cargo::output(&mut cargo("metadata --format-version 1 --no-deps"))?;
    let metadata: Value = serde_json::from_slice(&json).map_err(fault("cargo's metadata"))?;
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let packages = metadata["packages"].as_array().into_iter().flatten();
    let published = packages.filter(|package| package["publish"].is_null());
    let crates: Vec<_> = published.map(|p| (text(&p["name"]), text(&p["version"]))).collect();
    let target = PathBuf::from(text(&metadata["target_directory"]));

    // Installing is the test, so cargo need not build each package as well.
    let mut package = cargo("package --no-verify --allow-dirty");
    cargo::run(package.args(crates.iter().flat_map(|(name, _)| ["--package", name])))?;
    let dist = fresh_folder(target.join("dist"))?;
    for (name, version) in &crates {
        let file = format!("{name}-{version}.crate");
        fs::copy(target.join("package").join(&file), dist.join(&file)).map_err(fault(&file))?;
    }
    println!("{} crates are in {}", crates.len(), dist.display());
    if !check {
        return Ok(());
    }

    // Cargo takes a git checkout for unchanging, and would reuse another commit's crates.
    let build = target.join("dist-build");
    cargo::run(cargo("clean --workspace --target-dir").arg(&build))?;
    // Outside the checkout, so that neither its workspace nor its configuration applies.
    let trial =
        fresh_folder(std::env::temp_dir().join(format!("pathlore-dist-{}", std::process::id())))?;
    let install = |root: &str| {
        let mut command = cargo(
            "install --debug --config profile.dev.opt-level=1 --config profile.dev.debug=false",
        );
        command.current_dir(&trial).args(["--root", root, "--target-dir"]).arg(&build);
        command
    };
    let mut from_packages = install("packages");
    for (name, version) in &crates {
        let folder = format!("{name}-{version}");
        succeed(
            Command::new("tar")
                .arg("-xzf")
                .arg(dist.join(format!("{folder}.crate")))
                .current_dir(&trial),
        )?;
        let path = trial.join(&folder).display().to_string();
        match name.as_str() {
            "pathlore" => from_packages.args(["--path", &folder]),
            _ => from_packages.args(["--config", &format!("patch.crates-io.{name}.path={path:?}")]),
        };
    }
    cargo::run(&mut from_packages)?;
    try_out(&trial, "packages")?;
    let url = format!("file://{}", text(&metadata["workspace_root"]));
    cargo::run(install("git").args(["--locked", "--git", &url, "pathlore"]))?;
    try_out(&trial, "git")?;
    fs::remove_dir_all(&trial).map_err(fault("the trial's folder"))
}

/// Has the program that is installed under `root` solve and draw its built-in scene.
fn try_out(trial: &Path, root: &str) -> Result<(), Failure> {
    let program = trial.join(root).join("bin/pathlore");
    succeed(Command::new(program).args(["plan", "--html", "plan.html"]).current_dir(trial))
}

fn fresh_folder(folder: PathBuf) -> Result<PathBuf, Failure> {
    let name = folder.display().to_string();
    if folder.exists() {
        fs::remove_dir_all(&folder).map_err(fault(&name))?;
    }
    fs::create_dir_all(&folder).map_err(fault(&name))?;
    Ok(folder)
}
