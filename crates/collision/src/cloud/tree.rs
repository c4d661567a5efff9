//! A cloud's points under a 16-way tree of boxes.
//!
//! Each node sorts its points into a grid of up to 16 cells in one pass, and each cell's box is then
//! fitted to its points. That is far quicker to build than a tree of medians, and outliers cost a level.

use std::ops::Range;

use glam::Vec3A;
use pathlore_cspace::lanes::{LANES, LaneSet, Lanes, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

/// A leaf has at most this many points.
const LEAF_POINTS: usize = 2 * LANES;

/// Up to 16 boxes around points. A box that is not used is empty, and infinitely far from all.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) lower: [Lanes; 3],
    pub(crate) upper: [Lanes; 3],
    /// A branch's node, or a leaf's first point.
    pub(crate) children: [u32; LANES],
    counts: [u8; LANES],
    pub(crate) branches: LaneSet,
    pub(crate) leaves: LaneSet,
}

impl Node {
    /// The points of a leaf.
    #[inline(always)]
    pub(crate) fn points(&self, leaf: usize) -> Range<u32> {
        self.children[leaf]..self.children[leaf] + u32::from(self.counts[leaf])
    }

    /// The least and greatest corner of a child's box.
    #[inline(always)]
    pub(crate) fn corners(&self, child: usize) -> [[f32; 3]; 2] {
        let of = |[x, y, z]: &[Lanes; 3]| [x.0[child], y.0[child], z.0[child]];
        [of(&self.lower), of(&self.upper)]
    }
}

/// The root is node 0.
#[derive(Debug)]
pub(crate) struct CloudTree {
    pub(crate) nodes: Vec<Node>,
    /// By axis, in the order of the leaves. The last is repeated, so that 16 can be read from any.
    coordinates: [Vec<f32>; 3],
}

impl CloudTree {
    pub(super) fn new(points: &[[f32; 3]], lower: Vec3A, upper: Vec3A) -> Self {
        let coordinates = [(); 3].map(|()| Vec::with_capacity(points.len() + LANES));
        let mut tree = Self { nodes: Vec::with_capacity(points.len() / 64 + 1), coordinates };
        let (mut sorted, mut cells) = (vec![[0.0; 3]; points.len()], vec![0; points.len()]);
        let counts = sort_into_cells(points, (lower, upper), &mut cells, &mut sorted);
        let mut spare = vec![[0.0; 3]; counts.into_iter().max().unwrap_or(0)];
        tree.add_node((&mut sorted, counts), &mut spare, &mut cells);
        for values in &mut tree.coordinates {
            values.extend([values.last().copied().unwrap_or(0.0); LANES]);
        }
        tree
    }

    #[inline]
    pub(crate) fn point(&self, index: u32) -> Vec3 {
        Vec3::from(self.coordinates.each_ref().map(|values| f64::from(values[index as usize])))
    }

    /// The 16 points from `first` on. Those past a leaf's end are of the next.
    #[inline(always)]
    pub(crate) fn block<S: Simd>(&self, simd: S, first: u32) -> WideVec<S> {
        let ([x, y, z], range) = (&self.coordinates, first as usize..first as usize + LANES);
        WideVec {
            x: Wide::from_slice(simd, &x[range.clone()]),
            y: Wide::from_slice(simd, &y[range.clone()]),
            z: Wide::from_slice(simd, &z[range]),
        }
    }

    /// Adds a node over points that are sorted into cells of these `counts`. `spare` and `cells` are room
    /// for any one cell's, which is used again for each so that it stays in the cache.
    fn add_node(
        &mut self,
        (mut sorted, counts): (&mut [[f32; 3]], [usize; LANES]),
        spare: &mut [[f32; 3]],
        cells: &mut [u8],
    ) -> u32 {
        let (index, empty) = (self.nodes.len(), |value| [Lanes([value; LANES]); 3]);
        let (branches, leaves) = Default::default();
        let (lower, upper) = (empty(f32::INFINITY), empty(f32::NEG_INFINITY));
        self.nodes.push(Node {
            lower,
            upper,
            children: [0; LANES],
            counts: [0; LANES],
            branches,
            leaves,
        });
        for child in (0..LANES).filter(|&child| counts[child] > 0) {
            let own = sorted.split_off_mut(..counts[child]).unwrap_or_default();
            let (lower, upper) = box_around(own);
            // Points that are all the same count once.
            let count = if lower == upper { 1 } else { own.len() };
            let first = if count <= LEAF_POINTS {
                self.add_leaf(&own[..count])
            } else {
                let counts = sort_into_cells(own, (lower, upper), cells, spare);
                self.add_node((&mut spare[..count], counts), own, cells)
            };
            let node = &mut self.nodes[index];
            (0..3).for_each(|axis| {
                (node.lower[axis].0[child], node.upper[axis].0[child]) = (lower[axis], upper[axis])
            });
            (node.children[child], node.counts[child]) = (first, count.min(LEAF_POINTS) as u8);
            (if count <= LEAF_POINTS { &mut node.leaves } else { &mut node.branches }).0 |=
                1 << child;
        }
        index as u32
    }

    fn add_leaf(&mut self, points: &[[f32; 3]]) -> u32 {
        let first = self.coordinates[0].len() as u32;
        for (axis, values) in self.coordinates.iter_mut().enumerate() {
            values.extend(points.iter().map(|point| point[axis]));
        }
        first
    }
}

/// Copies `points`, whose box is `bounds`, to the start of `sorted` cell by cell, and counts those of each.
fn sort_into_cells(
    points: &[[f32; 3]],
    bounds: (Vec3A, Vec3A),
    cells: &mut [u8],
    sorted: &mut [[f32; 3]],
) -> [usize; LANES] {
    let counts = assign_cells(points, bounds, cells);
    let (mut next, mut sum) = ([0; LANES], 0);
    for (next, count) in next.iter_mut().zip(counts) {
        (*next, sum) = (sum, sum + count);
    }
    for (point, &cell) in points.iter().zip(&*cells) {
        let next = &mut next[usize::from(cell) % LANES];
        sorted[*next] = *point;
        *next += 1;
    }
    counts
}

/// Writes each point's cell, and counts the points of each. Unless all are the same, two cells get some.
fn assign_cells(
    points: &[[f32; 3]],
    (lower, upper): (Vec3A, Vec3A),
    cells: &mut [u8],
) -> [usize; LANES] {
    // The longest side is halved until the cells would make fair leaves.
    let (mut sides, mut splits) = (upper - lower, [1_u8; 3]);
    for _ in 0..(points.len() / 12).clamp(2, LANES).ilog2() {
        let axis = sides.max_position();
        (sides[axis], splits[axis]) = (0.5 * sides[axis], 2 * splits[axis]);
    }
    let (extent, most) = (upper - lower, Vec3A::from(splits.map(f32::from)));
    let strides = Vec3A::new(1.0, most.x, most.x * most.y);
    let mut counts = [[0; LANES]; 2];
    for (index, (point, cell)) in points.iter().zip(cells).enumerate() {
        // A side of no length gives NaN, which becomes the last place.
        let shares = (Vec3A::from(*point) - lower) / extent * most;
        let places = Vec3A::select(shares.cmplt(most), shares, most - 0.5);
        *cell = whole(places).dot(strides) as u8;
        counts[index % 2][usize::from(*cell) % LANES] += 1;
    }
    std::array::from_fn(|cell| counts[0][cell] + counts[1][cell])
}

/// Rounds numbers from 0 to 16 down, though a whole one may go to the one below.
#[inline(always)]
fn whole(values: Vec3A) -> Vec3A {
    const ROUNDER: f32 = 12_582_912.0;
    (values - 0.5 + ROUNDER) - ROUNDER
}

fn box_around(points: &[[f32; 3]]) -> (Vec3A, Vec3A) {
    let grow = |(lower, upper): (Vec3A, Vec3A), point: &[f32; 3]| {
        (lower.min((*point).into()), upper.max((*point).into()))
    };
    points.iter().fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), grow)
}
