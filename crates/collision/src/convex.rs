//! The distance between two convex pieces, by parry in `f64`: the authority for both checkers.

use parry3d_f64::query::details::distance_support_map_support_map;
use parry3d_f64::shape::{Cone, Cuboid, Cylinder, Segment, SupportMap, Triangle};
use pathlore_kinematics::{Pose, Vec3};

use crate::Shape;

/// A primitive or one triangle, in its shape's frame, as a core that is grown by a radius.
///
/// The iteration behind the distance ends at once on a point or segment, but only creeps up on a
/// curved surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Convex {
    core: Core,
    radius: f64,
}

#[derive(Clone, Copy, Debug)]
enum Core {
    Segment(Segment),
    Cuboid(Cuboid),
    Cylinder(Cylinder),
    Cone(Cone),
    Triangle(Triangle),
    Plane,
}

impl Convex {
    /// The shape itself if it is a primitive, and else the triangle with this index.
    pub(crate) fn of(shape: &Shape, triangle: u32) -> Self {
        let rod = |length: f64| Segment::new(Vec3::Z * -0.5 * length, Vec3::Z * 0.5 * length);
        let (core, radius) = match *shape {
            Shape::Sphere { radius } => (Core::Segment(rod(0.0)), radius),
            Shape::Capsule { radius, length } => (Core::Segment(rod(length)), radius),
            Shape::Box { size } => (Core::Cuboid(Cuboid::new(0.5 * size)), 0.0),
            Shape::Cylinder { radius, length } => {
                // parry panics on a size of -0.
                (Core::Cylinder(Cylinder::new(0.5 * length.abs(), radius.abs())), 0.0)
            }
            Shape::Cone { radius, length } => (Core::Cone(Cone::new(0.5 * length, radius)), 0.0),
            Shape::Mesh(ref mesh) => (Core::Triangle(mesh.corners(triangle).into()), 0.0),
            Shape::Plane => (Core::Plane, 0.0),
        };
        Self { core, radius }
    }

    /// The distance to `other`, whose frame has the pose `other_pose` in this one's.
    pub(crate) fn distance(&self, other_pose: &Pose, other: &Self) -> f64 {
        let cores = if matches!(self.core, Core::Plane) {
            let height = |direction| other.core.support_point(other_pose, direction).z;
            height(-Vec3::Z).max(-height(Vec3::Z))
        } else {
            distance_support_map_support_map(other_pose, &self.core, &other.core)
        };
        (cores - self.radius - other.radius).max(0.0)
    }
}

impl SupportMap for Core {
    fn local_support_point(&self, direction: Vec3) -> Vec3 {
        // parry's cylinders and cones lie along y, and ours along z.
        let swap = |v: Vec3| Vec3::new(v.x, v.z, v.y);
        match self {
            Self::Segment(segment) => segment.local_support_point(direction),
            Self::Cuboid(cuboid) => cuboid.local_support_point(direction),
            Self::Cylinder(cylinder) => swap(cylinder.local_support_point(swap(direction))),
            Self::Cone(cone) => swap(cone.local_support_point(swap(direction))),
            Self::Triangle(triangle) => triangle.local_support_point(direction),
            Self::Plane => Vec3::ZERO,
        }
    }
}
