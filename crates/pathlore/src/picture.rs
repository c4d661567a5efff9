//! From a problem and its answer to a picture.

use pathlore_cspace::{Marks, Overlay, Path};
use pathlore_kinematics::Region;
use pathlore_view::Picture;

use crate::prepared::Prepared;
use crate::{Error, Problem, ResultLine, Solver, Status};

/// What a run leaves behind for its picture.
#[derive(Default)]
pub(crate) struct Traces {
    pub(crate) overlays: Vec<Overlay>,
    /// For a pose that can't be had, the configuration that came nearest.
    pub(crate) goal: Option<Vec<f64>>,
}

impl Solver {
    /// A picture of `problem` with `result`, which is its latest answer.
    ///
    /// It shows the path, or the bodies in contact at an invalid start or goal. It also shows the
    /// search if [`Options::keep_search`](crate::Options::keep_search) was set for the run.
    pub fn picture(&mut self, problem: &Problem, result: &ResultLine) -> Result<Picture, Error> {
        // A run on a saved roadmap may have options that suit only roadmaps.
        let options =
            self.options.over(problem).or_else(|_| self.options.layered(problem, true))?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let group = prepared.checker.group().clone();
        let fits = |q: &&Vec<f64>| q.len() == group.space().coordinate_count();
        if !result.path.iter().all(|q| fits(&q)) {
            return Err(Error::Path("the result is for a problem with other joints".into()));
        }
        let start = group.configuration(&problem.state);
        let goal = prepared.traces.goal.as_ref().or(problem.goals.first()).filter(fits);
        let shown = goal.filter(|_| result.status == Status::InvalidGoal).unwrap_or(&start);
        let (robot, scene) = (problem.robot.clone(), problem.scene.clone());
        let mut picture = Picture::new(&result.problem, robot, group.clone(), scene, shown);
        picture.caption = caption(result);
        picture.overlays.clone_from(&prepared.traces.overlays);
        if result.path.is_empty() {
            picture
                .highlights
                .extend(prepared.checker.contact(shown).into_iter().flat_map(|c| c.bodies));
        } else {
            picture.path = Path::through(group.space(), &result.path);
        }
        if let Some(first) =
            problem.pose_goals.first().filter(|goal| goal.link < group.link_count())
        {
            picture.tip = (first.link, first.point);
            let centers = problem.pose_goals.iter().filter_map(|goal| match goal.region? {
                Region::Ball { center, .. } => Some(center.to_array()),
                Region::Box { pose, .. } => Some(pose.translation.to_array()),
                _ => None,
            });
            picture.overlays.push(Overlay::new("goal position", Marks::Points(centers.collect())));
        }
        Ok(picture)
    }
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
