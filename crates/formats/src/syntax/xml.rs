//! XML, read as leniently as ROS reads it.

use std::fmt::Display;
use std::path::Path;

use roxmltree::{Document, Node, ParsingOptions};

use super::text::Source;
use super::words;
use crate::{Error, Place, limits};

/// How many undeclared namespace prefixes are forgiven; each costs a new parse.
const UNDECLARED_PREFIXES: usize = 16;

/// Parses `text` and hands its root element, which must be `<root>`, to `read`.
pub(crate) fn parse<T>(
    file: &Path,
    text: String,
    root: &str,
    read: impl FnOnce(Element<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    if text.trim().is_empty() {
        return Err(Place::whole(file).invalid("the file is empty"));
    }
    let mut text = escape_ampersands(blank_comments(text));
    if let Some(at) = text.find("<!ENTITY") {
        return Err(Source { file, text: &text }.place(&text[at..]).unsupported("XML entities"));
    }
    let mut forgiven = 0;
    loop {
        let nodes_limit = limits::NODES as u32;
        let options = ParsingOptions { allow_dtd: true, nodes_limit, ..Default::default() };
        match Document::parse_with_options(&text, options) {
            Ok(document) => {
                let element = Element { file, node: document.root_element() };
                if element.tag() != root {
                    let found = element.tag();
                    return Err(element.invalid(format!("expected <{root}>, found <{found}>")));
                }
                return read(element);
            }
            // Gazebo's tags use prefixes that nobody declares. `a:b` becomes `a.b`.
            Err(roxmltree::Error::UnknownNamespace(prefix, _))
                if forgiven < UNDECLARED_PREFIXES =>
            {
                forgiven += 1;
                for lead in ["<", "</", " ", "\t", "\n"] {
                    text = text.replace(&format!("{lead}{prefix}:"), &format!("{lead}{prefix}."));
                }
            }
            Err(error) => return Err(syntax_error(Source { file, text: &text }, &error)),
        }
    }
}

fn syntax_error(source: Source<'_>, error: &roxmltree::Error) -> Error {
    use roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};
    let position = error.pos();
    let place = match error {
        NodesLimitReached => {
            let cause = format!("the file is over the limit of {} XML nodes", limits::NODES);
            return Place::whole(source.file).invalid(cause);
        }
        UnclosedRootNode | UnexpectedEndOfStream => source.place(&source.text[source.text.len()..]),
        _ => Place::at(source.file, position.row as usize, position.col as usize),
    };
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    place.invalid(format!("malformed XML: {cause}"))
}

/// Overwrites comments and declarations with spaces: real files have `--` within the former, and
/// text before the latter, which XML forbids.
fn blank_comments(text: String) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some(at) = rest.find('<') {
        let (before, tag) = rest.split_at(at);
        result.push_str(before);
        let kinds = [("<!--", "-->", true), ("<?", "?>", true), ("<![CDATA[", "]]>", false)];
        let (length, blank) = match kinds.into_iter().find(|kind| tag.starts_with(kind.0)) {
            Some((open, close, blank)) => match tag[open.len()..].find(close) {
                Some(inner) => (open.len() + inner + close.len(), blank),
                None => (tag.len(), false),
            },
            None => (1, false),
        };
        if blank {
            result.extend(tag[..length].chars().map(|c| if c == '\n' { c } else { ' ' }));
        } else {
            result.push_str(&tag[..length]);
        }
        rest = &tag[length..];
    }
    result + rest
}

/// Escapes each `&` that begins no reference, as in an author's or a material's name.
fn escape_ampersands(text: String) -> String {
    if !text.contains('&') {
        return text;
    }
    let references = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    let mut pieces = text.split('&');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_reference = references.iter().any(|reference| piece.starts_with(reference));
        result.extend([if is_reference { "&" } else { "&amp;" }, piece]);
    }
    result
}

/// An element that knows its file.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub(crate) file: &'a Path,
    node: Node<'a, 'a>,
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
            let advice = if xacro { format!("; {}", self.xacro_advice()) } else { String::new() };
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
            let namespace = child.node.tag_name().namespace().unwrap_or_default();
            let prefixed = child.node.default_namespace() != Some(namespace);
            if child.tag().starts_with("xacro.") || (prefixed && namespace.contains("xacro")) {
                return Err(child.place().unsupported(format!("xacro; {}", self.xacro_advice())));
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

    fn xacro_advice(self) -> String {
        format!("expand the file first: xacro \"{}\" > expanded.xml", self.file.display())
    }

    fn lacks(self, name: &str) -> Error {
        self.invalid(format!("<{}> has no attribute `{name}`", self.tag()))
    }
}
