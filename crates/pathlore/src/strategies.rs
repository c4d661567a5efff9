//! The built-in strategies by name, and how they are put together into a planner.

use pathlore_cspace::{Halton, Sampler, Uniform};
use pathlore_planners::{Planner, RrtConnect, RrtConnectSettings};

use crate::choice::{Choice, positive, unknown};

#[derive(Clone, Debug, Default)]
pub(crate) struct Strategies {
    rrt_connect: RrtConnectSettings,
    sampler: SamplerKind,
}

#[derive(Clone, Copy, Debug, Default)]
enum SamplerKind {
    #[default]
    Uniform,
    Halton,
}

impl Strategies {
    pub(crate) const OPTIONS: [&str; 6] =
        ["planner", "sampler", "connect", "local", "metric", "filter"];

    /// Sets one of [`OPTIONS`](Self::OPTIONS).
    pub(crate) fn set(&mut self, option: &str, value: &str) -> Result<(), String> {
        Choice::read(value, |choice| {
            match (option, choice.name) {
                ("planner", "rrt-connect") => {
                    self.rrt_connect.range = choice.take("range", positive)?
                }
                ("planner", other) => return Err(unknown(other, "rrt-connect")),
                ("sampler", "uniform") => self.sampler = SamplerKind::Uniform,
                ("sampler", "halton") => self.sampler = SamplerKind::Halton,
                ("sampler", other) => return Err(unknown(other, "uniform, halton")),
                ("local", "straight") | ("metric", "euclidean") | ("filter", "none") => {}
                ("local", other) => return Err(unknown(other, "straight")),
                ("metric", other) => return Err(unknown(other, "euclidean")),
                ("filter", other) => return Err(unknown(other, "none")),
                _ => return Err("it applies to roadmaps, and `rrt-connect` builds none".into()),
            }
            Ok(())
        })
    }

    pub(crate) fn planner(&self) -> Box<dyn Planner> {
        let sampler: Box<dyn Sampler + Send> = match self.sampler {
            SamplerKind::Uniform => Box::new(Uniform::default()),
            SamplerKind::Halton => Box::new(Halton::default()),
        };
        Box::new(RrtConnect::new(self.rrt_connect.clone()).with_sampler(sampler))
    }
}
