//! The stage that spends more time on a better path.

use std::sync::Arc;
use std::time::{Duration, Instant};

use pathlore_cspace::{Context, Path};
use pathlore_kinematics::Group;
use pathlore_planners::{Cost, GoalSource, Improver, Length, Query};

use super::attempt::{Attempt, Means};
use super::contacts::Lifter;
use super::found::Found;
use super::job::Job;
use super::rates::travel_time;
use crate::error::Error;
use crate::settings::{Improvement, Objective};

/// Joints that wander make sharp corners, which cost a trajectory time that their speeds don't show.
const TIDINESS: f64 = 0.5;

/// The cost that the job's improving lowers, unless that is the plain length.
pub(super) fn cost_for(
    job: Job<'_>,
    group: &Group,
) -> Result<Option<Arc<dyn Cost + Send + Sync>>, Error> {
    Ok(match &job.options.improving.objective {
        None if job.options.timing.step.is_some() && job.options.improving.is_wanted() => {
            Some(Arc::new(travel_time(job, group)?.with_tidiness(TIDINESS)))
        }
        None | Some(Objective::Length) => None,
        Some(Objective::Weighted(weights)) => Some(Arc::new(weighted(group, weights)?)),
        Some(Objective::TravelTime) => Some(Arc::new(travel_time(job, group)?)),
        Some(Objective::Own(cost)) => Some(cost.clone()),
    })
}

fn weighted(group: &Group, given: &[(String, f64)]) -> Result<Length, Error> {
    let names = Vec::from_iter(
        group.space().components().map(|(_, at)| group.coordinate_names()[at].as_str()),
    );
    let mut weights = vec![1.0; names.len()];
    for (name, weight) in given {
        let unknown = || {
            Error::option("cost", pathlore_problem::words::unknown("planned joint", name, &names))
        };
        weights[names.iter().position(|own| own == name).ok_or_else(unknown)?] = *weight;
    }
    Ok(Length::weighted(weights))
}

/// Improves the path of `found`, if it has one, within the limits of `attempt`.
pub(super) fn improve(
    attempt: Attempt<'_>,
    means: &mut Means<'_>,
    (query, lifter): (&Query, &Lifter<'_>),
    cost: Option<&(dyn Cost + Send + Sync)>,
    found: &mut Found,
) -> Result<(), Error> {
    let Ok(solution) = &mut found.result else { return Ok(()) };
    let (began, Job { problem, options, .. }) = (Instant::now(), attempt.job);
    let start = attempt.layout.full.configuration(&problem.state);
    let mut tell = |_: &mut Context<'_>, path: &Path, cost: f64| {
        let Some(listener) = &options.improving.listener else { return };
        let mut path = path.clone();
        lifter.extend(&mut path, &start);
        let path = path.waypoints().map(<[f64]>::to_vec).collect();
        listener(&Improvement { path, cost, elapsed: attempt.job.began.elapsed() });
    };
    let mut settings = options.planning.clone();
    settings.limits = attempt.job.left_of(&attempt.job.limits_past_search());
    if options.timing.step.is_some() && options.improving.objective.is_none() {
        lifter.extend(found.rival.insert(solution.path.clone()), &start);
    }
    let mut seeker = means.seeker.take();
    let goals = Vec::from_iter(
        query.goals.iter().chain(seeker.iter().flat_map(|it| it.handed_over())).cloned(),
    );
    let (result, _) = attempt.in_context(&attempt.site(), means, |context| {
        let length = Length::default();
        let first = cost.unwrap_or(&length).of_path(context.space, &solution.path);
        tell(context, &solution.path, first);
        let improver = Improver::for_checks(options.improving.checks.unwrap_or(u64::MAX))
            .within(options.improving.time.unwrap_or(Duration::MAX))
            .with_goals(goals, seeker.as_mut().map(|it| it as &mut dyn GoalSource))
            .with_listener(&mut tell);
        let improver = cost.into_iter().fold(improver, |it, cost| it.with_cost(cost));
        improver.improve(context, &mut solution.path, &settings)
    })?;
    found.effort.get_or_insert_default().timings.simplify += began.elapsed();
    result.map(drop).map_err(|failure| Error::Planner(failure.to_string()))
}
