//! The AttachedCollisionObject message.

use pathlore_collision::Obstacle;

use super::frames::Frames;
use super::geometry::header_frame;
use super::objects;
use crate::editing::moved;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Place, Problem, limits};

pub(super) struct Held {
    /// In the link's frame.
    pub(super) object: Obstacle,
    /// Whether it is an object of the world that was picked up.
    from_world: bool,
    pub(super) link: String,
    touch: Vec<String>,
    place: Place,
}

/// Adds the objects that a RobotState holds to `held`; each replaces any namesake.
///
/// `frames` has the robot at that state, and `world` is in the world's frame.
pub(super) fn read(
    state: Value<'_>,
    frames: &Frames<'_>,
    world: &[Obstacle],
    meshes: &mut Meshes<'_>,
    held: &mut Vec<Held>,
) -> Result<(), Error> {
    let earlier = held.len();
    let mut replaced = Vec::new();
    for message in state.get("attached_collision_objects")?.items()? {
        let [link, object, touch] = message
            .fields(["link_name", "object", "touch_links"], &["detach_posture", "weight"])?;
        if held.len() >= limits::HELD {
            return Err(message.invalid(format!("the limit is {} held objects", limits::HELD)));
        }
        let (tree, name) = (frames.tree, link.text()?);
        let known = || Vec::from_iter(tree.links().iter().map(String::as_str));
        let unknown = || link.invalid(words::unknown("link", name, &known()));
        let pose = frames.links[tree.link_index(name).ok_or_else(unknown)?];
        let id = object.get("id")?.text()?;
        let shapes = ["primitives", "meshes", "planes"].map(|key| object.get(key));
        let is_bare = shapes.iter().all(|list| list.as_ref().is_ok_and(|list| list.is_empty()));
        let picked = world.iter().find(|obstacle| is_bare && obstacle.name == id);
        let parts = match picked {
            Some(obstacle) => {
                objects::appends(object.get("operation")?).map(|_| obstacle.parts.clone())?
            }
            None if !is_bare && header_frame(object.get("header")?)?.is_empty() => {
                return Err(
                    object.invalid(format!("the held object `{id}` needs a `header.frame_id`"))
                );
            }
            None => {
                let read = objects::read(object, frames, meshes)?;
                if read.appends {
                    return Err(object.place().unsupported("APPEND for a held object"));
                }
                read.obstacle.parts
            }
        };
        if held[earlier..].iter().any(|other| other.object.name == id) {
            return Err(object.invalid(format!("a second held object has the id `{id}`")));
        }
        replaced.extend(held[..earlier].iter().position(|other| other.object.name == id));
        let touch = touch.items()?.map(|name| name.text().map(str::to_owned));
        held.push(Held {
            object: Obstacle::new(
                id,
                moved(&parts, pose.inverse()).map_err(|e| object.invalid(e))?,
            ),
            from_world: picked.is_some(),
            link: name.to_owned(),
            touch: touch.collect::<Result<_, _>>()?,
            place: message.place(),
        });
    }
    replaced.sort_unstable();
    replaced.into_iter().rev().for_each(|index| drop(held.remove(index)));
    Ok(())
}

pub(super) fn attach(held: Vec<Held>, problem: &mut Problem) -> Result<(), Error> {
    for Held { object, from_world, link, touch, place } in held {
        let (name, obstacles) = (&object.name, &mut problem.scene.obstacles);
        match obstacles.iter().position(|obstacle| obstacle.name == *name) {
            Some(index) if from_world => drop(obstacles.remove(index)),
            // To drop an obstacle on a guess could give a path through it.
            Some(index) => {
                obstacles[index].name.push_str(" (object)");
                let text = format!("an object of the world is called `{name}` too; both are kept");
                problem.warnings.push(place.clone().warning(text));
            }
            None => {}
        }
        let touch: Vec<&str> = touch.iter().map(String::as_str).collect();
        problem.hold(&object, &link, &touch).map_err(|cause| place.invalid(cause))?;
    }
    Ok(())
}
