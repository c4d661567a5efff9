use pathlore_cspace::{Context, Sampler};

use crate::ray::{Ray, normal};

/// The Gaussian sampler (Boor, Overmars and van der Stappen, 1999).
///
/// It draws two configurations a normally distributed distance apart, and keeps the free one if
/// the other is not.
#[derive(Clone, Debug, Default)]
pub struct Gaussian {
    sigma: Option<f64>,
    ray: Ray,
}

impl Gaussian {
    /// With this standard deviation; by default 1/20 of the space's diameter.
    #[must_use]
    pub fn new(sigma: Option<f64>) -> Self {
        Self { sigma, ray: Ray::default() }
    }
}

impl Sampler for Gaussian {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let sigma = *self.sigma.get_or_insert_with(|| 0.05 * context.space.diameter());
        self.ray.place(context);
        self.ray.aim(context);
        self.ray.at(context.space, sigma * normal(context.random), out);
        let (first, second) = (context.seems_valid(&self.ray.origin), context.may_be_valid(out));
        if first {
            out.copy_from_slice(&self.ray.origin);
        }
        first != second
    }
}
