//! What all saved files share: a mark, a version, a header, a space and a checksum.

use std::io::{self, Read, Write};
use std::path::Path;

use pathlore_cspace::{Component, Space, atomic_file};

use crate::{FileError, FileFault, Header};

/// A kind of file that holds something learned about one robot and scene.
#[derive(Clone, Copy, Debug)]
pub struct Container {
    mark: &'static [u8; 16],
    version: u32,
    noun: &'static str,
}

impl Container {
    /// Files that begin with `mark`. `noun` names their contents in errors.
    #[must_use]
    pub const fn new(mark: &'static [u8; 16], version: u32, noun: &'static str) -> Self {
        Self { mark, version, noun }
    }

    /// Saves what `body` writes. A kill leaves either the old file or the new one.
    pub fn save(
        &self,
        file: &Path,
        header: &Header,
        space: &Space,
        body: impl FnOnce(&mut Writer),
    ) -> Result<(), FileError> {
        let mut out = Writer([&self.mark[..], &self.version.to_le_bytes()].concat());
        out.header(header);
        out.space(space);
        body(&mut out);
        let checksum = crc32fast::hash(&out.0);
        out.0.extend(checksum.to_le_bytes());
        write_atomically(file, |handle| handle.write_all(&out.0))
    }

    /// Checks a file, and has `body` read all that follows its space.
    pub fn load<T>(
        &self,
        file: &Path,
        body: impl FnOnce(&mut Reader<'_>, Space) -> Result<T, FileFault>,
    ) -> Result<(T, Header), FileError> {
        let read = || {
            // The mark comes first, so that a huge file of another kind is not read whole.
            let (mut handle, mut bytes) = (std::fs::File::open(file)?, Vec::new());
            (&mut handle).take(self.mark.len() as u64).read_to_end(&mut bytes)?;
            if bytes != self.mark {
                return Err(FileFault::WrongKind(self.noun));
            }
            handle.read_to_end(&mut bytes)?;
            let mut reader = self.open(&bytes)?;
            let (header, space) = (reader.header()?, reader.space()?);
            let contents = body(&mut reader, space)?;
            let is_whole = reader.0.is_empty();
            is_whole.then_some((contents, header)).ok_or_else(|| damaged("bytes follow its end"))
        };
        read().map_err(|fault| fault.in_file(file))
    }

    fn open<'a>(&self, bytes: &'a [u8]) -> Result<Reader<'a>, FileFault> {
        let (body, checksum) = bytes.split_last_chunk().ok_or_else(cut_short)?;
        let mut reader = Reader(body.get(self.mark.len()..).ok_or_else(cut_short)?);
        let found = u32::from_le_bytes(reader.bytes()?);
        if found != self.version {
            return Err(FileFault::Version { found, known: self.version });
        }
        if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
            return Err(damaged("its checksum is wrong, so it was changed or cut short"));
        }
        Ok(reader)
    }
}

/// Replaces `file` by what `write` writes. A kill or an error leaves the old file whole.
pub fn write_atomically(
    file: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let file = file.as_ref();
    atomic_file::replace(file, write).map_err(|error| FileFault::Io(error).in_file(file))
}

/// Writes the body of a [`Container`], little-endian.
#[derive(Debug)]
pub struct Writer(Vec<u8>);

impl Writer {
    /// A count or an index, in 32 bits.
    pub fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_le_bytes());
    }

    /// Numbers, in 64 bits each.
    pub fn numbers(&mut self, numbers: &[f64]) {
        self.0.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.0.extend(text.bytes());
    }

    fn header(&mut self, header: &Header) {
        self.count(header.fingerprints.len());
        for (name, value) in &header.fingerprints {
            self.text(name);
            self.0.extend(value.to_le_bytes());
        }
        self.count(header.settings.len());
        for (name, value) in &header.settings {
            self.text(name);
            self.text(value);
        }
    }

    fn space(&mut self, space: &Space) {
        self.count(space.components().len());
        for ((component, _), &weight) in space.components().zip(space.weights()) {
            let (kind, lower, upper) = match component {
                Component::Interval { lower, upper } => (0, lower, upper),
                Component::Circle => (1, 0.0, 0.0),
                _ => (2, 0.0, 0.0),
            };
            self.count(kind);
            self.numbers(&[lower, upper, weight]);
        }
    }
}

/// Reads what a [`Writer`] wrote.
#[derive(Debug)]
pub struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    /// A count or an index.
    pub fn count(&mut self) -> Result<usize, FileFault> {
        Ok(u32::from_le_bytes(self.bytes()?) as usize)
    }

    /// One number.
    pub fn number(&mut self) -> Result<f64, FileFault> {
        Ok(f64::from_le_bytes(self.bytes()?))
    }

    /// As many numbers as fill `out`.
    pub fn numbers(&mut self, out: &mut [f64]) -> Result<(), FileFault> {
        out.iter_mut().try_for_each(|value| self.number().map(|number| *value = number))
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], FileFault> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or_else(cut_short)?;
        self.0 = rest;
        Ok(*bytes)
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
}

fn damaged(how: impl ToString) -> FileFault {
    FileFault::Damaged(how.to_string())
}

fn cut_short() -> FileFault {
    damaged("it is cut short")
}
