//! What files of trajectories have beyond those of paths.

use std::io::{self, Write};

use crate::syntax::yaml::Value;
use crate::{Error, SampledTrajectory};

/// The name of the column of times in our own files.
pub(crate) const TIME: &str = "time_from_start";
/// What follows a joint's name in the columns of its velocity and acceleration.
pub(crate) const RATE_COLUMNS: [&str; 2] = ["/velocity", "/acceleration"];
/// The keys under which ROS's actions and MoveIt's messages hold a JointTrajectory.
const WRAPPERS: [&str; 3] = ["joint_trajectory", "trajectory", "goal"];

/// Whether a column with this name holds times in seconds.
pub(crate) fn is_time(name: &str) -> bool {
    let letters =
        String::from_iter(name.to_lowercase().chars().filter(char::is_ascii_alphanumeric));
    let names = ["t", "time", "times", "timefromstart", "timestamp", "seconds"];
    let units = ["", "s", "sec", "secs", "seconds"];
    names.iter().any(|name| letters.strip_prefix(name).is_some_and(|unit| units.contains(&unit)))
}

/// Whether `text` is YAML with a trajectory's points.
pub(crate) fn is_message(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("points:"))
}

/// The `trajectory_msgs/JointTrajectory` that `value` is or holds.
pub(crate) fn find_message(value: Value<'_>) -> Result<Option<Value<'_>>, Error> {
    if !value.is_map() {
        return Ok(None);
    } else if value.get("points")?.is_given() {
        return Ok(Some(value));
    }
    WRAPPERS
        .into_iter()
        .find_map(|key| value.get(key).and_then(find_message).transpose())
        .transpose()
}

/// A point's time in seconds, in the form of ROS 1 or ROS 2, or as a number.
pub(crate) fn time_of(point: Value<'_>) -> Result<f64, Error> {
    let time = point.get(TIME)?;
    if !time.is_map() {
        return time.number();
    }
    let [sec, secs, nanosec, nsecs] =
        time.fields(["sec", "secs", "nanosec", "nsecs"], &[])?.map(|it| it.number_or(0.0));
    Ok(sec? + secs? + 1e-9 * (nanosec? + nsecs?))
}

/// Writes a ROS 2 `trajectory_msgs/JointTrajectory`.
pub(crate) fn write_message(
    out: &mut dyn Write,
    names: &[String],
    trajectory: &SampledTrajectory,
) -> io::Result<()> {
    let quoted = |name: &String| format!("'{}'", name.replace('\'', "''"));
    writeln!(
        out,
        "joint_names: [{}]\npoints:",
        Vec::from_iter(names.iter().map(quoted)).join(", ")
    )?;
    let SampledTrajectory { times, positions, velocities, accelerations, .. } = trajectory;
    for (index, time) in times.iter().enumerate() {
        let tables = [
            ("- positions", positions),
            ("  velocities", velocities),
            ("  accelerations", accelerations),
        ];
        for (key, row) in
            tables.into_iter().filter_map(|(key, rows)| Some((key, rows.iter().nth(index)?)))
        {
            writeln!(out, "{key}: [{}]", Vec::from_iter(row.iter().map(float)).join(", "))?;
        }
        let nanoseconds = (time * 1e9).round() as u64;
        writeln!(
            out,
            "  {TIME}: {{sec: {}, nanosec: {}}}",
            nanoseconds / 1_000_000_000,
            nanoseconds % 1_000_000_000
        )?;
    }
    Ok(())
}

/// With a point and no exponent, as YAML 1.1 wants a float.
fn float(value: &f64) -> String {
    if value.fract() == 0.0 { format!("{value:.1}") } else { value.to_string() }
}
