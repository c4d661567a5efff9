use pathlore::cspace::{Context, RoadmapEvent, Sampler, Uniform};

/// Samples near the nodes that joined nothing, since those tend to lie in tight places.
#[derive(Clone, Debug)]
pub struct NearLoners {
    /// A sample lies at most this share of the way from a loner to a uniform sample.
    pub reach: f64,
    latest: Vec<f64>,
    loners: Vec<Vec<f64>>,
}

impl Default for NearLoners {
    fn default() -> Self {
        Self { reach: 0.1, latest: Vec::new(), loners: Vec::new() }
    }
}

impl Sampler for NearLoners {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        Uniform::default().sample(context, out);
        // Half of the samples stay uniform, or it would never leave those places.
        if let Some(loner) = self.loners.get(context.random.below(2 * self.loners.len())) {
            let (toward, share) = (out.to_vec(), self.reach * context.random.unit());
            context.space.interpolate(loner, &toward, share, out);
        }
        true
    }

    fn observe(&mut self, _: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        match event {
            RoadmapEvent::Milestone { configuration, .. } => self.latest = configuration.to_vec(),
            RoadmapEvent::Connected { merges: 0, .. } => self.loners.push(self.latest.clone()),
            _ => {}
        }
    }
}
