//! A mesh as a tree of convex hulls.

mod edges;
mod split;
mod wrapping;

use std::ops::Range;

use pathlore_cspace::lanes::{LANES, Lanes};
use pathlore_kinematics::Vec3;

pub(crate) use self::edges::EdgeBlock;
use self::edges::{in_lanes, telling_edges};
use self::split::{Boxed, split};
use self::wrapping::wrapping;

/// Past this depth every split is into halves...
const UNEVEN_DEPTH: usize = 32;
/// ...so that no tree of under 2³² triangles is deeper than this.
pub(crate) const MAX_DEPTH: usize = UNEVEN_DEPTH + 32;
const LEAF_TRIANGLES: usize = 4;
/// A node with more vertices stands in by its box: scanning them would cost more than splitting.
const MAX_HULL_VERTICES: usize = 768;
/// Past this many triangles every node stands in by its box, which keeps memory linear.
const MAX_HULLED_TRIANGLES: usize = 100_000;

/// A set of a mesh's triangles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub(crate) center: Vec3,
    /// Half the sides of its box.
    pub(crate) half: Vec3,
    /// The distance from `center` to its furthest vertex.
    pub(crate) radius: f64,
    /// The first of its two adjacent children; 0 on a leaf.
    pub(crate) children: u32,
    triangles: Range<u32>,
    blocks: Range<u32>,
}

/// A binary tree over a mesh's triangles, with the root at index 0.
#[derive(Clone, Debug)]
pub(crate) struct HullTree {
    pub(crate) nodes: Vec<Node>,
    triangles: Vec<u32>,
    /// The nodes' distinct vertices, each relative to its node's centre.
    blocks: Vec<[Lanes; 3]>,
    /// Whether the root's hull is of points around the mesh, since it has too many vertices.
    pub(crate) is_wrapped: bool,
    /// Relative to the root's centre.
    pub(crate) edges: Vec<EdgeBlock>,
}

impl HullTree {
    pub(crate) fn new(points: &[Vec3], triangles: &[[u32; 3]]) -> Self {
        let boxed = |(corners, index): (&[u32; 3], u32)| {
            Boxed::new(index, corners.map(|c| points[c as usize].as_vec3()))
        };
        // Many exporters write each face twice, once for each side.
        let mut seen = foldhash::HashSet::default();
        let is_new = |&(&[a, b, c], _): &(&[u32; 3], u32)| {
            let (least, most) = (a.min(b).min(c), a.max(b).max(c));
            seen.insert([least, a ^ b ^ c ^ least ^ most, most])
        };
        let mut builder = Builder {
            points,
            triangles,
            order: triangles.iter().zip(0..).filter(is_new).map(boxed).collect(),
            last_seen_in: vec![u32::MAX; points.len()],
            vertices: Vec::new(),
            nodes: vec![Node::default()],
            blocks: Vec::new(),
        };
        builder.build(0, 0..builder.order.len(), 0);
        let is_wrapped = builder.nodes[0].blocks.is_empty() && builder.wrap_root();
        let edges = telling_edges(points, triangles, builder.nodes[0].center);
        let triangles = builder.order.iter().map(|boxed| boxed.triangle).collect();
        Self { nodes: builder.nodes, triangles, blocks: builder.blocks, is_wrapped, edges }
    }

    #[inline]
    pub(crate) fn triangles(&self, node: &Node) -> &[u32] {
        &self.triangles[node.triangles.start as usize..node.triangles.end as usize]
    }

    /// The node's vertices, padded by repetition; empty if its box stands in for them.
    #[inline]
    pub(crate) fn hull(&self, node: &Node) -> &[[Lanes; 3]] {
        &self.blocks[node.blocks.start as usize..node.blocks.end as usize]
    }
}

struct Builder<'a> {
    points: &'a [Vec3],
    triangles: &'a [[u32; 3]],
    order: Vec<Boxed>,
    last_seen_in: Vec<u32>,
    vertices: Vec<Vec3>,
    nodes: Vec<Node>,
    blocks: Vec<[Lanes; 3]>,
}

impl Builder<'_> {
    fn build(&mut self, index: usize, range: Range<usize>, depth: usize) {
        let is_leaf = range.len() <= LEAF_TRIANGLES;
        let children = if is_leaf { 0 } else { self.nodes.len() };
        if !is_leaf {
            let middle = range.start + split(&mut self.order[range.clone()], depth >= UNEVEN_DEPTH);
            self.nodes.extend([Node::default(), Node::default()]);
            self.build(children, range.start..middle, depth + 1);
            self.build(children + 1, middle..range.end, depth + 1);
        }
        let hulled =
            self.order.len() <= MAX_HULLED_TRIANGLES && range.len() <= 2 * MAX_HULL_VERTICES;
        let node = if is_leaf || hulled {
            self.bound_vertices(index, range.clone(), hulled)
        } else {
            self.bound_children(children)
        };
        let triangles = range.start as u32..range.end as u32;
        self.nodes[index] = Node { children: children as u32, triangles, ..node };
    }

    fn bound_vertices(&mut self, index: usize, range: Range<usize>, hulled: bool) -> Node {
        self.vertices.clear();
        for &Boxed { triangle, .. } in &self.order[range] {
            for vertex in self.triangles[triangle as usize] {
                let seen = std::mem::replace(&mut self.last_seen_in[vertex as usize], index as u32);
                if seen != index as u32 {
                    self.vertices.push(self.points[vertex as usize]);
                }
            }
        }
        let lower = self.vertices.iter().copied().fold(Vec3::INFINITY, Vec3::min);
        let upper = self.vertices.iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max);
        let center = lower.midpoint(upper);
        let squares = self.vertices.iter().map(|vertex| vertex.distance_squared(center));
        let radius = squares.fold(0.0, f64::max).sqrt();
        let is_kept = hulled && self.vertices.len() <= MAX_HULL_VERTICES;
        let blocks = if is_kept { self.keep_vertices(center) } else { 0..0 };
        Node { center, half: 0.5 * (upper - lower), radius, blocks, ..Node::default() }
    }

    fn keep_vertices(&mut self, center: Vec3) -> Range<u32> {
        let first = self.blocks.len() as u32;
        let block = |chunk: &[Vec3]| in_lanes(|lane| chunk[lane.min(chunk.len() - 1)] - center);
        self.blocks.extend(self.vertices.chunks(LANES).map(block));
        first..self.blocks.len() as u32
    }

    /// Gives the root a closer bound than its box, unless the mesh is too large to be a link.
    fn wrap_root(&mut self) -> bool {
        let Node { center, radius, .. } = self.nodes[0];
        if self.order.len() > MAX_HULLED_TRIANGLES || radius < 1e-9 {
            return false;
        }
        let points = Vec::from_iter(self.points.iter().map(|point| (point - center).as_vec3()));
        self.vertices = wrapping(&points, radius);
        self.nodes[0].blocks = self.keep_vertices(Vec3::ZERO);
        true
    }

    fn bound_children(&self, children: usize) -> Node {
        let (a, b) = (&self.nodes[children], &self.nodes[children + 1]);
        let lower = (a.center - a.half).min(b.center - b.half);
        let upper = (a.center + a.half).max(b.center + b.half);
        let half = 0.5 * (upper - lower);
        Node { center: lower.midpoint(upper), half, radius: half.length(), ..Node::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_face_that_is_written_for_both_sides_is_kept_once() {
        let points = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
        let tree = HullTree::new(&points, &[[0, 1, 2], [2, 1, 0], [0, 1, 3], [1, 2, 0], [0, 3, 2]]);
        assert_eq!(tree.triangles(&tree.nodes[0]), [0, 2, 4]);
    }
}
