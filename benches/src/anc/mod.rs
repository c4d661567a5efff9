//! The studies of Ekenna et al., under a limit on counted work, so that a seed repeats them.

mod metered;
mod oracle;
mod tables;

use std::cell::RefCell;
use std::error::Error;
use std::time::Instant;

use pathlore::roadmap::{Builder, Policy};
use pathlore::{Problem, ResultLine, Solver, Status};
use pathlore_bench::{Contender, Outcome, ProblemSet, Record, Refusal, Runner, Settings};

use self::oracle::{Sight, Survey};
use crate::study::{FRESH_SEEDS, invalid, micros_since, take};

/// The contender `anc`. Its work limit counts checks and neighbour searches together.
///
/// It grows a roadmap until the query is solved; or with the setting `multi-query`, up to the
/// limit, and then tries all of the scene's queries. The setting `oracle`, which is `blind`, `place`
/// or `surroundings`, replaces the policy. Other settings are options of `pathlore plan`.
#[derive(Default)]
pub(crate) struct Study {
    /// By scene. All oracles share them.
    surveys: RefCell<Vec<(String, Survey)>>,
}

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
        let sight = match settings.remove("oracle").as_deref() {
            None => None,
            Some("blind") => Some(Sight::Blind),
            Some("place") => Some(Sight::Place),
            Some("surroundings") => Some(Sight::Surroundings),
            Some(other) => return Err(invalid(format!("bad `oracle`: {other}"))),
        };
        pathlore::bench::runner(set, &settings, move |solver, name, problem| {
            solver.options.seed += FRESH_SEEDS;
            solver.options.planning.simplify = None;
            let limit = solver.options.planning.limits.iterations.take();
            let limit = limit.ok_or("the study needs a work_limit")? as f64;
            if multi_query {
                return many_queries(solver, (name, problem), limit);
            }
            let mut builder = solver.builder(problem)?;
            if let Some(sight) = sight {
                builder = builder.with_policy(self.oracle(sight, solver, (name, problem))?);
            }
            let (outcome, builder) = metered::solve(solver, (name, problem), builder, limit)?;
            Ok(with_shares(outcome, &builder))
        })
    }

    fn summarize(&self, records: &[&Record]) -> Option<String> {
        let surveys = self.surveys.borrow();
        let surveys = if surveys.is_empty() { String::new() } else { tables::surveys(&surveys) };
        Some(tables::single_queries(records)? + &surveys)
    }
}

impl Study {
    fn oracle(
        &self,
        sight: Sight,
        solver: &mut Solver,
        (name, problem): (&str, &Problem),
    ) -> Result<Box<dyn Policy + Send>, Box<dyn Error>> {
        let mut surveys = self.surveys.borrow_mut();
        let at = surveys.iter().position(|(scene, _)| scene == name).unwrap_or(surveys.len());
        if at == surveys.len() {
            surveys.push((name.to_owned(), Survey::take(solver, problem)?));
        }
        surveys[at].1.oracle(sight, solver, problem)
    }
}

fn many_queries(
    solver: &mut Solver,
    (name, problem): (&str, &Problem),
    limit: f64,
) -> Result<Outcome, Box<dyn Error>> {
    let mut ends: Vec<Vec<f64>> = Vec::new();
    for end in problem.queries.iter().flat_map(|query| query.goals.iter().chain([&query.state])) {
        if !ends.contains(end) {
            ends.push(end.clone());
        }
    }
    let mut builder = solver.builder(problem)?;
    let mut line = ResultLine::new(name, Status::Solved);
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

/// Adds the share of nodes that each method connected.
fn with_shares(mut outcome: Outcome, builder: &Builder) -> Outcome {
    let Some(usage) = builder.usage() else { return outcome };
    for method in &usage.methods {
        let share = method.chosen as f64 / usage.choices.len().max(1) as f64;
        outcome = outcome.with_metric(format!("{} %", method.name), 100.0 * share);
    }
    outcome
}
