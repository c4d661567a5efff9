use std::path::Path;

use pathlore_kinematics::Vec3;

use super::soup::Soup;
use crate::syntax::text::{self, Source};
use crate::syntax::words;
use crate::{Error, Place};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

pub(super) fn read(file: &Path, bytes: Vec<u8>) -> Result<Soup, Error> {
    // A binary file may begin with `solid` too, so its size decides.
    let declared = bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&n| u32::from_le_bytes(n));
    let held = bytes.len().saturating_sub(HEADER_BYTES) / FACET_BYTES;
    if declared.is_some_and(|count| count as usize == held) {
        return binary(&bytes[HEADER_BYTES..]).map_err(|cause| Place::whole(file).invalid(cause));
    }
    let is_solid = |text: &str| text.trim_start().get(..5).is_some_and(|w| is(w, "solid"));
    match (text::decode(file, bytes), declared) {
        (Ok(text), _) if is_solid(&text) => ascii(Source { file, text: &text }),
        (Err(_), Some(count)) => Err(Place::whole(file)
            .invalid(format!("the binary STL declares {count} triangles, but holds {held}"))),
        _ => Err(Place::whole(file).invalid("this is neither binary nor ASCII STL")),
    }
}

fn binary(bytes: &[u8]) -> Result<Soup, String> {
    let facets = bytes.as_chunks::<FACET_BYTES>().0;
    let mut soup = Soup::default();
    soup.make_room(facets.len())?;
    soup.vertices.reserve(3 * facets.len());
    for (index, facet) in facets.iter().enumerate() {
        // The normal comes first.
        for corner in facet[12..].as_chunks::<4>().0.as_chunks::<3>().0 {
            let vertex = Vec3::from_array(corner.map(|bytes| f32::from_le_bytes(bytes).into()));
            if !vertex.is_finite() {
                return Err(format!("triangle {} has the corner {vertex}", index + 1));
            }
            soup.vertices.push(vertex);
        }
    }
    soup.triangles.extend((0..facets.len() as u32).map(|t| [3 * t, 3 * t + 1, 3 * t + 2]));
    Ok(soup)
}

fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

fn ascii(source: Source<'_>) -> Result<Soup, Error> {
    let mut soup = Soup::default();
    let mut corners = Vec::new();
    // Whether we are between `facet` and `endfacet`; elsewhere words may be a solid's name.
    let (mut in_facet, mut ended) = (false, false);
    let mut words = source.text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let fail = |cause: String| source.place(word).invalid(cause);
        if !in_facet {
            in_facet = is(word, "facet") && words.peek().is_some_and(|next| is(next, "normal"));
            in_facet |= is(word, "outer") && words.peek().is_some_and(|next| is(next, "loop"));
            ended = !in_facet && (ended || word.get(..3).is_some_and(|w| is(w, "end")));
            if is(word, "endloop") {
                return Err(fail("`endloop` ends no facet".into()));
            }
        } else if is(word, "vertex") {
            let mut next = || words::local_number(words.next().unwrap_or_default()).map_err(fail);
            corners.push(soup.vertices.len() as u32);
            soup.vertices.push(Vec3::new(next()?, next()?, next()?));
        } else if is(word, "endfacet") {
            if corners.len() < 3 {
                return Err(fail(format!("the facet has only {} vertices", corners.len())));
            }
            soup.add_face(&corners, &[]).map_err(fail)?;
            corners.clear();
            in_facet = false;
        } else if is(word, "facet") {
            return Err(fail("the facet before this one has no `endfacet`".into()));
        }
    }
    if !ended {
        let end = source.place(&source.text[source.text.len()..]);
        return Err(end.invalid("the file ends before `endsolid`: it may be cut short"));
    }
    Ok(soup)
}
