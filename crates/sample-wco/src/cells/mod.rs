//! A cell decomposition of the free workspace, with its adjacency graph.
//!
//! It is a grid of octrees, or of quadtrees in a flat region. A cell is halved while two different
//! surfaces are near it, so cells are about as large as the passage that they are in, and a plain
//! wall costs few. Cells may overlap obstacles: one counts as free if its centre is, and two are
//! adjacent if they share a face and their centres see each other. So no wall is too thin.

mod build;
mod obstacles;
#[cfg(test)]
mod tests;

use std::ops::Range;

use pathlore_cspace::{Context, Random};
use pathlore_kinematics::{Bounds, Vec3};

pub(crate) use self::obstacles::Obstacles;
use crate::WcoError;
use crate::stop::Stop;

/// A root is halved at most this often.
const MAX_LEVEL: u32 = 12;

/// The number of a free cell.
pub(crate) type CellId = u32;

#[derive(Clone, Copy, Debug)]
enum Node {
    Blocked,
    Free(CellId),
    /// The first of its eight children. Bit i of a child's offset says that it is high on axis i.
    Halved(u32),
}

struct Cell {
    center: Vec3,
    /// How many halvings made it.
    level: u32,
    /// The distance from its centre to obstacles is at least this.
    clearance: f64,
    /// Where `Cells::near` lists the pieces near it.
    near: Range<u32>,
}

pub(crate) struct Cells {
    obstacles: Obstacles,
    lower: Vec3,
    /// The number of roots along each axis. They are the first nodes, with x running fastest.
    roots: [usize; 3],
    /// The sides of a root; zero on a flat axis.
    root_size: Vec3,
    /// One over `root_size`, but zero on a flat axis.
    scale: Vec3,
    nodes: Vec<Node>,
    cells: Vec<Cell>,
    near: Vec<u32>,
    /// The neighbours of cell i are `neighbors[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    neighbors: Vec<CellId>,
    /// Whether every halving that was called for fitted.
    pub(crate) is_finest: bool,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(crate) fn neighbors(&self, cell: CellId) -> &[CellId] {
        let cell = cell as usize;
        &self.neighbors[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }

    /// The free cell that holds `point`, unless an obstacle lies between it and the cell's centre.
    #[inline]
    pub(crate) fn locate(&self, point: Vec3) -> Option<CellId> {
        let id = self.leaf(point)?;
        let cell = &self.cells[id as usize];
        // On a flat axis, features lie at any height.
        let point = Vec3::select(self.scale.cmpeq(Vec3::ZERO), cell.center, point);
        let close = point.distance_squared(cell.center) < cell.clearance * cell.clearance;
        (close || !self.hides(cell, point, cell.center)).then_some(id)
    }

    /// A uniform point of the cell.
    #[inline]
    pub(crate) fn point_in(&self, cell: CellId, random: &mut Random) -> Vec3 {
        let cell = &self.cells[cell as usize];
        let offset = Vec3::new(random.unit(), random.unit(), random.unit()) - 0.5;
        cell.center + offset * self.size(cell.level)
    }

    #[inline]
    pub(crate) fn center(&self, cell: CellId) -> Vec3 {
        self.cells[cell as usize].center
    }

    pub(crate) fn bounds(&self, cell: CellId) -> Bounds {
        let cell = &self.cells[cell as usize];
        let half = 0.5 * self.size(cell.level);
        Bounds { lower: cell.center - half, upper: cell.center + half }
    }

    /// A point in or beside the cell that is about as far from the obstacles as any there.
    pub(crate) fn ridge(&self, context: &mut Context<'_>, cell: CellId) -> Vec3 {
        const STEPS: i32 = 24;
        /// Each step is this share of the last.
        const SHRINKING: f64 = 0.85;
        let cell = &self.cells[cell as usize];
        let near = &self.near[cell.near.start as usize..cell.near.end as usize];
        let (size, mut point) = (self.size(cell.level), cell.center);
        for step in 0..STEPS {
            let offset =
                |&piece: &u32| point - self.obstacles.pieces[piece as usize].nearest(point).0;
            let offsets = near.iter().map(offset);
            let nearest = offsets.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
            let Some(away) = nearest.and_then(Vec3::try_normalize) else { break };
            point += 0.15 * SHRINKING.powi(step) * away * size;
            context.work.distances += near.len() as u64;
        }
        point
    }

    /// The width of the passage at the cell's centre: from the nearest surface to the nearest one
    /// opposite. It is at least the cell's own size, and at most two of the largest cells.
    pub(crate) fn width(
        &self,
        cell: CellId,
        offsets: &mut Vec<Vec3>,
        stop: &Stop<'_>,
    ) -> Result<f64, WcoError> {
        let Cell { center, level, .. } = self.cells[cell as usize];
        let widest = 2.0 * self.root_size.max_element();
        let offset = |piece: u32| self.obstacles.pieces[piece as usize].nearest(center).0 - center;
        offsets.clear();
        for piece in self.obstacles.around(center, widest) {
            stop.after(1)?;
            offsets.push(offset(piece));
        }
        let by_length = |a: &&Vec3, b: &&Vec3| a.length_squared().total_cmp(&b.length_squared());
        let Some(nearest) = offsets.iter().min_by(by_length) else { return Ok(widest) };
        let faces = |other: &&Vec3| other.dot(*nearest) < -0.5 * other.length() * nearest.length();
        let opposite = offsets.iter().filter(faces).min_by(by_length);
        let width = opposite.map_or(widest, |opposite| nearest.length() + opposite.length());
        Ok(width.min(widest).max(self.size(level).max_element()))
    }

    #[inline]
    fn size(&self, level: u32) -> Vec3 {
        self.root_size / f64::from(1_u32 << level)
    }

    #[inline]
    fn hides(&self, cell: &Cell, from: Vec3, to: Vec3) -> bool {
        let near = &self.near[cell.near.start as usize..cell.near.end as usize];
        near.iter().any(|&piece| self.obstacles.pieces[piece as usize].hides(from, to))
    }

    #[inline]
    fn leaf(&self, point: Vec3) -> Option<CellId> {
        // Fixed point: the whole part numbers a root, and each bit after it a half.
        const BITS: u32 = MAX_LEVEL;
        let place = (point - self.lower) * self.scale * f64::from(1_u32 << BITS);
        if !place.cmpge(Vec3::ZERO).all() {
            return None;
        }
        let place = [place.x as u32, place.y as u32, place.z as u32];
        let ([x, y, z], [nx, ny, nz]) = (place.map(|p| (p >> BITS) as usize), self.roots);
        let mut node = (x < nx && y < ny && z < nz).then(|| self.nodes[x + nx * (y + ny * z)])?;
        let mut bit = BITS;
        loop {
            match node {
                Node::Blocked => return None,
                Node::Free(cell) => return Some(cell),
                Node::Halved(first) => {
                    bit -= 1;
                    let high = |axis: usize| (place[axis] >> bit & 1) << axis;
                    node = self.nodes[(first + (high(0) | high(1) | high(2))) as usize];
                }
            }
        }
    }
}
