//! The faces of one COLLADA `<geometry>`.

use std::collections::HashMap;

use pathlore_kinematics::Vec3;

use super::convention::Convention;
use super::soup::Soup;
use crate::Error;
use crate::syntax::words;
use crate::syntax::xml::Element;

/// Elements by tag and id. Exporters give one id to elements of different kinds.
pub(super) struct Ids<'a>(HashMap<(&'a str, &'a str), Element<'a>>);

impl<'a> Ids<'a> {
    pub(super) fn new(root: Element<'a>) -> Self {
        let mut ids = HashMap::new();
        for element in root.descendants() {
            if let Some(id) = element.attribute("id") {
                ids.entry((element.tag(), id)).or_insert(element);
            }
        }
        Self(ids)
    }

    /// The `<tag>` that an attribute of `from` points at.
    pub(super) fn follow(
        &self,
        from: Element<'a>,
        attribute: &str,
        tag: &'a str,
    ) -> Result<Element<'a>, Error> {
        let url = from.required(attribute)?;
        let found = self.0.get(&(tag, url.strip_prefix('#').unwrap_or(url))).copied();
        found.ok_or_else(|| from.invalid(format!("`{url}` names no <{tag}> in this file")))
    }

    /// Like `follow`, but looks first within `scope`: ids are often unique only there.
    fn follow_within(
        &self,
        scope: Element<'a>,
        from: Element<'a>,
        tag: &'a str,
    ) -> Result<Element<'a>, Error> {
        let id = from.required("source")?.trim_start_matches('#');
        let near = scope.all(tag).find(|element| element.attribute("id") == Some(id));
        near.map_or_else(|| self.follow(from, "source", tag), Ok)
    }
}

pub(super) fn numbers(element: Element<'_>) -> Result<Vec<f64>, Error> {
    let values: Result<_, _> = element.text().split_whitespace().map(words::local_number).collect();
    values.map_err(|cause| element.invalid(format!("in <{}>, {cause}", element.tag())))
}

fn whole_number(element: Element<'_>, word: &str) -> Result<u32, Error> {
    let fail = |_| element.invalid(format!("`{}` is no count or index", words::excerpt(word)));
    word.parse().map_err(fail)
}

fn count(element: Element<'_>, attribute: &str) -> Result<Option<usize>, Error> {
    element.attribute(attribute).map(|word| Ok(whole_number(element, word)? as usize)).transpose()
}

fn optional_input<'a>(parent: Element<'a>, semantic: &str) -> Option<Element<'a>> {
    parent.all("input").find(|input| input.attribute("semantic") == Some(semantic))
}

fn input<'a>(parent: Element<'a>, semantic: &str) -> Result<Element<'a>, Error> {
    let found = optional_input(parent, semantic);
    found.ok_or_else(|| parent.invalid(format!("<{}> has no {semantic} input", parent.tag())))
}

pub(super) fn read<'a>(
    geometry: Element<'a>,
    ids: &Ids<'a>,
    convention: Convention,
) -> Result<Soup, Error> {
    let mut soup = Soup::default();
    let Some(mesh) = geometry.child("mesh") else {
        return match geometry.child("convex_mesh").or(geometry.child("brep")) {
            Some(other) => Err(other.place().unsupported(format!("COLLADA's <{}>", other.tag()))),
            None => Ok(soup),
        };
    };
    let kinds = ["triangles", "polylist", "polygons", "tristrips", "trifans"];
    let sums = convention == Convention::OmplApp;
    // Lines have no surface, but OMPL.app counts their vertices.
    let is_lines = |list: Element<'_>| ["lines", "linestrips"].contains(&list.tag());
    for faces in mesh.children().filter(|&c| kinds.contains(&c.tag()) || (sums && is_lines(c))) {
        if count(faces, "count")? == Some(0) && faces.all("p").all(|p| p.text().trim().is_empty()) {
            continue;
        }
        if soup.vertices.is_empty() {
            let position = input(mesh.required_child("vertices")?, "POSITION")?;
            soup.vertices = positions(ids.follow_within(mesh, position, "source")?, ids)?;
        }
        let first = soup.triangles.len();
        if !is_lines(faces) {
            add_faces(&mut soup, faces)?;
        }
        if sums {
            let corners = match normals(mesh, faces, ids)? {
                None if !is_lines(faces) => soup.flat_corners(first),
                normals => listed_corners(faces, &soup.vertices, normals)?,
            };
            soup.vertex_sum.add_distinct(corners);
        }
    }
    Ok(soup)
}

/// The normals that `faces` uses, and the offset of the index into them.
fn normals<'a>(
    mesh: Element<'a>,
    faces: Element<'a>,
    ids: &Ids<'a>,
) -> Result<Option<(Vec<Vec3>, usize)>, Error> {
    let (source, indexed_by) = match optional_input(faces, "NORMAL") {
        Some(own) => (own, own),
        None => match optional_input(mesh.required_child("vertices")?, "NORMAL") {
            Some(shared) => (shared, input(faces, "VERTEX")?),
            None => return Ok(None),
        },
    };
    let normals = positions(ids.follow_within(mesh, source, "source")?, ids)?;
    Ok(Some((normals, count(indexed_by, "offset")?.unwrap_or(0))))
}

/// The position and normal of each corner that `faces` lists.
fn listed_corners(
    faces: Element<'_>,
    vertices: &[Vec3],
    normals: Option<(Vec<Vec3>, usize)>,
) -> Result<Vec<(Vec3, Vec3)>, Error> {
    let (offset, stride) = layout(faces)?;
    let mut corners = Vec::new();
    for list in faces.descendants().filter(|element| element.tag() == "p") {
        let look_up = |values: &[Vec3], word: &str| {
            let value = values.get(whole_number(list, word)? as usize).copied();
            value.ok_or_else(|| list.invalid(format!("index {word} is past its source's end")))
        };
        for set in list.text().split_whitespace().collect::<Vec<_>>().chunks_exact(stride) {
            let normal = normals.as_ref().map(|(normals, at)| look_up(normals, set[*at]));
            corners
                .push((look_up(vertices, set[offset])?, normal.transpose()?.unwrap_or_default()));
        }
    }
    Ok(corners)
}

/// Where the vertex stands in each corner's set of indices, and the size of a set.
fn layout(faces: Element<'_>) -> Result<(usize, usize), Error> {
    let offset = count(input(faces, "VERTEX")?, "offset")?.unwrap_or(0);
    let mut stride = 1;
    for input in faces.all("input") {
        stride = stride.max(count(input, "offset")?.unwrap_or(0) + 1);
    }
    Ok((offset, stride))
}

fn positions<'a>(source: Element<'a>, ids: &Ids<'a>) -> Result<Vec<Vec3>, Error> {
    let accessor = source.required_child("technique_common")?.required_child("accessor")?;
    let array = match source.child("float_array") {
        Some(array) => array,
        None => ids.follow(accessor, "source", "float_array")?,
    };
    let values = numbers(array)?;
    let stride = count(accessor, "stride")?.unwrap_or(1);
    if stride < 3 {
        return Err(accessor.invalid("positions need a stride of at least 3"));
    }
    // A parameter without a name is one to skip.
    let named = accessor.all("param").enumerate().filter(|(_, p)| p.attribute("name").is_some());
    let named: Vec<usize> = named.map(|(index, _)| index).take(3).collect();
    let columns: [usize; 3] = named.try_into().unwrap_or([0, 1, 2]);
    let rows = values.get(count(accessor, "offset")?.unwrap_or(0)..).unwrap_or_default();
    let rows = rows.chunks(stride).filter(|row| row.len() > columns[2]);
    Ok(rows.map(|row| Vec3::from(columns.map(|column| row[column]))).collect())
}

fn add_faces(soup: &mut Soup, faces: Element<'_>) -> Result<(), Error> {
    let (offset, stride) = layout(faces)?;
    let integers = |list: Element<'_>| -> Result<Vec<u32>, Error> {
        list.text().split_whitespace().map(|word| whole_number(list, word)).collect()
    };
    let corners = |list: Element<'_>| -> Result<Vec<u32>, Error> {
        let words: Vec<&str> = list.text().split_whitespace().collect();
        if !words.len().is_multiple_of(stride) {
            return Err(list.invalid(format!("the indices don't come in sets of {stride}")));
        }
        words.chunks(stride).map(|set| whole_number(list, set[offset])).collect()
    };
    let mut add = |face: &[u32], holes: &[u32]| {
        soup.add_face(face, holes).map_err(|cause| faces.invalid(cause))
    };
    let lists: Vec<Vec<u32>> = faces.all("p").map(corners).collect::<Result<_, _>>()?;
    match faces.tag() {
        "triangles" => {
            let all = lists.concat();
            let declared = count(faces, "count")?.unwrap_or(0);
            if !all.len().is_multiple_of(3) || all.len() / 3 < declared {
                let cause = format!("{} corners don't make {declared} triangles", all.len());
                return Err(faces.invalid(cause));
            }
            all.chunks(3).try_for_each(|face| add(face, &[]))
        }
        "polylist" => {
            let (all, sizes) = (lists.concat(), integers(faces.required_child("vcount")?)?);
            if sizes.iter().map(|&size| u64::from(size)).sum::<u64>() != all.len() as u64 {
                return Err(faces.invalid("<vcount> doesn't add up to the corners in <p>"));
            }
            let mut rest = &all[..];
            sizes
                .iter()
                .try_for_each(|&size| add(rest.split_off(..size as usize).unwrap_or_default(), &[]))
        }
        "tristrips" => lists
            .iter()
            .flat_map(|strip| strip.windows(3).enumerate())
            .try_for_each(|(index, t)| add(&[t[index % 2], t[1 - index % 2], t[2]], &[])),
        "trifans" => lists.iter().try_for_each(|fan| {
            fan.windows(2).skip(1).try_for_each(|edge| add(&[fan[0], edge[0], edge[1]], &[]))
        }),
        _ => {
            lists.iter().try_for_each(|face| add(face, &[]))?;
            faces.all("ph").try_for_each(|pierced| {
                let (mut face, mut holes) = (corners(pierced.required_child("p")?)?, Vec::new());
                for hole in pierced.all("h") {
                    let hole = corners(hole)?;
                    if hole.len() >= 3 {
                        holes.push(face.len() as u32);
                        face.extend(hole);
                    }
                }
                add(&face, &holes)
            })
        }
    }
}
