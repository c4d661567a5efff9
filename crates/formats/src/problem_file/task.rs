//! `[task]`, with its `[[task.step]]`.

use pathlore_kinematics::PoseGoal;
use pathlore_problem::{JointRange, Step, StepGoal};

use super::manner::MANNER_KEYS;
use super::queries::{GOAL_KEYS, start};
use super::reader::Reader;
use crate::syntax::toml::{Table, Value};
use crate::{Error, NamedQuery, Problem};

const GRASP_KEYS: &[&str] = &["pick_up", "link", "touch", "put_down"];

impl Reader<'_> {
    pub(super) fn task(
        &mut self,
        value: Value<'_>,
        mut problem: Problem,
    ) -> Result<Problem, Error> {
        let task = value.table(&[&["start", "step"]])?;
        problem.state = start(&task, &problem)?;
        // It goes through the steps without moving, to learn what is held in each.
        let (mut trial, mut steps) = (problem.clone(), Vec::<Step>::new());
        for (number, value) in (1..).zip(task.all("step")?) {
            let table = value.table(&[&["name"], GRASP_KEYS, GOAL_KEYS, MANNER_KEYS])?;
            let name = table.text("name")?.map_or(format!("{number}"), str::to_owned);
            if steps.iter().any(|step| step.name == name) {
                return Err(value.invalid(format!("another step is called `{name}` already")));
            }
            let mut step = grasp(name, &table)?;
            trial.begin_step(&step).map_err(|cause| value.invalid(cause))?;
            step.manner = self.manner(&table, &trial)?;
            if step.grasp.is_none() || GOAL_KEYS.iter().any(|key| table.get(key).is_some()) {
                step.goals = self.step_goals(&table, &trial)?;
            }
            steps.push(step);
        }
        if steps.is_empty() {
            return Err(value.invalid("there is no `[[task.step]]`"));
        }
        problem.with_steps(steps).map_err(|cause| value.invalid(cause))
    }

    fn step_goals(&mut self, table: &Table<'_>, problem: &Problem) -> Result<Vec<StepGoal>, Error> {
        // Where the step begins is not known yet, so a joint that a goal leaves out keeps this mark.
        let (tree, mut state) = (problem.robot.tree(), problem.state.clone());
        problem.joints.iter().for_each(|&joint| state[tree.variables(joint)].fill(f64::NAN));
        let query = self.goals(table, NamedQuery::new("", state, Vec::new()), problem)?;
        let goal = |poses: &[PoseGoal], joints: Vec<JointRange>| {
            let mut goal = StepGoal::default();
            goal.poses.extend(poses.iter().map(|pose| (tree.links()[pose.link].clone(), *pose)));
            goal.joints.extend(joints.into_iter().filter(|range| !range.value.is_nan()));
            goal
        };
        let of_joints = query.goals.iter().enumerate().map(|(index, values)| {
            let exact =
                || values.iter().enumerate().map(|(at, &it)| JointRange::new(at, it)).collect();
            goal(&[], query.goal_regions.get(index).map_or_else(exact, |it| it.ranges.clone()))
        });
        let of_poses = query.pose_goals.chunks(1).map(|pose| goal(pose, Vec::new()));
        let combined = query.combined_goals.iter().map(|it| goal(&it.poses, it.joints.clone()));
        Ok(of_joints.chain(of_poses).chain(combined).collect())
    }
}

/// The step with its change of what is held, and no goal yet.
fn grasp(name: String, table: &Table<'_>) -> Result<Step, Error> {
    let change = table.one_of(&["pick_up", "put_down"])?;
    if let Some(object) = change.filter(|value| value.key == "pick_up") {
        let touch =
            table.all("touch")?.into_iter().map(Value::text).collect::<Result<Vec<_>, _>>()?;
        return Ok(Step::pick_up(name, object.text()?, table.required("link")?.text()?, &touch));
    }
    table.forbid(&["link", "touch"], "goes only with `pick_up`")?;
    Ok(match change {
        Some(object) => Step::put_down(name, object.text()?),
        None => Step::new(name, Vec::new()),
    })
}
