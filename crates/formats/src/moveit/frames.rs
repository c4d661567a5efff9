//! The frames that a scene may place things in.

use std::collections::{BTreeMap, HashMap};

use pathlore_kinematics::{Pose, Tree};

use super::geometry::{frame_name, header_frame, same_pose, transform};
use super::state::State;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Place, limits};

/// Poses in the world by name, with the robot at the scene's state.
pub(super) struct Frames<'a> {
    pub(super) tree: &'a Tree,
    pub(super) links: Vec<Pose>,
    /// The frames of held objects, each with its link, and in that link's frame.
    held: BTreeMap<String, (usize, Pose)>,
    objects: HashMap<String, Pose>,
    fixed: HashMap<String, Pose>,
}

impl<'a> Frames<'a> {
    pub(super) fn new(tree: &'a Tree, state: &State, fixed: Value<'_>) -> Result<Self, Error> {
        let mut frames = Self { links: state.link_poses(tree), ..Self::only(tree, "") };
        if state.base.is_some() {
            let name = state.transforms_frame.as_ref().map_or("world", |(name, _)| name);
            frames.add(name, Pose::IDENTITY);
        }
        frames.add_fixed(fixed)?;
        frames.check_transforms_frame(state)?;
        Ok(frames)
    }

    /// The one frame `name`, at the origin. `tree` must be a single link.
    pub(super) fn only(tree: &'a Tree, name: &str) -> Self {
        let fixed = HashMap::from([(name.to_owned(), Pose::IDENTITY)]);
        let (held, objects) = Default::default();
        Self { tree, links: vec![Pose::IDENTITY], held, objects, fixed }
    }

    /// Names a fixed frame, unless the name is taken.
    fn add(&mut self, name: &str, pose: Pose) {
        self.fixed.entry(name.to_owned()).or_insert(pose);
    }

    pub(super) fn add_object(&mut self, frames: impl Iterator<Item = (String, Pose)>) {
        self.objects.extend(frames);
    }

    pub(super) fn remove_object(&mut self, frames: impl Iterator<Item = (String, Pose)>) {
        for (name, _) in frames {
            self.objects.remove(&name);
        }
    }

    /// Names `frames` that move with `link`, and are given in its frame.
    pub(super) fn hold(&mut self, frames: impl Iterator<Item = (String, Pose)>, link: usize) {
        self.held.extend(frames.map(|(name, pose)| (name, (link, pose))));
    }

    pub(super) fn drop_held(&mut self) {
        self.held.clear();
    }

    /// The link that the frame `name` is, or moves with.
    pub(super) fn carrier(&self, name: &str) -> Option<usize> {
        self.tree.link_index(name).or_else(|| Some(self.held.get(name)?.0))
    }

    /// The names that [`carrier`](Self::carrier) knows, in a fixed order.
    pub(super) fn movable(&self) -> impl Iterator<Item = &str> {
        self.tree.links().iter().chain(self.held.keys()).map(String::as_str)
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// MoveIt's order is links, the world itself, held objects, objects, and other fixed frames.
    fn get(&self, name: &str) -> Option<Pose> {
        let fixed = self.fixed.get(name).copied();
        (self.tree.link_index(name).map(|link| self.links[link]))
            .or(fixed.filter(|&pose| pose == Pose::IDENTITY))
            .or_else(|| self.held.get(name).map(|&(link, pose)| self.links[link] * pose))
            .or_else(|| self.objects.get(name).copied())
            .or(fixed)
    }

    pub(super) fn pose(&self, name: &str, place: impl FnOnce() -> Place) -> Result<Pose, Error> {
        self.get(name).ok_or_else(|| {
            let others = self.held.keys().chain(self.objects.keys()).chain(self.fixed.keys());
            place().invalid(format!(
                "the frame `{name}` is no link of the robot (whose root is `{}`), no earlier \
                 object or subframe, and none of the `fixed_frame_transforms`{}",
                self.tree.links()[self.tree.root()],
                words::hint(name, self.tree.links().iter().chain(others).map(String::as_str))
            ))
        })
    }

    /// Refuses multi-DOF transforms that are given in a frame other than the world's.
    pub(super) fn check_transforms_frame(&self, state: &State) -> Result<(), Error> {
        let Some((name, place)) = &state.transforms_frame else { return Ok(()) };
        let pose = match self.get(name) {
            None if state.base.is_some() => return Ok(()),
            _ => self.pose(name, || place.clone())?,
        };
        if same_pose(pose, Pose::IDENTITY) || self.tree.link_index(name) == Some(self.tree.root()) {
            return Ok(());
        }
        Err(place.clone().unsupported(format!("joint transforms in the frame `{name}`")))
    }

    /// MoveIt puts the new frame in `header` and the planning frame in `child_frame_id`; tf does
    /// the reverse. In both the transform is the pose of the new frame in the known one.
    fn add_fixed(&mut self, list: Value<'_>) -> Result<(), Error> {
        let mut pending = Vec::new();
        for entry in list.items()? {
            let [header, child, pose] =
                entry.fields(["header", "child_frame_id", "transform"], &[])?;
            let (a, b, pose) = (header_frame(header)?, frame_name(child)?, transform(pose)?);
            if a != b && !(a.is_empty() && same_pose(pose, Pose::IDENTITY)) {
                pending.push((entry, a, b, pose));
            } else if same_pose(pose, Pose::IDENTITY) {
                // MoveIt lists the planning frame as a transform onto itself.
                self.add(b, Pose::IDENTITY);
            } else {
                return Err(entry.invalid(format!("the frame `{a}` is moved against itself")));
            }
        }
        // A frame may hang from one that is listed after it.
        for _ in 0..limits::DEPTH {
            for (entry, a, b, pose) in std::mem::take(&mut pending) {
                match (self.get(a), self.get(b)) {
                    (None, None) => pending.push((entry, a, b, pose)),
                    (Some(known), None) => self.add(b, known * pose),
                    (None, Some(known)) => self.add(a, known * pose),
                    (Some(p), Some(q)) if same_pose(p * pose, q) || same_pose(q * pose, p) => {}
                    (Some(_), Some(_)) => {
                        let cause = format!("the frames `{a}` and `{b}` already lie otherwise");
                        return Err(entry.invalid(cause));
                    }
                }
            }
        }
        Ok(())
    }
}
