//! Collision shapes as convex pieces, which know their nearest point and what they hide.

use std::f64::consts::FRAC_PI_2;

use parry3d_f64::query::{PointQuery, Ray, RayCast};
use parry3d_f64::shape::{Ball, Capsule, Cone, Cuboid, Cylinder, Segment, SupportMap, Triangle};
use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Quat, Vec3};

/// Triangles are widened by this share, so that no line slips between two that meet.
const OVERLAP: f64 = 1e-9;
/// Triangles lie in one plane if their corners are within this share of their size from it.
const FLATNESS: f64 = 1e-4;

pub(crate) trait Primitive: PointQuery + RayCast + SupportMap + Send + Sync {}

impl<T: PointQuery + RayCast + SupportMap + Send + Sync> Primitive for T {}

pub(crate) enum Piece {
    Solid(Pose, Box<dyn Primitive>),
    /// With its unit normal.
    Facet(Triangle, Vec3),
    /// An edge where an open mesh ends. It hides nothing, but may bound a passage.
    Rim(Segment),
}

impl Piece {
    /// The pieces of `part`, carried by `carrier`.
    pub(crate) fn of(part: &Part, carrier: Pose) -> Vec<Self> {
        let pose = carrier * part.pose();
        // parry's cylinders and cones lie along y, and ours along z.
        let upright = pose * Pose::from_rotation(Quat::from_rotation_x(FRAC_PI_2));
        vec![match *part.shape() {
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
                return facets.chain(open_edges(mesh.triangles()).into_iter().map(rim)).collect();
            }
            _ => return Vec::new(),
        }]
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
        box_around(|direction| self.furthest(direction))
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

/// The least and greatest corner of the box around a shape, given its furthest points.
pub(crate) fn box_around(furthest: impl Fn(Vec3) -> Vec3) -> [Vec3; 2] {
    [-1.0, 1.0]
        .map(|sign| Vec3::from([0, 1, 2].map(|axis| furthest(sign * Vec3::AXES[axis])[axis])))
}

/// The edges that only one triangle has.
fn open_edges(triangles: &[[u32; 3]]) -> Vec<(u32, u32)> {
    // A two-sided sheet lists each triangle twice, and is open all the same.
    let mut triangles = triangles.to_vec();
    triangles.iter_mut().for_each(|corners| corners.sort_unstable());
    triangles.sort_unstable();
    triangles.dedup();
    let mut edges: Vec<_> =
        triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (a, c)]).collect();
    edges.sort_unstable();
    edges.chunk_by(|a, b| a == b).filter(|same| same.len() == 1).map(|same| same[0]).collect()
}
