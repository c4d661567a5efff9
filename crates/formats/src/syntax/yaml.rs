//! Typed access to YAML values.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::words;
use super::yaml_document::Content;
pub(crate) use super::yaml_document::Document;
use crate::{Error, Place};

/// Keys that any map may have, because they can't bear on planning.
const REMARKS: [&str; 3] = ["comment", "description", "color"];

impl Document<'_> {
    pub(crate) fn root(&self) -> Value<'_> {
        Value { document: self, node: self.root, present: true, label: "the file" }
    }
}

/// A value, or the lack of one. An absent or null value reads as an empty list or map.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    document: &'a Document<'a>,
    /// The value, or the map that lacks it.
    node: usize,
    present: bool,
    /// The nearest key above it, for messages.
    label: &'a str,
}

impl<'a> Value<'a> {
    fn content(self) -> &'a Content<'a> {
        if self.present { &self.document.nodes[self.node].content } else { &Content::Null }
    }

    pub(crate) fn place(self) -> Place {
        let (line, column) = self.document.nodes[self.node].position;
        Place::at(self.document.file, line, column)
    }

    pub(crate) fn invalid(self, cause: impl Display) -> Error {
        self.place().invalid(cause)
    }

    pub(crate) fn is_given(self) -> bool {
        !matches!(self.content(), Content::Null)
    }

    pub(crate) fn is_map(self) -> bool {
        matches!(self.content(), Content::Map(_))
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self.content(), Content::List(_))
    }

    pub(crate) fn is_empty(self) -> bool {
        match self.content() {
            Content::Null => true,
            Content::Scalar(text) => text.is_empty(),
            Content::List(children) | Content::Map(children) => children.is_empty(),
        }
    }

    /// Refuses anything but an empty value, as the unsupported `what`.
    pub(crate) fn refuse(self, what: &str) -> Result<(), Error> {
        if self.is_empty() { Ok(()) } else { Err(self.place().unsupported(what)) }
    }

    /// The values of `keys` in a map. Any other key is an error, unless it is among `ignored`.
    pub(crate) fn fields<const N: usize>(
        self,
        keys: [&'static str; N],
        ignored: &[&str],
    ) -> Result<[Self; N], Error> {
        let mut values = keys.map(|label| Self { present: false, label, ..self });
        self.visit(&mut |key, value| {
            if let Some(index) = keys.iter().position(|&known| known == value.label) {
                if !values[index].present {
                    values[index] = value;
                }
            } else if !ignored.contains(&value.label) && !REMARKS.contains(&value.label) {
                let known = || keys.iter().chain(ignored).copied();
                let mut hint = words::hint(value.label, known());
                if hint.is_empty() {
                    // An anchored value is a definition, to be used elsewhere.
                    if value.is_empty() || self.document.nodes[value.node].anchored {
                        return Ok(());
                    }
                    hint = format!("; the keys here are {}", words::list(known()));
                }
                let name = words::excerpt(value.label);
                return Err(key.invalid(format!("unknown key `{name}`{hint}")));
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// The value of `key` in a map, whatever other keys it has.
    pub(crate) fn get(self, key: &'static str) -> Result<Self, Error> {
        let mut found = Self { present: false, label: key, ..self };
        self.visit(&mut |_, value| {
            if value.label == key && !found.present {
                found = value;
            }
            Ok(())
        })?;
        Ok(found)
    }

    /// The keys of a map with their values, in the order of the alphabet.
    pub(crate) fn entries(self) -> Result<Vec<(&'a str, Self)>, Error> {
        let mut entries = BTreeMap::new();
        self.visit(&mut |_, value| {
            entries.entry(value.label).or_insert(value);
            Ok(())
        })?;
        Ok(entries.into_iter().collect())
    }

    /// Visits a map's own keys and values, then those merged in with `<<`.
    fn visit(self, visitor: &mut dyn FnMut(Self, Self) -> Result<(), Error>) -> Result<(), Error> {
        let pairs = match self.content() {
            Content::Map(children) => children.as_chunks::<2>().0,
            _ if self.is_empty() => &[],
            _ => return Err(self.expected("a map")),
        };
        let mut entries = Vec::with_capacity(pairs.len());
        for &[key, node] in pairs {
            let key = Self { node: key, ..self };
            entries.push((key, Self { node, label: key.text()?, ..self }));
        }
        entries.sort_by_key(|(_, value)| (value.label == "<<", value.label));
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].1.label == pair[1].1.label) {
            let (key, value) = pair[1];
            return Err(key.invalid(format!("the key `{}` is given twice", value.label)));
        }
        entries.into_iter().try_for_each(|(key, value)| match value.label {
            "<<" if value.is_list() => value.items()?.try_for_each(|map| map.visit(visitor)),
            "<<" => value.visit(visitor),
            _ => visitor(key, value),
        })
    }

    pub(crate) fn items(self) -> Result<impl ExactSizeIterator<Item = Self> + Clone, Error> {
        let children: &[usize] = match self.content() {
            Content::List(children) => children,
            _ if self.is_empty() => &[],
            _ => return Err(self.expected("a list")),
        };
        Ok(children.iter().map(move |&node| Self { node, ..self }))
    }

    /// The items of two lists that must be equally long.
    pub(crate) fn zip(self, other: Self) -> Result<impl Iterator<Item = (Self, Self)>, Error> {
        let (ours, theirs) = (self.items()?, other.items()?);
        if ours.len() != theirs.len() {
            let (a, m, b, n) = (self.label, ours.len(), other.label, theirs.len());
            return Err(other.invalid(format!("`{a}` has {m} entries, but `{b}` has {n}")));
        }
        Ok(ours.zip(theirs))
    }

    pub(crate) fn text(self) -> Result<&'a str, Error> {
        match self.content() {
            Content::Scalar(text) => Ok(text.trim()),
            _ => Err(self.expected("a single value")),
        }
    }

    pub(crate) fn text_or_empty(self) -> Result<&'a str, Error> {
        if self.is_given() { self.text() } else { Ok("") }
    }

    pub(crate) fn number(self) -> Result<f64, Error> {
        let Content::Scalar(text) = self.content() else { return Err(self.expected("a number")) };
        words::number(text).map_err(|cause| self.invalid(format!("in `{}`, {cause}", self.label)))
    }

    pub(crate) fn number_or(self, default: f64) -> Result<f64, Error> {
        if self.present { self.number() } else { Ok(default) }
    }

    pub(crate) fn numbers<const N: usize>(self) -> Result<[f64; N], Error> {
        let items = self.items()?;
        if items.len() != N {
            let (label, count) = (self.label, items.len());
            return Err(self.invalid(format!("`{label}` has {count} numbers here, but needs {N}")));
        }
        let mut numbers = [0.0; N];
        for (number, item) in numbers.iter_mut().zip(items) {
            *number = item.number()?;
        }
        Ok(numbers)
    }

    pub(crate) fn flag(self) -> Result<bool, Error> {
        match self.text()? {
            "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "1" => Ok(true),
            "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "0" => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    fn expected(self, what: &str) -> Error {
        let found = match self.content() {
            Content::Null if self.present => "nothing".into(),
            Content::Null => return self.invalid(format!("`{}` is missing", self.label)),
            Content::Scalar(text) => format!("`{}`", words::excerpt(text)),
            Content::List(_) => "a list".into(),
            Content::Map(_) => "a map".into(),
        };
        let quote = if self.node == self.document.root { "" } else { "`" };
        self.invalid(format!("expected {what} in {quote}{}{quote}, found {found}", self.label))
    }
}
