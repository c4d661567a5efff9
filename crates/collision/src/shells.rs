//! The connected pieces of a mesh, and what the closed ones enclose.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::partitioning::Bvh;
use pathlore_kinematics::Vec3;

/// Triangles that are joined by their corners.
pub(crate) struct Shell {
    /// Its vertices that lie furthest along each axis, either way.
    pub(crate) extremes: [Vec3; 6],
}

pub(crate) struct Shells {
    pub(crate) all: Vec<Shell>,
    /// Each vertex's index in `all`.
    of_vertex: Vec<u32>,
}

impl Shells {
    pub(crate) fn new(vertices: &[Vec3], triangles: &[[u32; 3]]) -> Self {
        let mut parents: Vec<u32> = (0..vertices.len() as u32).collect();
        for &[a, b, c] in triangles {
            let roots = [a, b, c].map(|vertex| root(&mut parents, vertex));
            let least = roots[0].min(roots[1]).min(roots[2]);
            roots.into_iter().for_each(|other| parents[other as usize] = least);
        }
        let (mut all, mut of_vertex) = (Vec::new(), vec![0; vertices.len()]);
        for (index, &point) in vertices.iter().enumerate() {
            let first = root(&mut parents, index as u32) as usize;
            if first == index {
                of_vertex[index] = all.len() as u32;
                all.push(Shell { extremes: [point; 6] });
            }
            of_vertex[index] = of_vertex[first];
            for (side, extreme) in all[of_vertex[index] as usize].extremes.iter_mut().enumerate() {
                if (point[side / 2] > extreme[side / 2]) == (side % 2 == 0) {
                    *extreme = point;
                }
            }
        }
        Self { all, of_vertex }
    }

    /// For each shell: 0 if it is open, -1 if it is closed and all its triangles face inwards, as
    /// those of a cavity do, and else 1.
    pub(crate) fn signs(&self, vertices: &[Vec3], triangles: &[[u32; 3]]) -> Vec<i8> {
        let (mut edges, mut volumes) = (Vec::new(), vec![0.0; self.all.len()]);
        for &[a, b, c] in triangles {
            let sides = [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from != to);
            edges.extend(sides.map(|(from, to)| (from.min(to), from.max(to), from < to)));
            let shell = self.of_vertex[a as usize] as usize;
            let [a, b, c] = [a, b, c].map(|at| vertices[at as usize] - self.all[shell].extremes[0]);
            volumes[shell] += a.dot(b.cross(c));
        }
        let mut signs = Vec::from_iter(volumes.iter().map(|&it| if it < 0.0 { -1 } else { 1_i8 }));
        edges.sort_unstable();
        for uses in edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let sign = &mut signs[self.of_vertex[uses[0].0 as usize] as usize];
            if uses.len() % 2 == 1 {
                *sign = 0;
            } else if 2 * uses.iter().filter(|edge| edge.2).count() != uses.len() {
                *sign = sign.abs();
            }
        }
        signs
    }

    /// Whether the signs of the shells around `point` add up to anything but zero. So overlapping
    /// shells are solid where they overlap, and a cavity is not.
    pub(crate) fn enclose(
        &self,
        (vertices, triangles, tree): (&[Vec3], &[[u32; 3]], &Bvh),
        signs: &[i8],
        point: Vec3,
    ) -> bool {
        let mut is_inside = BTreeMap::<u32, bool>::new();
        for triangle in tree.intersect_aabb(&Aabb::new(point, point.with_x(f64::MAX))) {
            let corners = triangles[triangle as usize];
            if lies_ahead(corners.map(|at| vertices[at as usize] - point)) {
                *is_inside.entry(self.of_vertex[corners[0] as usize]).or_default() ^= true;
            }
        }
        let around = is_inside.iter().filter(|(_, is_inside)| **is_inside);
        around.map(|(&shell, _)| i64::from(signs[shell as usize])).sum::<i64>() != 0
    }
}

fn root(parents: &mut [u32], mut vertex: u32) -> u32 {
    while parents[vertex as usize] != vertex {
        parents[vertex as usize] = parents[parents[vertex as usize] as usize];
        vertex = parents[vertex as usize];
    }
    vertex
}

/// Whether the ray from the origin along x passes through the triangle.
///
/// Each edge is judged by the same sum for both its triangles, so a ray that meets an edge or a
/// corner exactly still counts once.
fn lies_ahead([a, b, c]: [Vec3; 3]) -> bool {
    // Where each edge that spans z = 0 does so.
    let crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(|(from, to)| {
        let (low, high) = match (from.z > 0.0).cmp(&(to.z > 0.0)) {
            Ordering::Less => (from, to),
            Ordering::Greater => (to, from),
            Ordering::Equal => return None,
        };
        Some(low + (high - low) * (low.z / (low.z - high.z)))
    });
    let (mut left, mut right) = (None, None);
    crossings.for_each(|at| *(if at.y > 0.0 { &mut left } else { &mut right }) = Some(at));
    left.zip(right).is_some_and(|(left, right)| right.x * left.y - left.x * right.y > 0.0)
}
