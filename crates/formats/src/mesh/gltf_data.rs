//! glTF's accessors, and the buffers that hold their numbers.

use std::borrow::Cow;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::Root;
use gltf::json::accessor::{ComponentType, GenericComponentType};
use gltf::json::validation::Checked;

use crate::limits;
use crate::locate::percent_decoded;
use crate::syntax::text;

pub(super) fn item<'a, T>(list: &'a [T], index: usize, what: &str) -> Result<&'a T, String> {
    list.get(index).ok_or_else(|| format!("there is no {what} {index}"))
}

pub(super) struct Data<'a> {
    file: &'a Path,
    root: &'a Root,
    /// Each is loaded when first needed, so one that holds only textures may be missing.
    buffers: Vec<Option<Cow<'a, [u8]>>>,
}

impl<'a> Data<'a> {
    /// `binary` is a GLB file's own buffer.
    pub(super) fn new(file: &'a Path, root: &'a Root, binary: Option<&'a [u8]>) -> Self {
        let mut buffers = vec![None; root.buffers.len()];
        if root.buffers.first().is_some_and(|first| first.uri.is_none()) {
            buffers[0] = binary.map(Cow::Borrowed);
        }
        Self { file, root, buffers }
    }

    /// The items of an accessor, which must have `N` numbers each.
    pub(super) fn read<const N: usize>(&mut self, index: usize) -> Result<Vec<[f64; N]>, String> {
        let root = self.root;
        let accessor = item(&root.accessors, index, "accessor")?;
        let fail = |cause: &str| format!("accessor {index} {cause}");
        let kind = match (accessor.component_type, accessor.type_) {
            (Checked::Valid(GenericComponentType(kind)), Checked::Valid(shape))
                if shape.multiplicity() == N =>
            {
                kind
            }
            _ => return Err(fail("has the wrong type")),
        };
        let Some(view) = accessor.buffer_view.filter(|_| accessor.sparse.is_none()) else {
            return Err(fail("is sparse or compressed, which is not supported"));
        };
        let view = item(&root.buffer_views, view.value(), "buffer view")?;
        let (size, count) = (kind.size(), accessor.count.0);
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride != 0);
        let stride = stride.unwrap_or(N * size);
        if stride < N * size || count > 3 * limits::TRIANGLES as u64 {
            return Err(fail("has overlapping items, or too many"));
        }
        let buffer = self.buffer(view.buffer.value())?;
        let span = count.checked_sub(1).map_or(0, |steps| {
            steps.saturating_mul(stride as u64).saturating_add((N * size) as u64)
        });
        let bytes = slice(buffer, view.byte_offset.map_or(0, |at| at.0), view.byte_length.0)
            .and_then(|view| slice(view, accessor.byte_offset.map_or(0, |at| at.0), span))
            .ok_or_else(|| fail("reaches past the end of its buffer"))?;
        let numbers = |bytes: &[u8]| {
            std::array::from_fn(|at| number(&bytes[at * size..], kind, accessor.normalized))
        };
        Ok(bytes.chunks(stride).map(numbers).collect())
    }

    fn buffer(&mut self, index: usize) -> Result<&[u8], String> {
        let uri = item(&self.root.buffers, index, "buffer")?.uri.as_deref();
        let bytes = match self.buffers[index].take() {
            Some(bytes) => bytes,
            None => {
                let bytes = uri.ok_or("it has no `uri`".into()).and_then(|uri| self.load(uri));
                bytes.map_err(|cause| format!("buffer {index}: {cause}"))?.into()
            }
        };
        Ok(self.buffers[index].insert(bytes))
    }

    fn load(&self, uri: &str) -> Result<Vec<u8>, String> {
        if uri.starts_with("data:") {
            let (_, digits) = uri.split_once(";base64,").ok_or("its data is not in base 64")?;
            return STANDARD_NO_PAD.decode(digits.trim_end_matches('=')).map_err(|e| e.to_string());
        }
        let (folder, name) = (self.file.parent().unwrap_or(Path::new("")), Path::new(uri));
        let names = percent_decoded(name).into_iter().chain([name.to_owned()]);
        let path = names.map(|name| folder.join(name)).find(|path| path.is_file());
        let path =
            path.ok_or_else(|| format!("there is no file {}", folder.join(uri).display()))?;
        text::read_bytes(&path, limits::MESH_BYTES).map_err(|cause| cause.to_string())
    }
}

fn slice(bytes: &[u8], start: u64, length: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(length).ok()?)
}

/// The number that `bytes` begin with. A normalized integer is a share of its type's greatest.
fn number(bytes: &[u8], kind: ComponentType, normalized: bool) -> f64 {
    let mut word = [0; 4];
    word[..kind.size()].copy_from_slice(&bytes[..kind.size()]);
    let bits = u32::from_le_bytes(word);
    let (value, greatest): (f64, f64) = match kind {
        ComponentType::F32 => return f32::from_bits(bits).into(),
        ComponentType::I8 => ((bits as i8).into(), i8::MAX.into()),
        ComponentType::I16 => ((bits as i16).into(), i16::MAX.into()),
        ComponentType::U8 => (bits.into(), u8::MAX.into()),
        ComponentType::U16 => (bits.into(), u16::MAX.into()),
        ComponentType::U32 => (bits.into(), u32::MAX.into()),
    };
    if normalized { (value / greatest).max(-1.0) } else { value }
}
