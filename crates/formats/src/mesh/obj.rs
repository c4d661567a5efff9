use pathlore_kinematics::Vec3;

use super::soup::Soup;
use crate::Error;
use crate::syntax::text::Source;
use crate::syntax::words;

pub(super) fn read(source: Source<'_>) -> Result<Soup, Error> {
    let mut soup = Soup::default();
    // Faces are cut last, since one may name a vertex that comes after it.
    let (mut faces, mut corners) = (Vec::new(), Vec::new());
    let mut statement = Vec::new();
    for line in source.text.lines().chain([""]) {
        let line = line.split('#').next().unwrap_or_default().trim_end();
        statement.extend(line.trim_end_matches('\\').split_whitespace());
        // A path in a name may end with a backslash, which continues nothing.
        if line.ends_with('\\') && matches!(statement.first(), Some(&("v" | "f"))) {
            continue;
        }
        let number = |word| words::local_number(word).map_err(|e| source.place(word).invalid(e));
        match statement[..] {
            ["v", x, y, z, ..] => soup.vertices.push(Vec3::new(number(x)?, number(y)?, number(z)?)),
            [key @ "v", ..] => return Err(source.place(key).invalid("a vertex needs 3 numbers")),
            [key @ ("f" | "fo"), ref indices @ ..] => {
                if indices.len() < 3 {
                    return Err(source.place(key).invalid("a face needs at least 3 vertices"));
                }
                let first = corners.len();
                for word in indices {
                    let index = vertex_index(word, soup.vertices.len());
                    corners.push(index.ok_or_else(|| {
                        source
                            .place(word)
                            .invalid(format!("`{}` is no vertex", words::excerpt(word)))
                    })?);
                }
                faces.push((key, first..corners.len()));
            }
            [key @ ("surf" | "call"), ..] => {
                return Err(source.place(key).unsupported(format!("OBJ's `{key}` statement")));
            }
            _ => {}
        }
        statement.clear();
    }
    for (key, range) in faces {
        let (face, count) = (&corners[range], soup.vertices.len());
        if let Some(index) = face.iter().find(|&&index| index as usize >= count) {
            let cause = format!("the face names vertex {}, but there are only {count}", index + 1);
            return Err(source.place(key).invalid(cause));
        }
        soup.add_face(face, &[]).map_err(|cause| source.place(key).invalid(cause))?;
    }
    Ok(soup)
}

/// Reads `v`, `v/t` or `v/t/n`, which counts from 1, or back from the latest vertex.
fn vertex_index(word: &str, vertices: usize) -> Option<u32> {
    let number = i64::from(word.split('/').next()?.parse::<i32>().ok()?);
    u32::try_from(if number < 0 { vertices as i64 + number } else { number - 1 }).ok()
}
