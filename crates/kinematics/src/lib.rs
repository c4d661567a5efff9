//! Link trees, planning groups, forward and inverse kinematics, and bounds on how far a link can move.
//!
//! A [`Tree`] is a robot's joints and links. A [`Group`] picks the joints to plan and holds the
//! rest still; it gives the configuration space and the pose of every link.
//!
//! ```
//! use pathlore_kinematics::{Group, Joint, JointKind, Pose, Tree, Vec3};
//!
//! let hinge = JointKind::Revolute { lower: -2.0, upper: 2.0 };
//! let tree = Tree::new(
//!     ["base", "arm", "tip"],
//!     [
//!         Joint::new("shoulder", hinge, "base", "arm").with_axis(Vec3::Z),
//!         Joint::new("wrist", JointKind::Fixed, "arm", "tip")
//!             .with_origin(Pose::from_translation(Vec3::X)),
//!     ],
//! )?;
//! let group = Group::new(&tree, &tree.free_joints(), &tree.default_state(), None)?;
//! let poses = group.link_poses(&[std::f64::consts::FRAC_PI_2]);
//! assert!(poses[2].translation.distance(Vec3::Y) < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod frame;
mod group;
mod inverse;
mod jacobian;
mod joint;
#[doc(hidden)]
pub mod lanes;
mod pose_goal;
mod travel;
mod tree;

pub use glam::{DQuat as Quat, DVec3 as Vec3};
pub use glamx::DPose3 as Pose;
pub use group::{Bounds, Group, GroupError};
pub use inverse::InverseKinematics;
pub use jacobian::Twist;
pub use joint::{Joint, JointKind, Mimic};
pub use pose_goal::{Angles, PoseGoal, Region};
pub use travel::Load;
pub use tree::{Tree, TreeError};

/// Whether `pose` is finite, with a unit quaternion.
#[must_use]
pub fn is_rigid(pose: &Pose) -> bool {
    pose.translation.is_finite() && (pose.rotation.length_squared() - 1.0).abs() < 1e-9
}
