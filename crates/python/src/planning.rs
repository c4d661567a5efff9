//! The calls that plan, prove, learn and draw.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use pathlore::formats::RobotOptions;
use pathlore::{Error, PbhLearning, Problem, ResultLine, Solver, load_problem, save_pbh};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::{Answer, answer, line};
use crate::arrays::{Table, rows};
use crate::call::Call;
use crate::errors::{invalid, of_loading};
use crate::keywords::options;
use crate::query::{End, Extras};
use crate::saved::{Roadmap, Store, alone};
use crate::world::World;

type Keywords<'py> = Bound<'py, PyDict>;
type Ends<'py> = (Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>);

#[pyfunction]
pub(crate) fn plan<'py>(
    world: &World,
    ends: Ends<'py>,
    extras: Option<Extras>,
    roadmap: Option<&Roadmap>,
    store: Option<&Store>,
    keywords: &Keywords<'py>,
) -> PyResult<Answer<'py>> {
    let (py, call, width) = (keywords.py(), Call::new(), world.width());
    let (start, goal) =
        (End::read("the start", ends.0, width)?, End::read("the goal", ends.1, width)?);
    let options = options(keywords, &call)?;
    let work = |solver: &mut Solver, problem: &mut Problem| {
        start.iter().try_for_each(|start| start.set_as_start(problem))?;
        if goal.is_some() || extras.as_ref().is_some_and(Extras::has_goals) {
            problem.clear_goals();
            problem.goals = goal.map_or(Ok(Vec::new()), |goal| goal.into_goals(problem))?;
        }
        extras.into_iter().try_for_each(|extras| extras.apply(problem))?;
        Ok((solve(solver, problem, roadmap, store)?, solver.warnings().to_vec()))
    };
    let (line, warnings) = call.run(py, || world.lend(options, work))?;
    answer(py, line, warnings)
}

fn solve(
    solver: &mut Solver,
    problem: &Problem,
    roadmap: Option<&Roadmap>,
    store: Option<&Store>,
) -> PyResult<ResultLine> {
    let (mut roadmap, mut store) =
        (roadmap.map(|it| alone(&it.0)).transpose()?, store.map(|it| alone(&it.0)).transpose()?);
    let mut search = |solver: &mut Solver| match &mut roadmap {
        Some(slot) => {
            let saved = filled(slot, || solver.new_roadmap(problem))?;
            solver.solve_on("", problem, saved)
        }
        None => solver.solve("", problem),
    };
    let found = match &mut store {
        Some(slot) => filled(slot, || solver.new_store(problem))
            .and_then(|it| solver.using_store(problem, it, search)),
        None => search(solver),
    };
    found.map_err(invalid)
}

fn filled<T>(
    slot: &mut Option<T>,
    new: impl FnOnce() -> Result<T, Error>,
) -> Result<&mut T, Error> {
    let value = slot.take().map_or_else(new, Ok)?;
    Ok(slot.insert(value))
}

/// The answer to the problem that `name` stands for, or one for each step of its task.
#[pyfunction]
pub(crate) fn plan_file<'py>(
    name: PathBuf,
    query: Option<&str>,
    keywords: &Keywords<'py>,
) -> PyResult<Vec<Answer<'py>>> {
    let (py, call) = (keywords.py(), Call::new());
    let options = options(keywords, &call)?;
    let steps = call.run(py, || {
        let mut problem =
            load_problem(&name, &RobotOptions::from_environment()).map_err(of_loading)?;
        query.into_iter().try_for_each(|query| problem.select_query(query)).map_err(invalid)?;
        let (mut solver, name) = (Solver::new(options), name.to_string_lossy());
        let mut steps = if problem.steps.is_empty() {
            vec![(solver.solve(&name, &problem).map_err(invalid)?, solver.warnings().to_vec())]
        } else {
            let steps = solver.solve_task(&name, &problem).map_err(invalid)?;
            steps.into_iter().map(|step| (step.line, step.warnings)).collect()
        };
        steps.iter_mut().take(1).for_each(|(_, warnings)| warnings.append(&mut problem.warnings));
        Ok(steps)
    })?;
    steps.into_iter().map(|(line, warnings)| answer(py, line, warnings)).collect()
}

/// A fault's waypoint, fraction, configuration, reason and time.
type Fault = (usize, f64, Vec<f64>, String, Option<f64>);

#[pyfunction]
pub(crate) fn check(
    world: &World,
    path: Table<'_>,
    times: Option<Vec<f64>>,
    extras: Option<Extras>,
    keywords: &Keywords<'_>,
) -> PyResult<Option<Fault>> {
    let (call, path) = (Call::new(), rows("the path", &path, world.width())?);
    let options = options(keywords, &call)?;
    let work = |solver: &mut Solver, problem: &mut Problem| {
        extras.into_iter().try_for_each(|extras| extras.apply(problem))?;
        let fault = match &times {
            Some(times) => solver.check_trajectory(problem, times, &path),
            None => solver.check(problem, &path),
        };
        Ok(fault.map_err(invalid)?.map(|it| {
            let time = times.as_ref().map(|times| it.time(times));
            (it.waypoint, it.fraction, it.configuration, it.reason, time)
        }))
    };
    call.run(keywords.py(), || world.lend(options, work))
}

#[pyfunction]
pub(crate) fn grow_roadmap(
    world: &World,
    roadmap: &Roadmap,
    nodes: usize,
    keywords: &Keywords<'_>,
) -> PyResult<()> {
    let call = Call::new();
    let options = options(keywords, &call)?;
    let work = |solver: &mut Solver, problem: &mut Problem| {
        let mut slot = alone(&roadmap.0)?;
        let saved = filled(&mut slot, || solver.new_roadmap(problem)).map_err(invalid)?;
        solver.grow_roadmap(problem, saved, nodes).map(drop).map_err(invalid)
    };
    call.run(keywords.py(), || world.lend(options, work))
}

/// `effort` is the numbers of problems, runs and biases, each if it is given.
#[pyfunction]
pub(crate) fn learn_pbh(
    world: &World,
    out: PathBuf,
    end_effector: Option<String>,
    effort: [Option<usize>; 3],
    keywords: &Keywords<'_>,
) -> PyResult<()> {
    let (call, mut learning) = (Call::new(), PbhLearning::default());
    let (options, settings) = (options(keywords, &call)?, &mut learning.settings);
    for (own, given) in
        [&mut settings.problems, &mut settings.runs, &mut settings.biases].into_iter().zip(effort)
    {
        *own = given.unwrap_or(*own);
    }
    (settings.seed, learning.end_effector) = (options.seed, end_effector);
    let learn = || Solver::new(options).learn_pbh(&world.problem, &learning, &mut |_| ());
    let model = call.run(keywords.py(), || {
        // Learning works on threads of its own, which can't see signals.
        thread::scope(|scope| {
            let learner = scope.spawn(learn);
            while !learner.is_finished() && !call.should_stop() {
                thread::sleep(Duration::from_millis(5));
            }
            learner.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(invalid)
        })
    })?;
    save_pbh(out, &model).map_err(|cause| PyOSError::new_err(cause.to_string()))
}

/// The HTML that shows the result in `json`, or without one the scene.
#[pyfunction]
pub(crate) fn page<'py>(
    world: &World,
    json: &str,
    start: Option<Bound<'py, PyAny>>,
    keywords: &Keywords<'py>,
) -> PyResult<String> {
    let (call, result) = (Call::new(), line(json)?);
    let (options, start) =
        (options(keywords, &call)?, End::read("the start", start, world.width())?);
    call.run(keywords.py(), || {
        let mut problem = world.problem.clone();
        start.iter().try_for_each(|start| start.set_as_start(&mut problem))?;
        problem.goals = Vec::from_iter(result.path.last().cloned());
        // A lent solver would remember another call's failure.
        Ok(Solver::new(options).picture(&problem, &result).map_err(invalid)?.html())
    })
}
