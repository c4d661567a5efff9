//! Between a roadmap and its bytes.

use pathlore_cspace::{Component, SimdLevel, Space};

use super::{FileFault, Header};
use crate::Roadmap;

pub(super) const MARK: &[u8; 16] = b"PATHLORE ROADMAP";
pub(super) const VERSION: u32 = 1;

struct Writer(Vec<u8>);

impl Writer {
    fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_le_bytes());
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.0.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.0.extend(text.bytes());
    }
}

pub(super) fn encode(roadmap: &Roadmap, header: &Header) -> Vec<u8> {
    let mut out = Writer([&MARK[..], &VERSION.to_le_bytes()].concat());
    out.count(header.fingerprints.len());
    for (name, value) in &header.fingerprints {
        out.text(name);
        out.0.extend(value.to_le_bytes());
    }
    out.count(header.settings.len());
    for (name, value) in &header.settings {
        out.text(name);
        out.text(value);
    }
    let space = roadmap.space();
    out.count(space.components().len());
    for ((component, _), &weight) in space.components().zip(space.weights()) {
        let (kind, lower, upper) = match component {
            Component::Interval { lower, upper } => (0, lower, upper),
            Component::Circle => (1, 0.0, 0.0),
            _ => (2, 0.0, 0.0),
        };
        out.count(kind);
        out.numbers(&[lower, upper, weight]);
    }
    out.count(roadmap.node_count());
    (0..roadmap.node_count()).for_each(|node| out.numbers(roadmap.configuration(node)));
    out.count(roadmap.edge_count());
    for edge in roadmap.edges() {
        out.count(edge.from);
        out.count(edge.to);
        out.numbers(&[edge.length]);
    }
    let checksum = crc32fast::hash(&out.0);
    out.0.extend(checksum.to_le_bytes());
    out.0
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], FileFault> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or_else(cut_short)?;
        self.0 = rest;
        Ok(*bytes)
    }

    fn count(&mut self) -> Result<usize, FileFault> {
        Ok(u32::from_le_bytes(self.bytes()?) as usize)
    }

    fn number(&mut self) -> Result<f64, FileFault> {
        Ok(f64::from_le_bytes(self.bytes()?))
    }

    fn text(&mut self) -> Result<String, FileFault> {
        let length = self.count()?;
        let bytes = self.0.split_off(..length).ok_or_else(cut_short)?;
        String::from_utf8(bytes.to_vec()).map_err(damaged)
    }

    fn header(&mut self) -> Result<Header, FileFault> {
        let mut header = Header::default();
        for _ in 0..self.count()? {
            header.fingerprints.insert(self.text()?, u64::from_le_bytes(self.bytes()?));
        }
        for _ in 0..self.count()? {
            header.settings.insert(self.text()?, self.text()?);
        }
        Ok(header)
    }

    fn space(&mut self) -> Result<Space, FileFault> {
        let (mut components, mut weights) = (Vec::new(), Vec::new());
        for _ in 0..self.count()? {
            components.push(match (self.count()?, self.number()?, self.number()?) {
                (0, lower, upper) => Component::Interval { lower, upper },
                (1, ..) => Component::Circle,
                (2, ..) => Component::Rotation,
                (kind, ..) => return Err(damaged(format!("{kind} is no kind of component"))),
            });
            weights.push(self.number()?);
        }
        Space::new(components).and_then(|space| space.with_weights(weights)).map_err(damaged)
    }

    fn roadmap(&mut self, simd: SimdLevel) -> Result<Roadmap, FileFault> {
        let space = self.space()?;
        let mut roadmap = Roadmap::with_simd(&space, simd);
        let mut q = vec![0.0; space.coordinate_count()];
        for node in 0..self.count()? {
            for value in &mut q {
                *value = self.number()?;
            }
            space.validate(&q, 0.0).map_err(|error| damaged(format!("node {node}: {error}")))?;
            roadmap.add_node(&q);
        }
        for edge in 0..self.count()? {
            let (from, to, length) = (self.count()?, self.count()?, self.number()?);
            let is_length = length.is_finite() && length.is_sign_positive();
            if from == to || from.max(to) >= roadmap.node_count() || !is_length {
                return Err(damaged(format!("edge {edge} has bad ends or a bad length")));
            }
            roadmap.add_edge(from, to, length);
        }
        Ok(roadmap)
    }
}

/// `bytes` begin with the mark.
pub(super) fn decode(bytes: &[u8], simd: SimdLevel) -> Result<(Roadmap, Header), FileFault> {
    let (body, checksum) = bytes.split_last_chunk().ok_or_else(cut_short)?;
    let mut reader = Reader(body.get(MARK.len()..).ok_or_else(cut_short)?);
    let version = u32::from_le_bytes(reader.bytes()?);
    if version != VERSION {
        return Err(FileFault::Version(version));
    }
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum is wrong, so it was changed or cut short"));
    }
    let (header, roadmap) = (reader.header()?, reader.roadmap(simd)?);
    if reader.0.is_empty() { Ok((roadmap, header)) } else { Err(damaged("bytes follow its edges")) }
}

fn damaged(how: impl ToString) -> FileFault {
    FileFault::Damaged(how.to_string())
}

fn cut_short() -> FileFault {
    damaged("it is cut short")
}
