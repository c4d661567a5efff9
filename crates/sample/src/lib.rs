//! Samplers that favour the surfaces of obstacles and the gaps between them.
//!
//! Their lengths are in the space's metric, and default to shares of its diameter.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Sampler, Space};
//! use pathlore_sample::Bridge;
//!
//! // Two blocks with a slit between them, and open ground above.
//! let space = Space::from_limits([(-1.0, 1.0), (-1.0, 1.0)])?;
//! let mut free = |q: &[f64]| q[0].abs() < 0.02 || q[1] > 0.0;
//! let mut random = Random::from_seed(1);
//! let mut context = Context::new(&space, &mut free, &mut random);
//!
//! let (mut bridge, mut q) = (Bridge::default(), [0.0; 2]);
//! while !bridge.sample(&mut context, &mut q) {}
//! assert!(q[0].abs() < 0.02);
//! # Ok::<(), pathlore_cspace::SpaceError>(())
//! ```

mod adaptive;
mod bridge;
mod gaussian;
mod mixture;
mod obstacle_based;
mod ray;
mod selector;

pub use adaptive::AdaptiveHybrid;
pub use bridge::Bridge;
pub use gaussian::Gaussian;
pub use mixture::Mixture;
pub use obstacle_based::ObstacleBased;
pub use selector::Selector;
