//! The PlanningScene message.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use pathlore_collision::{Obstacle, Part, Scene};
use pathlore_kinematics::Tree;

use super::frames::Frames;
use super::geometry::{header_frame, same_pose};
use super::held::{self, Held};
use super::state::State;
use super::{matrix, objects};
use crate::locate::Locator;
use crate::mesh::Meshes;
use crate::syntax::yaml::{Document, Value};
use crate::syntax::{text, words};
use crate::{Error, Place, Problem, RobotDescription, RobotOptions};

/// A scene in the world's frame, with the state that the file gives the robot.
pub(super) struct Stage<'a> {
    pub(super) state: State,
    pub(super) frames: Frames<'a>,
    file: &'a Path,
    scene: Scene,
    held: Vec<Held>,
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
    let [world, robot_state, fixed_frames, allowed, padding, scale, is_diff] =
        document.root().fields(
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
    let state = State::new(tree).updated(robot_state, robot, warnings)?;
    let frames = Frames::new(tree, &state, fixed_frames)?;
    let mut stage = Stage {
        state,
        frames,
        file,
        scene: Scene::default(),
        held: Vec::new(),
        anchors: BTreeMap::new(),
    };
    stage.add_objects(objects, Meshes::new(&robot.locator, file), warnings)?;
    stage.add_held(robot_state, Meshes::new(&robot.locator, file), warnings)?;
    let held = stage.held.iter().map(|held| held.object.name.clone());
    let links: Vec<String> = tree.links().iter().cloned().chain(held).collect();
    let bodies = links.iter().chain(stage.scene.obstacles.iter().map(|o| &o.name));
    stage.scene.allowed = matrix::read(allowed, &links, bodies.map(String::as_str))?;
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

    /// Takes in what a RobotState holds. The frames must have the robot at that state.
    pub(super) fn add_held(
        &mut self,
        state: Value<'_>,
        mut meshes: Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        held::read(state, &self.frames, &self.scene.obstacles, &mut meshes, &mut self.held)?;
        warnings.extend(meshes.guess);
        Ok(())
    }

    /// The link called `name`, or the one that holds the object of that name.
    pub(super) fn carrier(&self, name: &str) -> Result<usize, String> {
        let (tree, held) =
            (self.frames.tree, self.held.iter().find(|held| held.object.name == name));
        let known = || Vec::from_iter(tree.links().iter().map(String::as_str));
        let link = tree.link_index(held.map_or(name, |held| &held.link));
        link.ok_or_else(|| words::unknown("link", name, &known()))
    }

    /// Puts the frames of the links where `start` has them. Objects stay where they were placed.
    pub(super) fn move_robot(&mut self, start: &State, warnings: &mut Vec<String>) {
        let tree = self.frames.tree;
        let poses = start.link_poses(tree);
        for (link, place) in std::mem::take(&mut self.anchors) {
            if !same_pose(poses[link], self.frames.links[link]) {
                warnings.push(place.warning(format!(
                    "objects in the frame `{}` are placed by the scene's `robot_state`, though \
                     that link starts elsewhere",
                    tree.links()[link]
                )));
            }
        }
        self.frames.links = poses;
    }

    /// Gives `problem` the start, the held objects, and the scene in the frame of the root link.
    pub(super) fn furnish(&mut self, problem: &mut Problem, start: State) -> Result<(), Error> {
        if let Some(base) = start.base {
            for part in self.scene.obstacles.iter_mut().flat_map(|obstacle| &mut obstacle.parts) {
                *part = Part::new(part.shape().clone(), base.inverse() * part.pose()).map_err(
                    |cause| Place::whole(self.file).invalid(format!("seen from the base, {cause}")),
                )?;
            }
        }
        (problem.scene, problem.state) = (std::mem::take(&mut self.scene), start.values);
        held::attach(std::mem::take(&mut self.held), problem)?;
        problem
            .warnings
            .extend(problem.length_doubt().map(|doubt| Place::whole(self.file).warning(doubt)));
        Ok(())
    }
}

/// The objects of a scene without its robot, each with the frame that it is given in.
pub(super) fn objects_alone(file: &Path) -> Result<Vec<(Obstacle, String)>, Error> {
    let text = text::read(file)?;
    let document = Document::parse(file, &text)?;
    let (root, locator) = (document.root(), Locator::new(file, &RobotOptions::default()));
    if !root.get("world")?.is_given() && !root.get("robot_state")?.is_given() {
        return Err(
            root.invalid("it has no `world` and no `robot_state`, so it is no planning scene")
        );
    }
    let tree = Tree::new([""], []).map_err(|cause| root.invalid(cause))?;
    let mut meshes = Meshes::new(&locator, file);
    let read = |message: Value<'_>| {
        let frames = Frames::only(&tree, header_frame(message.get("header")?)?);
        let object = objects::read(message, &frames, &mut meshes)?;
        Ok((object.obstacle, object.frame.to_owned()))
    };
    root.get("world")?.get("collision_objects")?.items()?.map(read).collect()
}
