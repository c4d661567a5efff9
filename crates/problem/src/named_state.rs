//! Joint values under a name, from an SRDF's `<group_state>`.

use pathlore_kinematics::Tree;

use crate::{NamedState, words};

/// Writes into `state` the states called `name`, or `group/name`, that set any `planned` joint.
pub fn apply(
    states: &[NamedState],
    name: &str,
    tree: &Tree,
    planned: &[usize],
    state: &mut [f64],
) -> Result<(), String> {
    let is_called = |s: &&NamedState| s.name == name || format!("{}/{}", s.group, s.name) == name;
    let free = |joint: &str| tree.joint_index(joint).filter(|&joint| tree.is_free(joint));
    let is_planned = |joint: &str| free(joint).is_some_and(|joint| planned.contains(&joint));
    if states.is_empty() {
        return Err(format!(
            "there is no state `{name}`; states come from an SRDF's <group_state>"
        ));
    }
    if !states.iter().any(|state| is_called(&state)) {
        let known: Vec<&str> = states.iter().map(|state| &*state.name).collect();
        return Err(words::unknown("state", name, &known));
    }
    let mut set_by: Vec<Option<&str>> = vec![None; tree.joints().len()];
    let called = states.iter().filter(is_called);
    for named in called.filter(|named| named.values.iter().any(|(joint, _)| is_planned(joint))) {
        for (joint, values) in &named.values {
            let Some(index) = free(joint) else { continue };
            let slot = &mut state[tree.variables(index)];
            if values.len() != slot.len() {
                let (found, needed) = (values.len(), slot.len());
                return Err(format!("state `{name}` gives `{joint}` {found} values, not {needed}"));
            }
            if let Some(other) = set_by[index].replace(&named.group).filter(|_| slot != &values[..])
            {
                let (group, short) = (&named.group, &named.name);
                return Err(format!(
                    "`{other}/{short}` and `{group}/{short}` differ at `{joint}`; name one of them"
                ));
            }
            slot.copy_from_slice(values);
        }
    }
    if set_by.iter().all(Option::is_none) {
        return Err(format!("state `{name}` sets none of the planned joints"));
    }
    normalize_rotations(tree, state)
}

/// Makes a unit of each floating joint's quaternion.
pub fn normalize_rotations(tree: &Tree, state: &mut [f64]) -> Result<(), String> {
    for (index, joint) in tree.joints().iter().enumerate() {
        // A joint that is marked as not yet given is left to its reader.
        if let [_, _, _, x, y, z, w] = &mut state[tree.variables(index)]
            && !w.is_nan()
        {
            let unit = words::unit_quaternion([*x, *y, *z, *w]);
            [*x, *y, *z, *w] = unit.map_err(|e| format!("joint `{}`: {e}", joint.name))?.to_array();
        }
    }
    Ok(())
}
