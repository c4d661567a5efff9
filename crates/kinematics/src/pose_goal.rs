//! Where a link should be, and how far it may stray.

use std::f64::consts::PI;

use crate::{Pose, Quat, Vec3};

/// No tolerance counts as smaller than this, in metres or radians, so that rounding can meet it.
const LEAST_TOLERANCE: f64 = 1e-9;

/// The positions that a point may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Region {
    /// Those within a distance of a centre.
    Ball {
        /// The centre, in the world.
        center: Vec3,
        /// The distance, in metres.
        radius: f64,
    },
    /// Those in a box.
    Box {
        /// The pose of the box's centre in the world.
        pose: Pose,
        /// Half the length of each side.
        half_extents: Vec3,
    },
}

/// The three angles that measure a link's turn away from its wanted orientation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Angles {
    /// Turns about x, the new y, then the new z. This is MoveIt's default.
    #[default]
    Euler,
    /// The axis of the turn times its angle.
    RotationVector,
}

/// A position for a point of a link, an orientation for the link, or both, with tolerances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PoseGoal {
    /// The link's index in its tree.
    pub link: usize,
    /// The point, in the link's frame.
    pub point: Vec3,
    /// Where the point may be, or `None` for anywhere.
    pub region: Option<Region>,
    /// The link's orientation in the world, or `None` for any.
    pub orientation: Option<Quat>,
    /// The radians that each of the three angles may have. π or more frees that axis.
    pub angle_tolerances: Vec3,
    /// Which three angles are meant.
    pub angles: Angles,
    /// The orientation in the world of the axes that the angles are measured about, or `None` for
    /// the axes of `orientation`.
    pub angle_axes: Option<Quat>,
}

/// One number that a goal bounds, and how it changes as the link moves.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Deviation {
    pub value: f64,
    pub tolerance: f64,
    /// Its gradient: by the point's velocity for a distance, by the angular one for an angle.
    pub direction: Vec3,
}

impl Deviation {
    pub(crate) fn is_tolerated(&self) -> bool {
        self.value.abs() <= self.tolerance
    }
}

impl PoseGoal {
    /// How far the point may be from its place unless said otherwise, in metres.
    pub const POSITION_TOLERANCE: f64 = 1e-4;
    /// How far the link may be turned about each axis unless said otherwise, in radians.
    pub const ANGLE_TOLERANCE: f64 = 1e-3;

    /// `link` at `pose` in the world, within the default tolerances.
    #[must_use]
    pub fn new(link: usize, pose: Pose) -> Self {
        Self { orientation: Some(pose.rotation), ..Self::position(link, pose.translation) }
    }

    /// `link`'s origin at `center` in the world, turned any way.
    #[must_use]
    pub fn position(link: usize, center: Vec3) -> Self {
        Self {
            link,
            point: Vec3::ZERO,
            region: Some(Region::Ball { center, radius: Self::POSITION_TOLERANCE }),
            orientation: None,
            angle_tolerances: Vec3::splat(Self::ANGLE_TOLERANCE),
            angles: Angles::Euler,
            angle_axes: None,
        }
    }

    /// The goal that asks of `frame`, which is fixed in the link's frame, what this one asks of the
    /// link. A tool's tip or a held object is placed so.
    #[must_use]
    pub fn for_frame(self, frame: Pose) -> Self {
        if frame == Pose::IDENTITY {
            return self;
        }
        Self {
            point: frame.transform_point(self.point),
            orientation: self.orientation.map(|wanted| wanted * frame.rotation.inverse()),
            angle_axes: self.angle_axes.or(self.orientation),
            ..self
        }
    }

    /// Whether the link meets the goal when it is at `pose`.
    #[must_use]
    pub fn is_met(&self, pose: &Pose) -> bool {
        let (distance, angle) = self.miss(pose);
        distance == 0.0 && angle == 0.0
    }

    /// By how many metres and radians the link at `pose` is outside the tolerances.
    #[must_use]
    pub fn miss(&self, pose: &Pose) -> (f64, f64) {
        let excess = |deviations: [Deviation; 3]| {
            let each =
                |d: Deviation| if d.is_tolerated() { 0.0 } else { d.value.abs() - d.tolerance };
            Vec3::from_array(deviations.map(each)).length()
        };
        (excess(self.shifts(pose.transform_point(self.point))), excess(self.turns(pose.rotation)))
    }

    /// The point's offsets along three axes. For a ball, the first leads from its centre.
    #[doc(hidden)]
    #[must_use]
    pub fn shifts(&self, point: Vec3) -> [Deviation; 3] {
        match self.region {
            None => Default::default(),
            Some(Region::Box { pose, half_extents }) => {
                let axes = Vec3::AXES.map(|axis| pose.rotation * axis);
                deviations(pose.inverse_transform_point(point), half_extents, axes)
            }
            Some(Region::Ball { center, radius }) => {
                let outward = (point - center).normalize_or(Vec3::X);
                let (across, up) = outward.any_orthonormal_pair();
                let radius = Vec3::splat(radius.max(LEAST_TOLERANCE));
                deviations(point.distance(center) * Vec3::X, radius, [outward, across, up])
            }
        }
    }

    /// The three angles of a link that is turned by `rotation`.
    #[doc(hidden)]
    #[must_use]
    pub fn turns(&self, rotation: Quat) -> [Deviation; 3] {
        let Some(wanted) = self.orientation else { return Default::default() };
        let (axes, turn) = match self.angle_axes {
            None => (wanted, wanted.inverse() * rotation),
            Some(axes) => (axes, axes.inverse() * rotation * wanted.inverse() * axes),
        };
        let (angles, gradients) = match self.angles {
            Angles::Euler => euler_angles(turn),
            Angles::RotationVector => rotation_vector(turn),
        };
        let tolerances = self.angle_tolerances.map(|t| if t >= PI { f64::INFINITY } else { t });
        deviations(angles, tolerances, gradients.map(|gradient| axes * gradient))
    }
}

fn deviations(values: Vec3, tolerances: Vec3, directions: [Vec3; 3]) -> [Deviation; 3] {
    std::array::from_fn(|axis| Deviation {
        value: values[axis],
        tolerance: tolerances[axis].max(0.5 * LEAST_TOLERANCE),
        direction: directions[axis],
    })
}

/// The angles, and the gradient of each by the angular velocity.
fn euler_angles(turn: Quat) -> (Vec3, [Vec3; 3]) {
    let (x, y, z) = turn.to_euler(glam::EulerRot::XYZ);
    let ((sin_x, cos_x), (sin_y, cos_y)) = (x.sin_cos(), y.sin_cos());
    // Near gimbal lock the true gradient has no bound, and would stall the search.
    let of_z = Vec3::new(0.0, -sin_x, cos_x) / cos_y.max(0.2);
    (Vec3::new(x, y, z), [Vec3::X - of_z * sin_y, Vec3::new(0.0, cos_x, sin_x), of_z])
}

/// The vector, and the rows of the inverse of its left Jacobian.
fn rotation_vector(turn: Quat) -> (Vec3, [Vec3; 3]) {
    let turn = if turn.w < 0.0 { -turn } else { turn };
    let sine = turn.xyz().length();
    if sine < 1e-6 {
        return (2.0 * turn.xyz(), Vec3::AXES);
    }
    let (axis, half) = (turn.xyz() / sine, sine.atan2(turn.w));
    let bend = 1.0 - half * turn.w / sine;
    let row = |unit: Vec3| unit + half * axis.cross(unit) + bend * axis.cross(axis.cross(unit));
    (2.0 * half * axis, Vec3::AXES.map(row))
}
