//! Benchmarks the three strategies beside Pathlore's own.

use std::process::ExitCode;

use extending::{Cautious, NearLoners, OnePerComponent};
use pathlore::bench::{Pathlore, runner};
use pathlore::learn_anc::{Anc, Method};
use pathlore::planners::{Prm, RrtConnect};
use pathlore::roadmap::{KClosest, LocalRand};
use pathlore::sample::AdaptiveHybrid;
use pathlore::{Problem, Solver};
use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings};

type Run = Result<Outcome, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let sampler = Mine { name: "near-loners", solve: with_sampler };
    let policy = Mine { name: "one-per-component", solve: with_policy };
    let expansion = Mine { name: "cautious", solve: with_expansion };
    let suites = concat!(env!("CARGO_MANIFEST_DIR"), "/suites");
    pathlore_bench::main(&[&Pathlore, &sampler, &policy, &expansion], suites)
}

fn with_sampler(solver: &mut Solver, name: &str, problem: &Problem) -> Run {
    let builder = solver.builder(problem)?;
    let mut pool = AdaptiveHybrid::usual_pool(builder.roadmap().space());
    pool.push(Box::new(NearLoners::default()));
    let ahs = AdaptiveHybrid::new(pool, AdaptiveHybrid::ETA)?;
    let mut prm = Prm::new(builder.with_sampler(Box::new(ahs)));
    Ok(solver.solve_with(name, problem, &mut prm)?.into())
}

fn with_policy(solver: &mut Solver, name: &str, problem: &Problem) -> Run {
    let methods = vec![
        Method::new("k-closest", Box::new(KClosest::new(10))),
        Method::new("local-rand", Box::new(LocalRand::new(10, 30))),
        Method::new("one-per-component", Box::new(OnePerComponent::default())),
    ];
    let anc = Anc::spatial(methods, Default::default())?;
    let mut prm = Prm::new(solver.builder(problem)?.with_policy(Box::new(anc)));
    let mut outcome = Outcome::from(solver.solve_with(name, problem, &mut prm)?);
    for method in prm.builder().usage().iter().flat_map(|usage| &usage.methods) {
        outcome = outcome.with_metric(&method.name, method.chosen as f64);
    }
    Ok(outcome)
}

fn with_expansion(solver: &mut Solver, name: &str, problem: &Problem) -> Run {
    let mut planner = RrtConnect::default().with_expansion(Box::new(Cautious::default()));
    Ok(solver.solve_with(name, problem, &mut planner)?.into())
}

/// A way to solve problems, under the name by which a suite picks it.
struct Mine {
    name: &'static str,
    solve: fn(&mut Solver, &str, &Problem) -> Run,
}

impl Contender for Mine {
    fn name(&self) -> &str {
        self.name
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, self.solve)
    }
}
