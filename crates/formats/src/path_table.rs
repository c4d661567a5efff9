//! A path as a table between commas, semicolons, tabs or spaces.

use crate::Error;
use crate::syntax::text::Source;
use crate::syntax::words;

/// The header is sought in this many lines.
const MOST_TITLES: usize = 100;

pub(crate) struct Table<'a> {
    /// Of the columns of numbers.
    pub(crate) names: Option<Vec<String>>,
    pub(crate) text_columns: Vec<String>,
    /// Each with its line.
    pub(crate) rows: Vec<(&'a str, Vec<f64>)>,
}

pub(crate) fn read(source: Source<'_>) -> Result<Table<'_>, Error> {
    let (mut lines, mut comment) = (Vec::new(), None);
    let all: Vec<&str> = source.text.lines().map(str::trim_end).collect();
    for &line in all[titles(&all)..].iter().filter(|line| !is_blank(line)) {
        match as_comment(line) {
            Some(text) if lines.is_empty() => comment = Some(text),
            Some(_) => {}
            None => lines.push(line),
        }
    }
    let separator = lines.first().map_or(',', |line| separator_of(line));
    let mut rows: Vec<_> = lines.into_iter().map(|line| (line, split(line, separator))).collect();
    let first = rows.first().map_or(&[][..], |(_, cells)| cells);
    let mut names = header(first);
    if names.is_some() {
        rows.remove(0);
        if rows.first().is_some_and(|(_, cells)| is_row_of_units(cells)) {
            rows.remove(0);
        }
    } else {
        // NumPy writes the header as a comment. Between spaces it can't be told from prose.
        let commented = comment.filter(|_| separator != ' ').map(|text| split(text, separator));
        names = commented.filter(|c| c.len() == first.len()).and_then(|c| header(&c));
    }

    let holds_text = |column: usize| {
        let cells = || rows.iter().map(|(_, cells)| cells.get(column).copied().unwrap_or_default());
        // An empty column still has its separators, which rows that are too short lack.
        let is_there = rows.iter().any(|(line, _)| line.matches(separator).count() >= column);
        cells().all(|cell| cell.is_empty() || is_text(cell))
            && (cells().any(is_text) || (is_there && separator != ' '))
    };
    let is_skipped: Vec<bool> = (0..names.as_ref().map_or(0, Vec::len)).map(holds_text).collect();
    let is_kept = |column: usize| is_skipped.get(column) != Some(&true);
    let text_columns = names.iter_mut().flat_map(|names| {
        let mut columns = 0..;
        names.extract_if(.., move |_| columns.next().is_some_and(|column| !is_kept(column)))
    });
    let text_columns = text_columns.collect();

    let number = if separator == ' ' { words::number } else { words::local_number };
    let rows = rows.into_iter().map(|(line, cells)| {
        let cells = cells.into_iter().enumerate().filter(|&(column, _)| is_kept(column));
        let row = cells.map(|(_, c)| number(c).map_err(|e| source.place(c).invalid(e)));
        Ok((line, row.collect::<Result<_, _>>()?))
    });
    Ok(Table { names, text_columns, rows: rows.collect::<Result<_, Error>>()? })
}

/// How many lines stand above the header. Without a header there are no titles, and no line above
/// it may look like a waypoint, so that none is ever lost as a title.
fn titles(lines: &[&str]) -> usize {
    let is_content = |at: &usize| !is_blank(lines[*at]) && as_comment(lines[*at]).is_none();
    let content: Vec<usize> = (0..lines.len()).filter(is_content).take(MOST_TITLES).collect();
    let numbers = |cells: &[&str]| cells.iter().filter(|c| words::local_number(c).is_ok()).count();
    let (mut found, mut width) = (0, 0);
    for (&at, &next) in content.iter().zip(content.iter().skip(1)) {
        let separator = separator_of(lines[at]);
        let (cells, below) = (split(lines[at], separator), split(lines[next], separator));
        let all_values = |cells: &[&str]| cells.iter().all(|cell| looks_like_value(cell));
        if cells.len() > 1 && (all_values(&cells) || 2 * numbers(&cells) > cells.len()) {
            break;
        }
        // Titles may come in pairs, such as `Robot,arm` and `Run,7`. The header is wider.
        let fits = cells.len() > width && below.len() <= cells.len() && numbers(&below) > 0;
        if !fits || header(&cells).is_none() {
            continue;
        }
        let is_twin = |above: Vec<&str>| above.len() == cells.len() && header(&above).is_some();
        let above = at.checked_sub(1).filter(is_content).map(|at| split(lines[at], separator));
        if cells.len() > 1 && above.is_some_and(is_twin) {
            // This is a row of units or a damaged one, and the header is above it.
            break;
        }
        (found, width) = (at, if separator == ' ' { 0 } else { cells.len() });
        if all_values(&below) {
            break;
        }
    }
    found
}

/// Whether `cells` give only units that change nothing. Any other row is kept, and so refused.
fn is_row_of_units(cells: &[&str]) -> bool {
    let units = || cells.iter().map(|cell| cell.trim_matches(['(', ')', '[', ']']));
    let is_unit = |cell: &str| ["rad", "m", "s"].contains(&cell);
    units().any(is_unit) && units().all(|cell| is_unit(cell) || ["", "-"].contains(&cell))
}

/// Spreadsheets write a `sep=` line, and empty rows of bare separators.
fn is_blank(line: &str) -> bool {
    line.trim_matches([',', ';', '"', ' ', '\t']).is_empty() || line.starts_with("sep=")
}

/// Whether `cell` begins as a number or a spreadsheet's error does.
fn looks_like_value(cell: &str) -> bool {
    cell.starts_with(|c| "0123456789+-.−#".contains(c))
}

/// Whether `cell` is a word, a date or a time of day, and no slip in a number.
fn is_text(cell: &str) -> bool {
    let is_date = ['-', '/', '.'].iter().any(|&mark| cell.matches(mark).count() > 1);
    cell.parse::<f64>().is_err()
        && (cell.starts_with(char::is_alphabetic) || cell.contains(':') || is_date)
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
    let is_header = cells.iter().all(is_name) && !cells.iter().all(|cell| looks_like_value(cell));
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
