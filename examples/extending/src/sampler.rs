use pathlore::cspace::{Context, RoadmapEvent, Sampler, Uniform};

/// A sample lies at most this share of the way from a loner to a uniform sample.
const REACH: f64 = 0.1;

/// Samples near the milestones that joined nothing, since those tend to lie in tight places.
#[derive(Debug, Default)]
pub struct NearLoners {
    latest: Vec<f64>,
    loners: Vec<Vec<f64>>,
}

impl Sampler for NearLoners {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        Uniform::default().sample(context, out);
        if let Some(loner) = self.loners.get(context.random.below(self.loners.len())) {
            let (toward, share) = (out.to_vec(), REACH * context.random.unit());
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
