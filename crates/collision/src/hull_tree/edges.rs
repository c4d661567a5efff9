//! Some edges of a mesh, laid out so that one scan shows most of its contacts.

use pathlore_cspace::lanes::{LANES, Lanes};
use pathlore_kinematics::Vec3;

/// The most edges that are kept: the longer half of these, and others from all over the mesh.
const MOST: usize = 384;

/// Sixteen edges.
#[derive(Clone, Debug)]
pub(crate) struct EdgeBlock {
    /// The first end of each.
    pub(crate) ends: [Lanes; 3],
    /// From there to its other end.
    pub(crate) ways: [Lanes; 3],
    /// A triangle that has it.
    pub(crate) triangles: [u32; LANES],
}

/// The edges to keep, relative to `center`.
pub(super) fn telling_edges(
    points: &[Vec3],
    triangles: &[[u32; 3]],
    center: Vec3,
) -> Vec<EdgeBlock> {
    // In a closed surface each edge comes once in either direction.
    let sides =
        |(&[a, b, c], index): (&[u32; 3], u32)| [[a, b, index], [b, c, index], [c, a, index]];
    let measured = |edge @ [a, b, _]: [u32; 3]| {
        (points[a as usize].distance_squared(points[b as usize]) as f32, edge)
    };
    let all = triangles.iter().zip(0..).flat_map(sides);
    let mut edges = Vec::from_iter(all.filter(|[a, b, _]| a < b).map(measured));
    if edges.len() > MOST {
        let spread = Vec::from_iter(edges.iter().step_by(edges.len().div_ceil(MOST / 2)).copied());
        edges.select_nth_unstable_by(MOST / 2, |a, b| b.0.total_cmp(&a.0));
        edges.splice(MOST / 2.., spread);
    }
    let block = |chunk: &[(f32, [u32; 3])]| {
        let edge = |lane: usize| chunk[lane.min(chunk.len() - 1)].1;
        let end = |lane: usize, which: usize| points[edge(lane)[which] as usize];
        EdgeBlock {
            ends: in_lanes(|lane| end(lane, 0) - center),
            ways: in_lanes(|lane| end(lane, 1) - end(lane, 0)),
            triangles: std::array::from_fn(|lane| edge(lane)[2]),
        }
    };
    edges.chunks(LANES).map(block).collect()
}

/// A vector for each lane, by axis.
pub(super) fn in_lanes(vector: impl Fn(usize) -> Vec3) -> [Lanes; 3] {
    let mut lanes = [Lanes::default(); 3];
    for lane in 0..LANES {
        let own = vector(lane).as_vec3().to_array();
        lanes.iter_mut().zip(own).for_each(|(lanes, value)| lanes.0[lane] = value);
    }
    lanes
}
