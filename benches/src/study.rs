//! What the studies share.

use std::error::Error;
use std::str::FromStr;
use std::time::Instant;

use pathlore::bench::{Pathlore, runner};
use pathlore::planners::{Failure, Outcome};
use pathlore::{Options, Problem, ResultLine, Solver, Status};
use pathlore_bench::{Contender, ProblemSet, Refusal, Runner, Settings};

/// A study adds this to its seeds, so that none is one that a constant was fitted on.
pub(crate) const FRESH_SEEDS: u64 = 5000;

/// The contender `fresh`: as `pathlore`, on fresh seeds.
pub(crate) struct Fresh;

impl Contender for Fresh {
    fn name(&self) -> &str {
        "fresh"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        Pathlore.check(settings)
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, |solver, name, problem| {
            solver.options.seed += FRESH_SEEDS;
            Ok(solver.solve(name, problem)?.into())
        })
    }
}

pub(crate) fn invalid(cause: impl ToString) -> Refusal {
    Refusal::Invalid(cause.to_string())
}

/// Takes one of the study's own settings out of `settings`.
pub(crate) fn take<T: FromStr>(settings: &mut Settings, name: &str) -> Result<Option<T>, Refusal> {
    let parse = |text: String| text.parse().map_err(|_| invalid(format!("bad `{name}`: {text}")));
    settings.remove(name).map(parse).transpose()
}

/// The set's one built-in scene, and a solver with these options.
pub(crate) fn load(set: &ProblemSet, settings: &Settings) -> Result<(Problem, Solver), Refusal> {
    let [only] = &set.problems[..] else {
        return Err(invalid("a set of this study holds just one built-in scene"));
    };
    let problem = pathlore::scenes::build(&only.name).map_err(invalid)?;
    let mut options = Options::default();
    settings.iter().try_for_each(|(name, value)| options.set(name, value)).map_err(invalid)?;
    let mut solver = Solver::new(options);
    // This also prepares the robot, so that no run pays for it.
    solver.builder(&problem).map_err(invalid)?;
    Ok((problem, solver))
}

/// The line of a run that was made without a `Solver`.
pub(crate) fn result_line(name: &str, outcome: &Outcome) -> Result<ResultLine, Box<dyn Error>> {
    let mut line = ResultLine::new(name, Status::Solved);
    match &outcome.result {
        Ok(solution) => line.path = solution.path.waypoints().map(<[f64]>::to_vec).collect(),
        Err(Failure::TimeLimit | Failure::WorkLimit) => line.status = Status::Timeout,
        Err(Failure::InvalidStart(_)) => line.status = Status::InvalidStart,
        Err(Failure::InvalidGoal(_)) => line.status = Status::InvalidGoal,
        Err(other) => return Err(other.to_string().into()),
    }
    line.reason = outcome.result.as_ref().err().map(Failure::to_string);
    (line.nodes, line.checks) = (Some(outcome.nodes as u64), Some(outcome.work.checks));
    line.micros.plan = 1e6 * outcome.timings.plan.as_secs_f64();
    line.micros.simplify = 1e6 * outcome.timings.simplify.as_secs_f64();
    line.micros.certify = 1e6 * outcome.timings.certify.as_secs_f64();
    Ok(line)
}

pub(crate) fn micros_since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1e6
}

pub(crate) fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}
