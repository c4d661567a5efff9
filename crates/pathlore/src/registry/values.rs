//! Numbers and flags, from text.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::OptionFault;

pub(crate) fn positive(text: &str) -> Result<f64, OptionFault> {
    within(text, f64::MIN_POSITIVE..=f64::MAX, "a number above zero")
}

pub(crate) fn not_negative(text: &str) -> Result<f64, OptionFault> {
    within(text, 0.0..=f64::MAX, "a number, zero or more")
}

pub(crate) fn share(text: &str) -> Result<f64, OptionFault> {
    within(text, 0.0..=1.0, "a number from 0 to 1")
}

pub(crate) fn whole(text: &str) -> Result<u64, OptionFault> {
    within(text, 0..=u64::MAX, "a whole number, zero or more")
}

pub(crate) fn count(text: &str) -> Result<usize, OptionFault> {
    within(text, 1..=1_000_000_000, "a whole number from 1 to 10⁹")
}

pub(crate) fn flag(text: &str) -> Result<bool, OptionFault> {
    text.trim().parse().map_err(|_| OptionFault::unknown(text, ["true", "false"]))
}

pub(crate) fn one_of<T: Copy>(text: &str, words: &[(&'static str, T)]) -> Result<T, OptionFault> {
    let found = words.iter().find(|(word, _)| *word == text).map(|&(_, value)| value);
    found.ok_or_else(|| OptionFault::unknown(text, words.iter().map(|&(word, _)| word)))
}

fn within<T: FromStr + PartialOrd>(
    text: &str,
    range: RangeInclusive<T>,
    expected: &'static str,
) -> Result<T, OptionFault> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| OptionFault::BadValue { expected, found: text.to_owned() })
}
