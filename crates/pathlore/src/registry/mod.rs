//! The seams for strategies, and the table that gives each strategy its name.
//!
//! A *strategy* is a value with typed settings that can build a planner, or one part of a planner,
//! for a problem. Once it is in a [`Registry`], every place that takes a name knows it: the command
//! line and its help, problem files, benchmark suites, the pools of `anc` and `ahs`, and `auto`.
//!
//! ```
//! use pathlore::cspace::{Context, Sampler, Uniform};
//! use pathlore::{Options, Registry, Status};
//!
//! /// Draws the first coordinate of each sample towards zero.
//! #[derive(Clone)]
//! struct Squeezed {
//!     factor: f64,
//! }
//!
//! impl Sampler for Squeezed {
//!     fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
//!         Uniform::default().sample(context, out);
//!         out[0] *= self.factor;
//!         true
//!     }
//! }
//!
//! let mut registry = Registry::default();
//! registry.add_sampler("squeezed", "Keeps the first joint near zero", |parameters, _| {
//!     let mut sampler = Squeezed { factor: 0.5 };
//!     parameters.share("factor", &mut sampler.factor)?;
//!     Ok(sampler)
//! });
//!
//! let mut options = Options::new(registry);
//! options.set("sampler", "squeezed:factor=0.8")?;
//! assert_eq!(pathlore::plan(&pathlore::scenes::build("shelf")?, &options)?.status, Status::Solved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod filter;
mod kind;
mod parameters;
mod parts;
mod planner;
mod site;
mod table;
pub(crate) mod values;

pub use filter::{FilterStrategy, OwnedFilter};
pub use kind::Kind;
pub use parameters::Parameters;
pub use parts::{
    ExpansionStrategy, LocalStrategy, MetricStrategy, Parts, PolicyStrategy, SamplerStrategy,
};
pub(crate) use planner::Clash;
pub use planner::{Member, PlannerStrategy, PrmSettings, Recipe, Team};
pub(crate) use site::Kept;
pub use site::{CheckerKind, Site};
pub use table::{Listing, Registry};
