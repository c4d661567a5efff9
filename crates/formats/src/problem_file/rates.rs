//! `[limits]`: how fast joints may move.

use pathlore_kinematics::Rates;

use crate::syntax::toml::Value;
use crate::{Error, Problem};

pub(super) fn read(limits: Value<'_>, problem: &mut Problem) -> Result<(), Error> {
    let mut entries = limits.entries()?;
    // A joint's own name overrides a pattern, wherever it stands.
    entries.sort_by_key(|entry| (!entry.key.contains('*'), entry.key.len()));
    for entry in entries {
        let table = entry.table(&[&["velocity", "acceleration", "jerk"]])?;
        let (mut rates, number) =
            (Rates::default(), |key| table.get(key).map(Value::number).transpose());
        (rates.velocity, rates.acceleration, rates.jerk) =
            (number("velocity")?, number("acceleration")?, number("jerk")?);
        problem.set_rates(entry.key, rates).map_err(|cause| entry.invalid(cause))?;
    }
    Ok(())
}
