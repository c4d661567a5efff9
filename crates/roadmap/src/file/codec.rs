//! Between a roadmap and its bytes.

use pathlore_cspace::{SimdLevel, Space};

use super::container::damaged;
use super::{Container, FileFault, Reader, Writer};
use crate::Roadmap;

pub(super) const ROADMAP: Container = Container::new(b"PATHLORE ROADMAP", 1, "roadmap");

pub(super) fn encode(roadmap: &Roadmap, out: &mut Writer) {
    out.count(roadmap.node_count());
    (0..roadmap.node_count()).for_each(|node| out.numbers(roadmap.configuration(node)));
    out.count(roadmap.edge_count());
    for edge in roadmap.edges() {
        out.count(edge.from);
        out.count(edge.to);
        out.numbers(&[edge.length]);
    }
}

pub(super) fn decode(
    reader: &mut Reader<'_>,
    space: &Space,
    simd: SimdLevel,
) -> Result<Roadmap, FileFault> {
    let mut roadmap = Roadmap::with_simd(space, simd);
    let mut q = vec![0.0; space.coordinate_count()];
    for node in 0..reader.count()? {
        reader.numbers(&mut q)?;
        space.validate(&q, 0.0).map_err(|error| damaged(format!("node {node}: {error}")))?;
        roadmap.add_node(&q);
    }
    for edge in 0..reader.count()? {
        let (from, to, length) = (reader.count()?, reader.count()?, reader.number()?);
        let is_length = length.is_finite() && length.is_sign_positive();
        if from == to || from.max(to) >= roadmap.node_count() || !is_length {
            return Err(damaged(format!("edge {edge} has bad ends or a bad length")));
        }
        roadmap.add_edge(from, to, length);
    }
    Ok(roadmap)
}
