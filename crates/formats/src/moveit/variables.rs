//! MoveIt's names for the numbers of a state: `elbow`, `base/x`.

use pathlore_kinematics::Tree;

use crate::syntax::words;

/// The joint that has the variable `name`, and where the variable lies in a state.
pub(super) fn find(tree: &Tree, name: &str) -> Option<(usize, usize)> {
    let joint = tree.joint_index(name).or_else(|| tree.joint_index(name.rsplit_once('/')?.0))?;
    let offset = tree.joints()[joint].variable_names().position(|known| known == name)?;
    Some((joint, tree.variables(joint).start + offset))
}

/// Why `name` is no variable, to follow the name in a message.
pub(super) fn why_unknown(tree: &Tree, name: &str) -> String {
    let Some(joint) = tree.joint_index(name) else {
        let known = tree.joints().iter().map(|joint| joint.name.as_str());
        return format!("is no joint of the robot{}", words::hint(name, known));
    };
    let names: Vec<String> = tree.joints()[joint].variable_names().collect();
    if names.is_empty() {
        return "is a fixed joint".into();
    }
    format!("has several variables: {}", words::list(names.iter().map(String::as_str)))
}
