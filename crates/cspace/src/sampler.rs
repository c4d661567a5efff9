use crate::Context;

/// A source of configurations for a planner to try.
pub trait Sampler {
    /// Makes one attempt, and says whether it wrote a configuration to `out`.
    ///
    /// The configuration need not be valid. An attempt should take bounded work, so that the
    /// planner can keep to its limits.
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool;
}

/// Samples the whole space uniformly at random.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Uniform;

impl Sampler for Uniform {
    #[inline]
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        context.space.map_unit_cube(|| context.random.unit(), out);
        true
    }
}
