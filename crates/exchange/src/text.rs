//! The one place where files are read and decoded.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use pathlore_error::{Error, Place};

/// The size of the largest text file that is read.
pub const MOST_BYTES: u64 = 64 << 20;

/// Reads a file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let io = |cause| Error::io(path, cause);
    let too_large =
        || Place::whole(path).invalid(format!("the file is over the limit of {} MiB", limit >> 20));
    let file = File::open(path).map_err(io)?;
    let size = file.metadata().map_err(io)?.len();
    if size > limit {
        return Err(too_large());
    }
    // A pipe has no size, so the reading is bounded too.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(io)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file in UTF-8, UTF-16 or else Latin-1, without its byte-order mark, and with all
/// lines ending in `\n`.
pub fn read(path: impl AsRef<Path>) -> Result<String, Error> {
    let path = path.as_ref();
    decode(path, read_bytes(path, MOST_BYTES)?)
}

/// Decodes UTF-8, UTF-16 or else Latin-1, drops byte-order marks, and ends all lines with `\n`.
pub fn decode(path: &Path, mut bytes: Vec<u8>) -> Result<String, Error> {
    let mut text = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(path, &bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(path, &bytes, u16::from_be_bytes)?,
        _ => {
            if bytes.starts_with(b"\xEF\xBB\xBF") {
                bytes.drain(..3);
            }
            String::from_utf8(bytes)
                .unwrap_or_else(|error| error.as_bytes().iter().map(|&b| char::from(b)).collect())
        }
    };
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    // Some tools pad a file with zeros or end it with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\0', '\x1A']).len());
    if text.contains('\0') {
        return Err(not_text(path));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

/// What to add to a syntax error in `text`. Text that is pasted from a web page often has no-break
/// spaces, which look like any others.
#[must_use]
pub fn hint_at_spaces(text: &str) -> &'static str {
    if text.contains('\u{A0}') { " (the file has no-break spaces)" } else { "" }
}

fn utf16(path: &Path, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, []) = bytes.as_chunks() else { return Err(not_text(path)) };
    let text: Result<_, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.map_err(|_| not_text(path))
}

fn not_text(path: &Path) -> Error {
    Place::whole(path).invalid("the file is not text in UTF-8, UTF-16 or Latin-1")
}

/// The text of a file, which can tell where a slice of it lies.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The file.
    pub file: &'a Path,
    /// All of its text.
    pub text: &'a str,
}

impl Source<'_> {
    /// The place of `part`, a slice of the text. It takes a scan, so ask only to report.
    pub fn place(&self, part: &str) -> Place {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let Some(before) = self.text.get(..offset) else { return Place::whole(self.file) };
        let column = before.chars().rev().take_while(|&c| c != '\n').count();
        Place::at(self.file, before.matches('\n').count() + 1, column + 1)
    }
}
