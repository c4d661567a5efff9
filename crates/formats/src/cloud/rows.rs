//! Points as rows of text.

use std::path::Path;

use pathlore_collision::{Cloud, ShapeError};
use pathlore_kinematics::Vec3;

use crate::syntax::text::{self, Source};
use crate::syntax::words;
use crate::{Error, Place};

/// The first three columns, or those that a header calls x, y and z.
pub(super) fn read(file: &Path, bytes: Vec<u8>) -> Result<Vec<Vec3>, Error> {
    let text = text::decode(file, bytes)?;
    let source = Source { file, text: &text };
    let (mut points, mut cells, mut width, mut promised) = (Vec::new(), Vec::new(), None, None);
    let (skipped, columns) = header(&text).unwrap_or((0, [0, 1, 2]));
    let is_data = |line: &&str| !line.starts_with("sep=") && !is_comment(line);
    for line in text.lines().skip(skipped).map(str::trim).filter(is_data) {
        split(line, &mut cells);
        match cells[..] {
            [] => {}
            [count]
                if points.is_empty() && promised.is_none() && count.parse::<usize>().is_ok() =>
            {
                promised = count.parse().ok()
            }
            _ if cells.len() != *width.get_or_insert(cells.len())
                || columns.iter().any(|&at| at >= cells.len()) =>
            {
                let cause = format!(
                    "the row has {} values, but needs x, y and z, and as many as the others",
                    cells.len()
                );
                return Err(source.place(line).invalid(cause));
            }
            _ if points.len() == Cloud::MOST_POINTS => {
                return Err(Place::whole(file).invalid(ShapeError::TooManyPoints));
            }
            _ => {
                let [x, y, z] = columns.map(|at| {
                    number(cells[at]).map_err(|cause| source.place(cells[at]).invalid(cause))
                });
                points.push(Vec3::new(x?, y?, z?));
            }
        }
    }
    match promised.filter(|&count: &usize| count != points.len()) {
        Some(count) => Err(Place::whole(file)
            .invalid(format!("its first line counts {count} points, but it has {}", points.len()))),
        None if points.is_empty() => Err(Place::whole(file).invalid("the file has no points")),
        None => Ok(points),
    }
}

/// The number of lines up to a header and with it, and the columns that it names. Titles may stand above it.
fn header(text: &str) -> Option<(usize, [usize; 3])> {
    let mut cells = Vec::new();
    for (index, line) in text.lines().map(str::trim).enumerate() {
        // CloudCompare and NumPy write the header as a comment.
        split(line.trim_start_matches(['#', '/', ' ']), &mut cells);
        if let [Some(x), Some(y), Some(z)] =
            ["x", "y", "z"].map(|axis| cells.iter().position(|cell| is_axis(cell, axis)))
        {
            return Some((index + 1, [x, y, z]));
        } else if !is_comment(line) && cells.iter().filter(|cell| number(cell).is_ok()).count() > 2
        {
            break;
        }
    }
    None
}

/// A spreadsheet's errors begin as comments do, but stand for a value.
fn is_comment(line: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    line.starts_with(['#', '/']) && !ERRORS.iter().any(|error| line.starts_with(error))
}

/// A sensor writes `nan` or `inf` where it sees nothing.
pub(super) fn number(word: &str) -> Result<f64, String> {
    word.parse().or_else(|_| words::local_number(word))
}

fn is_axis(cell: &str, axis: &str) -> bool {
    let name = cell.trim_end_matches("(m)").trim_end_matches("[m]").trim_end();
    name.eq_ignore_ascii_case(axis)
}

/// Between semicolons or tabs, or blanks alone, a comma is a decimal mark.
fn split<'a>(line: &'a str, cells: &mut Vec<&'a str>) {
    let has_decimal_commas = !line.contains('.')
        && !line.contains(", ")
        && line.split_whitespace().count() > 2
        && !line.contains(char::is_alphabetic);
    cells.clear();
    match [';', ',']
        .into_iter()
        .find(|&mark| line.contains(mark) && (mark == ';' || !has_decimal_commas))
    {
        Some(mark) => cells.extend(line.split(mark).map(|cell| cell.trim().trim_matches('"'))),
        None if line.contains('\t') && line.contains(char::is_alphabetic) => {
            cells.extend(line.split('\t').map(|cell| cell.trim().trim_matches('"')))
        }
        None => cells.extend(line.split_whitespace().map(|cell| cell.trim_matches('"'))),
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
}
