//! Printing in columns.

use std::io::{self, Write};

/// Prints a heading with the number of `rows`, and the rows in aligned columns.
pub(super) fn section(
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

pub(super) fn suspect(out: &mut dyn Write, doubts: &[String]) -> io::Result<()> {
    section(out, "Suspect", doubts.iter().map(|doubt| vec![doubt.clone()]))
}

/// Numbers to four decimals at most.
pub(super) fn numbers(values: &[f64], separator: &str) -> String {
    let short = |value: &f64| ((value * 1e4).round() / 1e4 + 0.0).to_string();
    values.iter().map(short).collect::<Vec<_>>().join(separator)
}
