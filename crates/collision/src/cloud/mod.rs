//! Points and voxels from a sensor.

pub(crate) mod pieces;
pub(crate) mod tree;

use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use glam::Vec3A;
use pathlore_kinematics::Vec3;

use self::tree::CloudTree;
use crate::ShapeError;
use crate::shape_error::MAX_LENGTH;

/// Many balls of one radius, or many cubes of one size. It is a shape for obstacles only.
///
/// Every point counts, and none is thinned out. Clones share their points, and the search tree that
/// a checker builds for them.
///
/// ```
/// use pathlore_collision::kinematics::{Pose, Vec3};
/// use pathlore_collision::{Cloud, Obstacle, Part, Shape};
///
/// let cloud = Cloud::new([Vec3::new(0.5, 0.0, 0.2), Vec3::NAN, Vec3::new(0.5, 0.01, 0.2)], 0.005)?;
/// assert_eq!(cloud.points().len(), 2);
/// let camera = Pose::translation(0.0, 0.0, 1.0);
/// let obstacle = Obstacle::new("seen", [Part::new(Shape::Cloud(cloud), camera)?]);
/// # Ok::<(), pathlore_collision::ShapeError>(())
/// ```
#[derive(Clone)]
pub struct Cloud(Arc<Shared>);

struct Shared {
    points: Vec<[f32; 3]>,
    radius: f64,
    /// Half a cube's side.
    half: f64,
    /// The furthest that storing it in `f32` has moved a point.
    rounding: f64,
    lower: Vec3,
    upper: Vec3,
    tree: OnceLock<CloudTree>,
}

/// How a pinhole camera's pixels map to directions. It looks along z, with x to the right and y down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intrinsics {
    /// The focal lengths in pixels, along x and y.
    pub focal: [f64; 2],
    /// The column and row that look straight ahead.
    pub center: [f64; 2],
}

impl Cloud {
    /// The most points of one cloud.
    pub const MOST_POINTS: usize = 50_000_000;

    /// A ball of `radius` at each of `points`. Those that are not finite, which a sensor gives where
    /// it sees nothing, are left out.
    pub fn new(
        points: impl IntoIterator<Item = impl Into<Vec3>>,
        radius: f64,
    ) -> Result<Self, ShapeError> {
        Self::of(points.into_iter().map(Into::into), checked("radius", radius)?, 0.0)
    }

    /// A cube with sides of `size` about each of `centers`, along the cloud's own axes.
    pub fn voxels(
        centers: impl IntoIterator<Item = impl Into<Vec3>>,
        size: f64,
    ) -> Result<Self, ShapeError> {
        Self::of(centers.into_iter().map(Into::into), 0.0, 0.5 * checked("side", size)?)
    }

    /// The points of a depth image, in the camera's frame. `depths` are metres along z, row after row
    /// of `width` pixels. Those that are zero or not finite are left out.
    pub fn from_depth(
        depths: &[f32],
        width: usize,
        camera: Intrinsics,
        radius: f64,
    ) -> Result<Self, ShapeError> {
        let Intrinsics { focal: [fx, fy], center: [cx, cy] } = camera;
        let is_camera = [fx, fy].iter().all(|it| it.is_normal()) && (cx + cy).is_finite();
        if !is_camera || width == 0 || !depths.len().is_multiple_of(width) {
            return Err(ShapeError::BadImage);
        }
        let seen = depths.iter().enumerate().filter(|(_, depth)| **depth > 0.0);
        let point = |(pixel, &depth): (usize, &f32)| {
            let (row, column) = ((pixel / width) as f64, (pixel % width) as f64);
            f64::from(depth) * Vec3::new((column - cx) / fx, (row - cy) / fy, 1.0)
        };
        Self::new(seen.map(point), radius)
    }

    fn of(all: impl Iterator<Item = Vec3>, radius: f64, half: f64) -> Result<Self, ShapeError> {
        let mut points = Vec::with_capacity(all.size_hint().0.min(Self::MOST_POINTS));
        let (mut lower, mut upper, mut square) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, 0.0);
        for (index, point) in all.enumerate() {
            if !point.abs().cmple(Vec3::splat(MAX_LENGTH)).all() {
                if point.is_finite() {
                    return Err(ShapeError::BadVertex(index));
                }
                continue;
            } else if points.len() == Self::MOST_POINTS {
                return Err(ShapeError::TooManyPoints);
            }
            let short = point.as_vec3a();
            let moved = short.as_dvec3().distance_squared(point);
            (lower, upper) = (lower.min(short), upper.max(short));
            square = if moved > square { moved } else { square };
            points.push(short.to_array());
        }
        let [lower, upper] =
            [lower, upper].map(|it| if points.is_empty() { Vec3::ZERO } else { it.as_dvec3() });
        let (rounding, tree) = (f64::sqrt(square), OnceLock::new());
        Ok(Self(Arc::new(Shared { points, radius, half, rounding, lower, upper, tree })))
    }

    /// The centres of its balls or cubes. Checks allow for their rounding to `f32`.
    #[must_use]
    pub fn points(&self) -> &[[f32; 3]] {
        &self.0.points
    }

    /// The radius of a ball, or zero for voxels.
    #[must_use]
    pub fn radius(&self) -> f64 {
        self.0.radius
    }

    /// The side of a cube, or zero for points.
    #[must_use]
    pub fn voxel_size(&self) -> f64 {
        2.0 * self.0.half
    }

    /// At most `most` boxes, or eight, that hold it all, each as its least and greatest corner.
    /// They are for pictures and for guiding a sampler.
    #[must_use]
    pub fn outline(&self, most: usize) -> Vec<(Vec3, Vec3)> {
        let around = |point: &[f32; 3]| {
            let center = glam::Vec3::from(*point).as_dvec3();
            (center - self.reach(), center + self.reach())
        };
        let mut boxes = Vec::from_iter(self.points().iter().map(around));
        let mut cell =
            self.0.lower.distance(self.0.upper).max(1e-9) / (4.0 * (most as f64 + 1.0).sqrt());
        while boxes.len() > most.max(8) {
            let (mut places, mut merged) = (HashMap::default(), Vec::new());
            for (lower, upper) in boxes {
                let key = (lower.midpoint(upper) / cell).floor().as_i64vec3().to_array();
                let at = *places.entry(key).or_insert_with(|| {
                    merged.push((lower, upper));
                    merged.len() - 1
                });
                merged[at] = (lower.min(merged[at].0), upper.max(merged[at].1));
            }
            (boxes, cell) = (merged, 1.4 * cell);
        }
        boxes
    }

    /// Builds its search tree now, unless it has one.
    pub fn index(&self) {
        self.tree();
    }

    /// Whether it has its search tree.
    #[must_use]
    pub fn is_indexed(&self) -> bool {
        self.0.tree.get().is_some()
    }

    /// Other points of the same kind, or cubes of `scale` times the size.
    pub(crate) fn with_points(&self, points: impl Iterator<Item = Vec3>, scale: f64) -> Self {
        let mut cloud =
            Self::of(points, self.0.radius, scale * self.0.half).unwrap_or_else(|_| self.clone());
        Arc::get_mut(&mut cloud.0).into_iter().for_each(|own| own.rounding += self.0.rounding);
        cloud
    }

    #[inline]
    pub(crate) fn tree(&self) -> &CloudTree {
        self.0.tree.get_or_init(|| {
            CloudTree::new(self.points(), self.0.lower.as_vec3a(), self.0.upper.as_vec3a())
        })
    }

    /// Each point stands for a box of these half sides, grown by this radius.
    #[inline]
    pub(crate) fn grain(&self) -> (f64, f64) {
        (self.0.half, self.0.radius + self.0.rounding)
    }

    fn reach(&self) -> f64 {
        self.grain().0 + self.grain().1
    }

    pub(crate) fn local_box(&self) -> (Vec3, Vec3) {
        (self.0.lower.midpoint(self.0.upper), 0.5 * (self.0.upper - self.0.lower) + self.reach())
    }
}

fn checked(what: &'static str, value: f64) -> Result<f64, ShapeError> {
    (0.0..=MAX_LENGTH).contains(&value).then_some(value).ok_or(ShapeError::BadSize { what, value })
}

impl PartialEq for Cloud {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.grain() == other.grain() && self.points() == other.points())
    }
}

impl fmt::Debug for Cloud {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Cloud({} points)", self.points().len())
    }
}
