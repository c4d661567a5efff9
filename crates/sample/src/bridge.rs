use pathlore_cspace::{Context, Sampler};

use crate::ray::{Ray, normal};

/// The bridge test (Hsu, Jiang, Reif and Sun, 2003).
///
/// It draws two blocked configurations a normally distributed distance apart, and keeps their
/// middle if that is free. It never samples open space, so use it in a [`Mixture`](crate::Mixture).
#[derive(Clone, Debug, Default)]
pub struct Bridge {
    sigma: Option<f64>,
    ray: Ray,
    far_end: Vec<f64>,
}

impl Bridge {
    /// With this standard deviation; by default 1/10 of the space's diameter.
    #[must_use]
    pub fn new(sigma: Option<f64>) -> Self {
        Self { sigma, ..Self::default() }
    }
}

impl Sampler for Bridge {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let sigma = *self.sigma.get_or_insert_with(|| 0.1 * context.space.diameter());
        self.ray.place(context);
        if context.seems_valid(&self.ray.origin) {
            return false;
        }
        self.ray.aim(context);
        self.far_end.resize(out.len(), 0.0);
        self.ray.at(context.space, sigma * normal(context.random), &mut self.far_end);
        context.space.interpolate(&self.ray.origin, &self.far_end, 0.5, out);
        // Nothing is presumed of the middle: a passage looks like the walls around it.
        !context.seems_valid(&self.far_end) && context.project(out) && context.checks_aloud(out)
    }
}
