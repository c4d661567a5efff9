use pathlore_bandit::BanditError;
use pathlore_cspace::{Context, RoadmapEvent, Sampler, Space, Uniform};

use crate::{Bridge, Gaussian, Selector};

/// The standard deviations in the usual pool, as shares of the space's diameter.
const SIGMAS: [f64; 5] = [0.01, 0.02, 0.04, 0.08, 0.16];

/// Adaptive hybrid sampling (Hsu, Sánchez-Ante and Sun, 2005).
///
/// It learns which of a pool of samplers make the milestones that change the number of the
/// roadmap's components, and favours those that do so cheaply. All hear of every change.
///
/// ```
/// use pathlore_cspace::{Halton, Space};
/// use pathlore_sample::AdaptiveHybrid;
///
/// let space = Space::from_limits([(0.0, 1.0), (0.0, 1.0)])?;
/// let mut pool = AdaptiveHybrid::usual_pool(&space);
/// pool.push(Box::new(Halton::default())); // Or any `Sampler` of your own.
/// let sampler = AdaptiveHybrid::new(pool, AdaptiveHybrid::ETA)?;
/// assert_eq!(sampler.probabilities().len(), 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct AdaptiveHybrid {
    pool: Vec<Box<dyn Sampler + Send>>,
    selector: Selector,
}

impl AdaptiveHybrid {
    /// The usual value of η.
    pub const ETA: f64 = 0.1;

    /// Chooses from `pool`. `eta` is both the share of uniform choice and the rate of learning.
    pub fn new(pool: Vec<Box<dyn Sampler + Send>>, eta: f64) -> Result<Self, BanditError> {
        Ok(Self { selector: Selector::new(pool.len(), eta)?.with_costs(true), pool })
    }

    /// Five standard deviations, which double from 1% to 16% of the space's diameter.
    pub fn sigmas(space: &Space) -> impl Iterator<Item = f64> + use<> {
        let diameter = space.diameter();
        SIGMAS.into_iter().map(move |share| share * diameter)
    }

    /// A uniform sampler, and a Gaussian sampler and a bridge test for each of
    /// [`sigmas`](Self::sigmas).
    #[must_use]
    pub fn usual_pool(space: &Space) -> Vec<Box<dyn Sampler + Send>> {
        let mut pool: Vec<Box<dyn Sampler + Send>> = vec![Box::new(Uniform::default())];
        pool.extend(Self::sigmas(space).map(|sigma| Box::new(Gaussian::new(Some(sigma))) as _));
        pool.extend(Self::sigmas(space).map(|sigma| Box::new(Bridge::new(Some(sigma))) as _));
        pool
    }

    /// Sets whether costs count, as in [`Selector::with_costs`]. Default true.
    #[must_use]
    pub fn with_costs(self, weighs_costs: bool) -> Self {
        Self { selector: self.selector.with_costs(weighs_costs), ..self }
    }

    /// For each sampler of the pool, the probability that it gets the next turn.
    #[must_use]
    pub fn probabilities(&self) -> Vec<f64> {
        self.selector.probabilities()
    }
}

impl Sampler for AdaptiveHybrid {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let drew = self.pool[self.selector.choose(context)].sample(context, out);
        if drew {
            self.selector.drew(out);
        }
        drew
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        self.selector.observe(context, event);
        self.pool.iter_mut().for_each(|sampler| sampler.observe(context, event));
    }
}
