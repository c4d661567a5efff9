//! Collision shapes as convex pieces, which know their nearest point and what they hide.

use std::f64::consts::FRAC_PI_2;

use parry3d_f64::query::{PointQuery, Ray, RayCast};
use parry3d_f64::shape::{Ball, Capsule, Cone, Cuboid, Cylinder, Segment, SupportMap, Triangle};
use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Quat, Vec3};

use crate::WcoError;
use crate::stop::Stop;

/// Triangles are widened by this share, so that no line slips between two that meet.
const OVERLAP: f64 = 1e-9;
/// Triangles lie in one plane if their corners are within this share of their size from it.
const FLATNESS: f64 = 1e-4;

pub(crate) trait Primitive: PointQuery + RayCast + SupportMap + Send + Sync {}

impl<T: PointQuery + RayCast + SupportMap + Send + Sync> Primitive for T {}

/// A cloud counts as at most so many boxes.
const CLOUD_PIECES: usize = 2000;

pub(crate) enum Piece {
    Solid(Pose, Box<dyn Primitive>),
    /// With its unit normal.
    Facet(Triangle, Vec3),
    /// An edge where an open mesh ends. It hides nothing, but may bound a passage.
    Rim(Segment),
}

impl Piece {
    /// The pieces of `part`, carried by `carrier`.
    pub(crate) fn of(part: &Part, carrier: Pose, stop: &Stop<'_>) -> Result<Vec<Self>, WcoError> {
        stop.after(1)?;
        let pose = carrier * part.pose();
        // parry's cylinders and cones lie along y, and ours along z.
        let upright = pose * Pose::from_rotation(Quat::from_rotation_x(FRAC_PI_2));
        Ok(vec![match *part.shape() {
            Shape::Sphere { radius } => Self::Solid(pose, Box::new(Ball::new(radius))),
            Shape::Box { size } => Self::Solid(pose, Box::new(Cuboid::new(0.5 * size))),
            Shape::Capsule { radius, length } => {
                Self::Solid(pose, Box::new(Capsule::new_z(0.5 * length, radius)))
            }
            Shape::Cylinder { radius, length } => {
                Self::Solid(upright, Box::new(Cylinder::new(0.5 * length, radius)))
            }
            Shape::Cone { radius, length } => {
                Self::Solid(upright, Box::new(Cone::new(0.5 * length, radius)))
            }
            Shape::Mesh(ref mesh) => {
                let place = |vertex: u32| pose.transform_point(mesh.vertices()[vertex as usize]);
                let facets = mesh.triangles().iter().map(|corners| Self::facet(corners.map(place)));
                let rim = |(a, b)| Self::Rim(Segment::new(place(a), place(b)));
                let rims =
                    open_edges(mesh.triangles(), mesh.vertices().len(), stop)?.into_iter().map(rim);
                return facets.chain(rims).map(|piece| stop.after(1).map(|()| piece)).collect();
            }
            Shape::Cloud(ref cloud) => {
                stop.after(cloud.points().len())?;
                let solid = |(lower, upper): (Vec3, Vec3)| {
                    let middle = pose * Pose::from_translation(lower.midpoint(upper));
                    Self::Solid(middle, Box::new(Cuboid::new(0.5 * (upper - lower))))
                };
                return Ok(cloud.outline(CLOUD_PIECES).into_iter().map(solid).collect());
            }
            // Any other shape counts as its box. A plane must have been cut down to a square.
            ref other => {
                let (lower, upper) = other.bounds().unwrap_or_default();
                let middle = pose * Pose::from_translation(lower.midpoint(upper));
                Self::Solid(middle, Box::new(Cuboid::new(0.5 * (upper - lower))))
            }
        }])
    }

    /// A triangle, or the segment that a degenerate one amounts to.
    pub(crate) fn facet([a, b, c]: [Vec3; 3]) -> Self {
        let ends = [(a, b), (b, c), (c, a)].into_iter();
        let length = |(from, to): &(Vec3, Vec3)| from.distance_squared(*to);
        let longest = ends.max_by(|x, y| length(x).total_cmp(&length(y))).unwrap_or((a, b));
        let normal = (b - a).cross(c - a);
        if normal.length() > 1e-9 * length(&longest) {
            Self::Facet(Triangle::new(a, b, c), normal.normalize())
        } else {
            Self::Rim(Segment::new(longest.0, longest.1))
        }
    }

    /// The point of its surface that is nearest `point`, and whether `point` is inside it.
    #[inline]
    pub(crate) fn nearest(&self, point: Vec3) -> (Vec3, bool) {
        match self {
            Self::Solid(pose, solid) => {
                let found = solid.project_local_point(pose.inverse_transform_point(point), false);
                (pose.transform_point(found.point), found.is_inside)
            }
            Self::Facet(triangle, _) => (triangle.project_local_point(point, true).point, false),
            Self::Rim(segment) => (segment.project_local_point(point, true).point, false),
        }
    }

    /// The distance from `point` to its surface, negative inside.
    #[inline]
    pub(crate) fn distance(&self, point: Vec3) -> f64 {
        let (nearest, inside) = self.nearest(point);
        // A point on the axis of a round solid may have no nearest point; `max` drops the NaN.
        nearest.distance(point).max(0.0) * if inside { -1.0 } else { 1.0 }
    }

    /// Whether it meets the segment from `from` to `to`.
    #[inline]
    pub(crate) fn hides(&self, from: Vec3, to: Vec3) -> bool {
        match self {
            Self::Solid(pose, solid) => {
                let ray = Ray::new(from, to - from).inverse_transform_by(pose);
                solid.intersects_local_ray(&ray, 1.0)
            }
            Self::Facet(Triangle { a, b, c }, normal) => {
                let (above, below) = (normal.dot(from - *a), normal.dot(to - *a));
                if above * below > 0.0 || above == below {
                    return false;
                }
                let hit = from.lerp(to, above / (above - below));
                let areas =
                    [(a, b), (b, c), (c, a)].map(|(p, q)| normal.dot((*p - hit).cross(*q - hit)));
                let slack = -OVERLAP * areas.iter().sum::<f64>();
                areas.iter().all(|&area| area >= slack)
            }
            Self::Rim(_) => false,
        }
    }

    /// A point of it that lies furthest along `direction`.
    pub(crate) fn furthest(&self, direction: Vec3) -> Vec3 {
        match self {
            Self::Solid(pose, solid) => solid.support_point(pose, direction),
            Self::Facet(triangle, _) => triangle.local_support_point(direction),
            Self::Rim(segment) => segment.local_support_point(direction),
        }
    }

    /// The least and greatest corner of the box around it.
    pub(crate) fn corners(&self) -> [Vec3; 2] {
        let extreme = |sign: f64, axis: usize| self.furthest(sign * Vec3::AXES[axis])[axis];
        [-1.0, 1.0].map(|sign| Vec3::from([0, 1, 2].map(|axis| extreme(sign, axis))))
    }

    /// Whether both are triangles in one plane.
    pub(crate) fn continues(&self, other: &Self) -> bool {
        let (Self::Facet(first, normal), Self::Facet(second, _)) = (self, other) else {
            return false;
        };
        let offsets = [second.a, second.b, second.c].map(|corner| corner - first.a);
        offsets.iter().all(|offset| normal.dot(*offset).abs() <= FLATNESS * offset.length())
    }
}

/// The edges that only one triangle has.
fn open_edges(
    triangles: &[[u32; 3]],
    vertices: usize,
    stop: &Stop<'_>,
) -> Result<Vec<(u32, u32)>, WcoError> {
    // Each vertex heads a list of the edges to higher vertices, with the corner opposite each. One
    // sort of all edges could not be broken off.
    let (mut heads, mut sides) = (vec![None; vertices], Vec::with_capacity(3 * triangles.len()));
    for &(mut corners) in triangles {
        stop.after(1)?;
        corners.sort_unstable();
        let [a, b, c] = corners;
        for (low, high, opposite) in [(a, b, c), (b, c, a), (a, c, b)] {
            let next = heads[low as usize].replace(sides.len() as u32);
            sides.push(((high, opposite), next));
        }
    }
    let (mut open, mut around) = (Vec::new(), Vec::new());
    for (low, head) in (0..).zip(heads) {
        let list = std::iter::successors(head, |&side| sides[side as usize].1);
        around.clear();
        around.extend(list.map(|side| sides[side as usize].0));
        stop.after(1 + around.len())?;
        // A two-sided sheet lists each triangle twice, and is open all the same.
        around.sort_unstable();
        around.dedup();
        let lone = around.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1);
        open.extend(lone.map(|same| (low, same[0].0)));
    }
    Ok(open)
}
