//! The syntax of a strategy: `name`, `name:key=value,key=value` or `name(key=value,key=value)`.

use std::fmt::Debug;

use super::values;
use crate::error::OptionFault;

/// Brackets nest at most this deep, which bounds the recursion of pools within pools.
const MAX_DEPTH: usize = 8;

/// The parameters that ride on a strategy's name, as in `local-rand:k=8,pool=24`.
///
/// Each method overwrites one field of the strategy's settings if its key was given, and leaves
/// the default otherwise. A field may be an `Option` of the value. A key that nothing asks for is
/// an error, and what is asked for appears in `pathlore strategies`.
#[derive(Debug)]
pub struct Parameters<'a> {
    name: &'a str,
    unread: Vec<(&'a str, &'a str)>,
    /// Each key, with its default or else a word for its kind of value.
    asked: Vec<(&'static str, String)>,
}

impl<'a> Parameters<'a> {
    /// Parses `text`, lets `read` interpret it, and refuses any parameter that `read` left alone.
    pub fn read<T>(
        text: &'a str,
        read: impl FnOnce(&mut Self) -> Result<T, OptionFault>,
    ) -> Result<T, OptionFault> {
        let mut parameters = Self::parse(text)?;
        let result = read(&mut parameters)?;
        let Some(&(key, _)) = parameters.unread.first() else { return Ok(result) };
        let known = parameters.asked.iter().map(|&(key, _)| key).collect();
        Err(OptionFault::UnknownParameter {
            strategy: parameters.name.into(),
            key: key.into(),
            known,
        })
    }

    /// The strategy's name.
    #[must_use]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Whether `key` was given, and is not yet read.
    #[must_use]
    pub fn has(&self, key: &str) -> bool {
        self.unread.iter().any(|(other, _)| *other == key)
    }

    /// A whole number from 1 to 10⁹.
    pub fn count<T: From<usize> + Debug>(&mut self, key: &'static str, field: &mut T) -> Read {
        self.bind(key, "N", field, values::count)
    }

    /// A number above zero.
    pub fn positive<T: From<f64> + Debug>(&mut self, key: &'static str, field: &mut T) -> Read {
        self.bind(key, "NUMBER", field, values::positive)
    }

    /// A number, zero or more.
    pub fn not_negative<T: From<f64> + Debug>(&mut self, key: &'static str, field: &mut T) -> Read {
        self.bind(key, "NUMBER", field, values::not_negative)
    }

    /// A number from 0 to 1.
    pub fn share<T: From<f64> + Debug>(&mut self, key: &'static str, field: &mut T) -> Read {
        self.bind(key, "SHARE", field, values::share)
    }

    /// `true` or `false`.
    pub fn flag<T: From<bool> + Debug>(&mut self, key: &'static str, field: &mut T) -> Read {
        self.bind(key, "BOOL", field, values::flag)
    }

    /// One of `words`, each of which stands for a value.
    pub fn one_of<T: Copy>(
        &mut self,
        key: &'static str,
        field: &mut T,
        words: &[(&'static str, T)],
    ) -> Read {
        let shown = Vec::from_iter(words.iter().map(|&(word, _)| word)).join("|");
        *field = self.take(key, &shown, |text| values::one_of(text, words))?.unwrap_or(*field);
        Ok(())
    }

    /// Different items with `+` between them, each as `parse` reads it. An item that is a strategy
    /// has its own parameters in brackets: `k-closest(k=5)+local-rand`.
    pub fn list<T>(
        &mut self,
        key: &'static str,
        shown: &str,
        mut parse: impl FnMut(&'a str) -> Result<T, OptionFault>,
    ) -> Result<Option<Vec<T>>, OptionFault> {
        self.take(key, shown, |text| {
            let items = split(text, '+')?;
            match (1..items.len()).find(|&at| items[..at].contains(&items[at])) {
                Some(at) => Err(format!("`{}` is listed twice", items[at]).into()),
                None => items.into_iter().map(&mut parse).collect(),
            }
        })
    }

    /// The parameter `key` as `parse` reads it, if it was given. `shown` stands for it in listings.
    pub fn take<T>(
        &mut self,
        key: &'static str,
        shown: &str,
        parse: impl FnOnce(&'a str) -> Result<T, OptionFault>,
    ) -> Result<Option<T>, OptionFault> {
        self.asked.push((key, shown.to_owned()));
        let place = self.unread.iter().position(|(other, _)| *other == key);
        let value = place.map(|place| parse(self.unread.remove(place).1));
        value.transpose().map_err(|fault| OptionFault::Parameter { key, fault: Box::new(fault) })
    }

    /// The name and all that is unread, as text to hand on. It then counts as read.
    pub fn rest(&mut self) -> String {
        let pairs =
            Vec::from_iter(self.unread.drain(..).map(|(key, value)| format!("{key}={value}")));
        format!("{}:{}", self.name, pairs.join(",")).trim_end_matches(':').to_owned()
    }

    pub(super) fn parse(text: &'a str) -> Result<Self, OptionFault> {
        let text = text.trim();
        let (name, list) = match text.split_at(text.find([':', '(']).unwrap_or(text.len())) {
            (name, rest) if rest.starts_with('(') => {
                (name, rest[1..].strip_suffix(')').ok_or_else(|| unbalanced(text))?)
            }
            (name, rest) => (name, rest.get(1..).unwrap_or_default()),
        };
        let mut parameters = Self { name: name.trim(), unread: Vec::new(), asked: Vec::new() };
        for pair in split(list, ',')?.into_iter().filter(|pair| !pair.is_empty()) {
            let malformed = || OptionFault::BadValue { expected: "KEY=VALUE", found: pair.into() };
            let (key, value) = pair.split_once('=').ok_or_else(malformed)?;
            if parameters.has(key.trim()) {
                return Err(format!("`{}` is given twice", key.trim()).into());
            }
            parameters.unread.push((key.trim(), value.trim()));
        }
        Ok(parameters)
    }

    pub(super) fn into_asked(self) -> Vec<(&'static str, String)> {
        self.asked
    }

    fn bind<V, T: From<V> + Debug>(
        &mut self,
        key: &'static str,
        kind: &str,
        field: &mut T,
        parse: fn(&str) -> Result<V, OptionFault>,
    ) -> Read {
        let default = format!("{field:?}");
        let default = default.trim_start_matches("Some(").trim_end_matches(')');
        let shown = if default == "None" { kind } else { default };
        if let Some(value) = self.take(key, shown, parse)? {
            *field = value.into();
        }
        Ok(())
    }
}

type Read = Result<(), OptionFault>;

/// Splits `text` at each `separator` outside brackets, and trims the pieces.
fn split(text: &str, separator: char) -> Result<Vec<&str>, OptionFault> {
    let (mut depth, mut is_sound) = (0_usize, true);
    let at_top = |c: char| {
        match c {
            '(' => (is_sound, depth) = (is_sound && depth < MAX_DEPTH, depth + 1),
            ')' => (is_sound, depth) = (is_sound && depth > 0, depth.saturating_sub(1)),
            _ => {}
        }
        c == separator && depth == 0
    };
    let pieces = text.split(at_top).map(str::trim).collect();
    if is_sound && depth == 0 { Ok(pieces) } else { Err(unbalanced(text)) }
}

fn unbalanced(text: &str) -> OptionFault {
    OptionFault::BadValue { expected: "brackets that match, at most 8 deep", found: text.into() }
}
