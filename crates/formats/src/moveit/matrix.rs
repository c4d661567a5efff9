//! The AllowedCollisionMatrix message.

use std::collections::{BTreeMap, HashMap};

use pathlore_collision::AllowedPairs;

use crate::Error;
use crate::syntax::yaml::Value;

/// The pairs that `message` allows. Its default entries apply against each of `bodies`.
pub(super) fn read<'a>(
    message: Value<'a>,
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
    for name in bodies.clone().filter(|name| defaults.get(name) == Some(&true)) {
        for other in bodies.clone().filter(|&other| other != name) {
            let has_entry = listed.contains_key(name) && listed.contains_key(other);
            if !has_entry && defaults.get(other) != Some(&false) {
                allowed.allow(name, other);
            }
        }
    }
    Ok(allowed)
}
