//! The PlanningScene message.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use pathlore_collision::{Obstacle, Part, Scene};

use super::frames::Frames;
use super::geometry::same_pose;
use super::state::State;
use super::{matrix, objects};
use crate::mesh::Meshes;
use crate::syntax::text;
use crate::syntax::yaml::{Document, Value};
use crate::{Error, Place, RobotDescription};

/// A scene in the world's frame, with the state that the file gives the robot.
pub(super) struct Stage<'a> {
    pub(super) state: State,
    pub(super) frames: Frames<'a>,
    file: &'a Path,
    scene: Scene,
    /// The links in whose frames objects are given, each with the first such place.
    anchors: BTreeMap<usize, Place>,
}

pub(super) fn read<'a>(
    robot: &'a RobotDescription,
    file: &'a Path,
    warnings: &mut Vec<String>,
) -> Result<Stage<'a>, Error> {
    let text = text::read(file)?;
    let document = Document::parse(file, &text)?;
    let [world, state, fixed_frames, allowed, padding, scale, is_diff] = document.root().fields(
        [
            "world",
            "robot_state",
            "fixed_frame_transforms",
            "allowed_collision_matrix",
            "link_padding",
            "link_scale",
            "is_diff",
        ],
        &["name", "robot_model_name", "object_colors"],
    )?;
    refuse_resizing(padding, "padding", 0.0)?;
    refuse_resizing(scale, "scale", 1.0)?;
    if is_diff.is_given() && is_diff.flag()? {
        let text = "the scene is a diff, and is applied to an empty world";
        warnings.push(is_diff.place().warning(text));
    }
    let [objects, octomap] = world.fields(["collision_objects", "octomap"], &[])?;
    refuse_octomap(octomap)?;

    let tree = robot.robot().tree();
    let state = State::new(tree).updated(state, robot, warnings)?;
    let frames = Frames::new(tree, &state, fixed_frames)?;
    let mut stage =
        Stage { state, frames, file, scene: Scene::default(), anchors: BTreeMap::new() };
    stage.add_objects(objects, Meshes::new(&robot.locator, file), warnings)?;
    let bodies = tree.links().iter().chain(stage.scene.obstacles.iter().map(|o| &o.name));
    stage.scene.allowed = matrix::read(allowed, tree.links(), bodies.map(String::as_str))?;
    Ok(stage)
}

fn refuse_resizing(list: Value<'_>, key: &'static str, neutral: f64) -> Result<(), Error> {
    list.items()?.try_for_each(|entry| {
        let [value] = entry.fields([key], &["link_name"])?;
        if value.number()? == neutral {
            return Ok(());
        }
        Err(value.place().unsupported(format!("a `link_{key}` other than {neutral}")))
    })
}

fn refuse_octomap(message: Value<'_>) -> Result<(), Error> {
    let what = "an `octomap`";
    if !message.is_map() {
        return message.refuse(what);
    }
    let [inner, data] =
        message.fields(["octomap", "data"], &["header", "origin", "binary", "id", "resolution"])?;
    data.refuse(what).and_then(|()| refuse_octomap(inner))
}

impl Stage<'_> {
    fn add_objects(
        &mut self,
        list: Value<'_>,
        mut meshes: Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let (tree, obstacles) = (self.frames.tree, &mut self.scene.obstacles);
        let mut indices: HashMap<String, usize> = HashMap::new();
        for message in list.items()? {
            let object = objects::read(message, &self.frames, &mut meshes)?;
            let Obstacle { mut name, parts, .. } = object.obstacle;
            self.frames.add(&name, object.pose);
            if let Some(link) = tree.link_index(object.frame) {
                self.anchors.entry(link).or_insert_with(|| message.place());
            }
            // Pairs are allowed by name, and those of a link must not pass to its namesake.
            while tree.link_index(&name).is_some() {
                name.push_str(" (object)");
            }
            if let Some(&index) = indices.get(&name) {
                obstacles[index].parts.extend(parts);
                if !object.appends {
                    let text = format!("a second object has the id `{name}`; both are kept");
                    warnings.push(message.place().warning(text));
                }
            } else {
                indices.insert(name.clone(), obstacles.len());
                obstacles.push(Obstacle::new(name, parts));
            }
        }
        warnings.extend(meshes.guess);
        Ok(())
    }

    /// The scene in the frame of the root link, for a robot that starts at `start`.
    pub(super) fn seen_from(
        mut self,
        start: &State,
        warnings: &mut Vec<String>,
    ) -> Result<Scene, Error> {
        let tree = self.frames.tree;
        let poses = start.link_poses(tree);
        for (link, place) in self.anchors {
            if !same_pose(poses[link], self.frames.links[link]) {
                warnings.push(place.warning(format!(
                    "objects in the frame `{}` are placed by the scene's `robot_state`, though \
                     that link starts elsewhere",
                    tree.links()[link]
                )));
            }
        }
        if let Some(base) = start.base {
            for part in self.scene.obstacles.iter_mut().flat_map(|obstacle| &mut obstacle.parts) {
                *part = Part::new(part.shape().clone(), base.inverse() * part.pose()).map_err(
                    |cause| Place::whole(self.file).invalid(format!("seen from the base, {cause}")),
                )?;
            }
        }
        Ok(self.scene)
    }
}
