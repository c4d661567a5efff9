//! Builds a tree of YAML values, in which an alias shares the value that it names.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use super::words;
use crate::{Error, Place, limits};

pub(super) enum Content<'a> {
    Null,
    Scalar(Cow<'a, str>),
    List(Vec<usize>),
    /// Keys and values by turns.
    Map(Vec<usize>),
}

pub(super) struct Node<'a> {
    pub(super) content: Content<'a>,
    pub(super) position: (usize, usize),
    pub(super) anchored: bool,
    /// How many values it holds and how deep they lie, with aliases expanded.
    size: usize,
    depth: usize,
}

/// A file with one YAML document. JSON is YAML too.
pub(crate) struct Document<'a> {
    pub(super) file: &'a Path,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) root: usize,
}

fn position(marker: &Marker) -> (usize, usize) {
    (marker.line(), marker.col() + 1)
}

impl<'a> Document<'a> {
    pub(crate) fn parse(file: &'a Path, text: &'a str) -> Result<Self, Error> {
        let fail = |(line, column), cause: &str| Place::at(file, line, column).invalid(cause);
        let too_deep = format!("values nest deeper than the limit of {}", limits::DEPTH);
        let too_many = format!("over the limit of {} values, aliases expanded", limits::NODES);
        let mut nodes: Vec<Node<'a>> = Vec::new();
        let mut anchors = HashMap::new();
        // The collections that have begun and not ended, each with its anchor.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let (mut root, mut total) = (None, 0);
        for event in Parser::new_from_str(text) {
            let (event, span) = event.map_err(|error| {
                let hint = super::text::hint_at_spaces(text);
                let cause = format!("malformed YAML or JSON: {}{hint}", error.info());
                fail(position(error.marker()), &cause)
            })?;
            let position = position(&span.start);
            let mut add = |content, anchor: usize| {
                nodes.push(Node { content, position, anchored: anchor != 0, size: 1, depth: 1 });
                total += 1;
                (nodes.len() - 1, anchor)
            };
            let finished = match event {
                Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                    if matches!(&*text, "" | "~" | "null" | "Null" | "NULL") =>
                {
                    Some(add(Content::Null, anchor))
                }
                // xacro and MoveIt's launch files both know this tag.
                Event::Scalar(text, _, anchor, Some(tag)) if tag.suffix == "degrees" => {
                    let degrees = words::number(&text).map_err(|cause| fail(position, &cause))?;
                    Some(add(Content::Scalar(degrees.to_radians().to_string().into()), anchor))
                }
                Event::Scalar(text, _, anchor, _) => Some(add(Content::Scalar(text), anchor)),
                Event::SequenceStart(anchor, _) => {
                    open.push(add(Content::List(Vec::new()), anchor));
                    None
                }
                Event::MappingStart(anchor, _) => {
                    open.push(add(Content::Map(Vec::new()), anchor));
                    None
                }
                Event::SequenceEnd | Event::MappingEnd => open.pop(),
                Event::Alias(anchor) => {
                    let cyclic = || fail(position, "the alias lies within the value that it names");
                    let &node: &usize = anchors.get(&anchor).ok_or_else(cyclic)?;
                    total += nodes[node].size;
                    Some((node, 0))
                }
                _ => None,
            };
            if total > limits::NODES {
                return Err(fail(position, &too_many));
            }
            if open.len() + finished.map_or(0, |(node, _)| nodes[node].depth) > limits::DEPTH {
                return Err(fail(position, &too_deep));
            }
            let Some((node, anchor)) = finished else { continue };
            if anchor != 0 {
                anchors.insert(anchor, node);
            }
            let Node { size, depth, position, .. } = nodes[node];
            if let Some(&(parent, _)) = open.last() {
                let parent = &mut nodes[parent];
                (parent.size, parent.depth) = (parent.size + size, parent.depth.max(depth + 1));
                if let Content::List(children) | Content::Map(children) = &mut parent.content {
                    children.push(node);
                }
            // `rostopic echo` ends with `---`, which begins an empty document.
            } else if !matches!(nodes[node].content, Content::Null) && root.replace(node).is_some()
            {
                return Err(fail(position, "a second document begins here; keep only one"));
            }
        }
        let root = root.ok_or_else(|| Place::whole(file).invalid("the file is empty"))?;
        Ok(Self { file, nodes, root })
    }
}
