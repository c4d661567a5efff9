//! The study of Kurniawati and Hsu, which also times a sampler's preparation and updates.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use pathlore::bench::{Pathlore, runner};
use pathlore::cspace::{Context, RoadmapEvent, Sampler};
use pathlore::planners::Prm;
use pathlore::{Options, Solver};
use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings};

use crate::study::FRESH_SEEDS;

/// The contender `wco`: PRM without cycles, as in the paper's Algorithm 1.
///
/// Its settings are options of `pathlore plan`. Making the sampler counts in the setup.
pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "wco"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        Pathlore.check(&with_prm(settings))
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut plain = Solver::new(Options::default());
        runner(set, &with_prm(settings), move |solver, name, problem| {
            solver.options.seed += FRESH_SEEDS;
            // The sampler is made and timed apart, so the builder comes with a uniform one.
            plain.options = solver.options.clone();
            plain.options.set("sampler", "uniform")?;
            let builder = plain.builder(problem)?;
            solver.using_context(problem, |_, _| ())?;

            let began = Instant::now();
            let mut sampler = solver.sampler(problem)?;
            let preparation = began.elapsed().as_secs_f64();
            let (nanos, cells) =
                (Arc::new(AtomicU64::new(0)), solver.using_wco(|wco| wco.cell_count()));
            if cells.is_some() {
                sampler = Box::new(Timed { sampler, nanos: nanos.clone() });
            }
            let mut line =
                solver.solve_with(name, problem, &mut Prm::new(builder.with_sampler(sampler)))?;
            line.micros.setup += 1e6 * preparation;

            let outcome = Outcome::from(line).with_metric("prepare ms", 1e3 * preparation);
            let Some(features) = solver.using_wco(|wco| wco.features().len()) else {
                return Ok(outcome);
            };
            Ok(outcome
                .with_metric("update ms", nanos.load(Ordering::Relaxed) as f64 / 1e6)
                .with_metric("cells", cells.unwrap_or(0) as f64)
                .with_metric("features", features as f64))
        })
    }
}

fn with_prm(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    settings.insert("planner".into(), "prm:cycles=false".into());
    settings
}

/// A sampler that sums the time which it takes to hear of the roadmap's changes.
struct Timed {
    sampler: Box<dyn Sampler + Send>,
    nanos: Arc<AtomicU64>,
}

impl Sampler for Timed {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.sampler.sample(context, out)
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        let began = Instant::now();
        self.sampler.observe(context, event);
        self.nanos.fetch_add(began.elapsed().as_nanos() as u64, Ordering::Relaxed);
    }
}
