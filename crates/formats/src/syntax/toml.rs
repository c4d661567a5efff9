//! TOML values that know their place.

use std::fmt::Display;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::text::Source;
use super::words;
use crate::{Error, Place};

/// Parses `text` and hands its root table to `read`.
pub(crate) fn parse<T>(
    file: &Path,
    text: &str,
    read: impl FnOnce(Value<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let text = &complete_decimals(text);
    let source = Source { file, text };
    let table = DeTable::parse(text).map_err(|error| {
        let place = error.span().map_or(Place::whole(file), |span| place_at(source, span.start));
        place.invalid(format!("{}{}", error.message(), super::text::hint_at_spaces(text)))
    })?;
    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    read(Value { source, key: "the file", key_offset: 0, value: &root })
}

/// Turns `.5`, which people write and TOML forbids, into `0.5`. Strings and comments are no
/// errors to the parser, so they stay as they are.
fn complete_decimals(text: &str) -> String {
    let is_bare_point = |&at: &usize| match text.as_bytes().get(at.saturating_sub(1)..) {
        Some([before, b'.', b'0'..=b'9', ..]) => b" \t\n=[,+-".contains(before),
        _ => false,
    };
    let errors = DeTable::parse_recoverable(text).1;
    let starts = errors.iter().filter_map(|error| Some(error.span()?.start));
    let mut points: Vec<usize> = starts.flat_map(|at| [at, at + 1]).filter(is_bare_point).collect();
    points.extend([0, text.len()]);
    points.sort_unstable();
    points.dedup();
    points.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect::<Vec<_>>().join("0")
}

fn place_at(source: Source<'_>, offset: usize) -> Place {
    source.place(source.text.get(offset..).unwrap_or_default())
}

/// A value, with the key that it stands under.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    source: Source<'a>,
    pub(crate) key: &'a str,
    key_offset: usize,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(crate) fn place(self) -> Place {
        place_at(self.source, self.value.span().start)
    }

    pub(crate) fn key_place(self) -> Place {
        place_at(self.source, self.key_offset)
    }

    pub(crate) fn invalid(self, cause: impl Display) -> Error {
        self.place().invalid(cause)
    }

    pub(crate) fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub(crate) fn is_text(self) -> bool {
        self.value.get_ref().is_str()
    }

    pub(crate) fn is_list(self) -> bool {
        self.value.get_ref().is_array()
    }

    /// A table's values, in the file's order.
    pub(crate) fn entries(self) -> Result<Vec<Self>, Error> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let entry = |(key, value): (&'a Spanned<toml::de::DeString<'a>>, _)| Self {
            key: key.get_ref(),
            key_offset: key.span().start,
            value,
            ..self
        };
        let mut entries: Vec<Self> = table.iter().map(entry).collect();
        entries.sort_by_key(|entry| entry.key_offset);
        Ok(entries)
    }

    /// A table that has no keys but the `known` ones.
    pub(crate) fn table(self, known: &[&[&str]]) -> Result<Table<'a>, Error> {
        let (known, entries) = (known.concat(), self.entries()?);
        match entries.iter().find(|entry| !known.contains(&entry.key)) {
            None => Ok(Table { whole: self, entries }),
            Some(entry) => Err(entry.key_place().invalid(words::unknown("key", entry.key, &known))),
        }
    }

    pub(crate) fn items(self) -> Result<impl Iterator<Item = Self>, Error> {
        let items = self.value.get_ref().as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(items.iter().map(move |value| Self { value, ..self }))
    }

    pub(crate) fn text(self) -> Result<&'a str, Error> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub(crate) fn number(self) -> Result<f64, Error> {
        match self.value.get_ref() {
            DeValue::Float(float) => words::number(float.as_str()).map_err(|e| self.invalid(e)),
            DeValue::Integer(_) => Ok(self.integer()? as f64),
            _ => Err(self.expected("a number")),
        }
    }

    pub(crate) fn integer(self) -> Result<i128, Error> {
        let digits = self.value.get_ref().as_integer();
        let integer = digits.and_then(|d| i128::from_str_radix(d.as_str(), d.radix()).ok());
        integer.ok_or_else(|| self.expected("a whole number"))
    }

    pub(crate) fn numbers(self) -> Result<Vec<f64>, Error> {
        self.items()?.map(Self::number).collect()
    }

    pub(crate) fn exactly<const N: usize>(self) -> Result<[f64; N], Error> {
        let wrong = || self.expected(&format!("a list of {N} numbers"));
        if !self.is_list() {
            return Err(wrong());
        }
        self.numbers()?.try_into().map_err(|_| wrong())
    }

    pub(crate) fn flag(self) -> Result<bool, Error> {
        match self.value.get_ref() {
            DeValue::Boolean(flag) => Ok(*flag),
            _ => Err(self.expected("`true` or `false`")),
        }
    }

    /// Text, a number or a flag, as it would stand on a command line.
    pub(crate) fn word(self) -> Result<String, Error> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            DeValue::Integer(_) => Ok(self.integer()?.to_string()),
            DeValue::Float(float) => Ok(float.as_str().to_owned()),
            _ => Err(self.expected("text, a number, `true` or `false`")),
        }
    }

    fn expected(self, what: &str) -> Error {
        self.invalid(format!("`{}` needs {what} here", words::excerpt(self.key)))
    }
}

/// A table whose keys are all known.
pub(crate) struct Table<'a> {
    pub(crate) whole: Value<'a>,
    entries: Vec<Value<'a>>,
}

impl<'a> Table<'a> {
    pub(crate) fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries.iter().copied().find(|entry| entry.key == key)
    }

    pub(crate) fn required(&self, key: &str) -> Result<Value<'a>, Error> {
        self.get(key).ok_or_else(|| self.whole.invalid(format!("`{key}` is missing")))
    }

    pub(crate) fn text(&self, key: &str) -> Result<Option<&'a str>, Error> {
        self.get(key).map(Value::text).transpose()
    }

    /// The value of whichever of `keys` is there. They exclude each other.
    pub(crate) fn one_of(&self, keys: &[&str]) -> Result<Option<Value<'a>>, Error> {
        let mut found = self.entries.iter().copied().filter(|entry| keys.contains(&entry.key));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(second
                .key_place()
                .invalid(format!("`{}` and `{}` exclude each other", first.key, second.key))),
            (first, _) => Ok(first),
        }
    }

    /// Refuses `keys`, which would have no effect, and says `why`.
    pub(crate) fn forbid(&self, keys: &[&str], why: &str) -> Result<(), Error> {
        match self.entries.iter().find(|entry| keys.contains(&entry.key)) {
            Some(entry) => Err(entry.key_place().invalid(format!("`{}` {why}", entry.key))),
            None => Ok(()),
        }
    }

    /// The items under `key`: none if it is absent, and one if it is no list.
    pub(crate) fn all(&self, key: &str) -> Result<Vec<Value<'a>>, Error> {
        match self.get(key) {
            Some(list) if list.is_list() => Ok(list.items()?.collect()),
            other => Ok(other.into_iter().collect()),
        }
    }
}
