//! Writing paths.

use std::io::{self, Write};
use std::path::Path;

use pathlore_cspace::atomic_file;

use crate::timed::{RATE_COLUMNS, write_message};
use crate::turns::Turns;
use crate::{Error, Place, Problem, ResultLine, SampledTrajectory};

/// A form in which a path is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathFormat {
    /// `.path`, as in OMPL.app: rows of numbers. Angles turn the short way between rows.
    OmplApp,
    /// `.json`: the result line.
    Json,
    /// `.csv`: a row of names, and rows of numbers. For a trajectory, those are the time, the
    /// positions, the velocities and the accelerations.
    Csv,
    /// `.yaml` or `.yml`: a ROS 2 `trajectory_msgs/JointTrajectory`. It needs a trajectory.
    JointTrajectory,
}

impl PathFormat {
    /// The form that `file`'s extension names.
    pub fn of(file: impl AsRef<Path>) -> Result<Self, Error> {
        let file = file.as_ref();
        match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("path") => Ok(Self::OmplApp),
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            Some("yaml" | "yml") => Ok(Self::JointTrajectory),
            _ => Err(Place::whole(file).invalid(
                "a path is saved as .path, .json or .csv, and a trajectory also as .yaml",
            )),
        }
    }
}

/// Saves `result`'s path atomically, in the form that `file`'s extension names.
///
/// Every value is written as it is, since a result doesn't say what kind each joint is. OMPL.app
/// refuses a heading outside ±π, so use [`save_path_for`] for a `.path` file.
pub fn save_path(file: impl AsRef<Path>, result: &ResultLine) -> Result<(), Error> {
    let file = file.as_ref();
    let format = PathFormat::of(file)?;
    if format == PathFormat::JointTrajectory && result.trajectory.is_none() {
        return Err(Place::whole(file)
            .invalid("only a trajectory is saved as YAML, and this path has no times"));
    }
    write_file(file, |out| match (format, &result.trajectory) {
        (PathFormat::Json, _) => writeln!(out, "{result}"),
        (PathFormat::JointTrajectory, Some(timed)) => {
            write_message(out, &result.joint_names, timed)
        }
        (PathFormat::Csv, Some(timed)) => write_timed_csv(out, &result.joint_names, timed),
        (PathFormat::Csv, None) => {
            write_row(out, result.joint_names.iter().map(|name| csv_text(name)), ",")?;
            result.path.iter().try_for_each(|row| write_row(out, row.iter(), ","))
        }
        _ => write_rows(out, &result.path),
    })
}

/// Saves the path that solves `problem`, as [`save_path`] does.
///
/// In a `.path` file, the headings of planar joints are put within ±π. Its readers turn the short
/// way, so a motion in which a heading or a continuous joint makes half a turn or more is cut into
/// several rows.
pub fn save_path_for(
    file: impl AsRef<Path>,
    result: &ResultLine,
    problem: &Problem,
) -> Result<(), Error> {
    let file = file.as_ref();
    if PathFormat::of(file)? != PathFormat::OmplApp {
        return save_path(file, result);
    }
    let turns = Turns::new(problem.robot.tree(), &problem.joints);
    let rows = turns.written_short(&result.path).map_err(|e| Place::whole(file).invalid(e))?;
    write_file(file, |out| write_rows(out, &rows))
}

fn write_timed_csv(
    out: &mut dyn Write,
    names: &[String],
    timed: &SampledTrajectory,
) -> io::Result<()> {
    let ends = std::iter::once("").chain(RATE_COLUMNS);
    let columns =
        ends.flat_map(|end| names.iter().map(move |name| csv_text(&format!("{name}{end}"))));
    write_row(out, std::iter::once("time".to_owned()).chain(columns), ",")?;
    timed.times.iter().enumerate().try_for_each(|(index, time)| {
        let tables = [&timed.positions, &timed.velocities, &timed.accelerations];
        let rows = tables.into_iter().filter_map(|rows| rows.iter().nth(index));
        write_row(out, std::iter::once(time).chain(rows.flatten()), ",")
    })
}

fn write_rows(out: &mut dyn Write, rows: &[Vec<f64>]) -> io::Result<()> {
    rows.iter().try_for_each(|row| write_row(out, row.iter(), " "))
}

/// [`atomic_file::replace`], with this crate's error.
pub(crate) fn write_file(
    file: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    atomic_file::replace(file, write).map_err(|cause| Error::write(file, cause))
}

fn write_row(
    out: &mut dyn Write,
    cells: impl Iterator<Item = impl ToString>,
    separator: &str,
) -> io::Result<()> {
    writeln!(out, "{}", cells.map(|cell| cell.to_string()).collect::<Vec<_>>().join(separator))
}

/// `name` as a cell that a spreadsheet takes for text, and never for a formula or a number.
fn csv_text(name: &str) -> String {
    let is_text = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let mark = if is_text && name.parse::<f64>().is_err() { "" } else { "'" };
    if name.contains([',', ';', '"', '\t', '\n']) {
        format!("\"{mark}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{mark}{name}")
    }
}
