//! Straight motions: checked in steps, or proven free as a whole.
//!
//! Steps are quick, but can jump through a thin obstacle. A proof can't. It needs a
//! [`Validity`](pathlore_cspace::Validity) with a [`Prover`](pathlore_cspace::Prover), such as
//! either checker of `pathlore-collision`.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Space};
//! use pathlore_localplan::{MotionProof, Verdict, check_steps};
//!
//! let space = Space::from_limits([(0.0, 1.0)])?;
//! let mut off_the_wall = |q: &[f64]| !(0.52..0.56).contains(&q[0]);
//! let mut random = Random::from_seed(1);
//! let mut context = Context::new(&space, &mut off_the_wall, &mut random);
//!
//! assert!(check_steps(&mut context, &[0.0], &[1.0], 0.1)); // It jumped the wall.
//! assert!(!check_steps(&mut context, &[0.0], &[1.0], 0.01));
//! // A closure knows no distances, so nothing can be proven with it.
//! assert_eq!(MotionProof::default().prove(&mut context, &[0.0], &[0.5]), Verdict::NoProver);
//! # Ok::<(), pathlore_cspace::SpaceError>(())
//! ```

mod filtered;
mod local_planner;
mod motion_check;
mod proof;
mod steps;
#[cfg(feature = "geometry")]
mod swept;

pub use local_planner::{LocalPlanner, RotateAtS, StraightLine};
pub use motion_check::MotionCheck;
pub use proof::{MotionProof, Verdict};
pub use steps::check_steps;
#[cfg(feature = "geometry")]
pub use swept::SweptVolume;
