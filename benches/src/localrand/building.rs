//! Roadmaps as `roadmap build` makes them, judged by their answers to random queries.

use std::cell::RefCell;
use std::error::Error;
use std::time::Instant;

use pathlore::cspace::Random;
use pathlore::roadmap::{Builder, Roadmap, Terminal};
use pathlore::{Problem, ResultLine, Solver, Status};
use pathlore_bench::{Contender, Outcome, ProblemSet, Record, Refusal, Runner, Settings};

use super::tables;
use crate::study::{FRESH_SEEDS, geometric_mean, invalid, micros_since, take};

/// The queries are all pairs of this many random free configurations.
const ENDS: usize = 20;
/// A sampler may give up after this many draws for each of them.
const DRAWS_PER_END: usize = 100_000;

/// The length of each query's route, if it has one.
type Answers = Vec<Option<f64>>;

/// The contender `building`. With the setting `nodes` it builds so many, and else as many as the
/// work limit pays for. Its other settings are the options of `pathlore roadmap build`.
#[derive(Default)]
pub(crate) struct Building {
    /// The answers of the default roadmap for one scene and seed, which lengths are compared with.
    usual: RefCell<Option<((String, u64), Answers)>>,
}

impl Contender for Building {
    fn name(&self) -> &str {
        "building"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        let nodes: Option<usize> = take(&mut settings, "nodes")?;
        // The runner's solver has limits, which would change the batches.
        let (mut own, mut plain) = (Solver::default(), Solver::default());
        for (name, value) in &settings {
            own.options.set(name, value).map_err(invalid)?;
            if !["planner", "connect"].contains(&name.as_str()) {
                plain.options.set(name, value).map_err(invalid)?;
            }
        }
        pathlore::bench::runner(set, &settings, move |given, name, problem| {
            let (solver, work) = (&mut own, given.options.planning.limits.iterations);
            solver.options.seed = given.options.seed + FRESH_SEEDS;
            if let Some(nodes) = nodes {
                return of_size(solver, (name, problem), nodes);
            }
            let work = work.ok_or("the study needs a work_limit, or the setting `nodes`")? as f64;
            plain.options.seed = solver.options.seed;
            let key = (name.to_owned(), solver.options.seed);
            let usual = match self.usual.take() {
                Some((known, usual)) if known == key => usual,
                _ => {
                    let (roadmap, _) = for_work(&mut plain, (name, problem), work)?;
                    answers(&mut plain, problem, roadmap)?
                }
            };
            let (roadmap, outcome) = for_work(solver, (name, problem), work)?;
            let outcome = compared(outcome, &answers(solver, problem, roadmap)?, &usual);
            self.usual.replace(Some((key, usual)));
            Ok(outcome)
        })
    }

    fn summarize(&self, records: &[&Record]) -> Option<String> {
        Some(tables::of_one_size(records) + &tables::for_one_work(records))
    }
}

fn build(
    solver: &mut Solver,
    (name, problem): (&str, &Problem),
    nodes: usize,
) -> Result<(Roadmap, Outcome), Box<dyn Error>> {
    let (mut saved, began) = (solver.new_roadmap(problem)?, Instant::now());
    let work = solver.grow_roadmap(problem, &mut saved, nodes)?.work;
    let (mut line, roadmap) = (ResultLine::new(name, Status::Solved), saved.roadmap());
    line.micros.plan = micros_since(began);
    (line.nodes, line.checks) = (Some(roadmap.node_count() as u64), Some(work.checks));
    let outcome = Outcome::from(line)
        .with_metric("work", work.cost())
        .with_metric("edges", roadmap.edge_count() as f64);
    Ok((roadmap.clone(), outcome))
}

fn of_size(
    solver: &mut Solver,
    named: (&str, &Problem),
    nodes: usize,
) -> Result<Outcome, Box<dyn Error>> {
    let (roadmap, outcome) = build(solver, named, nodes)?;
    let mut builder = Builder::new(roadmap);
    let all_pairs =
        solver.using_context(named.1, |context, motions| builder.all_pairs(context, motions))?;
    Ok(outcome
        .with_metric("connectivity %", 100.0 * builder.roadmap().connectivity(&all_pairs))
        .with_metric("diameter", builder.roadmap().diameter()))
}

/// `--max-checks` leaves out the search for neighbours, so a first build finds that one's share.
fn for_work(
    solver: &mut Solver,
    named: (&str, &Problem),
    work: f64,
) -> Result<(Roadmap, Outcome), Box<dyn Error>> {
    let checks = 0.6 * work;
    solver.options.planning.limits.checks = Some(checks as u64);
    let spent = build(solver, named, usize::MAX)?.1.metrics["work"];
    solver.options.planning.limits.checks = Some((checks * work / spent) as u64);
    build(solver, named, usize::MAX)
}

fn answers(
    solver: &mut Solver,
    problem: &Problem,
    roadmap: Roadmap,
) -> Result<Answers, Box<dyn Error>> {
    // Not the numbers that placed the nodes.
    let (mut random, mut builder) =
        (Random::from_seed(!solver.options.seed), Builder::new(roadmap));
    let space = builder.roadmap().space().clone();
    let ends = solver.using_context(problem, |context, motions| {
        let mut q = vec![0.0; space.coordinate_count()];
        let free = (0..ENDS * DRAWS_PER_END).filter_map(|_| {
            space.map_unit_cube(|| random.unit(), &mut q);
            let mut end = context.is_valid(&q).then(|| Terminal::new(&q))?;
            builder.attach(context, motions, &mut end);
            Some(end)
        });
        Vec::from_iter(free.take(ENDS))
    })?;
    let pairs = (0..ends.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let routes = pairs.map(|(a, b)| builder.route(&ends[a], &ends[b..=b]));
    Ok(routes.map(|route| route.map(|route| route.path.length(&space))).collect())
}

/// Lengths are compared on the queries that both roadmaps solve.
fn compared(outcome: Outcome, own: &Answers, usual: &Answers) -> Outcome {
    let ratios = Vec::from_iter(own.iter().zip(usual).filter_map(|(&a, &b)| Some(a? / b?)));
    outcome
        .with_metric("queries %", 100.0 * own.iter().flatten().count() as f64 / own.len() as f64)
        .with_metric("length ratio", geometric_mean(ratios.into_iter()))
}
