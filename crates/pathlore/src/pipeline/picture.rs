//! From a problem and its answer to a picture.

use pathlore_cspace::{Marks, Overlay, Path};
use pathlore_formats::{ResultLine, SampledTrajectory, Status};
use pathlore_kinematics::{Group, Region};
use pathlore_view::{Picture, Timeline};

use super::found::Notes;
use super::job::Job;
use super::prepare::Prepared;
use super::rates::axes;
use crate::error::Error;

/// The most samples of a trajectory that are shown.
const MOST_MOMENTS: usize = 400;

/// A picture of the job's problem with `result`, and what that run left in `notes`.
pub(crate) fn picture(
    job: Job<'_>,
    prepared: &mut Prepared,
    result: &ResultLine,
    notes: &Notes,
) -> Result<Picture, Error> {
    let (problem, group) = (job.problem, prepared.checker.group().clone());
    let fits = |q: &&Vec<f64>| q.len() == group.space().coordinate_count();
    if !result.path.iter().all(|q| fits(&q)) {
        return Err(Error::Path("the result is for a problem with other joints".into()));
    }
    let start = group.configuration(&problem.state);
    let goal = notes.nearest.as_ref().or(problem.goals.first()).filter(fits);
    let shown = goal.filter(|_| result.status == Status::InvalidGoal).unwrap_or(&start);
    let (robot, scene) = (problem.robot.clone(), problem.scene.clone());
    let mut picture = Picture::new(&result.problem, robot, group.clone(), scene, shown);
    picture.caption = caption(result);
    picture.overlays.clone_from(&notes.overlays);
    if result.path.is_empty() {
        picture
            .highlights
            .extend(prepared.checker.contact(shown).into_iter().flat_map(|c| c.bodies));
    } else if let Some(timed) = result.trajectory.as_ref().filter(|it| is_whole(it, &group)) {
        let (last, rows) = (timed.times.len() - 1, timed.times.len().min(MOST_MOMENTS));
        let shown = Vec::from_iter((0..rows).map(|row| row * last / (rows - 1).max(1)));
        picture.path = Path::through(group.space(), shown.iter().map(|&row| &timed.positions[row]));
        picture.timeline = Some(timeline(job, timed, &shown));
    } else {
        picture.path = Path::through(group.space(), &result.path);
    }
    if problem.manner != Default::default() {
        picture.tip = problem.tool().unwrap_or(picture.tip);
    }
    if let Some(first) = problem.all_poses().next().filter(|goal| goal.link < group.link_count()) {
        picture.tip = (first.link, first.point);
        let centers = problem.all_poses().filter_map(|goal| match goal.region? {
            Region::Ball { center, .. } => Some(center.to_array()),
            Region::Box { pose, .. } => Some(pose.translation.to_array()),
            _ => None,
        });
        picture.overlays.push(Overlay::new("goal position", Marks::Points(centers.collect())));
    }
    Ok(picture)
}

fn is_whole(timed: &SampledTrajectory, group: &Group) -> bool {
    let count = timed.times.len() * group.space().coordinate_count();
    count > 0 && [&timed.positions, &timed.velocities].iter().all(|it| it.as_flat().len() == count)
}

/// The times and speeds of the samples that are `shown`.
fn timeline(job: Job<'_>, timed: &SampledTrajectory, shown: &[usize]) -> Timeline {
    let mut timeline = Timeline::new(shown.iter().map(|&row| timed.times[row]).collect());
    for axis in axes(job) {
        let speed = |&row: &usize| match &timed.velocities[row][axis.coordinates.clone()] {
            [only] => *only,
            // A quaternion changes half as fast as its body turns.
            all => {
                all.iter().map(|it| it * it).sum::<f64>().sqrt()
                    * if all.len() == 4 { 2.0 } else { 1.0 }
            }
        };
        timeline.add_speed(&axis.name, axis.rates.velocity, shown.iter().map(speed).collect());
    }
    timeline
}

fn caption(result: &ResultLine) -> String {
    let ResultLine { status, path, .. } = result;
    match &result.reason {
        Some(reason) => format!("{status}: {reason}"),
        None => {
            let proof = if result.certified { "proven free" } else { "NOT proven free" };
            let length = result.length.unwrap_or_default();
            let time = result.duration.map_or_else(String::new, |it| format!(", {it:.2} s"));
            format!("{status}, {proof}; {} waypoints, length {length:.3}{time}", path.len())
        }
    }
}
