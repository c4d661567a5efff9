use std::ops::Range;

use pathlore_cspace::lanes::{LANES, Lanes};
use pathlore_kinematics::Vec3;

use crate::Mesh;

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
}

impl HullTree {
    pub(crate) fn new(mesh: &Mesh) -> Self {
        let centroids =
            mesh.all_corners().map(|[a, b, c]| ((a + b + c) / 3.0).as_vec3().to_array());
        let mut builder = Builder {
            mesh,
            order: centroids.zip(0..).collect(),
            last_seen_in: vec![u32::MAX; mesh.vertices().len()],
            vertices: Vec::new(),
            nodes: vec![Node::default()],
            blocks: Vec::new(),
        };
        builder.build(0, 0..mesh.triangles().len());
        let triangles = builder.order.iter().map(|&(_, triangle)| triangle).collect();
        Self { nodes: builder.nodes, triangles, blocks: builder.blocks }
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
    mesh: &'a Mesh,
    /// Each triangle's centroid and index.
    order: Vec<([f32; 3], u32)>,
    last_seen_in: Vec<u32>,
    vertices: Vec<Vec3>,
    nodes: Vec<Node>,
    blocks: Vec<[Lanes; 3]>,
}

impl Builder<'_> {
    fn build(&mut self, index: usize, range: Range<usize>) {
        let is_leaf = range.len() <= LEAF_TRIANGLES;
        let children = if is_leaf { 0 } else { self.nodes.len() };
        if !is_leaf {
            let middle = range.start + self.split(range.clone());
            self.nodes.extend([Node::default(), Node::default()]);
            self.build(children, range.start..middle);
            self.build(children + 1, middle..range.end);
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

    /// Partitions the triangles across their widest spread, and returns the size of the first part.
    fn split(&mut self, range: Range<usize>) -> usize {
        let triangles = &mut self.order[range];
        let centroids = triangles.iter().map(|&(centroid, _)| glam::Vec3::from(centroid));
        let (lower, upper) = centroids
            .fold((glam::Vec3::INFINITY, glam::Vec3::NEG_INFINITY), |(lower, upper), centroid| {
                (lower.min(centroid), upper.max(centroid))
            });
        let axis = (upper - lower).max_position();
        // The middle of the box gives compact halves; the clamp keeps the tree shallow.
        let middle = lower[axis].midpoint(upper[axis]);
        let below = triangles.iter().filter(|(centroid, _)| centroid[axis] < middle).count();
        let least = triangles.len().div_ceil(4);
        let first = below.clamp(least, triangles.len() - least);
        triangles.select_nth_unstable_by(first, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        first
    }

    fn bound_vertices(&mut self, index: usize, range: Range<usize>, hulled: bool) -> Node {
        self.vertices.clear();
        for &(_, triangle) in &self.order[range] {
            for vertex in self.mesh.triangles()[triangle as usize] {
                let seen = std::mem::replace(&mut self.last_seen_in[vertex as usize], index as u32);
                if seen != index as u32 {
                    self.vertices.push(self.mesh.vertices()[vertex as usize]);
                }
            }
        }
        let lower = self.vertices.iter().copied().fold(Vec3::INFINITY, Vec3::min);
        let upper = self.vertices.iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max);
        let center = lower.midpoint(upper);
        let squares = self.vertices.iter().map(|vertex| vertex.distance_squared(center));
        let radius = squares.fold(0.0, f64::max).sqrt();
        let first_block = self.blocks.len() as u32;
        if hulled && self.vertices.len() <= MAX_HULL_VERTICES {
            self.blocks.extend(self.vertices.chunks(LANES).map(|chunk| {
                let offset = |lane: usize| chunk[lane.min(chunk.len() - 1)] - center;
                [0, 1, 2].map(|axis| Lanes(std::array::from_fn(|lane| offset(lane)[axis] as f32)))
            }));
        }
        let blocks = first_block..self.blocks.len() as u32;
        Node { center, half: 0.5 * (upper - lower), radius, blocks, ..Node::default() }
    }

    fn bound_children(&self, children: usize) -> Node {
        let (a, b) = (&self.nodes[children], &self.nodes[children + 1]);
        let lower = (a.center - a.half).min(b.center - b.half);
        let upper = (a.center + a.half).max(b.center + b.half);
        let half = 0.5 * (upper - lower);
        Node { center: lower.midpoint(upper), half, radius: half.length(), ..Node::default() }
    }
}
