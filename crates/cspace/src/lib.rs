//! Configuration spaces, and the small traits that all of Pathlore shares.
//!
//! A configuration is a plain `&[f64]`. A [`Space`] gives it meaning, as a product of intervals,
//! circles and rotations. Planners see the world only through a [`Validity`], which may be a
//! closure.
//!
//! ```
//! use pathlore_cspace::{Component, Context, Halton, Metric, Random, Sampler, Space};
//!
//! // A body in the plane: x, y and a heading.
//! let side = Component::Interval { lower: 0.0, upper: 10.0 };
//! let space = Space::new([side, side, Component::Circle])?;
//!
//! // Headings of 3 and -3 rad lie close together.
//! assert!(space.distance(&[1.0, 1.0, 3.0], &[1.0, 1.0, -3.0]) < 0.3);
//!
//! let mut left_half = |q: &[f64]| q[0] < 5.0;
//! let mut random = Random::from_seed(1);
//! let mut context = Context::new(&space, &mut left_half, &mut random);
//! let mut q = [0.0; 3];
//! Halton::default().sample(&mut context, &mut q);
//! assert!(space.contains(&q, 0.0));
//! # Ok::<(), pathlore_cspace::SpaceError>(())
//! ```

mod angle;
mod context;
mod expansion;
mod filter;
mod halton;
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

pub use angle::wrap_angle;
pub use context::{Context, Work};
pub use expansion::{Expansion, Extension, TreeRoot};
pub use filter::{Checked, Filter, Forecast, Probe};
pub use halton::Halton;
pub use metric::Metric;
pub use motion::Motion;
pub use overlay::{Marks, Overlay};
pub use path::Path;
pub use random::Random;
pub use sampler::{RoadmapEvent, Sampler, Uniform};
pub use simd_level::{SimdLevel, UnavailableSimdLevel};
pub use space::{Component, ConfigurationError, Space, SpaceError};
pub use validity::{Prover, Span, Validity};

/// Room for one configuration, on the stack for all but very large spaces.
type Buffer = smallvec::SmallVec<[f64; 32]>;
