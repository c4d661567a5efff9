use pathlore_cspace::{Context, Sampler};

use crate::ray::Ray;

/// An attempt gives up after this many steps.
const MAX_STEPS: u32 = 32;

/// Obstacle-based sampling, after Amato et al.'s OBPRM (1998).
///
/// From a uniform sample it walks in a random direction until it crosses the surface of an
/// obstacle, inwards or outwards, and keeps the step on the free side.
#[derive(Clone, Debug, Default)]
pub struct ObstacleBased {
    step: Option<f64>,
    ray: Ray,
}

impl ObstacleBased {
    /// With steps of this length; by default 1/100 of the space's diameter.
    #[must_use]
    pub fn new(step: Option<f64>) -> Self {
        Self { step, ray: Ray::default() }
    }
}

impl Sampler for ObstacleBased {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let step = *self.step.get_or_insert_with(|| 0.01 * context.space.diameter());
        self.ray.place(context);
        self.ray.aim(context);
        let began_free = context.seems_valid(&self.ray.origin);
        for steps in 1..=MAX_STEPS {
            self.ray.at(context.space, f64::from(steps) * step, out);
            if context.may_be_valid(out) != began_free {
                if began_free {
                    self.ray.at(context.space, f64::from(steps - 1) * step, out);
                }
                return true;
            }
        }
        false
    }
}
