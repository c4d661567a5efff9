//! The PlanningScene message.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use pathlore_collision::{Obstacle, Padding, Part};
use pathlore_kinematics::Tree;

use super::frames::Frames;
use super::geometry::same_pose;
use super::held::{self, Load};
use super::matrix::{self, Matrix};
use super::objects::{Message, Object, Operation};
use super::padding;
use super::state::State;
use super::world::World;
use crate::locate::Locator;
use crate::mesh::Meshes;
use crate::syntax::text;
use crate::syntax::yaml::{Document, Value};
use crate::{Error, Place, Problem, RobotDescription, RobotOptions, scene_text};

/// A scene in the world's frame, with the state that the file gives the robot.
pub(super) struct Stage<'a> {
    pub(super) state: State,
    pub(super) frames: Frames<'a>,
    /// Whether the matrix goes before the robot's own pairs.
    matrix_rules: bool,
    file: &'a Path,
    world: World,
    octomap: Option<Obstacle>,
    load: Load,
    matrix: Matrix,
    padding: BTreeMap<usize, Padding>,
    /// The links in whose frames objects are given, each with the first such place.
    anchors: BTreeMap<usize, Place>,
}

pub(super) fn read<'a>(
    robot: &'a RobotDescription,
    file: &'a Path,
    matrix_rules: bool,
    warnings: &mut Vec<String>,
) -> Result<Stage<'a>, Error> {
    let text = text::read(file)?;
    // A `.scene` file has objects, and is otherwise an empty message.
    let (listed, text) = match scene_text::is_scene_text(file, &text) {
        true => (scene_text::read(file, &text)?, "{}"),
        false => (Vec::new(), text.as_str()),
    };
    let document = Document::parse(file, text)?;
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
    if is_diff.is_given() && is_diff.flag()? {
        let text = "the scene is a diff, and is applied to an empty world";
        warnings.push(is_diff.place().warning(text));
    }
    let [objects, octomap] = world.fields(["collision_objects", "octomap"], &[])?;

    let tree = robot.robot().tree();
    let state = State::new(tree).updated(robot_state, robot, warnings)?;
    let frames = Frames::new(tree, &state, fixed_frames)?;
    let mut stage = Stage {
        octomap: super::octomap::read(octomap, &frames)?,
        state,
        frames,
        matrix_rules,
        file,
        world: World::default(),
        load: Load::default(),
        matrix: Matrix::read(allowed)?,
        padding: padding::read(padding, scale, tree, warnings)?,
        anchors: BTreeMap::new(),
    };
    let mut meshes = Meshes::new(&robot.locator, file);
    held::announce(robot_state, &mut stage.frames)?;
    for object in listed {
        let place = object.place.clone();
        let doubt = stage.world.add(object.into(), &mut stage.frames);
        warnings.extend(doubt.map(|text| place.warning(text)));
    }
    stage.add_objects(objects, &mut meshes, warnings)?;
    let Stage { world, load, frames, .. } = &mut stage;
    for object in load.apply(robot_state, world, frames, &mut meshes, warnings)? {
        if world.get(&object.id).is_none() {
            world.put(object, frames);
        }
    }
    stage.matrix.forget(&stage.world.removed, robot.robot());
    warnings.extend(meshes.guess);
    Ok(stage)
}

impl Stage<'_> {
    fn add_objects(
        &mut self,
        list: Value<'_>,
        meshes: &mut Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        for value in list.items()? {
            let message = Message::new(value)?;
            self.world.apply(&message, &mut self.frames, meshes, warnings)?;
            let anchor = self.frames.carrier(message.frame);
            if let Some(link) = anchor.filter(|_| message.operation != Operation::Remove) {
                self.anchors.entry(link).or_insert_with(|| value.place());
            }
        }
        Ok(())
    }

    /// Takes in what a request's start holds. The frames must have the robot at that state.
    pub(super) fn start_holding(
        &mut self,
        state: Value<'_>,
        mut meshes: Meshes<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        if replaces_all(state)? {
            self.load.keep_only(state, warnings)?;
        }
        // Unlike a scene, a start doesn't leave in the world what it lets go of.
        self.load.apply(state, &self.world, &mut self.frames, &mut meshes, warnings)?;
        warnings.extend(meshes.guess);
        Ok(())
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
        let mut obstacles = std::mem::take(&mut self.world).into_obstacles();
        obstacles.extend(self.octomap.take());
        for obstacle in &mut obstacles {
            // Pairs are allowed by name, and those of a link must not pass to its namesake.
            while self.frames.tree.link_index(&obstacle.name).is_some() {
                obstacle.name.push_str(" (object)");
            }
        }
        if let Some(base) = start.base {
            for part in obstacles.iter_mut().flat_map(|obstacle| &mut obstacle.parts) {
                *part = Part::new(part.shape().clone(), base.inverse() * part.pose()).map_err(
                    |cause| Place::whole(self.file).invalid(format!("seen from the base, {cause}")),
                )?;
            }
        }
        (problem.scene.obstacles, problem.state) = (obstacles, start.values);
        self.allow_pairs(problem);
        for (&link, &padding) in &self.padding {
            Arc::make_mut(&mut problem.robot).set_padding(link, padding);
        }
        std::mem::take(&mut self.load).attach(problem)?;
        problem
            .warnings
            .extend(problem.length_doubt().map(|doubt| Place::whole(self.file).warning(doubt)));
        Ok(())
    }

    fn allow_pairs(&self, problem: &mut Problem) {
        let links = self.frames.tree.links().iter().map(String::as_str);
        let links: Vec<&str> = links.chain(self.load.ids()).collect();
        let obstacles = problem.scene.obstacles.iter().map(|obstacle| obstacle.name.as_str());
        let bodies: Vec<&str> = links.iter().copied().chain(obstacles).collect();
        problem.scene.allowed = self.matrix.allowed(&links, &bodies);
        if !self.matrix_rules {
            let doubt = self.matrix.contradicts(&problem.robot);
            problem.warnings.extend(doubt.then(|| matrix::OVERRULED.to_owned()));
        } else if let Some(robot) = self.matrix.restrict(&problem.robot) {
            problem.robot = Arc::new(robot);
        }
    }
}

/// Whether a RobotState says that it is whole. MoveIt ignores one that then names no joint.
fn replaces_all(state: Value<'_>) -> Result<bool, Error> {
    let is_diff = state.get("is_diff")?;
    let joints = state.get("joint_state")?.get("name")?;
    let transforms = state.get("multi_dof_joint_state")?.get("joint_names")?;
    Ok(is_diff.is_given() && !is_diff.flag()? && !(joints.is_empty() && transforms.is_empty()))
}

/// The objects of a scene without its robot, each with the frame that it is given in.
pub(super) fn objects_alone(file: &Path) -> Result<Vec<(Obstacle, String)>, Error> {
    let text = text::read(file)?;
    if scene_text::is_scene_text(file, &text) {
        let objects = scene_text::read(file, &text)?.into_iter();
        return Ok(objects.map(|o| (Obstacle::new(o.name, o.parts), String::new())).collect());
    }
    let document = Document::parse(file, &text)?;
    let (root, locator) = (document.root(), Locator::new(file, &RobotOptions::default()));
    if !root.get("world")?.is_given() && !root.get("robot_state")?.is_given() {
        return Err(
            root.invalid("it has no `world` and no `robot_state`, so it is no planning scene")
        );
    }
    let tree = Tree::new([""], []).map_err(|cause| root.invalid(cause))?;
    let mut meshes = Meshes::new(&locator, file);
    let mut objects: Vec<(Object, &str)> = Vec::new();
    for value in root.get("world")?.get("collision_objects")?.items()? {
        let message = Message::new(value)?;
        let (id, frames) = (message.id, Frames::only(&tree, message.frame));
        match message.operation {
            Operation::Add | Operation::Append => {
                objects.push((message.object(&frames, &mut meshes)?, message.frame));
            }
            Operation::Remove => objects.retain(|(object, _)| !id.is_empty() && object.id != id),
            Operation::Move => {
                for entry in objects.iter_mut().filter(|(object, _)| object.id == id) {
                    *entry = (message.moved(&entry.0, &frames)?, message.frame);
                }
            }
        }
    }
    let map = root.get("world")?.get("octomap")?;
    let frame =
        if map.is_empty() { "" } else { super::geometry::header_frame(map.get("header")?)? };
    let map = super::octomap::read(map, &Frames::only(&tree, frame))?.map(|it| (it, frame));
    let objects = objects.into_iter().map(|(object, frame)| (object.into_obstacle(), frame));
    Ok(objects.chain(map).map(|(obstacle, frame)| (obstacle, frame.into())).collect())
}
