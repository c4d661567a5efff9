//! Instance-based learning (Pan, Chitta and Manocha, 2012): remember every exact check, and use the
//! nearest results to foretell the next.
//!
//! [`Ibl`] is a [`Filter`](pathlore_cspace::Filter). Put it in a context, and PRM, lazy PRM, RRT
//! and RRT* become the paper's planners. It needs no geometry, and pays only where checks are dear.
//! Its [`Store`] lasts across queries, and can be saved.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Space};
//! use pathlore_learn_ibl::{Ibl, Settings};
//!
//! let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
//! let mut simulator = |q: &[f64]| q[0].hypot(q[1]) > 1.9;
//! let (mut random, mut ibl) = (Random::from_seed(1), Ibl::new(Settings::default())?);
//!
//! let mut context = Context::new(&space, &mut simulator, &mut random).with_filter(&mut ibl);
//! for _ in 0..2000 {
//!     let q = [context.random.between(-2.0, 2.0), context.random.between(-2.0, 2.0)];
//!     assert!(!context.accepts(&q) || q[0].hypot(q[1]) > 1.9);
//! }
//! assert!(context.work.checks < 1200);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod estimator;
mod file;
mod filter;
mod labels;
mod ledger;
mod settings;
mod store;
mod threshold;

pub use filter::{Ibl, Tally};
pub use settings::{Settings, SettingsError};
pub use store::Store;
