//! `[query]`, or several `[[query]]`.

use pathlore_kinematics::{JointKind, Tree};

use super::reader::{Reader, find_joint};
use crate::syntax::toml::{Table, Value};
use crate::syntax::words;
use crate::{Error, NamedQuery, Problem, named_state};

impl Reader<'_> {
    pub(super) fn queries(
        &mut self,
        root: &Table<'_>,
        problem: &Problem,
    ) -> Result<Vec<NamedQuery>, Error> {
        let (tree, joints) = (problem.robot.tree(), &problem.joints);
        let mut queries: Vec<NamedQuery> = Vec::new();
        for (number, value) in (1..).zip(root.all("query")?) {
            let table = value.table(&[&["name", "start", "goal", "goals", "pose"]])?;
            let name = table.text("name")?.map_or(format!("{number}"), str::to_owned);
            if queries.iter().any(|query| query.name == name) {
                return Err(value.invalid(format!("another query is called `{name}` already")));
            }
            let start = table.required("start")?;
            // A planned joint that the start leaves out keeps this mark.
            let mut state = tree.default_state();
            joints.iter().for_each(|&joint| state[tree.variables(joint)].fill(f64::NAN));
            fill(&mut state, start, problem)?;
            if let Some(&joint) = joints.iter().find(|&&j| state[tree.variables(j).start].is_nan())
            {
                let name = &tree.joints()[joint].name;
                return Err(start.invalid(format!("the start has no value for joint `{name}`")));
            }
            let goals = match table.one_of(&["goal", "goals"])? {
                Some(list) if list.key == "goals" => list.items()?.collect(),
                one => Vec::from_iter(one),
            };
            let poses = table.all("pose")?.into_iter().map(|pose| self.pose_goal(pose, problem));
            let pose_goals: Vec<_> = poses.collect::<Result<_, _>>()?;
            if goals.is_empty() && pose_goals.is_empty() {
                return Err(value.invalid("`goal` is missing, and there is no `pose`"));
            }
            let goals = goals.into_iter().map(|value| goal(value, &state, problem));
            let goals = goals.collect::<Result<_, _>>()?;
            let mut named = NamedQuery::new(name, state, goals);
            named.pose_goals = pose_goals;
            queries.push(named);
        }
        if queries.is_empty() {
            return Err(root.whole.invalid("there is no `[[query]]`"));
        }
        Ok(queries)
    }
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
