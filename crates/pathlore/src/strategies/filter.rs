//! The option `filter`.

use pathlore_learn_ibl::IblSettings;

use crate::choice::{Choice, count, flag, not_negative, positive, share, unknown};

pub(super) fn read(choice: &mut Choice<'_>) -> Result<Option<IblSettings>, String> {
    match choice.name {
        "none" => return Ok(None),
        "ibl" => {}
        other => return Err(unknown(other, "none, ibl")),
    }
    let mut ibl = IblSettings::default();
    ibl.k = choice.take("k", count)?.unwrap_or(ibl.k);
    ibl.lambda = choice.take("lambda", positive)?;
    ibl.kappa = choice.take("kappa", not_negative)?.unwrap_or(ibl.kappa);
    ibl.threshold = choice.take("threshold", share)?;
    ibl.audit = choice.take("audit", share)?.unwrap_or(ibl.audit);
    ibl.capacity = choice.take("capacity", count)?.unwrap_or(ibl.capacity);
    ibl.suspect_first = choice.take("suspect-first", flag)?.unwrap_or(ibl.suspect_first);
    ibl.thin = choice.take("thin", share)?.unwrap_or(ibl.thin);
    ibl.adaptive = choice.take("adaptive", flag)?.unwrap_or(ibl.adaptive);
    ibl.check_micros = choice.take("check-micros", positive)?;
    ibl.validate().map_err(|error| error.to_string())?;
    if ibl.check_micros.is_some() && !ibl.adaptive {
        return Err("`check-micros` has no effect with `adaptive=false`".into());
    }
    Ok(Some(ibl))
}
