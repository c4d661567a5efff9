use pathlore_cspace::{Context, RoadmapEvent, Sampler};

/// Two samplers in fixed shares. Both hear of every change to the roadmap.
#[derive(Clone, Debug)]
pub struct Mixture<A, B> {
    main: A,
    other: B,
    share: f64,
}

impl<A, B> Mixture<A, B> {
    /// `other` makes this `share` of the attempts, and `main` the rest.
    pub fn new(main: A, other: B, share: f64) -> Self {
        Self { main, other, share }
    }
}

impl<A: Sampler, B: Sampler> Sampler for Mixture<A, B> {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        if context.random.unit() < self.share {
            self.other.sample(context, out)
        } else {
            self.main.sample(context, out)
        }
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        self.main.observe(context, event);
        self.other.observe(context, event);
    }
}
