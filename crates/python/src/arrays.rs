//! Between NumPy's arrays and our rows and poses.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pathlore::kinematics::{Pose, Quat, Vec3, from_rpy};
use pyo3::prelude::*;

use crate::errors::invalid;

pub(crate) type Table<'py> = PyReadonlyArray2<'py, f64>;
pub(crate) type Array<'py> = Bound<'py, PyArray2<f64>>;

/// How far the axes of a matrix may be from square and of unit length. Single precision passes.
const RIGID: f64 = 1e-4;

/// The rows of `table`, which must each have `width` finite values. An error calls it `what`.
pub(crate) fn rows(what: &str, table: &Table<'_>, width: usize) -> PyResult<Vec<Vec<f64>>> {
    let view = table.as_array();
    if view.ncols() != width {
        return Err(invalid(format!(
            "{what} has {} values for the joints, but needs {width}",
            view.ncols()
        )));
    }
    view.iter().try_for_each(|&value| finite(what, value))?;
    Ok(view.rows().into_iter().map(|row| row.to_vec()).collect())
}

pub(crate) fn finite(what: &str, value: f64) -> PyResult<()> {
    if value.is_finite() {
        Ok(())
    } else {
        Err(invalid(format!("{what} holds {value}, which is no finite number")))
    }
}

pub(crate) fn array(py: Python<'_>, values: Vec<f64>, width: usize) -> PyResult<Array<'_>> {
    let shape = [values.len().checked_div(width).unwrap_or(0), width];
    PyArray1::from_vec(py, values).reshape(shape)
}

/// A position, and perhaps an orientation: as roll, pitch and yaw, as a quaternion, or in a 4 × 4 matrix.
pub(crate) fn place(values: &[f64]) -> PyResult<(Vec3, Option<Quat>)> {
    values.iter().try_for_each(|&value| finite("a pose", value))?;
    match *values {
        [x, y, z] => Ok((Vec3::new(x, y, z), None)),
        [x, y, z, roll, pitch, yaw] => Ok((Vec3::new(x, y, z), Some(from_rpy([roll, pitch, yaw])))),
        [x, y, z, qx, qy, qz, qw] => match Quat::from_xyzw(qx, qy, qz, qw).normalize() {
            turn if turn.is_normalized() => Ok((Vec3::new(x, y, z), Some(turn))),
            _ => Err(invalid("a pose's quaternion is zero")),
        },
        [.., 0.0, 0.0, 0.0, 1.0] if values.len() == 16 => {
            let [x, y, z, position] =
                [0, 1, 2, 3].map(|at| Vec3::new(values[at], values[4 + at], values[8 + at]));
            let faults = [x.length() - 1.0, y.length() - 1.0, x.dot(y), x.cross(y).distance(z)];
            if faults.iter().any(|fault| fault.abs() > RIGID) {
                return Err(invalid("a pose's matrix holds no rotation"));
            }
            Ok((
                position,
                Some(
                    Quat::from_rotation_axes(x.normalize(), y.normalize(), z.normalize())
                        .normalize(),
                ),
            ))
        }
        _ => Err(invalid(
            "a pose is x, y, z, perhaps with roll, pitch, yaw or qx, qy, qz, qw; or a 4 × 4 matrix that ends in 0, 0, 0, 1",
        )),
    }
}

pub(crate) fn pose(values: &[f64]) -> PyResult<Pose> {
    place(values).map(|(position, turn)| Pose::from_parts(position, turn.unwrap_or(Quat::IDENTITY)))
}

/// Row after row.
pub(crate) fn matrix(pose: Pose) -> [f64; 16] {
    let [x, y, z] = Vec3::AXES.map(|axis| pose.rotation * axis);
    let at = pose.translation;
    [x.x, y.x, z.x, at.x, x.y, y.y, z.y, at.y, x.z, y.z, z.z, at.z, 0.0, 0.0, 0.0, 1.0]
}

#[pyfunction]
pub(crate) fn pose_matrix(py: Python<'_>, values: Vec<f64>) -> PyResult<Array<'_>> {
    array(py, matrix(pose(&values)?).into(), 4)
}
