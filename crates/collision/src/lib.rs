//! Exact collision checks of a robot against a scene and against itself.
//!
//! Two [`Checker`]s give the same verdicts: [`ReferenceChecker`] is plain parry, and
//! [`FastChecker`] tests 16 configurations at once with the processor's SIMD instructions. Both
//! can prove whole motions free.
//!
//! ```
//! use std::sync::Arc;
//! use pathlore_collision::{Checker, FastChecker, Obstacle, Part, Robot, Scene, Settings, Shape};
//! use pathlore_cspace::Validity;
//! use pathlore_kinematics::{Group, Joint, JointKind, Pose, Tree};
//!
//! // A ball on a rail, below another.
//! let rail = JointKind::Prismatic { lower: 0.0, upper: 2.0 };
//! let tree = Tree::new(["floor", "cart"], [Joint::new("lift", rail, "floor", "cart")])?;
//! let group = Group::new(&tree, &[0], &tree.default_state(), None)?;
//! let mut robot = Robot::new(tree);
//! robot.add_part(1, Part::new(Shape::Sphere { radius: 0.25 }, Pose::IDENTITY)?);
//! let lamp = Part::new(Shape::Sphere { radius: 0.25 }, Pose::translation(0.0, 0.0, 2.0))?;
//! let scene = Scene::new([Obstacle::new("lamp", [lamp])]);
//!
//! let mut checker = FastChecker::new(Arc::new(robot), group, &scene, Settings::default())?;
//! assert!(checker.is_valid(&[1.0]));
//! assert!((checker.clearance(&[1.0]).unwrap().distance - 0.5).abs() < 1e-6);
//! assert_eq!(checker.contact(&[1.6]).unwrap().to_string(), "`cart` touches `lamp`");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allowed;
mod ball;
mod bodies;
mod checker;
mod convex;
mod fast;
mod mesh;
mod narrow;
mod reference;
mod robot;
mod scene;
mod self_contacts;
mod shape;

pub use allowed::AllowedPairs;
pub use checker::{Body, CONTACT_DISTANCE, Checker, CheckerError, Proximity, Settings};
pub use fast::FastChecker;
pub use mesh::Mesh;
pub use reference::ReferenceChecker;
pub use robot::Robot;
pub use scene::{Obstacle, Scene};
pub use self_contacts::SelfContacts;
pub use shape::{Part, Shape, ShapeError};
