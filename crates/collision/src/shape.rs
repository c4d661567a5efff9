use glam::DMat3;
use pathlore_kinematics::{Pose, Vec3, is_rigid};

use crate::Mesh;

/// Lengths stay below this, so that their squares are far from overflowing an `f32`.
pub(crate) const MAX_LENGTH: f64 = 1e12;

/// Why a shape, mesh or pose can't be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A size is negative, not finite or absurdly large.
    #[error("the {what} is {value}, but must be a number from 0 to {MAX_LENGTH:e}")]
    BadSize {
        /// Which size it is.
        what: &'static str,
        /// Its value.
        value: f64,
    },
    /// The pose is not finite, absurdly far away, or its quaternion is not a unit.
    #[error("the pose needs a position within {MAX_LENGTH:e} of the origin and a unit quaternion")]
    BadPose,
    /// The mesh has no triangles.
    #[error("the mesh has no triangles")]
    EmptyMesh,
    /// The vertex with this index is not finite or absurdly far away.
    #[error("vertex {0} is not a finite point within {MAX_LENGTH:e} of the origin")]
    BadVertex(usize),
    /// A triangle names a vertex that doesn't exist.
    #[error("triangle {triangle} names vertex {vertex}, which doesn't exist")]
    BadIndex {
        /// The triangle's index.
        triangle: usize,
        /// The index that it holds.
        vertex: u32,
    },
}

/// A shape about its own origin. Primitives are solid and centred; a mesh is a surface.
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
}

impl Shape {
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
            Self::Mesh(_) => Ok(()),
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

    /// Bounds every length in it, and so the rounding of any sum of them.
    pub(crate) fn magnitude(&self) -> f64 {
        let (center, half) = self.shape.local_box();
        self.pose.translation.length() + center.length() + half.length()
    }
}
