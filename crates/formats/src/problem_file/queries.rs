//! `[query]`, or several `[[query]]`.

use std::ops::Range;

use pathlore_kinematics::{JointKind, PoseGoal, Tree};
use pathlore_problem::{CombinedGoal, GoalRegion, JointRange};

use super::manner::MANNER_KEYS;
use super::reader::{Reader, find_joint};
use crate::syntax::toml::{Table, Value};
use crate::syntax::words;
use crate::{Error, NamedQuery, Problem, limits, named_state};

/// The keys that [`Reader::goals`] reads.
pub(super) const GOAL_KEYS: &[&str] = &["goal", "goals", "goal_tolerance", "pose", "together"];

impl Reader<'_> {
    pub(super) fn queries(
        &mut self,
        root: &Table<'_>,
        problem: &Problem,
    ) -> Result<Vec<NamedQuery>, Error> {
        let mut queries: Vec<NamedQuery> = Vec::new();
        for (number, value) in (1..).zip(root.all("query")?) {
            let table = value.table(&[&["name", "start"], GOAL_KEYS, MANNER_KEYS])?;
            let name = table.text("name")?.map_or(format!("{number}"), str::to_owned);
            if queries.iter().any(|query| query.name == name) {
                return Err(value.invalid(format!("another query is called `{name}` already")));
            }
            let state = start(&table, problem)?;
            let mut query = NamedQuery::new(name, state, Vec::new());
            query.manner = self.manner(&table, problem)?;
            queries.push(self.goals(&table, query, problem)?);
        }
        if queries.is_empty() {
            return Err(root.whole.invalid("there is no `[[query]]`"));
        }
        Ok(queries)
    }

    /// `query`, with the goals that `table` gives for its start.
    pub(super) fn goals(
        &mut self,
        table: &Table<'_>,
        mut query: NamedQuery,
        problem: &Problem,
    ) -> Result<NamedQuery, Error> {
        let goals = match table.one_of(&["goal", "goals"])? {
            Some(list) if list.key == "goals" => list.items()?.collect(),
            one => Vec::from_iter(one),
        };
        query.goals = goals
            .into_iter()
            .map(|value| goal(value, &query.state, problem))
            .collect::<Result<_, _>>()?;
        if query.goals.is_empty() {
            table.forbid(&["goal_tolerance"], "goes only with `goal` or `goals`")?;
        } else if let Some(value) = table.get("goal_tolerance") {
            let room = room(value, problem)?;
            query
                .goal_regions
                .extend(query.goals.iter().map(|goal| GoalRegion::new(goal, |at| room[at])));
        }
        query.pose_goals = self.pose_goals(table, problem)?;
        for value in table.all("together")? {
            query.combined_goals.push(self.combined_goal(value, &query.state, problem)?);
        }
        if query.goals.is_empty() && query.pose_goals.is_empty() && query.combined_goals.is_empty()
        {
            return Err(table.whole.invalid("`goal` is missing, and there is no `pose`"));
        }
        Ok(query)
    }

    fn pose_goals(&mut self, table: &Table<'_>, problem: &Problem) -> Result<Vec<PoseGoal>, Error> {
        table.all("pose")?.into_iter().map(|pose| self.pose_goal(pose, problem)).collect()
    }

    fn combined_goal(
        &mut self,
        value: Value<'_>,
        start: &[f64],
        problem: &Problem,
    ) -> Result<CombinedGoal, Error> {
        let table = value.table(&[&["pose", "joints", "joint_tolerance"]])?;
        table.required("pose")?;
        let mut combined = CombinedGoal::new(self.pose_goals(&table, problem)?, Vec::new());
        if combined.poses.len() > limits::GOAL_POSES {
            return Err(value
                .invalid(format!("the goal is over the limit of {} poses", limits::GOAL_POSES)));
        }
        let Some(joints) = table.get("joints") else {
            table.forbid(&["joint_tolerance"], "goes only with `joints`")?;
            return Ok(combined);
        };
        let room = table.get("joint_tolerance").map(|value| room(value, problem)).transpose()?;
        let values = goal(joints, start, problem)?;
        for entry in joints.entries()? {
            for at in coordinates(entry, problem)? {
                let (below, above) = room.as_ref().map_or((0.0, 0.0), |room| room[at]);
                combined.joints.push(JointRange::new(at, values[at]).with_tolerance(below, above));
            }
        }
        Ok(combined)
    }
}

/// The state that `table` gives as its `start`.
pub(super) fn start(table: &Table<'_>, problem: &Problem) -> Result<Vec<f64>, Error> {
    let (tree, joints) = (problem.robot.tree(), &problem.joints);
    let start = table.required("start")?;
    // A planned joint that the start leaves out keeps this mark.
    let mut state = tree.default_state();
    joints.iter().for_each(|&joint| state[tree.variables(joint)].fill(f64::NAN));
    fill(&mut state, start, problem)?;
    if let Some(&joint) = joints.iter().find(|&&j| state[tree.variables(j).start].is_nan()) {
        let name = &tree.joints()[joint].name;
        return Err(start.invalid(format!("the start has no value for joint `{name}`")));
    }
    Ok(state)
}

/// How far below and above its goal each coordinate may end: one number, `[below, above]`, or a
/// table of those by joint.
fn room(value: Value<'_>, problem: &Problem) -> Result<Vec<(f64, f64)>, Error> {
    let sides = |value: Value<'_>| {
        let [below, above] =
            if value.is_list() { value.exactly::<2>()? } else { [value.number()?; 2] };
        match below.min(above) < 0.0 {
            true => Err(value.invalid("a tolerance can't be negative")),
            false => Ok((below, above)),
        }
    };
    let count =
        problem.joints.iter().map(|&joint| problem.robot.tree().variables(joint).len()).sum();
    if !value.is_table() {
        return Ok(vec![sides(value)?; count]);
    }
    let mut room = vec![(0.0, 0.0); count];
    for entry in value.entries()? {
        room[coordinates(entry, problem)?].fill(sides(entry)?);
    }
    Ok(room)
}

/// The coordinates of the planned joint that is `entry`'s key.
fn coordinates(entry: Value<'_>, problem: &Problem) -> Result<Range<usize>, Error> {
    let tree = problem.robot.tree();
    let joint = find_joint(tree, entry.key, || entry.key_place())?;
    let place = problem.joints.iter().position(|&planned| planned == joint);
    let place =
        place.ok_or_else(|| entry.invalid(format!("joint `{}` is not planned", entry.key)))?;
    let first: usize =
        problem.joints[..place].iter().map(|&before| tree.variables(before).len()).sum();
    Ok(first..first + tree.variables(joint).len())
}

fn goal(value: Value<'_>, start: &[f64], problem: &Problem) -> Result<Vec<f64>, Error> {
    let (tree, joints) = (problem.robot.tree(), &problem.joints);
    let mut state = start.to_vec();
    fill(&mut state, value, problem)?;
    let moves = |joint: &usize| state[tree.variables(*joint)] != start[tree.variables(*joint)];
    if let Some(joint) = tree.free_joints().into_iter().filter(moves).find(|j| !joints.contains(j))
        && value.is_table()
    {
        let name = &tree.joints()[joint].name;
        return Err(value.invalid(format!("the goal moves joint `{name}`, which is not planned")));
    }
    Ok(joints.iter().flat_map(|&joint| &state[tree.variables(joint)]).copied().collect())
}

/// Writes into `state` a named state, a row of the planned joints' values, or a table of any
/// joints' values.
fn fill(state: &mut [f64], value: Value<'_>, problem: &Problem) -> Result<(), Error> {
    let (tree, joints) = (problem.robot.tree(), &problem.joints);
    if value.is_text() {
        let applied = named_state::apply(&problem.states, value.text()?, tree, joints, state);
        return applied.map_err(|cause| value.invalid(cause));
    }
    if !value.is_table() {
        return fill_row(state, value, tree, joints);
    }
    value.entries()?.into_iter().try_for_each(|entry| {
        fill_row(state, entry, tree, &[find_joint(tree, entry.key, || entry.key_place())?])
    })
}

fn fill_row(state: &mut [f64], row: Value<'_>, tree: &Tree, joints: &[usize]) -> Result<(), Error> {
    let numbers = if row.is_list() { row.numbers()? } else { vec![row.number()?] };
    let names: Vec<_> = joints.iter().flat_map(|&j| tree.joints()[j].variable_names()).collect();
    if numbers.len() != names.len() {
        let (found, needed, names) = (numbers.len(), names.len(), names.join(", "));
        return Err(row.invalid(format!("there are {found} numbers, not {needed}: {names}")));
    }
    let mut rest = &numbers[..];
    for &joint in joints {
        let values = &mut state[tree.variables(joint)];
        values.copy_from_slice(rest.split_off(..values.len()).unwrap_or_default());
        if let (JointKind::Floating, Some(turn)) =
            (tree.joints()[joint].kind, values.last_chunk_mut())
        {
            *turn = words::unit_quaternion(*turn).map_err(|cause| row.invalid(cause))?.to_array();
        }
    }
    Ok(())
}
