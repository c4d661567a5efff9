use glam::DMat3;
use pathlore_kinematics::{Pose, Vec3, is_rigid, z_onto};

use crate::ball::Ball;
use crate::shape_error::MAX_LENGTH;
use crate::{Cloud, Mesh, ShapeError};

/// Half the side of the square that stands for a plane in boxes and balls. No checker judges a
/// robot that is nearly so far out.
const PLANE_REACH: f64 = 1e15;

/// A shape about its own origin. Primitives are solid and centred; a mesh or a plane is a surface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A ball.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// A box.
    Box {
        /// Its whole sides along x, y and z.
        size: Vec3,
    },
    /// A cylinder along z.
    Cylinder {
        /// Its radius.
        radius: f64,
        /// Its whole length.
        length: f64,
    },
    /// A cylinder along z with a half ball on each end.
    Capsule {
        /// Its radius.
        radius: f64,
        /// The length between the centres of the half balls.
        length: f64,
    },
    /// A cone along z, with its base at `-length / 2` and its tip at `length / 2`.
    Cone {
        /// The radius of its base.
        radius: f64,
        /// Its whole length.
        length: f64,
    },
    /// Triangles.
    Mesh(Mesh),
    /// The whole plane z = 0, for obstacles only. It has no inside: a body may be on either side.
    Plane,
    /// Balls or cubes from a sensor, for obstacles only.
    Cloud(Cloud),
}

impl Shape {
    /// The name of its kind, in lower case: `sphere`, `box`, `mesh` and so on.
    #[must_use]
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Sphere { .. } => "sphere",
            Self::Box { .. } => "box",
            Self::Cylinder { .. } => "cylinder",
            Self::Capsule { .. } => "capsule",
            Self::Cone { .. } => "cone",
            Self::Mesh(_) => "mesh",
            Self::Plane => "plane",
            Self::Cloud(_) => "cloud",
        }
    }

    /// Its sizes, in the order of its fields. With its [`kind`](Self::kind) and its
    /// [`mesh`](Self::mesh) or [`cloud`](Self::cloud) they say all that there is to it.
    #[must_use]
    pub fn dimensions(&self) -> Vec<f64> {
        match *self {
            Self::Sphere { radius } => vec![radius],
            Self::Box { size } => size.to_array().into(),
            Self::Cylinder { radius, length }
            | Self::Capsule { radius, length }
            | Self::Cone { radius, length } => vec![radius, length],
            Self::Cloud(ref cloud) => vec![cloud.radius(), cloud.voxel_size()],
            Self::Mesh(_) | Self::Plane => Vec::new(),
        }
    }

    /// Its triangles, if it is made of any.
    #[must_use]
    pub fn mesh(&self) -> Option<&Mesh> {
        if let Self::Mesh(mesh) = self { Some(mesh) } else { None }
    }

    /// Its points, if it is made of any.
    #[must_use]
    pub fn cloud(&self) -> Option<&Cloud> {
        if let Self::Cloud(cloud) = self { Some(cloud) } else { None }
    }

    /// The least and greatest corner of the smallest box around it, in its own frame. A plane has
    /// none; see [`Part::bounded`].
    #[must_use]
    pub fn bounds(&self) -> Option<(Vec3, Vec3)> {
        let (center, half) = self.local_box();
        (!matches!(self, Self::Plane)).then(|| (center - half, center + half))
    }

    fn validate(&self) -> Result<(), ShapeError> {
        let check = |what: &'static str, value: f64| match value {
            0.0..=MAX_LENGTH => Ok(()),
            _ => Err(ShapeError::BadSize { what, value }),
        };
        match *self {
            Self::Sphere { radius } => check("radius", radius),
            Self::Box { size } => size.to_array().into_iter().try_for_each(|s| check("side", s)),
            Self::Cylinder { radius, length }
            | Self::Capsule { radius, length }
            | Self::Cone { radius, length } => check("radius", radius).and(check("length", length)),
            Self::Mesh(_) | Self::Plane | Self::Cloud(_) => Ok(()),
        }
    }

    /// The half sides of a box, and a radius to grow it by, that hold a primitive most tightly.
    #[inline(always)]
    pub(crate) fn rounded_box(&self) -> (Vec3, f64) {
        match *self {
            Self::Sphere { radius } => (Vec3::ZERO, radius),
            Self::Capsule { radius, length } => (Vec3::Z * 0.5 * length, radius),
            _ => (self.local_box().1, 0.0),
        }
    }

    /// The centre and half sides of the smallest box around it, in its own frame.
    #[inline]
    pub(crate) fn local_box(&self) -> (Vec3, Vec3) {
        let half = match *self {
            Self::Sphere { radius } => Vec3::splat(radius),
            Self::Box { size } => 0.5 * size,
            Self::Cylinder { radius, length } | Self::Cone { radius, length } => {
                Vec3::new(radius, radius, 0.5 * length)
            }
            Self::Capsule { radius, length } => Vec3::new(radius, radius, 0.5 * length + radius),
            Self::Mesh(ref mesh) => return mesh.local_box(),
            Self::Cloud(ref cloud) => return cloud.local_box(),
            Self::Plane => Vec3::new(PLANE_REACH, PLANE_REACH, 0.0),
        };
        (Vec3::ZERO, half)
    }
}

/// A shape at a pose: on a link, in the link's frame; on an obstacle, in the world.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub(crate) shape: Shape,
    pub(crate) pose: Pose,
}

impl Part {
    /// Places `shape` at `pose`, after checking the numbers of both.
    pub fn new(shape: Shape, pose: Pose) -> Result<Self, ShapeError> {
        shape.validate()?;
        if !is_rigid(&pose) || pose.translation.length() > MAX_LENGTH {
            return Err(ShapeError::BadPose);
        }
        Ok(Self { shape, pose })
    }

    /// The plane of the points with `a x + b y + c z + d = 0`.
    pub fn plane([a, b, c, d]: [f64; 4]) -> Result<Self, ShapeError> {
        let largest = Vec3::new(a, b, c).abs().max_element();
        let scaled = Vec3::new(a, b, c) / largest;
        let normal = scaled.try_normalize().ok_or(ShapeError::BadPlane)?;
        let foot = normal * (-d / largest / scaled.length());
        Self::new(Shape::Plane, Pose::from_parts(foot, z_onto(normal)))
            .map_err(|_| ShapeError::BadPlane)
    }

    /// A part with [`bounds`](Shape::bounds) that is the same as this one within `radius` of
    /// `center`: a square of two triangles for a plane, and any other part as it is.
    #[must_use]
    pub fn bounded(&self, center: Vec3, radius: f64) -> Self {
        let Shape::Plane = self.shape else { return self.clone() };
        let half = if radius < MAX_LENGTH { radius.max(0.0) } else { MAX_LENGTH };
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let square =
            Mesh::new(&corners.map(|(x, y)| half * Vec3::new(x, y, 0.0)), &[[0, 1, 2], [0, 2, 3]]);
        let shape = Shape::Mesh(square.expect("the corners are in range"));
        Self { shape, pose: self.slid_towards(center) }
    }

    /// Its pose, moved along its own x and y to lie as near `point` as it can.
    pub(crate) fn slid_towards(&self, point: Vec3) -> Pose {
        let normal = self.pose.rotation * Vec3::Z;
        let foot = point + normal * normal.dot(self.pose.translation - point);
        Pose::from_parts(
            if foot.is_finite() { foot } else { self.pose.translation },
            self.pose.rotation,
        )
    }

    /// Its shape.
    #[must_use]
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Its pose.
    #[must_use]
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// The centre and half sides of a box around it, aligned with the frame that it is placed in.
    pub(crate) fn bounding_box(&self) -> (Vec3, Vec3) {
        let (center, half) = self.shape.local_box();
        let half = match self.shape {
            Shape::Sphere { .. } => half,
            _ => DMat3::from_quat(self.pose.rotation).abs() * half,
        };
        (self.pose.transform_point(center), half)
    }

    /// A ball around it, in the frame that it is placed in.
    pub(crate) fn ball(&self) -> Ball {
        let (center, half) = self.shape.local_box();
        let is_round = matches!(self.shape, Shape::Sphere { .. } | Shape::Capsule { .. });
        Ball { center, radius: if is_round { half.z } else { half.length() } }.moved(&self.pose)
    }

    /// Bounds every length in it, and so the rounding of any sum of them.
    pub(crate) fn magnitude(&self) -> f64 {
        let (center, half) = self.shape.local_box();
        // A plane's breadth enters no sum that decides a distance.
        let size = if matches!(self.shape, Shape::Plane) { 0.0 } else { half.length() };
        self.pose.translation.length() + center.length() + size
    }
}
