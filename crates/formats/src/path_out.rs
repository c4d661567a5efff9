//! Writing paths.

use std::io::{self, Write};
use std::path::Path;

use pathlore_cspace::atomic_file;

use crate::turns::Turns;
use crate::{Error, Place, Problem, ResultLine};

/// A form in which a path is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathFormat {
    /// `.path`, as in OMPL.app: rows of numbers. Angles turn the short way between rows.
    OmplApp,
    /// `.json`: the result line.
    Json,
    /// `.csv`: a row of names, and rows of numbers.
    Csv,
}

impl PathFormat {
    /// The form that `file`'s extension names.
    pub fn of(file: impl AsRef<Path>) -> Result<Self, Error> {
        let file = file.as_ref();
        match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("path") => Ok(Self::OmplApp),
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            _ => Err(Place::whole(file).invalid("a path is saved as .path, .json or .csv")),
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
    write_file(file, |out| match format {
        PathFormat::Json => writeln!(out, "{result}"),
        PathFormat::Csv => {
            write_row(out, result.joint_names.iter().map(|name| csv_text(name)), ",")?;
            result.path.iter().try_for_each(|row| write_row(out, row.iter(), ","))
        }
        PathFormat::OmplApp => write_rows(out, &result.path),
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
