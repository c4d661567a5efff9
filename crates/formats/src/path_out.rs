//! Writing paths.

use std::f64::consts::{PI, TAU};
use std::io::{self, Write};
use std::path::Path;

use pathlore_cspace::atomic_file;

use crate::{Error, Place, ResultLine};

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
pub fn save_path(file: impl AsRef<Path>, result: &ResultLine) -> Result<(), Error> {
    let file = file.as_ref();
    let format = PathFormat::of(file)?;
    write_file(file, |out| match format {
        PathFormat::Json => writeln!(out, "{result}"),
        PathFormat::Csv => {
            write_row(out, result.joint_names.iter().map(|name| csv_text(name)), ",")?;
            result.path.iter().try_for_each(|row| write_row(out, row.iter(), ","))
        }
        PathFormat::OmplApp => result.path.iter().try_for_each(|row| {
            let is_heading =
                |at| result.joint_names.get(at).is_some_and(|n: &String| n.ends_with("/theta"));
            // OMPL refuses a heading outside ±π.
            let wrapped = |(at, &value): (usize, &f64)| match value.abs() > PI && is_heading(at) {
                true => (value + PI).rem_euclid(TAU) - PI,
                false => value,
            };
            write_row(out, row.iter().enumerate().map(wrapped), " ")
        }),
    })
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
