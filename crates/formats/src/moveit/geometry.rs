//! geometry_msgs and std_msgs.

use pathlore_kinematics::{Pose, Quat, Vec3};

use crate::Error;
use crate::syntax::words;
use crate::syntax::yaml::Value;

/// A list, or a map in which a coordinate left out is zero.
pub(super) fn vector(value: Value<'_>) -> Result<Vec3, Error> {
    if value.is_list() {
        return value.numbers().map(Vec3::from_array);
    }
    let [x, y, z] = value.fields(["x", "y", "z"], &[])?;
    Ok(Vec3::new(x.number_or(0.0)?, y.number_or(0.0)?, z.number_or(0.0)?))
}

pub(super) fn quaternion(value: Value<'_>) -> Result<Quat, Error> {
    let xyzw = if value.is_list() {
        value.numbers()?
    } else if value.is_empty() {
        return Ok(Quat::IDENTITY);
    } else {
        // ROS 1 and ROS 2 disagree on w's default, so it has none.
        let [x, y, z, w] = value.fields(["x", "y", "z", "w"], &[])?;
        [x.number_or(0.0)?, y.number_or(0.0)?, z.number_or(0.0)?, w.number()?]
    };
    words::unit_quaternion(xyzw).map_err(|cause| value.invalid(cause))
}

pub(super) fn is_zero_quaternion(value: Value<'_>) -> bool {
    if value.is_list() {
        return value.numbers().is_ok_and(|xyzw| xyzw == [0.0; 4]);
    }
    let is_zero = |number: Result<f64, Error>| number.is_ok_and(|number| number == 0.0);
    value.fields(["x", "y", "z", "w"], &[]).is_ok_and(|[x, y, z, w]| {
        is_zero(w.number()) && [x, y, z].into_iter().all(|value| is_zero(value.number_or(0.0)))
    })
}

pub(super) fn pose(value: Value<'_>) -> Result<Pose, Error> {
    let [position, orientation] = value.fields(["position", "orientation"], &[])?;
    Ok(Pose::from_parts(vector(position)?, quaternion(orientation)?))
}

pub(super) fn transform(value: Value<'_>) -> Result<Pose, Error> {
    let [translation, rotation] = value.fields(["translation", "rotation"], &[])?;
    Ok(Pose::from_parts(vector(translation)?, quaternion(rotation)?))
}

/// A frame's name, without the slash that ROS 1 allows before it.
pub(super) fn frame_name<'a>(value: Value<'a>) -> Result<&'a str, Error> {
    Ok(value.text_or_empty()?.trim_start_matches('/'))
}

pub(super) fn header_frame<'a>(header: Value<'a>) -> Result<&'a str, Error> {
    let [frame] = header.fields(["frame_id"], &["seq", "stamp"])?;
    frame_name(frame)
}

/// Whether two poses differ by no more than rounding.
pub(super) fn same_pose(a: Pose, b: Pose) -> bool {
    let turn = (a.rotation.inverse() * b.rotation).xyz();
    a.translation.distance(b.translation) < 1e-6 && turn.length() < 1e-6
}
