//! Numbers and names, as people write them.

use pathlore_kinematics::Quat;

pub fn number(word: &str) -> Result<f64, String> {
    // Typeset text has a minus sign of its own.
    match word.trim().parse::<f64>().or_else(|_| word.trim().replace('−', "-").parse()) {
        Ok(value) if value.is_finite() => Ok(value),
        _ if word.is_empty() => Err("a number is missing".into()),
        _ => Err(format!("`{}` is not a finite number", excerpt(word))),
    }
}

/// Also takes a decimal comma, for formats in which a comma can mean nothing else.
pub fn local_number(word: &str) -> Result<f64, String> {
    number(word).or_else(|cause| number(&word.replacen(',', ".", 1)).map_err(|_| cause))
}

/// The beginning of `text`, short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut short: String = text.chars().take(60).collect();
    if short.len() < text.len() {
        short.push_str("...");
    }
    short.replace(char::is_control, " ")
}

/// The known name of which `name` may be a misspelling.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = excerpt(name).to_lowercase();
    let reach = (name.len() / 4).clamp(1, 3);
    let distance = |other: &str| strsim::osa_distance(&name, &excerpt(other).to_lowercase());
    let best = known.into_iter().map(|other| (distance(other), other)).min();
    best.filter(|&(distance, _)| distance <= reach).map(|(_, other)| other)
}

/// The end of a message about an unknown `name`: a guess, or nothing.
pub fn hint<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, known).map(|other| format!("; did you mean `{other}`?")).unwrap_or_default()
}

/// The message for a `name` that is no `what`: the nearest known one, or else all of them.
pub fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    let (name, known) = (excerpt(name), known.iter().copied());
    match nearest(&name, known.clone()) {
        Some(other) => format!("there is no {what} `{name}`; did you mean `{other}`?"),
        None => format!("there is no {what} `{name}`; there are {}", list(known)),
    }
}

/// Names in quotes, between commas.
pub fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let quoted: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if quoted.is_empty() { "none".into() } else { quoted.join(", ") }
}

/// Normalizes `x y z w`, which files give to a few digits.
pub fn unit_quaternion(xyzw: [f64; 4]) -> Result<Quat, &'static str> {
    let quaternion = Quat::from_array(xyzw);
    match quaternion.length() {
        ..1e-6 => Err("the quaternion is zero; no rotation is x, y, z, w = 0, 0, 0, 1"),
        ..1e6 => Ok(quaternion.normalize()),
        _ => Err("the quaternion is far from a unit"),
    }
}
