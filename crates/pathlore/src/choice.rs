//! The syntax of options' values: `name`, or `name:key=value,key=value`.

use std::ops::RangeInclusive;

/// A strategy's name with the parameters that ride on it.
pub(crate) struct Choice<'a> {
    pub(crate) name: &'a str,
    unread: Vec<(&'a str, &'a str)>,
    asked: Vec<&'static str>,
}

impl<'a> Choice<'a> {
    /// Parses `text`, lets `read` interpret it, and refuses any parameter that `read` left alone.
    pub(crate) fn read<T>(
        text: &'a str,
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
        let mut choice = Self { name: name.trim(), unread: Vec::new(), asked: Vec::new() };
        for parameter in parameters.split(',').filter(|parameter| !parameter.trim().is_empty()) {
            let (key, value) = parameter
                .split_once('=')
                .ok_or_else(|| format!("expected KEY=VALUE, but found `{parameter}`"))?;
            if choice.unread.iter().any(|(other, _)| *other == key.trim()) {
                return Err(format!("`{key}` is given twice"));
            }
            choice.unread.push((key.trim(), value.trim()));
        }
        let result = read(&mut choice)?;
        match (choice.unread.first(), choice.asked.join(", ")) {
            (None, _) => Ok(result),
            (Some(_), known) if known.is_empty() => Err(format!("`{name}` takes no parameters")),
            (Some((key, _)), known) => {
                Err(format!("`{name}` has no parameter `{key}`; it has {known}"))
            }
        }
    }

    /// The parameter `key`, if it was given, as `parse` reads it.
    pub(crate) fn take<T>(
        &mut self,
        key: &'static str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        self.asked.push(key);
        let place = self.unread.iter().position(|(other, _)| *other == key);
        let value = place.map(|place| parse(self.unread.remove(place).1));
        value.transpose().map_err(|cause| format!("`{key}`: {cause}"))
    }
}

pub(crate) fn unknown(found: &str, known: &str) -> String {
    format!("`{found}` is not one of: {known}")
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    number(text, f64::MIN_POSITIVE..=f64::MAX, "a number above zero")
}

pub(crate) fn not_negative(text: &str) -> Result<f64, String> {
    number(text, 0.0..=f64::MAX, "a number, zero or more")
}

fn number(text: &str, range: RangeInclusive<f64>, expected: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected {expected}, but found `{text}`"))
}

pub(crate) fn whole(text: &str) -> Result<u64, String> {
    text.trim()
        .parse()
        .map_err(|_| format!("expected a whole number, zero or more, but found `{text}`"))
}

pub(crate) fn flag(text: &str) -> Result<bool, String> {
    text.trim().parse().map_err(|_| unknown(text, "true, false"))
}

pub(crate) fn share(text: &str) -> Result<f64, String> {
    number(text, 0.0..=1.0, "a number from 0 to 1")
}

pub(crate) fn count(text: &str) -> Result<usize, String> {
    let count = text.trim().parse().ok().filter(|count| (1..=1_000_000_000).contains(count));
    count.ok_or_else(|| format!("expected a whole number from 1 to 10⁹, but found `{text}`"))
}

/// Different values with `+` between them.
pub(crate) fn list<T: PartialEq>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let mut values = Vec::new();
    for word in text.split('+').map(str::trim) {
        let value = parse(word)?;
        if values.contains(&value) {
            return Err(format!("`{word}` is listed twice"));
        }
        values.push(value);
    }
    Ok(values)
}
