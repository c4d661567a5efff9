use pathlore_collision::Robot;
use pathlore_kinematics::{Joint, JointKind, Tree};

use crate::Error;
use crate::editing::rebuilt;
use crate::syntax::xml::Element;

/// Hangs `robot` from a new root link by the SRDF's virtual joint, and returns that joint's index.
pub(super) fn add(
    srdf: Element<'_>,
    robot: &mut Robot,
    warnings: &mut Vec<String>,
) -> Result<Option<usize>, Error> {
    let tree = robot.tree();
    let root = &tree.links()[tree.root()];
    // As in MoveIt, the first one that carries the root counts.
    let elements = || srdf.all("virtual_joint");
    let carries_root = |element: &Element<'_>| element.attribute("child_link") == Some(root);
    let Some(element) = elements().find(carries_root).or(elements().next()) else {
        return Ok(None);
    };
    if let Some(other) = elements().find(|other| other.key() != element.key()) {
        let name = element.required("name")?;
        let text = format!("a robot has one virtual joint, so all but `{name}` are ignored");
        warnings.push(other.place().warning(text));
    }
    let (name, child) = (element.required("name")?, element.required("child_link")?);
    let kind = match element.required("type")?.to_lowercase().as_str() {
        "fixed" => JointKind::Fixed,
        "planar" => JointKind::Planar,
        "floating" => JointKind::Floating,
        other => {
            let cause = format!("a virtual joint is fixed, planar or floating, not `{other}`");
            return Err(element.invalid(cause));
        }
    };
    let mut parent = element.required("parent_frame")?.trim_start_matches('/').to_owned();
    if kind == JointKind::Fixed && parent == *root {
        // The URDF has that frame as its root already.
        return Ok(None);
    }
    if child != root {
        warnings.push(element.place().warning(format!(
            "virtual joint `{name}` is ignored: its child `{child}` is not the root link `{root}`"
        )));
        return Ok(None);
    }
    while parent.is_empty() || tree.link_index(&parent).is_some() {
        parent.push_str("_origin");
    }
    let index = tree.joints().len();
    let joints = tree.joints().iter().cloned().chain([Joint::new(name, kind, &parent, child)]);
    let links = tree.links().iter().chain([&parent]);
    let hung = Tree::new(links, joints).map_err(|cause| element.invalid(cause))?;
    *robot = rebuilt(robot, hung, |_, _| true);
    Ok(Some(index))
}
