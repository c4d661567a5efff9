use std::path::Path;

use crate::syntax::text::{self, Source};
use crate::syntax::words;
use crate::syntax::yaml::{Document, Value};
use crate::{Error, Place};

/// Waypoints from a file: at least one row, all of one length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathFile {
    /// The name of each column, if the file gives them.
    pub joint_names: Option<Vec<String>>,
    /// The waypoints.
    pub rows: Vec<Vec<f64>>,
}

/// Reads a result line, a JSON array of rows, CSV, or rows of numbers between spaces.
///
/// The content decides which it is. A table may begin with a row of joint names.
pub fn load_path(file: impl AsRef<Path>) -> Result<PathFile, Error> {
    let file = file.as_ref();
    let text = text::read(file)?;
    let mut path = PathFile { joint_names: None, rows: Vec::new() };
    if text.trim_start().starts_with(['{', '[']) {
        let source = Source { file, text: &text };
        if let Some(second) = text.trim_start().lines().skip(1).find(|l| l.starts_with('{')) {
            return Err(source.place(second).invalid("a second result begins here; keep only one"));
        }
        // YAML is fussier than JSON about tabs.
        path.read_json(Document::parse(file, &text.replace('\t', " "))?.root())?;
    } else {
        path.read_table(Source { file, text: &text })?;
    }
    if path.rows.is_empty() {
        return Err(Place::whole(file).invalid("the file has no waypoints"));
    }
    Ok(path)
}

impl PathFile {
    fn push(&mut self, row: Vec<f64>) -> Result<(), String> {
        let names = self.joint_names.as_ref().map(Vec::len);
        match names.or(self.rows.first().map(Vec::len)) {
            Some(width) if width != row.len() => {
                Err(format!("the row has {} numbers, but the path has {width} columns", row.len()))
            }
            _ if row.is_empty() => Err("the row is empty".into()),
            _ => {
                self.rows.push(row);
                Ok(())
            }
        }
    }

    fn read_json(&mut self, root: Value<'_>) -> Result<(), Error> {
        let rows = if root.is_map() { root.get("path")? } else { root };
        if root.is_map() {
            if rows.is_empty() {
                let status = root.get("status")?.text().map(|s| format!("; its status is `{s}`"));
                let status = status.unwrap_or_default();
                return Err(rows.invalid(format!("the result has no `path`{status}")));
            }
            let names = root.get("joint_names")?;
            if !names.is_empty() {
                let names = names.items()?.map(|name| name.text().map(str::to_owned));
                self.joint_names = Some(names.collect::<Result<_, _>>()?);
            }
        }
        rows.items()?.try_for_each(|row| {
            let numbers = row.items()?.map(Value::number).collect::<Result<_, _>>()?;
            self.push(numbers).map_err(|cause| row.invalid(cause))
        })
    }

    fn read_table(&mut self, source: Source<'_>) -> Result<(), Error> {
        let (mut separator, mut comment) = (None, None);
        for line in source.text.lines().map(str::trim_end) {
            // Spreadsheets write a `sep=` line, and empty rows of bare separators.
            let blank = line.trim_matches([',', ';', '"', ' ', '\t']).is_empty();
            if blank || line.starts_with("sep=") {
                continue;
            }
            if let Some(text) = as_comment(line) {
                comment = Some(text);
                continue;
            }
            let separator = *separator.get_or_insert_with(|| separator_of(line));
            let cells = split(line, separator);
            if self.rows.is_empty() && self.joint_names.is_none() {
                self.joint_names = header(&cells);
                if self.joint_names.is_some() {
                    continue;
                }
                // NumPy writes the header as a comment. Between spaces it can't be told from prose.
                let commented =
                    comment.filter(|_| separator != ' ').map(|text| split(text, separator));
                self.joint_names =
                    commented.filter(|c| c.len() == cells.len()).and_then(|c| header(&c));
            }
            let number = if separator == ' ' { words::number } else { words::local_number };
            let row = cells.iter().map(|c| number(c).map_err(|e| source.place(c).invalid(e)));
            let row = row.collect::<Result<_, _>>()?;
            self.push(row).map_err(|cause| source.place(line).invalid(cause))?;
        }
        Ok(())
    }
}

/// The text after `#`, unless that begins a spreadsheet's `#DIV/0!` in place of a number.
fn as_comment(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix('#')?;
    let word = text.split([',', ';', ' ', '\t']).next().unwrap_or_default();
    let is_error = word.starts_with(char::is_uppercase)
        && word.contains(['!', '?', '/'])
        && !word.contains(char::is_lowercase);
    (!is_error).then_some(text)
}

/// The names in `cells`, if none is a number.
fn header(cells: &[&str]) -> Option<Vec<String>> {
    let is_name = |cell: &&str| cell.replace(',', ".").parse::<f64>().is_err();
    // A row with a unit or another slip in every cell must not pass for a header.
    let is_value = |cell: &&str| cell.starts_with(|c| "0123456789+-.−#".contains(c));
    let is_header = cells.iter().all(is_name) && !cells.iter().all(is_value);
    // A leading `'` marks a spreadsheet's cell as text.
    let name = |cell: &&str| cell.strip_prefix('\'').unwrap_or(cell).replace("\"\"", "\"");
    is_header.then(|| cells.iter().map(name).collect())
}

fn separator_of(line: &str) -> char {
    let bare: String = line.split('"').step_by(2).collect();
    if bare.contains(';') {
        ';'
    } else if bare.trim_start().contains('\t') && !bare.contains(",\t") {
        '\t'
    } else if bare.contains(',') {
        ','
    } else {
        ' '
    }
}

/// Splits `line` outside double quotes. Runs of blanks are one separator.
fn split(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    let splits = |c: char| {
        quoted ^= c == '"';
        !quoted && if separator.is_whitespace() { c.is_whitespace() } else { c == separator }
    };
    let mut cells: Vec<&str> = line.split(splits).map(str::trim).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    if separator.is_whitespace() {
        cells.retain(|cell| !cell.is_empty());
    }
    let unquote = |cell| str::strip_prefix(cell, '"').and_then(|inner| inner.strip_suffix('"'));
    cells.into_iter().map(|cell| unquote(cell).unwrap_or(cell).trim()).collect()
}
