//! The expanders, and how each is told of packages.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use super::index;
use super::process::{self, Ending};
use crate::packages::Packages;
use crate::{Error, Place, XacroSettings};

/// `xacro` goes first: it tells where a fault is, and seeks no mesh.
const PROGRAMS: [&str; 2] = ["xacro", "xacrodoc"];
const NO_PROGRAM: &str = "a xacro file needs an expander, but neither `xacro` nor `xacrodoc` is on \
    the PATH. Source your ROS installation, or run `pipx install xacrodoc && pipx ensurepath` \
    (in a Python environment, `pip install xacrodoc`)";
/// How many of the program's last lines are passed on.
const LINES: usize = 20;

pub(super) struct Expansion {
    pub(super) text: String,
    pub(super) remarks: String,
}

pub(super) fn expand(
    file: &Path,
    settings: &XacroSettings,
    mut packages: Packages,
) -> Result<Expansion, Error> {
    let fail = |cause: String| Place::whole(file).invalid(cause);
    // An expander would take these for its own options, or drop them.
    let is_odd = |name: &str| name.is_empty() || name.starts_with('-') || name.contains(":=");
    if let Some((name, _)) = settings.args.iter().find(|(name, _)| is_odd(name)) {
        return Err(fail(format!("`{name}` is no name for a xacro argument")));
    }
    packages.retain(|name, _| index::can_hold(name));
    let scratch = tempfile::tempdir()
        .map_err(|cause| fail(format!("no temporary folder can be made to expand it: {cause}")))?;
    let absolute = std::path::absolute(file).map_err(|cause| Error::io(file, cause))?;
    let job = Job { file: absolute, settings, scratch: scratch.path(), start: Instant::now() };
    let given = settings.program.as_deref();
    for program in given.map_or(PROGRAMS.map(Path::new).to_vec(), |program| vec![program]) {
        let is_xacrodoc = program.file_stem().is_some_and(|name| name == "xacrodoc");
        let run = if is_xacrodoc { Job::xacrodoc } else { Job::xacro };
        let name = program.display();
        return match run(&job, program, &packages) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound && given.is_none() => continue,
            Err(cause) => Err(fail(format!("`{name}` did not expand it: {cause}"))),
            Ok(Ending { succeeded: true, output, errors }) => Ok(Expansion {
                text: output,
                remarks: if errors.trim().is_empty() {
                    String::new()
                } else {
                    format!("`{name}` says:{}", quoted(&errors))
                },
            }),
            Ok(Ending { errors, .. }) => Err(fail(format!(
                "`{name}` can't expand it:{}{}",
                quoted(&errors),
                advice(&errors)
            ))),
        };
    }
    Err(fail(NO_PROGRAM.into()))
}

struct Job<'a> {
    file: PathBuf,
    settings: &'a XacroSettings,
    scratch: &'a Path,
    start: Instant,
}

impl Job<'_> {
    fn command(&self, program: &Path) -> io::Result<Command> {
        let is_bare = program.parent() == Some(Path::new(""));
        let mut command =
            Command::new(if is_bare { program.to_owned() } else { std::path::absolute(program)? });
        // xacrodoc seeks a relative include from the working folder.
        command.current_dir(self.file.parent().unwrap_or(&self.file)).env("PYTHONUTF8", "1");
        command.arg(&self.file);
        command.args(self.settings.args.iter().map(|(name, value)| format!("{name}:={value}")));
        Ok(command)
    }

    fn run(&self, command: &mut Command) -> io::Result<Ending> {
        process::run(command, self.scratch, self.start, self.settings.time_limit)
    }

    fn xacro(&self, program: &Path, packages: &Packages) -> io::Result<Ending> {
        index::write(self.scratch, packages)?;
        let mut command = self.command(program)?;
        command.env("AMENT_PREFIX_PATH", self.scratch);
        command.env("ROS_PACKAGE_PATH", self.scratch.join("share"));
        let mut ending = self.run(&mut command)?;
        // Only now may PYTHONPATH be replaced, since ROS's own xacro is found through it.
        if !ending.succeeded && ending.errors.contains("No module named 'ament_index_python'") {
            ending = self.run(command.env("PYTHONPATH", index::write_finder(self.scratch)?))?;
        }
        ending.output = index::restore(&ending.output, self.scratch, packages, escaped);
        ending.errors = index::restore(&ending.errors, self.scratch, packages, str::to_owned);
        Ok(ending)
    }

    fn xacrodoc(&self, program: &Path, packages: &Packages) -> io::Result<Ending> {
        let mut command = self.command(program)?;
        // Otherwise it decides where a relative mesh lies.
        command.arg("--relative-paths");
        let add = |command: &mut Command, name: &str, folder: &Path| {
            let mut word = OsString::from(format!("--pkg-path={name}:="));
            word.push(folder);
            command.arg(word);
        };
        packages.iter().for_each(|(name, folder)| add(&mut command, name, folder));
        let first = self.run(&mut command)?;
        // It insists on the package of every mesh, even a visual one, so absent ones are made up.
        let (mut absent, mut errors) = (Vec::new(), first.errors.clone());
        while let Some(name) = missing_package(&errors).filter(|name| !absent.contains(name)) {
            add(&mut command, &name, &self.file.with_file_name(format!("absent~{name}")));
            absent.push(name);
            let mut ending = self.run(&mut command)?;
            if ending.succeeded {
                ending.output = ending.output.replace("file://absent~", "package://");
                return Ok(ending);
            }
            errors = ending.errors;
        }
        Ok(first)
    }
}

fn escaped(path: &str) -> String {
    path.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

fn missing_package(errors: &str) -> Option<String> {
    Some(errors.split_once("Package not found: ")?.1.split_whitespace().next()?.to_owned())
}

/// The end of what a program said, indented.
fn quoted(said: &str) -> String {
    let lines: Vec<&str> = said.lines().filter(|line| !line.trim().is_empty()).collect();
    lines[lines.len().saturating_sub(LINES)..].iter().map(|line| format!("\n  {line}")).collect()
}

fn advice(errors: &str) -> &'static str {
    let errors = errors.to_lowercase();
    if errors.contains("undefined substitution argument") {
        "\nGive the argument with --xacro-arg NAME=VALUE"
    } else if errors.contains("not found") && errors.contains("package") {
        "\nGive the package's folder with --package NAME=DIR"
    } else {
        ""
    }
}
