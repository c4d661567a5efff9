//! Changes to a problem between queries: obstacles, and objects that the robot holds.

use std::sync::Arc;

use pathlore_collision::{AllowedPairs, Obstacle, Part, Robot};
use pathlore_kinematics::{Joint, JointKind, Pose, PoseGoal, Tree, is_rigid};

use crate::problem::HeldFrame;
use crate::{CombinedGoal, Error, Problem, words};

/// The most objects that a robot holds. Each one rebuilds its tree.
pub const MOST_HELD: usize = 256;

impl Problem {
    /// Adds an obstacle, whose name no link or obstacle may have yet.
    pub fn add_obstacle(&mut self, obstacle: Obstacle) -> Result<(), Error> {
        self.check_unused(&obstacle.name)?;
        self.scene.obstacles.push(obstacle);
        Ok(())
    }

    /// Puts `obstacle` in place of the one with its name, or else adds it. What may touch it stays.
    pub fn set_obstacle(&mut self, obstacle: Obstacle) -> Result<(), Error> {
        match self.scene.obstacles.iter_mut().find(|it| it.name == obstacle.name) {
            Some(old) => *old = obstacle,
            None => self.add_obstacle(obstacle)?,
        }
        Ok(())
    }

    /// Removes from all clouds what a sensor has seen of the robot and what it holds: the points and
    /// voxels within `padding` metres of them at the start. Returns how many went.
    pub fn filter_self(&mut self, padding: f64) -> Result<usize, Error> {
        if !(0.0..f64::INFINITY).contains(&padding) {
            return Err(Error::edit(format!("the padding must be zero or more, not {padding}")));
        } else if self.state.len() != self.robot.tree().variable_count()
            || !self.state.iter().all(|it| it.is_finite())
        {
            return Err(Error::edit("the start is no state of the robot"));
        }
        let has_cloud = |it: &&mut Obstacle| it.clouds().next().is_some();
        let clouds = self.scene.obstacles.iter_mut().filter(has_cloud);
        Ok(clouds.map(|it| it.carve_out(&self.robot, &self.state, padding)).sum())
    }

    /// Moves an obstacle from where it is by `motion`, which is given in the world.
    pub fn move_obstacle(&mut self, name: &str, motion: Pose) -> Result<(), Error> {
        let index = self.obstacle_index(name)?;
        let parts = &mut self.scene.obstacles[index].parts;
        *parts = moved(parts, motion)?;
        Ok(())
    }

    /// Takes an obstacle out, with the pairs that let it be touched.
    pub fn remove_obstacle(&mut self, name: &str) -> Result<Obstacle, Error> {
        let index = self.obstacle_index(name)?;
        let mut allowed = AllowedPairs::default();
        let kept = self.scene.allowed.iter().filter(|&(a, b)| a != name && b != name);
        kept.for_each(|(a, b)| allowed.allow(a, b));
        self.scene.allowed = allowed;
        Ok(self.scene.obstacles.remove(index))
    }

    /// Fixes a new `object`, whose parts are given in the frame of `link`, to that link.
    ///
    /// It becomes a link of the robot. It may touch `link`, what is fixed to that, and the bodies
    /// named in `touch`, and has that link's padding. States, joints and goals stay as they are.
    pub fn hold(&mut self, object: &Obstacle, link: &str, touch: &[&str]) -> Result<(), Error> {
        self.check_unused(&object.name)?;
        self.attach(object, link, touch)
    }

    /// Makes the obstacle `name` an object that `link` [holds](Self::hold), just where both are
    /// at the start.
    pub fn pick_up(&mut self, name: &str, link: &str, touch: &[&str]) -> Result<(), Error> {
        let (index, pose) = (self.obstacle_index(name)?, self.start_pose(link)?);
        let parts = moved(&self.scene.obstacles[index].parts, pose.inverse())?;
        self.attach(&Obstacle::new(name, parts), link, touch)?;
        self.scene.obstacles.remove(index);
        Ok(())
    }

    /// Makes the held object `name` an obstacle, just where it is at the start.
    ///
    /// Its touch links must then keep clear of it, unless the scene allows the pair.
    pub fn put_down(&mut self, name: &str) -> Result<(), Error> {
        let (tree, link) = (self.robot.tree(), self.held_link(name)?);
        if self.all_poses().any(|goal| goal.link == link) {
            return Err(Error::edit(format!("`{name}` has a pose goal, so it must stay held")));
        }
        let parts = moved(self.robot.parts(link), self.start_pose(name)?)?;
        let links = tree.links().iter().filter(|other| *other != name);
        let joints = tree.joints().iter().filter(|joint| joint.child != name).cloned();
        let without = Tree::new(links, joints);
        let without = without.map_err(|_| Error::edit(format!("`{name}` holds another object")))?;
        self.robot = Arc::new(rebuilt(&self.robot, without, |a, b| a != name && b != name));
        for query in &mut self.queries {
            forget_link(link, &mut query.pose_goals, &mut query.combined_goals);
        }
        forget_link(link, &mut self.pose_goals, &mut self.combined_goals);
        self.held.retain(|other| other != name);
        self.held_frames.retain(|frame| frame.object != name);
        self.scene.obstacles.push(Obstacle::new(name, parts));
        Ok(())
    }

    /// The names of the objects that the robot holds.
    #[must_use]
    pub fn held(&self) -> &[String] {
        &self.held
    }

    /// The index of the link or held object with this name.
    pub fn link(&self, name: &str) -> Result<usize, Error> {
        let tree = self.robot.tree();
        let known = || Vec::from_iter(tree.links().iter().map(String::as_str));
        tree.link_index(name).ok_or_else(|| Error::edit(words::unknown("link", name, &known())))
    }

    /// What a pose goal on `name` places: the index of a link, and a frame in that link's.
    ///
    /// `name` is a link, a held object, or a subframe such as `peg/tip`. Give the frame to
    /// [`PoseGoal::for_frame`](pathlore_kinematics::PoseGoal::for_frame).
    pub fn frame(&self, name: &str) -> Result<(usize, Pose), Error> {
        match self.held_frames.iter().find(|frame| frame.name == name) {
            Some(frame) => Ok((self.link(&frame.object)?, frame.pose)),
            None => Ok((self.link(name)?, Pose::IDENTITY)),
        }
    }

    /// Says where the frame `name` lies on the held `object`, in the frame of the link that holds
    /// it. The object's own name sets its own frame, which is otherwise that link's.
    pub fn set_frame(&mut self, name: &str, object: &str, pose: Pose) -> Result<(), Error> {
        self.held_link(object)?;
        if !is_rigid(&pose) {
            return Err(Error::edit(format!("the pose of the frame `{name}` is not rigid")));
        }
        if name != object && self.robot.tree().link_index(name).is_some() {
            return Err(Error::edit(format!("a link is called `{name}` already")));
        }
        self.held_frames.retain(|frame| frame.name != name);
        self.held_frames.push(HeldFrame { name: name.into(), object: object.into(), pose });
        Ok(())
    }

    fn held_link(&self, name: &str) -> Result<usize, Error> {
        let held = Vec::from_iter(self.held.iter().map(String::as_str));
        let link = self.robot.tree().link_index(name).filter(|_| held.contains(&name));
        link.ok_or_else(|| Error::edit(words::unknown("held object", name, &held)))
    }

    fn attach(&mut self, object: &Obstacle, link: &str, touch: &[&str]) -> Result<(), Error> {
        let padding = self.robot.padding(self.link(link)?);
        let tree = self.robot.tree();
        if self.held.len() >= MOST_HELD {
            return Err(Error::edit(format!("the limit is {MOST_HELD} held objects")));
        }
        let mut joint = Joint::new(&object.name, JointKind::Fixed, link, &object.name);
        while tree.joint_index(&joint.name).is_some() {
            joint.name.push('_');
        }
        let joints = tree.joints().iter().cloned().chain([joint]);
        let with = Tree::new(tree.links().iter().chain([&object.name]), joints);
        let mut robot = rebuilt(&self.robot, with.map_err(Error::edit)?, |_, _| true);
        object.parts.iter().for_each(|part| robot.add_part(tree.links().len(), part.clone()));
        robot.set_padding(tree.links().len(), padding);
        for &body in touch {
            // Checkers look for pairs with an obstacle only in the scene.
            match tree.link_index(body) {
                Some(_) => robot.allow(&object.name, body),
                None => self.scene.allowed.allow(&object.name, body),
            }
        }
        self.robot = Arc::new(robot);
        self.held.push(object.name.clone());
        Ok(())
    }

    fn start_pose(&self, link: &str) -> Result<Pose, Error> {
        let tree = self.robot.tree();
        if self.state.len() != tree.variable_count() {
            return Err(Error::edit(format!("the state needs {} values", tree.variable_count())));
        }
        Ok(tree.link_poses(&self.state)[self.link(link)?])
    }

    fn obstacle_index(&self, name: &str) -> Result<usize, Error> {
        let names = self.scene.obstacles.iter().map(|obstacle| obstacle.name.as_str());
        let unknown =
            || Error::edit(words::unknown("obstacle", name, &Vec::from_iter(names.clone())));
        names.clone().position(|other| other == name).ok_or_else(unknown)
    }

    fn check_unused(&self, name: &str) -> Result<(), Error> {
        let is_obstacle = self.scene.obstacles.iter().any(|obstacle| obstacle.name == name);
        if is_obstacle || self.robot.tree().link_index(name).is_some() {
            return Err(Error::edit(format!("a link or obstacle is called `{name}` already")));
        }
        Ok(())
    }
}

pub fn moved(parts: &[Part], motion: Pose) -> Result<Vec<Part>, Error> {
    let part = |part: &Part| Part::new(part.shape().clone(), motion * part.pose());
    parts.iter().map(part).collect::<Result<_, _>>().map_err(Error::edit)
}

/// `robot`'s shapes and padding on another `tree`, with the allowed pairs that `keep` accepts.
pub fn rebuilt(robot: &Robot, tree: Tree, keep: impl Fn(&str, &str) -> bool) -> Robot {
    let mut new = Robot::new(tree);
    for (old, name) in robot.tree().links().iter().enumerate() {
        let Some(link) = new.tree().link_index(name) else { continue };
        robot.parts(old).iter().for_each(|part| new.add_part(link, part.clone()));
        new.set_padding(link, robot.padding(old));
    }
    let kept = robot.allowed().iter().filter(|&(a, b)| keep(a, b));
    kept.for_each(|(a, b)| new.allow(a, b));
    new
}

/// Drops the goals that place `link`, which has left the tree, and renumbers the links after it.
fn forget_link(link: usize, poses: &mut Vec<PoseGoal>, combined: &mut Vec<CombinedGoal>) {
    poses.retain(|pose| pose.link != link);
    combined.retain(|goal| goal.poses.iter().all(|pose| pose.link != link));
    let all = poses.iter_mut().chain(combined.iter_mut().flat_map(|goal| &mut goal.poses));
    all.for_each(|pose| pose.link -= usize::from(pose.link > link));
}
