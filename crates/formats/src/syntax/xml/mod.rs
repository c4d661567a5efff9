//! XML, read as leniently as ROS reads it.

mod bounds;
mod element;
mod repair;

use std::path::Path;

use roxmltree::{Document, ParsingOptions};

pub(crate) use self::element::Element;
use self::repair::{blank_comments, escape_ampersands};
use super::text::Source;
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
    bounds::check(Source { file, text: &text })?;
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
