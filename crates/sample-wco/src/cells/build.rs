//! Halves cells a level at a time, and then finds their neighbours.

use std::ops::Range;

use pathlore_kinematics::{Bounds, Vec3};

use super::{Cell, CellId, Cells, MAX_LEVEL, Node, Obstacles};
use crate::WcoError;
use crate::shapes::Piece;
use crate::stop::Stop;

/// A piece is near a cell if it is within this many half diagonals of the centre. At two, a cell
/// that touches the middle of a passage is near both its sides for as long as its centre is blocked.
const REACH: f64 = 2.0;
/// There are about this many roots, whatever the region's shape.
const ROOTS: f64 = 64.0;

/// A cell of the current level.
struct Candidate {
    node: usize,
    center: Vec3,
    /// The signed distance from its centre to the nearest of the near pieces.
    clearance: f64,
    near: Range<usize>,
    /// Whether it should be halved.
    crowded: bool,
}

/// The cells of one level, with the pieces near each.
#[derive(Default)]
struct Level {
    candidates: Vec<Candidate>,
    near: Vec<u32>,
}

impl Cells {
    /// Cuts up `region` into at most `max_cells`, and halves no cell that is as small as `finest`.
    pub(crate) fn new(
        obstacles: Obstacles,
        region: Bounds,
        finest: f64,
        max_cells: usize,
        stop: &Stop<'_>,
    ) -> Result<Self, WcoError> {
        let roots = root_counts(region.upper - region.lower);
        let root_size = (region.upper - region.lower) / Vec3::from(roots.map(|count| count as f64));
        let mut cells = Self {
            obstacles,
            lower: region.lower,
            roots,
            root_size,
            scale: Vec3::select(root_size.cmpgt(Vec3::ZERO), root_size.recip(), Vec3::ZERO),
            nodes: vec![Node::Blocked; roots.iter().product()],
            cells: Vec::new(),
            near: Vec::new(),
            starts: Vec::new(),
            neighbors: Vec::new(),
            is_finest: true,
        };
        let mut level = cells.root_level(stop)?;
        for depth in 0..=MAX_LEVEL {
            let may_halve = depth < MAX_LEVEL && cells.size(depth).max_element() > finest;
            level = cells.settle(&level, depth, if may_halve { max_cells } else { 0 }, stop)?;
        }
        cells.link(stop)?;
        Ok(cells)
    }

    fn root_level(&self, stop: &Stop<'_>) -> Result<Level, WcoError> {
        let (mut level, [nx, ny, _]) = (Level::default(), self.roots);
        for node in 0..self.nodes.len() {
            let place = [node % nx, node / nx % ny, node / (nx * ny)].map(|index| index as f64);
            let center = self.lower + (Vec3::from(place) + 0.5) * self.root_size;
            let pieces = self.obstacles.around(center, self.reach(0));
            self.propose(&mut level, 0, node, center, pieces, stop)?;
        }
        Ok(level)
    }

    /// Keeps or halves each cell of `level`, and returns the next level. If the halves would pass
    /// `max_cells`, it halves none, so that no part of the scene is favoured.
    fn settle(
        &mut self,
        level: &Level,
        depth: u32,
        max_cells: usize,
        stop: &Stop<'_>,
    ) -> Result<Level, WcoError> {
        let size = self.size(depth);
        let flat = size.cmpeq(Vec3::ZERO).bitmask();
        let children = (0..8_u32).filter(|child| child & flat == 0);
        let near = |candidate: &Candidate| &level.near[candidate.near.clone()];
        let halves = level.candidates.iter().filter(|candidate| candidate.crowded).count()
            * (children.clone().count() - 1);
        let fits = self.cells.len() + level.candidates.len() + halves <= max_cells;
        self.is_finest &= fits || halves == 0 || max_cells == 0;

        let mut next = Level::default();
        for candidate in &level.candidates {
            let Candidate { node, center, clearance, crowded, .. } = *candidate;
            stop.after(1 + candidate.near.len() / 16)?;
            if crowded && fits {
                let first = self.nodes.len();
                self.nodes[node] = Node::Halved(first as u32);
                self.nodes.extend([Node::Blocked; 8]);
                for child in children.clone() {
                    let high = Vec3::from([0, 1, 2].map(|axis| f64::from(child >> axis & 1)));
                    let center = center + 0.5 * (high - 0.5) * size;
                    let pieces = near(candidate).iter().copied();
                    self.propose(
                        &mut next,
                        depth + 1,
                        first + child as usize,
                        center,
                        pieces,
                        stop,
                    )?;
                }
            } else if clearance > 1e-9 * size.length() {
                self.nodes[node] = Node::Free(self.cells.len() as CellId);
                let start = self.near.len() as u32;
                self.near.extend(near(candidate));
                let near = start..self.near.len() as u32;
                self.cells.push(Cell { center, level: depth, clearance, near });
            }
        }
        Ok(next)
    }

    /// Adds a cell to `level` with those of `pieces` that are near it, unless one of them holds it.
    fn propose(
        &self,
        level: &mut Level,
        depth: u32,
        node: usize,
        center: Vec3,
        pieces: impl Iterator<Item = u32>,
        stop: &Stop<'_>,
    ) -> Result<(), WcoError> {
        let (reach, start) = (self.reach(depth), level.near.len());
        let (half_diagonal, mut clearance, mut distant_solids) = (reach / REACH, reach, 0);
        for piece in pieces {
            stop.after(1)?;
            let distance = self.obstacles.pieces[piece as usize].distance(center);
            if distance <= -half_diagonal {
                level.near.truncate(start);
                return Ok(());
            } else if distance <= reach {
                level.near.push(piece);
                if distance > half_diagonal
                    && matches!(self.obstacles.pieces[piece as usize], Piece::Solid(..))
                {
                    let last = level.near.len() - 1;
                    level.near.swap(start + distant_solids, last);
                    distant_solids += 1;
                }
                clearance = clearance.min(distance);
            }
        }
        // Cells that span their passage make the best channels, so one with a free centre is not
        // halved for solids that miss it. A mesh can't tell whether the centre is free.
        let ignored = if clearance > 0.0 { distant_solids } else { 0 };
        // A root is too coarse to stand for both sides of even one surface.
        let crowded = depth == 0 && clearance.abs() < half_diagonal
            || self.is_crowded(&level.near[start + ignored..]);
        let near = start..level.near.len();
        level.candidates.push(Candidate { node, center, clearance, near, crowded });
        Ok(())
    }

    fn reach(&self, depth: u32) -> f64 {
        REACH * 0.5 * self.size(depth).length()
    }

    /// Whether the pieces are more than one solid or one plane.
    fn is_crowded(&self, near: &[u32]) -> bool {
        let piece = |index: &u32| &self.obstacles.pieces[*index as usize];
        near.split_first().is_some_and(|(first, rest)| {
            !rest.iter().all(|other| piece(first).continues(piece(other)))
        })
    }

    fn link(&mut self, stop: &Stop<'_>) -> Result<(), WcoError> {
        let mut pairs = Vec::with_capacity(3 * self.cells.len());
        for (id, cell) in (0..).zip(&self.cells) {
            let size = self.size(cell.level);
            for axis in (0..3).filter(|&axis| size[axis] > 0.0) {
                for sign in [-1.0, 1.0] {
                    let beyond = cell.center + sign * size * Vec3::AXES[axis];
                    let Some(other_id) = self.leaf(beyond) else { continue };
                    let other = &self.cells[other_id as usize];
                    stop.after(1 + (cell.near.len() + other.near.len()) / 4)?;
                    // Each pair is found once: from the smaller cell, or else from the lower.
                    let ours = other.level < cell.level || other.level == cell.level && sign > 0.0;
                    if ours && self.see_each_other(cell, other) {
                        pairs.push((id, other_id));
                    }
                }
            }
        }
        let mut ends = vec![0; self.cells.len() + 1];
        for cell in pairs.iter().flat_map(|&(a, b)| [a, b]) {
            stop.after(1)?;
            ends[cell as usize] += 1;
        }
        (1..ends.len()).for_each(|cell| ends[cell] += ends[cell - 1]);
        self.neighbors = vec![0; 2 * pairs.len()];
        for (from, to) in pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            stop.after(1)?;
            ends[from as usize] -= 1;
            self.neighbors[ends[from as usize] as usize] = to;
        }
        self.starts = ends;
        Ok(())
    }

    fn see_each_other(&self, a: &Cell, b: &Cell) -> bool {
        (a.clearance + b.clearance).powi(2) > a.center.distance_squared(b.center)
            || !(self.hides(a, a.center, b.center) || self.hides(b, a.center, b.center))
    }
}

/// How many near-cubes to lay along each of `sides`.
fn root_counts(sides: Vec3) -> [usize; 3] {
    let counts = |side: f64| (sides / side).round().max(Vec3::ONE);
    let mut side = sides.max_element();
    while side > 0.0
        && counts(side).element_product() < ROOTS
        && counts(0.97 * side).element_product() <= 2.0 * ROOTS
    {
        side *= 0.97;
    }
    counts(side).to_array().map(|count| count as usize)
}
