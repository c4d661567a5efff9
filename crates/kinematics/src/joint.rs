use crate::{Pose, Quat, Rates, Vec3};

/// How a joint moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum JointKind {
    /// It doesn't.
    Fixed,
    /// It turns about its axis, between limits in radians.
    Revolute {
        /// The least angle.
        lower: f64,
        /// The greatest angle.
        upper: f64,
    },
    /// It turns about its axis without limit.
    Continuous,
    /// It slides along its axis, between limits in metres.
    Prismatic {
        /// The least position.
        lower: f64,
        /// The greatest position.
        upper: f64,
    },
    /// It moves in the plane normal to its axis: `x y theta`.
    Planar,
    /// It moves freely: `x y z qx qy qz qw`.
    Floating,
}

impl JointKind {
    /// How many numbers give its position.
    #[must_use]
    pub fn variable_count(self) -> usize {
        self.suffixes().len()
    }

    /// Its lower and upper limit, if it has them.
    #[must_use]
    pub fn limits(self) -> Option<(f64, f64)> {
        match self {
            Self::Revolute { lower, upper } | Self::Prismatic { lower, upper } => {
                Some((lower, upper))
            }
            _ => None,
        }
    }

    fn suffixes(self) -> &'static [&'static str] {
        match self {
            Self::Fixed => &[],
            Self::Revolute { .. } | Self::Continuous | Self::Prismatic { .. } => &[""],
            Self::Planar => &["/x", "/y", "/theta"],
            Self::Floating => {
                &["/trans_x", "/trans_y", "/trans_z", "/rot_x", "/rot_y", "/rot_z", "/rot_w"]
            }
        }
    }
}

/// Ties a joint's value to another's: `multiplier * value + offset`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mimic {
    /// The name of the joint that leads.
    pub joint: String,
    /// The factor on the leader's value.
    pub multiplier: f64,
    /// What is added to the product.
    pub offset: f64,
}

/// A joint between two links, as in URDF.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// Its name.
    pub name: String,
    /// How it moves.
    pub kind: JointKind,
    /// The name of the link that carries it.
    pub parent: String,
    /// The name of the link that it moves.
    pub child: String,
    /// The child's pose in the parent's frame, with the joint at zero.
    pub origin: Pose,
    /// Its axis in the child's frame, of any length but zero.
    pub axis: Vec3,
    /// The joint that it follows. Ignored on a fixed joint.
    pub mimic: Option<Mimic>,
    /// The narrower range, within the limits of its kind, that a planned path keeps to.
    pub soft_limits: Option<(f64, f64)>,
    /// The name of a rule that restricts how it may move, such as `diff_drive`. No planner obeys
    /// one, so such a joint may be held still or checked, but not planned.
    pub motion_model: Option<String>,
    /// How fast it may move. For a planar or floating joint, these limit its translation.
    pub rates: Rates,
    /// How fast a planar or floating joint may turn.
    pub angular_rates: Rates,
}

impl Joint {
    /// A joint at its parent's origin, with the z axis as its axis.
    pub fn new(
        name: impl Into<String>,
        kind: JointKind,
        parent: impl Into<String>,
        child: impl Into<String>,
    ) -> Self {
        Self {
            name: name.into(),
            kind,
            parent: parent.into(),
            child: child.into(),
            origin: Pose::IDENTITY,
            axis: Vec3::Z,
            mimic: None,
            soft_limits: None,
            motion_model: None,
            rates: Rates::default(),
            angular_rates: Rates::default(),
        }
    }

    /// The same joint at another origin.
    #[must_use]
    pub fn with_origin(self, origin: Pose) -> Self {
        Self { origin, ..self }
    }

    /// The same joint with another axis.
    #[must_use]
    pub fn with_axis(self, axis: Vec3) -> Self {
        Self { axis, ..self }
    }

    /// The same joint with these limits on how fast it moves.
    #[must_use]
    pub fn with_rates(self, rates: Rates) -> Self {
        Self { rates, ..self }
    }

    /// The same joint, following `joint`.
    #[must_use]
    pub fn mimicking(self, joint: impl Into<String>, multiplier: f64, offset: f64) -> Self {
        Self { mimic: Some(Mimic { joint: joint.into(), multiplier, offset }), ..self }
    }

    /// The names of its variables, as MoveIt gives them: `elbow`, or `base/x`, `base/y`, ...
    pub fn variable_names(&self) -> impl Iterator<Item = String> + '_ {
        self.kind.suffixes().iter().map(|suffix| format!("{}{suffix}", self.name))
    }

    /// The turn that takes the z axis onto the joint's, and so x and y into a planar joint's plane.
    pub(crate) fn alignment(&self) -> Quat {
        Quat::from_rotation_arc(Vec3::Z, self.axis.normalize())
    }

    /// The child's pose in the parent's frame, with the joint at `values`.
    pub(crate) fn pose(&self, values: &[f64]) -> Pose {
        let turn = |angle: f64| Quat::from_axis_angle(self.axis.normalize(), angle);
        self.origin
            * match self.kind {
                JointKind::Fixed => Pose::IDENTITY,
                JointKind::Revolute { .. } | JointKind::Continuous => {
                    Pose::from_rotation(turn(values[0]))
                }
                JointKind::Prismatic { .. } => {
                    Pose::from_translation(self.axis.normalize() * values[0])
                }
                JointKind::Planar => {
                    let shift = self.alignment() * Vec3::new(values[0], values[1], 0.0);
                    Pose::from_parts(shift, turn(values[2]))
                }
                JointKind::Floating => Pose::from_parts(
                    Vec3::from_slice(values),
                    Quat::from_slice(&values[3..]).normalize(),
                ),
            }
    }
}
