//! Reading an element, with errors that give its place.

use std::fmt::Display;
use std::path::Path;

use roxmltree::Node;

use crate::syntax::text::Source;
use crate::syntax::words;
use crate::{Error, Place};

const XACRO_ADVICE: &str = "to have the file expanded, end its name with .xacro";

/// An element that knows its file.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub(crate) file: &'a Path,
    pub(super) node: Node<'a, 'a>,
}

impl<'a> Element<'a> {
    pub(crate) fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    /// A number that no other element of the file has.
    pub(crate) fn key(self) -> u32 {
        self.node.id().get()
    }

    /// Takes a scan of the file, so ask only to report.
    pub(crate) fn place(self) -> Place {
        let text = self.node.document().input_text();
        Source { file: self.file, text }.place(&text[self.node.range()])
    }

    pub(crate) fn invalid(self, cause: impl Display) -> Error {
        self.place().invalid(cause)
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        self.node.descendants().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(crate) fn all(self, tag: &'a str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.tag() == tag)
    }

    pub(crate) fn child(self, tag: &'a str) -> Option<Self> {
        self.all(tag).next()
    }

    pub(crate) fn required_child(self, tag: &'a str) -> Result<Self, Error> {
        self.child(tag).ok_or_else(|| self.invalid(format!("<{}> has no <{tag}>", self.tag())))
    }

    pub(crate) fn text(self) -> &'a str {
        self.node.text().unwrap_or_default()
    }

    pub(crate) fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim)
    }

    pub(crate) fn required(self, name: &str) -> Result<&'a str, Error> {
        self.attribute(name).ok_or_else(|| self.lacks(name))
    }

    /// The `N` numbers of an attribute, if it is there.
    pub(crate) fn numbers<const N: usize>(self, name: &str) -> Result<Option<[f64; N]>, Error> {
        let Some(text) = self.attribute(name) else { return Ok(None) };
        let fail = |cause: String| {
            let xacro = text.contains("${") || text.contains("$(");
            let advice = if xacro { format!("; {XACRO_ADVICE}") } else { String::new() };
            self.invalid(format!("`{name}` of <{}>: {cause}{advice}", self.tag()))
        };
        let values: Result<Vec<f64>, _> = text.split_whitespace().map(words::number).collect();
        let values = values.map_err(fail)?;
        let count = values.len();
        values.try_into().map(Some).map_err(|_| fail(format!("has {count} numbers, but needs {N}")))
    }

    pub(crate) fn required_numbers<const N: usize>(self, name: &str) -> Result<[f64; N], Error> {
        self.numbers(name)?.ok_or_else(|| self.lacks(name))
    }

    pub(crate) fn number_or(self, name: &str, default: f64) -> Result<f64, Error> {
        Ok(self.numbers(name)?.map_or(default, |[value]| value))
    }

    /// Refuses an attribute that looks like a misspelling of one in `known`.
    pub(crate) fn check_attributes(self, known: &[&str]) -> Result<(), Error> {
        let mut names = self.node.attributes().map(|attribute| attribute.name());
        names.try_for_each(|name| self.check_spelling("attribute", name, known))
    }

    /// Refuses a child that is a xacro macro, or looks like a misspelling of one in `known`.
    /// Other children are simulators' extensions.
    pub(crate) fn check_children(self, known: &[&str]) -> Result<(), Error> {
        self.children().try_for_each(|child| {
            if child.is_xacro() {
                return Err(child.place().unsupported(format!("xacro here; {XACRO_ADVICE}")));
            }
            child.check_spelling("element", child.tag(), known)
        })
    }

    fn check_spelling(self, what: &str, name: &str, known: &[&str]) -> Result<(), Error> {
        if known.contains(&name) {
            return Ok(());
        }
        match words::hint(name, known.iter().copied()).as_str() {
            "" => Ok(()),
            hint => Err(self.invalid(format!("unknown {what} `{name}`{hint}"))),
        }
    }

    pub(crate) fn is_xacro(self) -> bool {
        let namespace = self.node.tag_name().namespace().unwrap_or_default();
        let prefixed = self.node.default_namespace() != Some(namespace);
        self.tag().starts_with("xacro.") || (prefixed && namespace.contains("xacro"))
    }

    fn lacks(self, name: &str) -> Error {
        self.invalid(format!("<{}> has no attribute `{name}`", self.tag()))
    }
}
