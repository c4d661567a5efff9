//! Sampling-based planners, path simplification, and [`solve`], which runs them and proves the
//! result.
//!
//! A planner knows only a space and a validity, so a closure is enough. Its paths are then checked
//! in steps, and say that they are not certified.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Space};
//! use pathlore_planners::{Query, RrtConnect, Settings, solve};
//!
//! let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
//! let mut outside_the_disc = |q: &[f64]| q[0].hypot(q[1]) > 1.0;
//! let mut random = Random::from_seed(7);
//! let mut context = Context::new(&space, &mut outside_the_disc, &mut random);
//!
//! let query = Query::new([-1.5, 0.0], [1.5, 0.0]);
//! let outcome = solve(&mut context, &mut RrtConnect::default(), &query, &Settings::default());
//! let solution = outcome.result?;
//! assert!(solution.path.len() > 2 && !solution.certified);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod extension;
mod grow;
mod guidance;
mod kpiece;
mod limits;
mod outcome;
mod planner;
mod prm;
mod rewiring;
mod rrt;
mod rrt_connect;
mod settings;
mod simplify;
mod solve;
mod tree;

pub use grow::grow;
pub use kpiece::{Kpiece, KpieceSettings};
pub use limits::{Cancellation, Limits};
pub use outcome::{Failure, Fault, Outcome, Solution, Timings};
pub use planner::{Planner, Query};
pub use prm::Prm;
pub use rrt::{Rrt, RrtSettings};
pub use rrt_connect::{RrtConnect, RrtConnectSettings};
pub use settings::Settings;
pub use simplify::{SimplifySettings, simplify};
pub use solve::solve;
