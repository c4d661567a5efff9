//! From a problem and its answer to a picture.

use pathlore_cspace::{Marks, Overlay, Path};
use pathlore_formats::{Problem, ResultLine, Status};
use pathlore_kinematics::Region;
use pathlore_view::Picture;

use super::found::Notes;
use super::prepare::Prepared;
use crate::error::Error;

/// A picture of `problem` with `result`, and what that run left in `notes`.
pub(crate) fn picture(
    problem: &Problem,
    prepared: &mut Prepared,
    result: &ResultLine,
    notes: &Notes,
) -> Result<Picture, Error> {
    let group = prepared.checker.group().clone();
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
    } else {
        picture.path = Path::through(group.space(), &result.path);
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

fn caption(result: &ResultLine) -> String {
    let ResultLine { status, path, .. } = result;
    match &result.reason {
        Some(reason) => format!("{status}: {reason}"),
        None => {
            let proof = if result.certified { "proven free" } else { "NOT proven free" };
            let length = result.length.unwrap_or_default();
            format!("{status}, {proof}; {} waypoints, length {length:.3}", path.len())
        }
    }
}
