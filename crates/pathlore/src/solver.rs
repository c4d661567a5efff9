use std::time::{Duration, Instant};

use pathlore_cspace::{Context, Random};
use pathlore_formats::{Problem, ResultLine, Status};
use pathlore_planners::{Failure, Fault, Outcome, Planner, Query, solve};

use crate::path_check::check_path;
use crate::prepared::Prepared;
use crate::{Error, Options, PathFault};

/// Solves problems one after another. Give each thread its own.
///
/// It keeps its work on the last robot, so the first problem's setup takes longest. No answer
/// depends on the problems before it.
#[derive(Default)]
pub struct Solver {
    /// The options for the next problem.
    pub options: Options,
    cache: Option<Prepared>,
}

impl Solver {
    /// A solver with these options.
    #[must_use]
    pub fn new(options: Options) -> Self {
        Self { options, cache: None }
    }

    /// Plans for `problem` with the strategies that the options name. `name` goes in the result.
    pub fn solve(&mut self, name: &str, problem: &Problem) -> Result<ResultLine, Error> {
        let began = Instant::now();
        let mut planner = self.options.strategies.planner();
        self.run(name, problem, &mut *planner, began)
    }

    /// Plans for `problem` with a planner of your own. The options' strategies play no part.
    pub fn solve_with(
        &mut self,
        name: &str,
        problem: &Problem,
        planner: &mut dyn Planner,
    ) -> Result<ResultLine, Error> {
        self.run(name, problem, planner, Instant::now())
    }

    /// Proves `waypoints` free and within limits in `problem`'s scene, or finds their first fault.
    ///
    /// Rows list the variables of the problem's joints; its start and goals play no part. A
    /// continuous joint's values are taken as written, so from 3 to -3 it turns by -6.
    pub fn check(
        &mut self,
        problem: &Problem,
        waypoints: &[Vec<f64>],
    ) -> Result<Option<PathFault>, Error> {
        let prepared = Prepared::get(&mut self.cache, problem, &self.options)?;
        check_path(prepared, waypoints, self.options.planning.limit_tolerance)
    }

    fn run(
        &mut self,
        name: &str,
        problem: &Problem,
        planner: &mut dyn Planner,
        began: Instant,
    ) -> Result<ResultLine, Error> {
        let prepared = Prepared::get(&mut self.cache, problem, &self.options)?;
        let start = prepared.checker.group().configuration(&problem.state);
        let query = Query::to_any(start, problem.goals.iter().map(Vec::as_slice));
        let mut random = Random::from_seed(self.options.seed);
        let mut context = Context::new(&prepared.space, &mut *prepared.checker, &mut random);
        context.simd = self.options.collision.simd;
        let outcome = solve(&mut context, planner, &query, &self.options.planning);
        result_line(name, prepared, &outcome, began.elapsed())
    }
}

fn result_line(
    name: &str,
    prepared: &Prepared,
    outcome: &Outcome,
    total: Duration,
) -> Result<ResultLine, Error> {
    let invalid = |status: Status, end: &str, fault: &Fault| {
        let cause = match fault {
            Fault::Outside(error) => prepared.describe(error),
            other => other.to_string(),
        };
        ResultLine::unsolved(name, status, format!("at the {end}, {cause}"))
    };
    let mut line = match &outcome.result {
        Ok(solution) => {
            let mut line = ResultLine::new(name, Status::Solved);
            line.certified = solution.certified;
            line.path = solution.path.waypoints().map(<[f64]>::to_vec).collect();
            line.length = Some(solution.path.length(&prepared.space));
            line
        }
        Err(Failure::InvalidStart(fault)) => invalid(Status::InvalidStart, "start", fault),
        Err(Failure::InvalidGoal(fault)) => invalid(Status::InvalidGoal, "goal", fault),
        Err(failure @ (Failure::TimeLimit | Failure::WorkLimit | Failure::Cancelled)) => {
            ResultLine::unsolved(name, Status::Timeout, failure.to_string())
        }
        Err(failure) => return Err(Error::Planner(failure.to_string())),
    };
    line.joint_names = prepared.checker.group().coordinate_names().to_vec();
    line.nodes = Some(outcome.nodes as u64);
    line.samples = Some(outcome.work.samples);
    line.checks = Some(outcome.work.checks);
    let (timings, micros) = (outcome.timings, |time: Duration| time.as_nanos() as f64 / 1e3);
    line.micros.setup =
        micros(total.saturating_sub(timings.plan + timings.simplify + timings.certify));
    line.micros.plan = micros(timings.plan);
    line.micros.simplify = micros(timings.simplify);
    line.micros.certify = micros(timings.certify);
    Ok(line)
}
