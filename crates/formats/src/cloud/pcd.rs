//! The Point Cloud Library's PCD: as text, binary, or compressed.
//!
//! The `pcd-rs` crate allocates whatever a header claims, so a few bytes could ask for gigabytes.

use std::path::Path;

use pathlore_collision::{Cloud, ShapeError};
use pathlore_kinematics::Vec3;

use super::rows::number;
use crate::syntax::words;
use crate::{Error, Place};

const CUT: &str = "the file ends before its last point: it may be cut short";
/// LZF makes at most this many bytes of one.
const MOST_EXPANSION: usize = 90;

#[derive(Default)]
struct Header<'a> {
    entries: Vec<(&'a str, Vec<&'a str>)>,
    lines: usize,
}

/// Where one of x, y and z lies in a point.
#[derive(Clone, Copy, Default)]
struct Field {
    column: usize,
    offset: usize,
    size: usize,
    kind: u8,
}

struct Layout {
    points: usize,
    axes: [Field; 3],
    /// The values and the bytes of one point.
    columns: usize,
    bytes: usize,
}

pub(super) fn read(file: &Path, bytes: &[u8]) -> Result<Vec<Vec3>, Error> {
    let invalid = |cause: String| Place::whole(file).invalid(cause);
    let (header, data) = Header::read(bytes).map_err(invalid)?;
    let layout = header.layout().map_err(invalid)?;
    match header.get("DATA").unwrap_or_default() {
        [form] if form.eq_ignore_ascii_case("ascii") => layout
            .read_text(data)
            .map_err(|(line, cause)| Place::at(file, header.lines + line, 1).invalid(cause)),
        ["binary"] => {
            layout.read_binary(data, |field| (field.offset, layout.bytes)).map_err(invalid)
        }
        ["binary_compressed"] => {
            let data =
                decompress(data, layout.points.saturating_mul(layout.bytes)).map_err(invalid)?;
            layout
                .read_binary(&data, |field| (field.offset * layout.points, field.size))
                .map_err(invalid)
        }
        other => Err(invalid(words::unknown(
            "`DATA`",
            &other.join(" "),
            &["ascii", "binary", "binary_compressed"],
        ))),
    }
}

impl<'a> Header<'a> {
    /// The header, and all that follows it.
    fn read(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), String> {
        let (mut header, mut rest) =
            (Self::default(), bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
        while header.get("DATA").is_none() {
            if rest.is_empty() || header.lines > 1000 {
                return Err("this is no PCD file: it has no `DATA` line".into());
            }
            let end = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |at| at + 1);
            let mut words =
                str::from_utf8(&rest[..end.min(1 << 16)]).unwrap_or_default().split_whitespace();
            header.entries.extend(words.next().map(|key| (key, words.collect())));
            (rest, header.lines) = (&rest[end..], header.lines + 1);
        }
        Ok((header, rest))
    }

    fn get(&self, key: &str) -> Option<&[&'a str]> {
        self.entries
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(key))
            .map(|(_, values)| &values[..])
    }

    /// The `count` whole numbers under `key`, or as many of `usual`.
    fn numbers(&self, key: &str, count: usize, usual: Option<usize>) -> Result<Vec<usize>, String> {
        let given = self.get(key).map(|values| values.iter().map(|it| it.parse().ok()).collect());
        let all: Option<Vec<usize>> = given.unwrap_or_else(|| Some(vec![usual?; count]));
        all.filter(|all| all.len() == count)
            .ok_or_else(|| format!("`{key}` needs {count} whole number(s)"))
    }

    fn layout(&self) -> Result<Layout, String> {
        let names =
            self.get("FIELDS").or(self.get("COLUMNS")).ok_or("the header has no `FIELDS`")?;
        let (sizes, counts) = (
            self.numbers("SIZE", names.len(), Some(4))?,
            self.numbers("COUNT", names.len(), Some(1))?,
        );
        let grid = |width: usize| {
            Ok::<_, String>(width.saturating_mul(self.numbers("HEIGHT", 1, Some(1))?[0]))
        };
        let grid =
            self.get("WIDTH").map(|_| grid(self.numbers("WIDTH", 1, None)?[0])).transpose()?;
        let points = self.numbers("POINTS", 1, grid)?[0];
        if let Some(grid) = grid.filter(|&grid| grid != points) {
            return Err(format!("`POINTS` is {points}, but `WIDTH` times `HEIGHT` is {grid}"));
        } else if points > Cloud::MOST_POINTS {
            return Err(format!("it has {points} points, and {}", ShapeError::TooManyPoints));
        } else if sizes.iter().chain(&counts).any(|&it| it > 1 << 16) {
            return Err("a `SIZE` or `COUNT` is absurdly large".into());
        }
        let (mut axes, mut columns, mut bytes) = ([None; 3], 0, 0);
        for (index, name) in names.iter().enumerate() {
            let kind = self.get("TYPE").map_or(Some("F"), |all| all.get(index).copied());
            let kind = kind.ok_or("`TYPE` needs a letter for each field")?.as_bytes()[0]
                .to_ascii_uppercase();
            if let Some(axis) = ["x", "y", "z"].iter().position(|it| it.eq_ignore_ascii_case(name))
            {
                let is_number = matches!(
                    (kind, sizes[index], counts[index]),
                    (b'F', 4 | 8, 1) | (b'I' | b'U', 1 | 2 | 4 | 8, 1)
                );
                axes[axis] = is_number.then_some(Field {
                    column: columns,
                    offset: bytes,
                    size: sizes[index],
                    kind,
                });
            }
            (columns, bytes) = (columns + counts[index], bytes + sizes[index] * counts[index]);
        }
        let [Some(x), Some(y), Some(z)] = axes else {
            return Err("`FIELDS` needs x, y and z, each one number".into());
        };
        Ok(Layout { points, axes: [x, y, z], columns, bytes })
    }
}

impl Layout {
    /// An error comes with its line.
    fn read_text(&self, data: &[u8]) -> Result<Vec<Vec3>, (usize, String)> {
        let (text, mut points, mut words) = (String::from_utf8_lossy(data), Vec::new(), Vec::new());
        let mut last = 0;
        for (line, row) in (1..).zip(text.trim_end_matches(['\0', '\x1A']).lines()) {
            words.clear();
            words.extend(row.split_whitespace().take_while(|word| !word.starts_with('#')));
            last = line;
            if words.is_empty() {
                continue;
            } else if words.len() != self.columns {
                return Err((
                    line,
                    format!(
                        "the row has {} values, but the header declares {}",
                        words.len(),
                        self.columns
                    ),
                ));
            } else if points.len() == self.points {
                return Err((
                    line,
                    format!(
                        "there are more than the {} points that the header declares",
                        self.points
                    ),
                ));
            }
            let [x, y, z] =
                self.axes.map(|field| number(words[field.column]).map_err(|cause| (line, cause)));
            points.push(Vec3::new(x?, y?, z?));
        }
        if points.len() < self.points { Err((last + 1, CUT.into())) } else { Ok(points) }
    }

    /// `place` gives where a field's first value lies, and how far the next is from it.
    fn read_binary(
        &self,
        data: &[u8],
        place: impl Fn(Field) -> (usize, usize),
    ) -> Result<Vec<Vec3>, String> {
        // PCL pads its files with zeros.
        if data
            .get(self.points.saturating_mul(self.bytes)..)
            .ok_or(CUT)?
            .iter()
            .any(|byte| !b"\0\r\n".contains(byte))
        {
            return Err(format!(
                "there are more than the {} points that the header declares",
                self.points
            ));
        }
        let value = |field: Field, point: usize| {
            let ((first, stride), mut bytes) = (place(field), [0; 8]);
            bytes[..field.size].copy_from_slice(&data[first + point * stride..][..field.size]);
            let (bits, unused) = (u64::from_le_bytes(bytes), 64 - 8 * field.size);
            match (field.kind, field.size) {
                (b'F', 4) => f32::from_bits(bits as u32).into(),
                (b'F', _) => f64::from_bits(bits),
                (b'I', _) => ((bits << unused).cast_signed() >> unused) as f64,
                _ => bits as f64,
            }
        };
        Ok((0..self.points)
            .map(|point| Vec3::from(self.axes.map(|field| value(field, point))))
            .collect())
    }
}

/// The `size` bytes that two lengths and a stream of Lehmann's LZF stand for.
fn decompress(data: &[u8], size: usize) -> Result<Vec<u8>, String> {
    const DAMAGED: &str = "the compressed data are damaged";
    let (lengths, rest) = data.split_first_chunk::<8>().ok_or(CUT)?;
    let [packed, claimed] =
        [0, 32].map(|shift| (u64::from_le_bytes(*lengths) >> shift) as u32 as usize);
    let mut input = rest.get(..packed).ok_or(CUT)?;
    if claimed != size || size > MOST_EXPANSION * packed {
        return Err(format!(
            "the header's points take {size} bytes, which the compressed data don't hold"
        ));
    }
    let mut out = Vec::with_capacity(size);
    while let Some(control) = input.split_off_first().map(|&byte| usize::from(byte)) {
        if control < 32 {
            out.extend_from_slice(input.split_off(..=control).ok_or(DAMAGED)?);
        } else {
            let mut next = || input.split_off_first().map(|&byte| usize::from(byte)).ok_or(DAMAGED);
            let length = 2 + (control >> 5) + if control >> 5 == 7 { next()? } else { 0 };
            let from = out.len().checked_sub(((control & 31) << 8) + next()? + 1).ok_or(DAMAGED)?;
            (from..from + length).for_each(|at| out.push(out[at]));
        }
        if out.len() > size {
            break;
        }
    }
    if out.len() == size { Ok(out) } else { Err(DAMAGED.into()) }
}
