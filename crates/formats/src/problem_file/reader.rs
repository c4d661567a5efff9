//! What the readers of a problem file's parts share.

use std::path::Path;

use pathlore_kinematics::Tree;

use crate::mesh::Meshes;
use crate::syntax::words;
use crate::{Error, NamedState, Place, RobotOptions};

pub(super) struct Reader<'a> {
    pub(super) file: &'a Path,
    pub(super) options: &'a RobotOptions,
    pub(super) meshes: Meshes<'a>,
    pub(super) states: Vec<NamedState>,
    pub(super) warnings: Vec<String>,
}

/// The free joint called `name`.
pub(super) fn find_joint(
    tree: &Tree,
    name: &str,
    place: impl Fn() -> Place,
) -> Result<usize, Error> {
    let free: Vec<&str> = tree.free_joints().iter().map(|&j| &*tree.joints()[j].name).collect();
    match tree.joint_index(name) {
        Some(joint) if tree.is_free(joint) => Ok(joint),
        Some(_) => Err(place().invalid(format!("joint `{name}` is fixed, or mimics another"))),
        None => Err(place().invalid(words::unknown("joint", name, &free))),
    }
}
