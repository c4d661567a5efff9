//! PLY, as text or binary in either byte order.

use std::path::Path;

use pathlore_collision::{Cloud, ShapeError};
use pathlore_kinematics::Vec3;

use super::soup::Soup;
use crate::syntax::text::{self, Source};
use crate::syntax::words;
use crate::{Error, Place};

const END: &[u8] = b"end_header";

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

struct Property<'a> {
    name: &'a str,
    /// The type of a list's length.
    length: Option<Scalar>,
    scalar: Scalar,
}

struct Element<'a> {
    name: &'a str,
    count: u64,
    properties: Vec<Property<'a>>,
}

/// The vertices of a file without faces.
pub(crate) fn read_points(file: &Path, bytes: &[u8]) -> Result<Vec<Vec3>, Error> {
    match read_elements(file, bytes)? {
        (soup, faces) if faces.ends.is_empty() => Ok(soup.vertices),
        _ => Err(Place::whole(file).invalid("the file has faces, so it is a mesh; as a cloud it would have holes between its vertices")),
    }
}

fn read_elements(file: &Path, bytes: &[u8]) -> Result<(Soup, Faces), Error> {
    let whole = || Place::whole(file);
    let is_end = |w: &[u8]| b"\r\n".contains(&w[0]) && w.ends_with(END);
    let end = bytes.windows(END.len() + 1).position(is_end);
    let end = end.ok_or_else(|| whole().invalid("this is no PLY file: it has no `end_header`"))?;
    let (head, rest) = bytes.split_at(end + 1 + END.len());
    let text = text::decode(file, head.to_vec())?;
    let (format, elements) = header(Source { file, text: &text })?;
    // Binary data may begin with the byte of a line feed, so the first line shows how lines end.
    let ending = if head.starts_with(b"ply\r\n") && rest.starts_with(b"\r\n") { 2 } else { 1 };
    let blanks = rest.iter().take_while(|byte| b" \t".contains(byte)).count();
    let mut data = Data { format, rest: rest.get(blanks + ending..).unwrap_or_default() };

    if elements.iter().any(|it| it.name == "vertex" && it.count > Cloud::MOST_POINTS as u64) {
        return Err(whole().invalid(ShapeError::TooManyPoints));
    }
    let (mut soup, mut faces) = (Soup::default(), Faces::default());
    // An element without properties takes no room, however many it counts.
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        for number in 1..=element.count {
            let fail = |cause| whole().invalid(format!("{} {number}: {cause}", element.name));
            data.item(element, &mut soup, &mut faces).map_err(fail)?;
        }
    }
    if !data.rest.iter().all(|byte| byte.is_ascii_whitespace() || b"\0\x1A".contains(byte)) {
        return Err(whole().invalid("the file holds more than its header declares"));
    }
    Ok((soup, faces))
}

pub(super) fn read(file: &Path, bytes: &[u8]) -> Result<Soup, Error> {
    let (whole, (mut soup, faces)) = (|| Place::whole(file), read_elements(file, bytes)?);
    if faces.ends.is_empty() {
        return Err(whole().invalid("the file has no faces: it is a point cloud, not a mesh"));
    } else if let Some((number, point)) = (1..).zip(&soup.vertices).find(|(_, it)| !it.is_finite())
    {
        return Err(whole().invalid(format!("vertex {number}: it lies at {point}")));
    }
    let mut start = 0;
    for (number, &end) in (1..).zip(&faces.ends) {
        let added = soup.add_face(&faces.corners[start..end], &[]);
        added.map_err(|cause| whole().invalid(format!("face {number}: {cause}")))?;
        start = end;
    }
    Ok(soup)
}

fn header(source: Source<'_>) -> Result<(Format, Vec<Element<'_>>), Error> {
    let (mut format, mut elements) = (None, Vec::<Element<'_>>::new());
    for line in source.text.lines() {
        let fail = |cause: &str| source.place(line).invalid(cause);
        let scalar = |word| scalar(word).ok_or_else(|| fail(&format!("`{word}` is no PLY type")));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["format", "ascii", _] => format = Some(Format::Text),
            ["format", "binary_little_endian", _] => format = Some(Format::LittleEndian),
            ["format", "binary_big_endian", _] => format = Some(Format::BigEndian),
            ["element", name, count] => {
                let count = count.parse().map_err(|_| fail("the count is no whole number"))?;
                elements.push(Element { name, count, properties: Vec::new() });
            }
            ["property", ref types @ .., name] => {
                let (length, scalar) = match *types {
                    [only] => (None, scalar(only)?),
                    ["list", length, item] => (Some(scalar(length)?), scalar(item)?),
                    _ => return Err(fail("a property needs a type and a name")),
                };
                let element = elements.last_mut().ok_or_else(|| fail("no `element` is open"))?;
                element.properties.push(Property { name, length, scalar });
            }
            ["format" | "element" | "property", ..] => return Err(fail("the line is malformed")),
            // Comments, which some exporters don't mark.
            _ => {}
        }
    }
    for element in elements.iter().filter(|element| element.count > 0) {
        let has =
            |name: &str| element.properties.iter().any(|p| p.name == name && p.length.is_none());
        let lacks = match element.name {
            "vertex" => ["x", "y", "z"].into_iter().find(|name| !has(name)),
            "face" | "tristrips" if !element.properties.iter().any(Property::is_corners) => {
                Some("vertex_indices")
            }
            _ => None,
        };
        if let Some(name) = lacks {
            let cause = format!("the element `{}` has no property `{name}`", element.name);
            return Err(source.place(element.name).invalid(cause));
        }
    }
    let format = format.ok_or_else(|| Place::whole(source.file).invalid("`format` is missing"))?;
    Ok((format, elements))
}

fn scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        _ => return None,
    })
}

impl Property<'_> {
    fn is_corners(&self) -> bool {
        self.length.is_some() && matches!(self.name, "vertex_indices" | "vertex_index")
    }
}

/// Faces are cut last, since they may come before their vertices.
#[derive(Default)]
struct Faces {
    corners: Vec<u32>,
    ends: Vec<usize>,
}

impl Faces {
    fn add(&mut self, corners: &[f64]) -> Result<(), String> {
        for &corner in corners {
            let index = whole_number(corner).ok_or_else(|| format!("{corner} is no vertex"))?;
            self.corners.push(index);
        }
        self.ends.push(self.corners.len());
        Ok(())
    }
}

fn whole_number(value: f64) -> Option<u32> {
    Some(value as u32).filter(|&whole| f64::from(whole) == value)
}

/// What follows the header.
struct Data<'a> {
    format: Format,
    rest: &'a [u8],
}

impl Data<'_> {
    fn item(&mut self, of: &Element<'_>, soup: &mut Soup, faces: &mut Faces) -> Result<(), String> {
        let mut point = Vec3::ZERO;
        for property in &of.properties {
            let Some(length) = property.length else {
                let value = self.number(property.scalar)?;
                if let Some(axis) = ["x", "y", "z"].iter().position(|name| *name == property.name) {
                    point[axis] = value;
                }
                continue;
            };
            let length = whole_number(self.number(length)?).ok_or("a list has no whole length")?;
            let list = (0..length).map(|_| self.number(property.scalar));
            let list: Vec<f64> = list.collect::<Result<_, _>>()?;
            match of.name {
                "face" if property.is_corners() => faces.add(&list)?,
                "tristrips" if property.is_corners() => {
                    for strip in list.split(|&corner| corner == -1.0) {
                        for (at, t) in strip.windows(3).enumerate() {
                            faces.add(&[t[at % 2], t[1 - at % 2], t[2]])?;
                        }
                    }
                }
                _ => {}
            }
        }
        if of.name == "vertex" {
            soup.vertices.push(point);
        }
        Ok(())
    }

    fn number(&mut self, scalar: Scalar) -> Result<f64, String> {
        const CUT: &str = "the file ends here: it may be cut short";
        if self.format == Format::Text {
            let text = self.rest.trim_ascii_start();
            let end = text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len());
            let word = String::from_utf8_lossy(&text[..end]);
            self.rest = &text[end..];
            // A normal or a colour may be `nan`.
            let other = |_| if end == 0 { Err(CUT.into()) } else { words::local_number(&word) };
            return word.parse().or_else(other);
        }
        let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
        let mut bytes = [0; 8];
        bytes[..size].copy_from_slice(self.rest.split_off(..size).ok_or(CUT)?);
        if self.format == Format::BigEndian {
            bytes[..size].reverse();
        }
        let (bits, unused) = (u64::from_le_bytes(bytes), 64 - 8 * size);
        Ok(match scalar {
            Scalar::Signed(_) => ((bits << unused).cast_signed() >> unused) as f64,
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        })
    }
}
