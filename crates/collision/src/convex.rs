//! The distance between two convex pieces, in `f64`: the authority for both checkers.
//!
//! Gilbert, Johnson and Keerthi's iteration closes in on a distance from above, and may stall. So
//! it only proposes directions here. The answer is the gap along the best of them, which is a lower
//! bound whatever the iteration did.

use parry3d_f64::shape::{Cone, Cuboid, Cylinder, Segment, SupportMap, Triangle};
use pathlore_kinematics::{Pose, Vec3};

use crate::Shape;
use crate::simplex::Simplex;

const ROUNDS: usize = 64;
const ATTEMPTS: usize = 3;
/// The search ends when the bounds are this near each other, in metres.
const TOLERANCE: f64 = 1e-11;

/// A primitive or one triangle, in its shape's frame, as a core that is grown by a radius.
///
/// The iteration ends at once on a point or segment, but only creeps up on a curved surface.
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
    /// About this centre.
    Cube(Vec3, Cuboid),
    Plane,
}

impl Convex {
    /// The shape itself if it is a primitive, and else the triangle or point with this index.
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
            Shape::Cloud(ref cloud) => {
                let (half, radius) = cloud.grain();
                (
                    Core::Cube(cloud.tree().point(triangle), Cuboid::new(Vec3::splat(half.abs()))),
                    radius,
                )
            }
        };
        Self { core, radius }
    }

    /// A lower bound on the distance to `other`, whose frame has the pose `other_pose` in this
    /// one's. It is mostly within a nanometre of the truth. `other` is no plane.
    pub(crate) fn distance(&self, other_pose: &Pose, other: &Self) -> f64 {
        self.separation(other_pose, other).0
    }

    /// As [`distance`](Self::distance), with the way towards `other` along which it holds.
    pub(crate) fn separation(&self, other_pose: &Pose, other: &Self) -> (f64, Vec3) {
        let mut search = Search {
            own: &self.core,
            other: &other.core,
            pose: other_pose,
            gap: f64::NEG_INFINITY,
            axis: (other_pose.transform_point(other.core.middle()) - self.core.middle())
                .normalize_or(Vec3::X),
        };
        if matches!(self.core, Core::Plane) {
            search.measure(Vec3::Z);
            search.measure(-Vec3::Z);
        } else {
            search.close_in();
        }
        ((search.gap - self.radius - other.radius).max(0.0), search.axis)
    }
}

/// The widest gap between two cores that has been found, and its axis.
struct Search<'a> {
    own: &'a Core,
    other: &'a Core,
    pose: &'a Pose,
    gap: f64,
    axis: Vec3,
}

impl Search<'_> {
    /// Notes the gap along the unit vector `axis`, and returns the offset that spans it.
    fn measure(&mut self, axis: Vec3) -> Vec3 {
        let offset =
            self.other.support_point(self.pose, -axis) - self.own.local_support_point(axis);
        if axis.dot(offset) > self.gap {
            (self.gap, self.axis) = (axis.dot(offset), axis);
        }
        offset
    }

    fn close_in(&mut self) {
        for _ in 0..ATTEMPTS {
            let (before, upper) = (self.gap, self.iterate());
            if self.gap > 0.0 && upper - self.gap <= TOLERANCE {
                return;
            }
            self.try_edges();
            if upper - self.gap.max(0.0) <= TOLERANCE || self.gap <= before {
                return;
            }
        }
    }

    /// Iterates from the best axis, and returns the distance as seen from above.
    fn iterate(&mut self) -> f64 {
        let (mut simplex, mut axis, mut upper) = (Simplex::default(), self.axis, f64::INFINITY);
        for _ in 0..ROUNDS {
            let nearest = simplex.add(self.measure(axis));
            let length = nearest.length();
            // Near the end the length stands still while the axis still improves.
            if length > upper * (1.0 + 1e-9) {
                break;
            }
            upper = upper.min(length);
            if upper - self.gap.max(0.0) <= TOLERANCE || nearest / length == axis {
                break;
            }
            axis = nearest / length;
        }
        upper
    }

    /// Tries axes that are exactly square to edges. One that is slightly askew loses its error
    /// times the edge's length, which may be far more than the gap.
    fn try_edges(&mut self) {
        let (axis, turn) = (self.axis, self.pose.rotation);
        let [a, b, c] = self.own.edges(axis);
        let [d, e, f] = self.other.edges(turn.conjugate() * -axis).map(|edge| turn * edge);
        let edges = [a, b, c, d, e, f].map(Vec3::normalize_or_zero);
        for (index, &edge) in edges.iter().enumerate() {
            let squares = edges[..index].iter().map(|other| edge.cross(*other));
            let squares = squares.chain([edge.cross(axis).cross(edge)]);
            // What is left of two nearly parallel vectors is too small to scale exactly.
            for square in squares.filter(|square| square.length_squared() > 1e-200) {
                self.measure(square.normalize());
                self.measure(-square.normalize());
            }
        }
    }
}

impl Core {
    fn middle(&self) -> Vec3 {
        match self {
            Self::Triangle(triangle) => triangle.center(),
            Self::Cube(center, _) => *center,
            _ => Vec3::ZERO,
        }
    }

    /// The directions of the straight lines in its surface, on the side that faces `direction`.
    fn edges(&self, direction: Vec3) -> [Vec3; 3] {
        match self {
            Self::Segment(_) => [Vec3::Z, Vec3::ZERO, Vec3::ZERO],
            Self::Cuboid(_) | Self::Cube(..) | Self::Cylinder(_) | Self::Plane => Vec3::AXES,
            Self::Cone(cone) => {
                let rim = direction.truncate().normalize_or_zero() * cone.radius;
                [Vec3::X, Vec3::Y, rim.extend(-2.0 * cone.half_height)]
            }
            Self::Triangle(Triangle { a, b, c }) => [*b - *a, *c - *b, *a - *c],
        }
    }
}

impl SupportMap for Core {
    fn local_support_point(&self, direction: Vec3) -> Vec3 {
        // parry's cylinders and cones lie along y, and ours along z.
        let swap = |v: Vec3| Vec3::new(v.x, v.z, v.y);
        match self {
            Self::Segment(segment) => segment.local_support_point(direction),
            Self::Cuboid(cuboid) => cuboid.local_support_point(direction),
            Self::Cube(center, cuboid) => center + cuboid.local_support_point(direction),
            Self::Cylinder(cylinder) => swap(cylinder.local_support_point(swap(direction))),
            Self::Cone(cone) => swap(cone.local_support_point(swap(direction))),
            Self::Triangle(triangle) => triangle.local_support_point(direction),
            // It is only ever asked along its normal.
            Self::Plane => Vec3::ZERO,
        }
    }
}

#[cfg(test)]
mod tests {
    use parry3d_f64::query::details::distance_support_map_support_map;
    use pathlore_cspace::Random;
    use pathlore_kinematics::Quat;

    use super::*;
    use crate::Mesh;

    fn vector(random: &mut Random) -> Vec3 {
        Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0)))
    }

    fn piece(random: &mut Random) -> Convex {
        let [radius, length, depth] =
            [(); 3].map(|()| [0.0, 1e-4, 0.1, 1.0, 1.0, 20.0][random.below(6)] * random.unit());
        let shape = match random.below(5) {
            0 => Shape::Capsule { radius: 0.0, length },
            1 => Shape::Box { size: Vec3::new(radius, length, depth) },
            2 => Shape::Cylinder { radius, length },
            3 => Shape::Cone { radius, length },
            _ => {
                let corners = [radius, length, depth].map(|size| size * vector(random));
                Shape::Mesh(Mesh::new(&corners, &[[0, 1, 2]]).unwrap())
            }
        };
        Convex::of(&shape, 0)
    }

    /// parry's distance is that of two points of the shapes, or zero where it gives up.
    #[test]
    fn bounds_are_below_the_distances_and_close_to_them() {
        let mut random = Random::from_seed(0);
        let (mut measured, mut worst) = (0, 0.0_f64);
        for _ in 0..20_000 {
            let (a, b) = (piece(&mut random), piece(&mut random));
            let turn = [0.0, 1e-6, 2.0][random.below(3)] * vector(&mut random);
            let mut pose =
                Pose::from_parts(2.0 * vector(&mut random), Quat::from_scaled_axis(turn));
            // Near contact is where directions are hardest to find.
            let (gap, axis) = a.separation(&pose, &b);
            pose.translation -= axis * (gap - [gap, 1e-3, 2e-6][random.below(3)]);
            let upper = distance_support_map_support_map(&pose, &a.core, &b.core);
            if upper > 0.0 {
                let lower = a.distance(&pose, &b);
                assert!(lower < upper + 1e-12, "{a:?} {b:?} {pose:?} {lower} {upper}");
                // parry's can be far too long, so a shorter span between the two counts too.
                let (own, other) = (&a.core, &b.core);
                let mut search = Search { own, other, pose: &pose, gap: f64::MIN, axis };
                let shortfall = upper.min(search.iterate()) - lower;
                measured += 1;
                worst = worst.max(shortfall);
            }
        }
        assert!(measured > 10_000 && worst < 1e-7, "{measured} {worst}");
    }
}
