//! Saved roadmaps. docs/roadmaps.md describes the format.

use std::path::Path;

use pathlore_cspace::{SimdLevel, Space};
use pathlore_saved::{Container, FileError, FileFault, Header, Reader, Writer};

use crate::Roadmap;

const ROADMAP: Container = Container::new(b"PATHLORE ROADMAP", 1, "roadmap");

impl Roadmap {
    /// Saves it. A kill leaves either the old file or the new one.
    pub fn save(&self, file: impl AsRef<Path>, header: &Header) -> Result<(), FileError> {
        ROADMAP.save(file.as_ref(), header, self.space(), |out| encode(self, out))
    }

    /// Loads a roadmap. Use [`Header::check`] to see that it is for your robot and scene.
    pub fn load(file: impl AsRef<Path>, simd: SimdLevel) -> Result<(Self, Header), FileError> {
        ROADMAP.load(file.as_ref(), |reader, space| decode(reader, &space, simd))
    }
}

fn encode(roadmap: &Roadmap, out: &mut Writer) {
    out.count(roadmap.node_count());
    (0..roadmap.node_count()).for_each(|node| out.numbers(roadmap.configuration(node)));
    out.count(roadmap.edge_count());
    for edge in roadmap.edges() {
        out.count(edge.from);
        out.count(edge.to);
        out.numbers(&[edge.length]);
    }
}

fn decode(reader: &mut Reader<'_>, space: &Space, simd: SimdLevel) -> Result<Roadmap, FileFault> {
    let mut roadmap = Roadmap::with_simd(space, simd);
    let mut q = vec![0.0; space.coordinate_count()];
    for node in 0..reader.count()? {
        reader.numbers(&mut q)?;
        space
            .validate(&q, 0.0)
            .map_err(|error| FileFault::Damaged(format!("node {node}: {error}")))?;
        roadmap.add_node(&q);
    }
    for edge in 0..reader.count()? {
        let (from, to, length) = (reader.count()?, reader.count()?, reader.number()?);
        let is_length = length.is_finite() && length.is_sign_positive();
        if from == to || from.max(to) >= roadmap.node_count() || !is_length {
            return Err(FileFault::Damaged(format!("edge {edge} has bad ends or a bad length")));
        }
        roadmap.add_edge(from, to, length);
    }
    Ok(roadmap)
}
