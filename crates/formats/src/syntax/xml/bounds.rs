//! The limits on a file's shape. They are checked before it is parsed, because the parser's time is
//! quadratic in an element's attributes, and its time and memory in nested namespaces.

use crate::syntax::text::Source;
use crate::{Error, limits};

/// Checks a text whose comments are blanked. Anything malformed is left for the parser to report.
pub(super) fn check(source: Source<'_>) -> Result<(), Error> {
    // For each open element, the namespaces that it and its ancestors declare.
    let mut open: Vec<usize> = Vec::new();
    let mut rest = source.text;
    while let Some(at) = rest.find('<') {
        rest = &rest[at..];
        if let Some(data) = rest.strip_prefix("<![CDATA[") {
            rest = data.split_once("]]>").unwrap_or_default().1;
            continue;
        }
        let tag = Tag::scan(rest);
        if tag.text.starts_with("</") {
            open.pop();
        } else if !tag.text.starts_with("<!") {
            let namespaces = open.last().unwrap_or(&0) + tag.namespaces;
            let counts = [
                (open.len() + 1, limits::XML_DEPTH, "levels of nesting"),
                (tag.attributes, limits::ATTRIBUTES, "attributes"),
                (namespaces, limits::NAMESPACES, "namespace declarations in force"),
            ];
            if let Some((_, most, what)) = counts.iter().find(|(count, most, _)| count > most) {
                let cause = format!("the element is over the limit of {most} {what}");
                return Err(source.place(rest).invalid(cause));
            }
            if !tag.text.ends_with("/>") {
                open.push(namespaces);
            }
        }
        rest = &rest[tag.text.len()..];
    }
    Ok(())
}

struct Tag<'a> {
    text: &'a str,
    attributes: usize,
    /// The attributes that declare a namespace.
    namespaces: usize,
}

impl<'a> Tag<'a> {
    /// The tag that `text` begins with: up to the first `>` outside quotes, or else all of it.
    fn scan(text: &'a str) -> Self {
        let mut tag = Self { text, attributes: 0, namespaces: 0 };
        let mut rest = text;
        while let Some(at) = rest.find(['>', '"', '\'']) {
            let (before, mark, after) = (&rest[..at], &rest[at..=at], &rest[at + 1..]);
            if mark == ">" {
                tag.text = &text[..text.len() - after.len()];
                break;
            }
            tag.attributes += 1;
            tag.namespaces += usize::from(before.contains("xmlns"));
            rest = after.split_once(mark).unwrap_or_default().1;
        }
        tag
    }
}
