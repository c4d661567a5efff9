use pathlore_collision::Robot;
use pathlore_kinematics::{Joint, JointKind, Tree};

use crate::Error;
use crate::syntax::xml::Element;

/// Hangs `robot` from a new root link by the SRDF's virtual joint, and returns that joint's index.
pub(super) fn add(
    srdf: Element<'_>,
    robot: &mut Robot,
    warnings: &mut Vec<String>,
) -> Result<Option<usize>, Error> {
    let mut elements = srdf.all("virtual_joint");
    let Some(element) = elements.next() else { return Ok(None) };
    if let Some(second) = elements.next() {
        return Err(second.invalid("a robot can have only one virtual joint"));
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
    let tree = robot.tree();
    let root = &tree.links()[tree.root()];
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
    let mut hung = Robot::new(Tree::new(links, joints).map_err(|cause| element.invalid(cause))?);
    for link in 0..tree.links().len() {
        robot.parts(link).iter().for_each(|part| hung.add_part(link, part.clone()));
    }
    *robot = hung;
    Ok(Some(index))
}
