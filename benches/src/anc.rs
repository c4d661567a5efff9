//! The studies of Ekenna et al., under a limit on counted work, so that a seed repeats them.

use std::error::Error;
use std::time::Instant;

use pathlore::cspace::{Context, Path};
use pathlore::localplan::MotionCheck;
use pathlore::planners::{Cancellation, Failure, Planner, Prm, Query};
use pathlore::roadmap::Builder;
use pathlore::{Problem, ResultLine, Solver, Status};
use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings, Trial};

use crate::study::{load, micros_since, take};

/// The contender `anc`. Its work limit counts checks and neighbour searches together.
///
/// It grows a roadmap until the query is solved; or with the setting `multi-query`, up to the
/// limit, and then tries all of the scene's queries. Other settings are options of `pathlore plan`.
pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "anc"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        let multi_query = take(&mut settings, "multi-query")?.unwrap_or(false);
        let (problem, mut solver) = load(set, &settings)?;
        Ok(Box::new(move |trial| {
            solver.options.seed = trial.seed;
            solver.options.planning.limits.time = trial.time_limit;
            let limit = trial.work_limit.ok_or("the study needs a work_limit")? as f64;
            let study = if multi_query { many_queries } else { one_query };
            study(&mut solver, &problem, trial, limit)
        }))
    }
}

fn one_query(
    solver: &mut Solver,
    problem: &Problem,
    trial: &Trial<'_>,
    limit: f64,
) -> Result<Outcome, Box<dyn Error>> {
    let stop = Cancellation::default();
    solver.options.planning.limits.cancellation = Some(stop.clone());
    let mut metered = Metered { prm: Prm::new(solver.builder(problem)?), work: 0.0, limit, stop };
    let line = solver.solve_with(&trial.problem.name, problem, &mut metered)?;
    let work = if line.status == Status::Solved { metered.work } else { limit };
    Ok(with_shares(Outcome::from(line).with_metric("work", work), metered.prm.builder()))
}

fn many_queries(
    solver: &mut Solver,
    problem: &Problem,
    trial: &Trial<'_>,
    limit: f64,
) -> Result<Outcome, Box<dyn Error>> {
    let mut ends: Vec<Vec<f64>> = Vec::new();
    for end in problem.queries.iter().flat_map(|query| query.goals.iter().chain([&query.state])) {
        if !ends.contains(end) {
            ends.push(end.clone());
        }
    }
    let mut builder = solver.builder(problem)?;
    let mut line = ResultLine::new(&trial.problem.name, Status::Solved);
    let solved = solver.using_context(problem, |context, motions| {
        let began = Instant::now();
        while context.work.cost() < limit {
            builder.grow(context, motions);
        }
        (line.micros.plan, line.checks) = (micros_since(began), Some(context.work.checks));
        builder.solved_share(context, motions, &ends)
    })?;
    line.nodes = Some(builder.roadmap().node_count() as u64);
    let outcome = Outcome::from(line)
        .with_metric("queries %", 100.0 * solved)
        .with_metric("largest %", 100.0 * builder.roadmap().largest_share());
    Ok(with_shares(outcome, &builder))
}

/// Adds the share of nodes that each kind of method connected, whatever its k.
fn with_shares(mut outcome: Outcome, builder: &Builder) -> Outcome {
    let nodes = builder.roadmap().node_count().max(1) as f64;
    for method in builder.usage().iter().flat_map(|usage| &usage.methods) {
        let kind = method.name.split(':').next().unwrap_or_default();
        *outcome.metrics.entry(format!("{kind} %")).or_default() +=
            100.0 * method.chosen as f64 / nodes;
    }
    outcome
}

/// A PRM that sums the work of its search, and stops the run at a limit.
struct Metered {
    prm: Prm,
    work: f64,
    limit: f64,
    stop: Cancellation,
}

impl Planner for Metered {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        self.prm.begin(context, query)
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        if self.work >= self.limit {
            self.stop.cancel();
            return None;
        }
        let before = context.work;
        let path = self.prm.iterate(context, motions);
        self.work += (context.work - before).cost();
        path
    }

    fn discard(&mut self, motion: usize) {
        self.prm.discard(motion);
    }

    fn node_count(&self) -> usize {
        self.prm.node_count()
    }
}
