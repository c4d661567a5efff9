#![doc = include_str!("../README.md")]

mod alarm;
mod angle;
#[doc(hidden)]
pub mod atomic_file;
mod component;
mod constrained;
mod constraint;
mod constraint_set;
mod context;
mod deviations;
mod dot;
mod expansion;
mod filter;
mod forecast;
mod halton;
mod keeper;
#[doc(hidden)]
pub mod lanes;
mod metric;
mod motion;
mod overlay;
mod path;
mod random;
mod sampler;
mod simd_level;
mod space;
mod validity;

pub use alarm::Alarm;
pub use angle::wrap_angle;
pub use component::Component;
pub use constrained::Constrained;
pub use constraint::Constraint;
pub use constraint_set::{ConstraintSet, Lapse};
pub use context::{Context, Filter, Work};
pub use deviations::Deviations;
#[doc(hidden)]
pub use dot::dot;
pub use expansion::{Expansion, Extension, TreeRoot};
pub use forecast::{Checked, Forecast, Probe, Purpose};
pub use halton::Halton;
pub use keeper::Keeper;
pub use metric::Metric;
pub use motion::{Motion, Span};
pub use overlay::{Marks, Overlay};
pub use path::Path;
pub use random::Random;
pub use sampler::{RoadmapEvent, Sampler, Uniform};
pub use simd_level::{SimdLevel, SimdLevelError};
pub use space::{ConfigurationError, Space, SpaceError};
pub use validity::{Prover, Validity, Wall};

// `Random` is a generator of this version of rand.
pub use rand;

/// Room for one configuration, on the stack for all but very large spaces.
type Buffer = smallvec::SmallVec<[f64; 32]>;
