use std::time::{Duration, Instant};

use pathlore_cspace::{Context, Random};
use pathlore_formats::{Problem, ResultLine, Status};
use pathlore_localplan::MotionCheck;
use pathlore_planners::{EndFault, Failure, Outcome, Planner, Query, solve};
use pathlore_roadmap::{Builder, Roadmap};

use crate::path_check::check_path;
use crate::picture::Traces;
use crate::pose_goals;
use crate::prepared::Prepared;
use crate::race::Race;
use crate::saved_store::in_context;
use crate::strategies::Body;
use crate::{Choices, Error, Options, PathFault};

/// Solves problems one after another. Give each thread its own.
///
/// It keeps its work on the last robot, so the first problem's setup takes longest. No answer
/// depends on the problems before it.
#[derive(Default)]
pub struct Solver {
    /// The options for the next problem.
    pub options: Options,
    pub(crate) cache: Option<Prepared>,
    pub(crate) choices: Option<Choices>,
    pub(crate) solved_by: Option<&'static str>,
}

impl Solver {
    /// A solver with these options.
    #[must_use]
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Plans for `problem` with the strategies that the options name. `name` goes in the result.
    ///
    /// Here and in every method, the problem's own settings stand in for options left alone.
    pub fn solve(&mut self, name: &str, problem: &Problem) -> Result<ResultLine, Error> {
        let began = Instant::now();
        let options = self.options.over(problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let (strategies, random) = (&options.strategies, Random::from_seed(options.seed));
        (self.choices, self.solved_by) = (None, None);
        if strategies.is_auto() {
            let (line, strategy) = Race { name, problem, began }.run(prepared, &options)?;
            self.solved_by = strategy;
            return Ok(line);
        }
        if let Some(mut planner) = strategies.planner(problem, prepared)? {
            return run(name, problem, prepared, &mut *planner, &options, random, began);
        }
        let mut prm = strategies.prm(new_builder(problem, prepared, &options)?);
        let line = run(name, problem, prepared, &mut prm, &options, random, began);
        self.choices = choices(problem, prepared, prm.builder());
        line
    }

    /// Plans for `problem` with a planner of your own. The options' strategies play no part.
    pub fn solve_with(
        &mut self,
        name: &str,
        problem: &Problem,
        planner: &mut dyn Planner,
    ) -> Result<ResultLine, Error> {
        let began = Instant::now();
        let options = self.options.over(problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        (self.choices, self.solved_by) = (None, None);
        run(name, problem, prepared, planner, &options, Random::from_seed(options.seed), began)
    }

    /// A builder of a new roadmap for `problem`, with the options' strategies.
    ///
    /// Replace any of them by your own, and give it to [`solve_with`](Self::solve_with) in a
    /// [`Prm`](pathlore_planners::Prm).
    pub fn builder(&mut self, problem: &Problem) -> Result<Builder, Error> {
        let options = self.options.layered(problem, true)?;
        new_builder(problem, Prepared::get(&mut self.cache, problem, &options)?, &options)
    }

    /// The planner that the options name, made for `problem`, for one thread. Wrap it in one of
    /// your own or put it in a [`Portfolio`](pathlore_planners::Portfolio), and give that to
    /// [`solve_with`](Self::solve_with).
    pub fn planner<'a>(&mut self, problem: &'a Problem) -> Result<Box<dyn Planner + 'a>, Error> {
        let options = self.options.over(problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        match options.strategies.planner(problem, prepared)? {
            Some(planner) => Ok(planner),
            None => Ok(Box::new(options.strategies.prm(new_builder(problem, prepared, &options)?))),
        }
    }

    /// Calls `work` with `problem`'s space and checker, freshly seeded randomness, and the check of
    /// motions that a run begins with.
    pub fn using_context<T>(
        &mut self,
        problem: &Problem,
        work: impl FnOnce(&mut Context<'_>, &mut MotionCheck) -> T,
    ) -> Result<T, Error> {
        let options = self.options.over(problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let mut random = Random::from_seed(options.seed);
        let mut context = context(prepared, &mut random, &options);
        let motions = options.planning.motion_check(&context);
        let mut motions = motions.map_err(|failure| Error::Planner(failure.to_string()))?;
        Ok(work(&mut context, &mut motions))
    }

    /// How often and where each connection method was chosen in the last run, if it used ANC.
    #[must_use]
    pub fn choices(&self) -> Option<&Choices> {
        self.choices.as_ref()
    }

    /// Which of its strategies found the last path, if the planner was `auto`.
    #[must_use]
    pub fn solved_by(&self) -> Option<&str> {
        self.solved_by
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
        let options = self.options.over(problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        check_path(prepared, waypoints, options.planning.limit_tolerance)
    }
}

pub(crate) fn context<'a>(
    prepared: &'a mut Prepared,
    random: &'a mut Random,
    options: &Options,
) -> Context<'a> {
    let mut context = Context::new(&prepared.space, &mut *prepared.checker, random);
    context.simd = options.collision.simd;
    context
}

pub(crate) fn run(
    name: &str,
    problem: &Problem,
    prepared: &mut Prepared,
    planner: &mut dyn Planner,
    options: &Options,
    mut random: Random,
    began: Instant,
) -> Result<ResultLine, Error> {
    let start = prepared.checker.group().configuration(&problem.state);
    prepared.traces = Traces::default();
    let (mut planning, started) = (options.planning.clone(), Instant::now());
    let query = if problem.pose_goals.is_empty() {
        Query::to_any(start, problem.goals.iter().map(Vec::as_slice))
    } else {
        match pose_goals::goals(problem, prepared, options, &start, &mut random)? {
            Ok(goals) => {
                // Finding them was part of the run.
                planning.limits.time =
                    planning.limits.time.map(|all| all.saturating_sub(started.elapsed()));
                Query::to_any(start, goals)
            }
            Err(unreached) => return Ok(unreached.into_result(name, prepared, began)),
        }
    };
    let outcome = in_context(prepared, &mut random, options, |context| {
        solve(context, planner, &query, &planning)
    })?;
    let line = result_line(name, prepared, &outcome, began.elapsed());
    if options.keep_search {
        prepared.traces.overlays = planner.overlays();
    }
    line
}

fn new_builder(
    problem: &Problem,
    prepared: &Prepared,
    options: &Options,
) -> Result<Builder, Error> {
    let roadmap = || Roadmap::with_simd(&prepared.space, options.collision.simd);
    options.strategies.builder(&Body::new(problem, prepared), roadmap)
}

pub(crate) fn choices(
    problem: &Problem,
    prepared: &Prepared,
    builder: &Builder,
) -> Option<Choices> {
    let names = prepared.checker.group().coordinate_names();
    Choices::of(builder, names, &Body::new(problem, prepared).positions)
}

fn result_line(
    name: &str,
    prepared: &Prepared,
    outcome: &Outcome,
    total: Duration,
) -> Result<ResultLine, Error> {
    let invalid = |status: Status, end: &str, fault: &EndFault| {
        let cause = match fault {
            EndFault::Outside(error) => prepared.describe(error),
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
