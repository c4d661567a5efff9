#![doc = include_str!("../README.md")]

mod drive;
mod drivers;
mod extent;
mod frame;
mod group;
mod inverse;
mod jacobian;
mod joint;
#[doc(hidden)]
pub mod lanes;
mod least_squares;
mod pose_goal;
mod rates;
mod rpy;
mod track;
mod travel;
mod tree;

pub use drive::Drive;
#[doc(hidden)]
pub use extent::Extent;
#[doc(hidden)]
pub use frame::z_onto;
pub use glam::{DQuat as Quat, DVec3 as Vec3};
pub use glamx::DPose3 as Pose;
pub use group::{Bounds, Group, GroupError};
pub use inverse::InverseKinematics;
pub use jacobian::Twist;
pub use joint::{Joint, JointKind, Mimic};
#[doc(hidden)]
pub use pose_goal::Deviation;
pub use pose_goal::{Angles, PoseGoal, Region};
pub use rates::Rates;
#[doc(hidden)]
pub use rpy::from_rpy;
#[doc(hidden)]
pub use track::{Pace, Track};
#[doc(hidden)]
pub use travel::{Growth, Levers, Load, Screw};
pub use tree::{Tree, TreeError};

// The crates whose types appear in this one's signatures.
pub use pathlore_cspace as cspace;

/// Whether `pose` is finite, with a unit quaternion.
#[doc(hidden)]
#[must_use]
pub fn is_rigid(pose: &Pose) -> bool {
    pose.translation.is_finite() && (pose.rotation.length_squared() - 1.0).abs() < 1e-9
}
