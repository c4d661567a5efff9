//! Three strategies for Pathlore. docs/extending.md walks through them.

mod expansion;
mod policy;
mod sampler;

use pathlore::Registry;

pub use expansion::Cautious;
pub use policy::{OnePerComponent, OnePerComponentSettings};
pub use sampler::NearLoners;

/// Pathlore's strategies, and these three.
pub fn registry() -> Registry {
    let mut registry = Registry::default();
    registry.add_sampler("near-loners", "Near the nodes that joined nothing", |given, _| {
        let mut sampler = NearLoners::default();
        given.share("reach", &mut sampler.reach)?;
        Ok(sampler)
    });
    registry.add_policy("one-per-component", "One node of each component nearby", |given, _| {
        let mut settings = OnePerComponentSettings { pool: 20 };
        given.count("pool", &mut settings.pool)?;
        Ok(settings)
    });
    registry.add_expansion("cautious", "Shorter steps after a blocked one", |_, _| {
        Ok(Cautious::default())
    });
    registry
}
