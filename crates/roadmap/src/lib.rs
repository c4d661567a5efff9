//! Probabilistic roadmaps: the graph, the ways to connect it, its quality and its files.
//!
//! A [`Builder`] grows a [`Roadmap`]. It has four seams, each a small trait: the
//! [`Sampler`](pathlore_cspace::Sampler) proposes nodes, the [`Policy`] picks their neighbours, the
//! [`LocalPlanner`](pathlore_localplan::LocalPlanner) shapes the edges, and the context's
//! [`Filter`](pathlore_cspace::Filter) may stand
//! before the checks. Edges are checked in steps; `pathlore-planners` proves the paths.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Space};
//! use pathlore_localplan::MotionCheck;
//! use pathlore_roadmap::{Builder, LocalRand, Roadmap};
//!
//! let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
//! let mut outside_the_disc = |q: &[f64]| q[0].hypot(q[1]) > 1.0;
//! let mut random = Random::from_seed(1);
//! let mut context = Context::new(&space, &mut outside_the_disc, &mut random);
//! let mut motions = MotionCheck::new(0.02);
//!
//! let mut builder = Builder::new(Roadmap::new(&space)).with_policy(Box::new(LocalRand::new(8, 24)));
//! while builder.roadmap().node_count() < 200 {
//!     builder.grow(&mut context, &mut motions);
//! }
//! assert_eq!(builder.roadmap().largest_share(), 1.0);
//! # Ok::<(), pathlore_cspace::SpaceError>(())
//! ```

mod builder;
mod components;
mod file;
mod finder;
mod graphml;
mod lazy;
mod overlays;
mod policies;
mod policy;
mod quality;
mod query;
mod roadmap;
mod search;

pub use builder::{Builder, Tally};
pub use file::{
    Container, FileError, FileFault, Fingerprint, Header, Reader, Writer, write_atomically,
};
pub use finder::Finder;
pub use lazy::Confirmation;
pub use policies::{AllPairs, GrowingK, KClosest, KRandom, LocalRand, RadiusRand};
pub use policy::{Connection, MethodUsage, Policy, Usage};
pub use query::{Leg, Route, Terminal};
pub use roadmap::{Edge, Roadmap};
