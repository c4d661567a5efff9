//! Three strategies for Pathlore. docs/extending.md walks through them.

mod expansion;
mod policy;
mod sampler;

pub use expansion::Cautious;
pub use policy::OnePerComponent;
pub use sampler::NearLoners;
