//! `pathlore inspect`: what a file holds.

mod geometry;
mod problem;
mod robot;
mod saved;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use pathlore::formats::{load_mesh, load_moveit_objects, load_moveit_scene, load_robot};
use pathlore::kinematics::Vec3;
use pathlore::load_problem;

use crate::arguments::{RobotFiles, package};
use crate::{Error, Exit};

#[derive(Debug, Args)]
pub(crate) struct Inspect {
    /// A URDF, a MoveIt scene, a mesh, a problem file, a built-in scene, a roadmap or a model
    file: PathBuf,
    /// The robot's SRDF
    #[arg(long, value_name = "SRDF")]
    srdf: Option<PathBuf>,
    /// For a MoveIt scene: the robot, which places its frames
    #[arg(long, value_name = "URDF")]
    robot: Option<PathBuf>,
    /// Where package://NAME/ lies; may be repeated
    #[arg(long, value_name = "NAME=DIR", value_parser = package)]
    package: Vec<(String, PathBuf)>,
    /// Save the pairs of links that go unchecked as a new SRDF
    #[arg(long, value_name = "FILE", conflicts_with_all = ["srdf", "robot"])]
    write_srdf: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Robot,
    Scene,
    Mesh,
    Problem,
    Saved,
}

pub(crate) fn run(arguments: &Inspect, out: &mut dyn Write) -> Result<Exit, Error> {
    let Inspect { file, srdf, robot, package, write_srdf } = arguments;
    let files = RobotFiles { robot: robot.clone(), srdf: srdf.clone(), package: package.clone() };
    let kind = kind(file)?;
    for (option, given, fits) in [
        ("robot", robot.is_some(), kind == Kind::Scene),
        ("srdf", srdf.is_some(), kind == Kind::Robot || robot.is_some()),
        ("write-srdf", write_srdf.is_some(), kind == Kind::Robot),
    ] {
        if given && !fits {
            return Err(Error::Usage(format!("--{option} doesn't go with {}", file.display())));
        }
    }
    match kind {
        Kind::Robot => {
            let description = load_robot(file, &files.options())?;
            if let Some(target) = write_srdf {
                if target.exists() {
                    return Err(Error::Usage(format!("{}: it exists already", target.display())));
                }
                description.save_srdf(target)?;
            }
            robot::describe(&description, srdf.is_some(), out)?;
        }
        Kind::Scene if robot.is_some() => {
            problem::surroundings(&load_moveit_scene(&files.load()?, file, &[])?, out)?
        }
        Kind::Scene => problem::objects(&load_moveit_objects(file)?, out)?,
        Kind::Mesh => geometry::describe_mesh(&load_mesh(file, Vec3::ONE)?, out)?,
        Kind::Problem => problem::describe(&load_problem(file, &files.options())?, out)?,
        Kind::Saved => saved::describe(file, out)?,
    }
    Ok(Exit::Success)
}

fn kind(file: &Path) -> Result<Kind, Error> {
    let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
    Ok(match extension.to_str().unwrap_or_default() {
        _ if saved::is_ours(file) => Kind::Saved,
        "urdf" | "xacro" | "xml" => Kind::Robot,
        "yaml" | "yml" => Kind::Scene,
        "stl" | "stla" | "stlb" | "obj" | "dae" => Kind::Mesh,
        "toml" | "cfg" => Kind::Problem,
        "" if !file.exists() => Kind::Problem,
        extension => {
            let cause = match extension {
                _ if !file.exists() => "there is no such file",
                "srdf" => "an SRDF is read with its robot: pathlore inspect ROBOT.urdf --srdf FILE",
                _ => {
                    "it is no roadmap or model, nor a .urdf, .yaml, .stl, .obj, .dae, .toml or .cfg"
                }
            };
            return Err(Error::Usage(format!("{}: {cause}", file.display())));
        }
    })
}

/// Prints a heading with the number of `rows`, and the rows in aligned columns.
fn section(
    out: &mut dyn Write,
    heading: &str,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    // A name must not be able to steer the terminal.
    let plain = |row: Vec<String>| {
        Vec::from_iter(row.iter().map(|cell| cell.replace(char::is_control, " ")))
    };
    let rows: Vec<Vec<String>> = rows.into_iter().map(plain).collect();
    writeln!(out, "{heading}: {}", rows.len())?;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(cell.chars().count().min(60));
    }
    for row in &rows {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        writeln!(out, "{}", cells.trim_end())?;
    }
    Ok(())
}

fn suspect(out: &mut dyn Write, doubts: &[String]) -> io::Result<()> {
    section(out, "Suspect", doubts.iter().map(|doubt| vec![doubt.clone()]))
}

/// Numbers to four decimals at most.
fn numbers(values: &[f64], separator: &str) -> String {
    let short = |value: &f64| ((value * 1e4).round() / 1e4 + 0.0).to_string();
    values.iter().map(short).collect::<Vec<_>>().join(separator)
}
