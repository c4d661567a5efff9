//! The contender `ibl`: planners with and without the filter, and the paper's tables.
//!
//! A planner `NAME+SOMETHING` is compared with `NAME`. Beyond the options of `pathlore plan`, there
//! are these settings:
//!
//! | Setting | Meaning |
//! | --- | --- |
//! | `closure` | The planner meets the checker only as a validity closure, as it would a simulator |
//! | `triangles` | With `closure`, the scene's meshes are cut into this many triangles |
//! | `query` | With `closure`, the run is the query with this number, after others that filled its store |

mod closure;
mod tables;

use pathlore::bench::runner;
use pathlore::learn_ibl::IblTally;
use pathlore_bench::{Contender, Outcome, ProblemSet, Record, Refusal, Runner, Settings};

use self::closure::Simulation;
use crate::study::{FRESH_SEEDS, take};

pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "ibl"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        if take(&mut settings, "closure")? == Some(true) {
            let mut simulation = Simulation::new(&mut settings)?;
            return runner(set, &settings, move |solver, name, problem| {
                solver.options.seed += FRESH_SEEDS;
                let (line, tally) = simulation.run(solver, name, problem)?;
                Ok(with_tally(line.into(), tally))
            });
        }
        runner(set, &settings, |solver, name, problem| {
            solver.options.seed += FRESH_SEEDS;
            Ok(with_tally(solver.solve(name, problem)?.into(), solver.filter_tally()))
        })
    }

    fn summarize(&self, records: &[&Record]) -> Option<String> {
        Some(tables::comparisons(records))
    }
}

fn with_tally(mut outcome: Outcome, tally: Option<IblTally>) -> Outcome {
    if let Some(tally) = tally {
        let counts = [
            ("culled", tally.culled),
            ("audited", tally.audited),
            ("false culls", tally.false_culls),
            ("filter work", tally.work),
            ("stood aside", tally.stood_aside.is_some().into()),
        ];
        outcome.metrics.extend(counts.map(|(name, count)| (name.into(), count as f64)));
    }
    outcome
}
