//! Checks on the names of sets and planners.

use std::collections::HashSet;

/// Checks the name of a set or planner, which becomes part of file names and table cells.
pub(crate) fn check_name(name: &str) -> Result<(), String> {
    let allowed = |c: char| c.is_alphanumeric() || "-_+.".contains(c);
    if name.starts_with(char::is_alphanumeric) && name.len() <= 100 && name.chars().all(allowed) {
        return Ok(());
    }
    Err(format!(
        "the name {name:?} must start with a letter or digit, and hold at most 100 letters, \
         digits and signs from `-_+.`"
    ))
}

pub(crate) fn check_names(kind: &str, names: &[&str]) -> Result<(), String> {
    if names.is_empty() {
        return Err(format!("there is no {kind}"));
    }
    names.iter().try_for_each(|name| check_name(name))?;
    check_distinct(kind, names)
}

pub(crate) fn check_distinct(kind: &str, names: &[&str]) -> Result<(), String> {
    let mut seen = HashSet::new();
    match names.iter().find(|&name| !seen.insert(name)) {
        Some(name) => Err(format!("more than one {kind} is named `{name}`")),
        None => Ok(()),
    }
}

pub(crate) fn check_known<'a>(
    key: &str,
    names: impl IntoIterator<Item = &'a String>,
    known: &[&str],
) -> Result<(), String> {
    match names.into_iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(format!("{key}: `{name}` is not one of: {}", known.join(", "))),
        None => Ok(()),
    }
}
