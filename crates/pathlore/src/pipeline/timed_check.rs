//! Whether a trajectory from anywhere keeps the limits on rates.

use pathlore_kinematics::Group;
use pathlore_trajectory::{Excess, Rate, Samples};

use super::check::PathFault;
use super::job::Job;
use super::rates::{axes, known_limits};
use crate::error::Error;

/// The first broken limit, and a warning if some limits are unknown. There is a time for each row.
pub(crate) fn first_excess(
    job: Job<'_>,
    group: &Group,
    (times, rows): (&[f64], &[Vec<f64>]),
) -> Result<(Option<PathFault>, Option<String>), Error> {
    let axes = axes(job);
    let limits = known_limits(&axes, group)?;
    let unknown = |rate: Rate| {
        let lacking =
            axes.iter().zip(limits.as_slice()).filter(|(_, it)| it.on(rate).is_infinite());
        let names = Vec::from_iter(lacking.map(|(axis, _)| axis.name.as_str()));
        (!names.is_empty())
            .then(|| format!("the {rate} of {}", pathlore_problem::words::list(names)))
    };
    let unknown =
        Vec::from_iter([Rate::Velocity, Rate::Acceleration].into_iter().filter_map(unknown));
    let warning = (!unknown.is_empty()).then(|| {
        format!(
            "there is no limit to check on {}; `--joint-limits` gives them",
            unknown.join(", or on ")
        )
    });
    let fault = |Excess { time, limit, rate, value, .. }: Excess| {
        let waypoint = times.partition_point(|&own| own <= time).saturating_sub(1);
        let next = times.get(waypoint + 1).copied().unwrap_or(f64::INFINITY);
        let (name, most) = (&axes[limit].name, limits.as_slice()[limit].on(rate));
        PathFault {
            waypoint,
            fraction: (time - times[waypoint]) / (next - times[waypoint]),
            configuration: rows[waypoint].clone(),
            reason: format!("the {rate} of joint `{name}` is {value:.4}, over its limit of {most}"),
        }
    };
    Ok((limits.first_excess(&Samples::new(times.to_vec(), rows.concat())).map(fault), warning))
}
