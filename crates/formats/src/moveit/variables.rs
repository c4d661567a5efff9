//! MoveIt's names for the numbers of a state: `elbow`, `base/x`.

use pathlore_kinematics::Tree;

use crate::Error;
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

pub(super) fn joints_of_columns(tree: &Tree, columns: &[String]) -> Result<Vec<usize>, Error> {
    let (mut joints, mut rest) = (Vec::new(), columns);
    while let Some(name) = rest.first() {
        let fail = |cause: String| Error::column(name, cause);
        let (joint, _) = find(tree, name).ok_or_else(|| fail(why_unknown(tree, name)))?;
        if !tree.is_free(joint) {
            return Err(fail("is a mimic joint, which follows another".into()));
        }
        if joints.contains(&joint) {
            return Err(fail("is given twice".into()));
        }
        let names: Vec<String> = tree.joints()[joint].variable_names().collect();
        rest = rest.strip_prefix(&names[..]).ok_or_else(|| {
            let names = words::list(names.iter().map(String::as_str));
            fail(format!("must be one of the columns {names}, side by side in that order"))
        })?;
        joints.push(joint);
    }
    Ok(joints)
}
