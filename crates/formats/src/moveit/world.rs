//! The objects of a scene's world, as its messages add, move and remove them.

use std::collections::{BTreeMap, HashMap, HashSet};

use pathlore_collision::Obstacle;

use super::frames::Frames;
use super::objects::{Message, Object, Operation};
use crate::Error;
use crate::mesh::Meshes;
use crate::syntax::words;

#[derive(Default)]
pub(super) struct World {
    /// By the turn in which each came.
    objects: BTreeMap<usize, Object>,
    turns: HashMap<String, usize>,
    /// The ids of all that were removed.
    pub(super) removed: HashSet<String>,
}

impl World {
    pub(super) fn get(&self, id: &str) -> Option<&Object> {
        self.objects.get(self.turns.get(id)?)
    }

    /// Carries out `message`, and keeps `frames` in step.
    pub(super) fn apply(
        &mut self,
        message: &Message<'_>,
        frames: &mut Frames<'_>,
        meshes: &mut Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let id = message.id;
        let mut warn = |text: String| warnings.push(message.value.place().warning(text));
        match message.operation {
            Operation::Add => {
                let object = message.object(frames, meshes)?;
                self.add(object, frames).into_iter().for_each(warn);
            }
            Operation::Append => {
                let more = message.object(frames, meshes)?;
                let Some(mut object) = self.take(id, frames) else {
                    self.put(more, frames);
                    return Ok(());
                };
                let doubt = object.append(more).map_err(|cause| message.value.invalid(cause))?;
                doubt.into_iter().for_each(warn);
                self.put(object, frames);
            }
            Operation::Move => {
                let unknown = || message.value.invalid(self.unknown(id));
                let object = message.moved(self.get(id).ok_or_else(unknown)?, frames)?;
                if message.has_shapes() {
                    warn(format!("a MOVE keeps the shapes of `{id}`, so these are ignored"));
                }
                self.take(id, frames);
                self.put(object, frames);
            }
            Operation::Remove if id.is_empty() => {
                let all: Vec<String> = self.turns.keys().cloned().collect();
                all.iter().for_each(|id| self.remove(id, frames));
            }
            Operation::Remove if self.turns.contains_key(id) => self.remove(id, frames),
            Operation::Remove => warn(format!("there is no object `{id}` to remove")),
        }
        Ok(())
    }

    /// Adds `object` beside any other of its id, and then gives the text of a warning.
    pub(super) fn add(&mut self, mut object: Object, frames: &mut Frames<'_>) -> Option<String> {
        let doubt = self.take(&object.id, frames).map(|earlier| {
            object.succeed(earlier);
            format!("a second object has the id `{}`; both are kept", object.id)
        });
        self.put(object, frames);
        doubt
    }

    /// Adds `object`, in the place in the list that its id has had since it was last removed.
    pub(super) fn put(&mut self, object: Object, frames: &mut Frames<'_>) {
        let last = self.objects.last_key_value().map_or(0, |(turn, _)| turn + 1);
        frames.add_object(object.frames());
        self.objects.insert(*self.turns.entry(object.id.clone()).or_insert(last), object);
    }

    pub(super) fn into_obstacles(self) -> Vec<Obstacle> {
        self.objects.into_values().map(Object::into_obstacle).collect()
    }

    /// Takes an object out, to be put back.
    fn take(&mut self, id: &str, frames: &mut Frames<'_>) -> Option<Object> {
        let object = self.objects.remove(self.turns.get(id)?)?;
        frames.remove_object(object.frames());
        Some(object)
    }

    fn remove(&mut self, id: &str, frames: &mut Frames<'_>) {
        self.take(id, frames);
        self.turns.remove(id);
        self.removed.insert(id.to_owned());
    }

    fn unknown(&self, id: &str) -> String {
        let hint = words::hint(id, self.turns.keys().map(String::as_str));
        format!("there is no object `{id}` to move{hint}")
    }
}
