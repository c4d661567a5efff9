//! The AttachedCollisionObject message.

use std::collections::HashSet;

use super::frames::Frames;
use super::objects::{Message, Object, Operation};
use super::world::World;
use crate::editing::MOST_HELD;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Place, Problem};

struct Held {
    /// In the link's frame.
    object: Object,
    /// Whether it is an object of the world that was picked up.
    from_world: bool,
    link: usize,
    touch: Vec<String>,
    place: Place,
}

/// All that the robot holds.
#[derive(Default)]
pub(super) struct Load(Vec<Held>);

/// One entry of `attached_collision_objects`.
struct Entry<'a> {
    value: Value<'a>,
    link: Value<'a>,
    object: Message<'a>,
    touch: Value<'a>,
}

fn entries(state: Value<'_>) -> Result<Vec<Entry<'_>>, Error> {
    let entry = |value| {
        let keys = ["link_name", "object", "touch_links"];
        let [link, object, touch] = Value::fields(value, keys, &["detach_posture", "weight"])?;
        Ok(Entry { value, link, object: Message::new(object)?, touch })
    };
    state.get("attached_collision_objects")?.items()?.map(entry).collect()
}

impl Entry<'_> {
    fn link(&self, frames: &Frames<'_>) -> Result<usize, Error> {
        let (tree, name) = (frames.tree, self.link.text()?);
        let known = || Vec::from_iter(tree.links().iter().map(String::as_str));
        tree.link_index(name)
            .ok_or_else(|| self.link.invalid(words::unknown("link", name, &known())))
    }

    fn held(
        &self,
        frames: &Frames<'_>,
        world: &World,
        meshes: &mut Meshes<'_>,
    ) -> Result<Held, Error> {
        let (message, link) = (&self.object, self.link(frames)?);
        let picked = world.get(message.id).filter(|_| !message.has_shapes());
        if message.has_shapes() && message.frame.is_empty() {
            let cause = format!("the held object `{}` needs a `header.frame_id`", message.id);
            return Err(message.value.invalid(cause));
        }
        let object = picked.cloned().map_or_else(|| message.object(frames, meshes), Ok)?;
        let object = object.moved(frames.links[link].inverse());
        let touch = self.touch.items()?.map(|name| name.text().map(str::to_owned));
        Ok(Held {
            object: object.map_err(|cause| message.value.invalid(cause))?,
            from_world: picked.is_some(),
            link,
            touch: touch.collect::<Result<_, _>>()?,
            place: self.value.place(),
        })
    }
}

/// Names the frames of what `state` holds, as far as they are known before the world is read.
/// The world's objects may be given in them.
pub(super) fn announce(state: Value<'_>, frames: &mut Frames<'_>) -> Result<(), Error> {
    for entry in entries(state)? {
        let message = entry.object;
        if message.operation == Operation::Add
            && message.has_shapes()
            && frames.knows(message.frame)
        {
            let link = entry.link(frames)?;
            let outline = message.outline(frames)?.moved(frames.links[link].inverse())?;
            frames.hold(outline.frames(), link);
        }
    }
    Ok(())
}

impl Load {
    /// Carries out the `attached_collision_objects` of a RobotState, at which `frames` has the
    /// robot. Returns the objects that it lets go of, in the world's frame.
    pub(super) fn apply(
        &mut self,
        state: Value<'_>,
        world: &World,
        frames: &mut Frames<'_>,
        meshes: &mut Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Object>, Error> {
        let (mut added, mut released) = (HashSet::new(), Vec::new());
        for entry in entries(state)? {
            let Message { id, operation, value, .. } = entry.object;
            let earlier = self.0.iter().position(|held| held.object.id == id);
            match (operation, earlier) {
                (Operation::Move, _) => {
                    return Err(value.invalid("a held object can't be moved; ADD it anew"));
                }
                (Operation::Remove, _) => {
                    for held in self.release(&entry, frames, warnings)? {
                        added.remove(&held.object.id);
                        let object = held.object.moved(frames.links[held.link]);
                        released.push(object.map_err(|cause| value.invalid(cause))?);
                    }
                }
                (Operation::Append, Some(index)) => {
                    let more = entry.held(frames, world, meshes)?;
                    let held = &mut self.0[index];
                    if more.link != held.link {
                        return Err(entry.link.invalid(format!("another link holds `{id}`")));
                    }
                    let doubt = held.object.append(more.object).map_err(|e| value.invalid(e))?;
                    warnings.extend(doubt.map(|doubt| value.place().warning(doubt)));
                    held.touch.extend(more.touch);
                }
                (Operation::Add | Operation::Append, _) => {
                    let held = entry.held(frames, world, meshes)?;
                    if !added.insert(id.to_owned()) {
                        return Err(
                            value.invalid(format!("a second held object has the id `{id}`"))
                        );
                    }
                    self.0.retain(|other| other.object.id != id);
                    if self.0.len() >= MOST_HELD {
                        let cause = format!("the limit is {MOST_HELD} held objects");
                        return Err(entry.value.invalid(cause));
                    }
                    self.0.push(held);
                }
            }
            self.name_frames(frames);
        }
        self.name_frames(frames);
        Ok(released)
    }

    /// Lets go of all that `state` doesn't name, as a state that is no diff does.
    pub(super) fn keep_only(
        &mut self,
        state: Value<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let named = entries(state)?;
        let is_gone = |held: &mut Held| named.iter().all(|entry| entry.object.id != held.object.id);
        for held in self.0.extract_if(.., is_gone) {
            warnings.push(state.place().warning(format!(
                "`start_state` has `is_diff: false` and lacks `{}`, so the robot no longer holds it",
                held.object.id
            )));
        }
        Ok(())
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|held| held.object.id.as_str())
    }

    /// Makes each object a link of `problem`'s robot.
    pub(super) fn attach(self, problem: &mut Problem) -> Result<(), Error> {
        for Held { object, from_world, link, touch, place } in self.0 {
            let (name, obstacles) = (object.id.clone(), &mut problem.scene.obstacles);
            match obstacles.iter().position(|obstacle| obstacle.name == name) {
                Some(index) if from_world => drop(obstacles.remove(index)),
                // To drop an obstacle on a guess could give a path through it.
                Some(index) => {
                    obstacles[index].name.push_str(" (object)");
                    let text =
                        format!("an object of the world is called `{name}` too; both are kept");
                    problem.warnings.push(place.clone().warning(text));
                }
                None => {}
            }
            let touch: Vec<&str> = touch.iter().map(String::as_str).collect();
            let (link, frames) =
                (problem.robot.tree().links()[link].clone(), Vec::from_iter(object.frames()));
            let blame = |cause| place.clone().invalid(cause);
            problem.hold(&object.into_obstacle(), &link, &touch).map_err(blame)?;
            for (frame, pose) in frames {
                problem.set_frame(&frame, &name, pose).map_err(blame)?;
            }
        }
        Ok(())
    }

    /// Takes out what a REMOVE names: one object, or else all of one link's, or else all.
    fn release(
        &mut self,
        entry: &Entry<'_>,
        frames: &Frames<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Held>, Error> {
        let id = entry.object.id;
        let link = if entry.link.is_empty() { None } else { Some(entry.link(frames)?) };
        let is_named = |held: &mut Held| {
            (id.is_empty() || held.object.id == id) && link.is_none_or(|link| link == held.link)
        };
        let released: Vec<Held> = self.0.extract_if(.., is_named).collect();
        if released.is_empty() && !id.is_empty() {
            let text = format!("there is no held object `{id}` to remove there");
            warnings.push(entry.value.place().warning(text));
        }
        Ok(released)
    }

    fn name_frames(&self, frames: &mut Frames<'_>) {
        frames.drop_held();
        self.0.iter().for_each(|held| frames.hold(held.object.frames(), held.link));
    }
}
