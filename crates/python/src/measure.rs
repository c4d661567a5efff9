//! Kinematics and collision checks, for many configurations at once.

use numpy::PyArray1;
use pathlore::collision::Checker;
use pathlore::{Problem, Solver};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{Array, Table, array, matrix, rows};
use crate::call::Call;
use crate::errors::invalid;
use crate::keywords::options;
use crate::query::{End, Placement};
use crate::world::World;

/// A row of 16 numbers for each configuration.
#[pyfunction]
pub(crate) fn link_poses<'py>(
    py: Python<'py>,
    world: &World,
    table: Table<'py>,
    link: &str,
) -> PyResult<Array<'py>> {
    let (call, all) = (Call::new(), rows("a configuration", &table, world.width())?);
    let (mut problem, (link, frame)) =
        (world.problem.clone(), world.problem.frame(link).map_err(invalid)?);
    let place = |q: &Vec<f64>| {
        problem.set_start(q).map_err(invalid)?;
        Ok(matrix(problem.robot.tree().link_poses(&problem.state)[link] * frame))
    };
    let matrices = call.run(py, || {
        all.iter().take_while(|_| !call.should_stop()).map(place).collect::<PyResult<Vec<_>>>()
    })?;
    array(py, matrices.into_flattened(), 16)
}

/// A row for each placement, of NaN if none is found.
#[pyfunction]
pub(crate) fn inverse_kinematics<'py>(
    world: &World,
    placements: Vec<Placement>,
    near: Option<Bound<'py, PyAny>>,
    keywords: &Bound<'py, PyDict>,
) -> PyResult<Array<'py>> {
    let (py, call, width) = (keywords.py(), Call::new(), world.width());
    let (options, near) = (options(keywords, &call)?, End::read("`near`", near, width)?);
    let work = |solver: &mut Solver, problem: &mut Problem| {
        near.iter().try_for_each(|near| near.set_as_start(problem))?;
        let goals = placements.iter().map(|it| it.goal(problem)).collect::<PyResult<Vec<_>>>()?;
        solver.inverse_kinematics(problem, &goals).map_err(invalid)
    };
    let found = call.run(py, || world.lend(options, work))?;
    array(
        py,
        found.into_iter().flat_map(|q| q.unwrap_or_else(|| vec![f64::NAN; width])).collect(),
        width,
    )
}

#[pyfunction]
pub(crate) fn is_free<'py>(
    world: &World,
    table: Table<'py>,
    keywords: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    each(world, &table, keywords, |checker, q| {
        checker.group().space().contains(q, 0.0) && checker.is_valid(q)
    })
}

#[pyfunction]
pub(crate) fn clearance<'py>(
    world: &World,
    table: Table<'py>,
    keywords: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    each(world, &table, keywords, |checker, q| {
        checker.clearance(q).map_or(f64::INFINITY, |it| it.distance)
    })
}

fn each<'py, T: numpy::Element + Send>(
    world: &World,
    table: &Table<'py>,
    keywords: &Bound<'py, PyDict>,
    measure: fn(&mut dyn Checker, &[f64]) -> T,
) -> PyResult<Bound<'py, PyArray1<T>>> {
    let (call, all) = (Call::new(), rows("a configuration", table, world.width())?);
    let options = options(keywords, &call)?;
    let work = |solver: &mut Solver, problem: &mut Problem| {
        let all = all.iter().take_while(|_| !call.should_stop());
        solver
            .using_checker(problem, |checker| all.map(|q| measure(checker, q)).collect())
            .map_err(invalid)
    };
    Ok(PyArray1::from_vec(keywords.py(), call.run(keywords.py(), || world.lend(options, work))?))
}
