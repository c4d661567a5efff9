//! From a result line to the fields of Python's `Result`, and back.

use std::path::PathBuf;

use numpy::PyArray1;
use pathlore::formats::{Micros, save_path};
use pathlore::{ResultLine, SampledTrajectory};
use pyo3::prelude::*;

use crate::arrays::{Array, array};
use crate::errors::{invalid, of_file};

type Samples<'py> = (Bound<'py, PyArray1<f64>>, Array<'py>, Array<'py>, Array<'py>);

/// In the order of `Result`'s fields, in three groups, and then the warnings.
pub(crate) type Answer<'py> = (
    (String, String, Option<String>, bool, Vec<String>, Array<'py>, Option<f64>, Option<f64>),
    Option<Samples<'py>>,
    (Vec<[String; 2]>, Option<u64>, Option<u64>, Option<u64>, Option<u64>, [f64; 5]),
    Vec<String>,
);

pub(crate) fn answer(
    py: Python<'_>,
    line: ResultLine,
    warnings: Vec<String>,
) -> PyResult<Answer<'_>> {
    let width = line.joint_names.len();
    let samples = line.trajectory.map(
        |SampledTrajectory { times, positions, velocities, accelerations, .. }| {
            let [q, v, a] = [positions, velocities, accelerations]
                .map(|rows| array(py, rows.as_flat().to_vec(), width));
            PyResult::Ok((PyArray1::from_vec(py, times), q?, v?, a?))
        },
    );
    let (path, Micros { setup, plan, simplify, certify, timing, .. }) =
        (array(py, line.path.concat(), width)?, line.micros);
    Ok((
        (
            line.problem,
            line.status.to_string(),
            line.reason,
            line.certified,
            line.joint_names,
            path,
            line.length,
            line.duration,
        ),
        samples.transpose()?,
        (
            line.contacts,
            line.removed_points,
            line.nodes,
            line.samples,
            line.checks,
            [setup, plan, simplify, certify, timing],
        ),
        warnings,
    ))
}

pub(crate) fn line(json: &str) -> PyResult<ResultLine> {
    serde_json::from_str(json).map_err(|cause| invalid(format!("the result is damaged: {cause}")))
}

#[pyfunction]
pub(crate) fn save_result(file: PathBuf, json: &str) -> PyResult<()> {
    save_path(file, &line(json)?).map_err(of_file)
}
