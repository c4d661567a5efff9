use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};
use pathlore_kinematics::Vec3;

use crate::ShapeError;
use crate::ball::Ball;
use crate::hull_tree::HullTree;
use crate::shape_error::MAX_LENGTH;
use crate::shells::{Shell, Shells};
use crate::surface_cover::cover_triangles;

/// A surface of triangles, which may be open, degenerate or non-convex.
///
/// A body wholly within a closed mesh doesn't touch it, unless the mesh is made a
/// [solid](crate::Obstacle::solid). Clones share their triangles, and the search trees that checkers
/// build for them.
#[derive(Clone)]
pub struct Mesh(Arc<Shared>);

struct Shared {
    vertices: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
    lower: Vec3,
    upper: Vec3,
    hull_tree: OnceLock<HullTree>,
    cover: OnceLock<Vec<Ball>>,
    parry_tree: OnceLock<Bvh>,
    shells: OnceLock<Shells>,
    shell_signs: OnceLock<Vec<i8>>,
}

impl Mesh {
    /// Makes a mesh of `triangles`, which index `vertices`.
    ///
    /// Equal vertices are merged, and those in no triangle are dropped.
    pub fn new(vertices: &[Vec3], triangles: &[[u32; 3]]) -> Result<Self, ShapeError> {
        if triangles.is_empty() {
            return Err(ShapeError::EmptyMesh);
        }
        let mut merged = Vec::new();
        let mut by_position = HashMap::with_capacity(triangles.len() / 2);
        let mut renumbered = vec![u32::MAX; vertices.len()];
        let mut triangles = triangles.to_vec();
        for (triangle, corners) in triangles.iter_mut().enumerate() {
            for corner in corners {
                let index = *corner as usize;
                let missing = ShapeError::BadIndex { triangle, vertex: *corner };
                let point = *vertices.get(index).ok_or(missing)?;
                if renumbered[index] == u32::MAX {
                    if !point.abs().cmple(Vec3::splat(MAX_LENGTH)).all() {
                        return Err(ShapeError::BadVertex(index));
                    }
                    let key = point.to_array().map(f64::to_bits);
                    renumbered[index] = *by_position.entry(key).or_insert_with(|| {
                        merged.push(point);
                        (merged.len() - 1) as u32
                    });
                }
                *corner = renumbered[index];
            }
        }
        let lower = merged.iter().copied().fold(Vec3::INFINITY, Vec3::min);
        let upper = merged.iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max);
        Ok(Self(Arc::new(Shared {
            vertices: merged,
            triangles,
            lower,
            upper,
            hull_tree: OnceLock::new(),
            cover: OnceLock::new(),
            parry_tree: OnceLock::new(),
            shells: OnceLock::new(),
            shell_signs: OnceLock::new(),
        })))
    }

    /// Its distinct vertices.
    #[must_use]
    pub fn vertices(&self) -> &[Vec3] {
        &self.0.vertices
    }

    /// Its triangles, as indices into [`vertices`](Self::vertices).
    #[must_use]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.0.triangles
    }

    /// Whether any connected piece of it is closed: each of its edges has an even number of triangles.
    #[must_use]
    pub fn has_inside(&self) -> bool {
        self.shell_signs().iter().any(|&sign| sign != 0)
    }

    /// Whether `point` is inside a closed piece of it, and not in a cavity: a closed piece within
    /// that one, whose triangles are wound the other way.
    #[must_use]
    pub fn encloses(&self, point: Vec3) -> bool {
        self.has_inside() && {
            let surface = (self.vertices(), self.triangles(), self.parry_tree());
            self.pieces().enclose(surface, self.shell_signs(), point)
        }
    }

    /// Builds now what the fast checker needs of it as a link, so that several threads can share
    /// that work.
    #[doc(hidden)]
    pub fn index_as_link(&self) {
        self.hull_tree();
        self.cover();
    }

    pub(crate) fn shells(&self) -> &[Shell] {
        &self.pieces().all
    }

    fn pieces(&self) -> &Shells {
        self.0.shells.get_or_init(|| Shells::new(self.vertices(), self.triangles()))
    }

    fn shell_signs(&self) -> &[i8] {
        self.0.shell_signs.get_or_init(|| self.pieces().signs(self.vertices(), self.triangles()))
    }

    #[inline]
    pub(crate) fn corners(&self, triangle: u32) -> [Vec3; 3] {
        self.0.triangles[triangle as usize].map(|vertex| self.0.vertices[vertex as usize])
    }

    #[inline]
    pub(crate) fn hull_tree(&self) -> &HullTree {
        self.0.hull_tree.get_or_init(|| HullTree::new(self.vertices(), self.triangles()))
    }

    pub(crate) fn cover(&self) -> &[Ball] {
        self.0
            .cover
            .get_or_init(|| cover_triangles(self.all_corners(), self.local_box().1.length()))
    }

    pub(crate) fn parry_tree(&self) -> &Bvh {
        let boxes = self.all_corners().map(Aabb::from_points).enumerate();
        self.0.parry_tree.get_or_init(|| Bvh::from_iter(BvhBuildStrategy::Binned, boxes))
    }

    pub(crate) fn all_corners(&self) -> impl ExactSizeIterator<Item = [Vec3; 3]> + Clone {
        (0..self.0.triangles.len() as u32).map(|triangle| self.corners(triangle))
    }

    pub(crate) fn local_box(&self) -> (Vec3, Vec3) {
        (self.0.lower.midpoint(self.0.upper), 0.5 * (self.0.upper - self.0.lower))
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.vertices() == other.vertices() && self.triangles() == other.triangles())
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Mesh({} triangles)", self.triangles().len())
    }
}
