//! Samplers for roadmaps that find narrow passages from the geometry of the workspace.
//!
//! [`Wco`] is Kurniawati and Hsu's Workspace-based Connectivity Oracle, which samples the channels
//! between a roadmap's components. [`Wis`] is their workspace importance sampling, which samples
//! every narrow place.
//!
//! ```
//! use std::sync::Arc;
//! use pathlore_collision::{FastChecker, Obstacle, Part, Robot, Scene, Shape};
//! use pathlore_cspace::{Context, Random};
//! use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Tree, Vec3};
//! use pathlore_localplan::MotionCheck;
//! use pathlore_roadmap::{Builder, Roadmap};
//! use pathlore_sample_wco::{Settings, Wco};
//!
//! // A bar in the plane, and a wall with a door.
//! let block = |x, y, at| Part::new(Shape::Box { size: Vec3::new(x, y, 1.0) }, at);
//! let tree = Tree::new(["floor", "bar"], [Joint::new("base", JointKind::Planar, "floor", "bar")])?;
//! let bounds = Bounds { lower: Vec3::splat(-5.0), upper: Vec3::splat(5.0) };
//! let group = Group::new(&tree, &[0], &tree.default_state(), Some(bounds))?;
//! let mut robot = Robot::new(tree);
//! robot.add_part(1, block(2.0, 0.4, Pose::IDENTITY)?);
//! let side = |y| block(1.0, 6.0, Pose::translation(0.0, y, 0.0));
//! let scene = Scene::new([Obstacle::new("wall", [side(3.3)?, side(-3.3)?])]);
//!
//! let wco = Wco::new(&robot, &group, &scene, &Settings::default())?;
//! let space = group.space().clone();
//! let mut builder = Builder::new(Roadmap::new(&space)).with_sampler(Box::new(wco));
//!
//! let mut checker = FastChecker::new(Arc::new(robot), group, &scene, Default::default())?;
//! let (mut random, mut motions) = (Random::from_seed(1), MotionCheck::new(0.05));
//! let mut context = Context::new(&space, &mut checker, &mut random);
//! while builder.roadmap().node_count() < 500 {
//!     builder.grow(&mut context, &mut motions);
//! }
//! assert!(builder.roadmap().largest_share() > 0.9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cells;
mod channels;
mod features;
mod importance;
mod lift;
mod oracle;
mod region;
mod settings;
mod shapes;
#[cfg(test)]
mod tests;
mod workspace;

pub use features::Feature;
pub use importance::Wis;
pub use oracle::{Channel, Wco};
pub use settings::{Error, FeatureSet, Links, Settings};
