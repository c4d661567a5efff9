//! The AllowedCollisionMatrix message.

use std::collections::{BTreeMap, HashMap};

use pathlore_collision::AllowedPairs;

use crate::Error;
use crate::syntax::yaml::Value;

/// The pairs that `message` allows. Its default entries apply between `links` and all `bodies`.
pub(super) fn read<'a>(
    message: Value<'a>,
    links: &[String],
    bodies: impl Iterator<Item = &'a str> + Clone,
) -> Result<AllowedPairs, Error> {
    let [names, rows, default_names, default_values] = message.fields(
        ["entry_names", "entry_values", "default_entry_names", "default_entry_values"],
        &[],
    )?;
    let mut allowed = AllowedPairs::default();
    let mut entries: Vec<(&str, Vec<bool>)> = Vec::new();
    let mut listed = HashMap::new();
    for (entry, row) in names.zip(rows)? {
        let name = entry.text()?;
        let [row] = if row.is_map() { row.fields(["enabled"], &[])? } else { [row] };
        let flags: Vec<bool> = names.zip(row)?.map(|(_, f)| f.flag()).collect::<Result<_, _>>()?;
        if listed.insert(name, entries.len()).is_some() {
            return Err(entry.invalid(format!("`{name}` is in the matrix twice")));
        }
        for ((other, theirs), &flag) in entries.iter().zip(&flags) {
            if theirs[entries.len()] != flag {
                let cause = format!("the matrix is not symmetric for `{name}` and `{other}`");
                return Err(row.invalid(cause));
            }
            if flag {
                allowed.allow(name, other);
            }
        }
        entries.push((name, flags));
    }
    let mut defaults = BTreeMap::new();
    for (name, flag) in default_names.zip(default_values)? {
        defaults.insert(name.text()?, flag.flag()?);
    }
    // As in MoveIt, an entry goes before a default, and of two defaults the stricter wins.
    for link in links.iter().map(String::as_str).filter(|_| !defaults.is_empty()) {
        for body in bodies.clone().filter(|&body| body != link) {
            let has_entry = listed.contains_key(link) && listed.contains_key(body);
            let strictest = defaults.get(link).into_iter().chain(defaults.get(body)).min();
            if !has_entry && strictest == Some(&true) {
                allowed.allow(link, body);
            }
        }
    }
    Ok(allowed)
}
