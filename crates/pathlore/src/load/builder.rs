//! From a robot's files, a start and a goal to a problem.

use std::path::PathBuf;

use pathlore_collision::{Obstacle, Part, Shape};
use pathlore_formats::{MoveItOptions, Problem, RobotDescription, RobotOptions, load_robot};
use pathlore_kinematics::{Pose, PoseGoal, Vec3};

use super::named::LoadError;

/// Puts a [`Problem`] together for a robot of your own. Nothing is read until [`build`](Self::build).
///
/// ```
/// use pathlore::{Options, ProblemBuilder};
///
/// # let arm = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/arm.urdf");
/// let problem = ProblemBuilder::new(arm)
///     .with_box("post", [0.1, 0.1, 1.0], [0.7, 0.0, 0.0])
///     .with_start([-0.9, 0.0])
///     .with_goal([0.9, 0.0])
///     .build()?;
/// let result = pathlore::plan(&problem, &Options::default())?;
/// assert!(result.certified && result.path.len() > 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Starts and goals list the variables of the planned joints, depth first from the root. Those are
/// the joints of the request or the group, if there is one; else the joints that carry the link of
/// a pose goal; and else all.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    urdf: PathBuf,
    robot: RobotOptions,
    moveit: MoveItOptions,
    scene: Option<PathBuf>,
    request: Option<PathBuf>,
    group: Option<String>,
    shapes: Vec<(String, Shape, Pose)>,
    start: Option<Vec<f64>>,
    goals: Vec<Vec<f64>>,
    poses: Vec<(String, PoseGoal)>,
}

impl ProblemBuilder {
    /// For the robot in this URDF or xacro file, alone in the world.
    pub fn new(urdf: impl Into<PathBuf>) -> Self {
        Self { urdf: urdf.into(), ..Self::default() }
    }

    /// With the robot's SRDF, which names its groups and the links that may touch.
    pub fn with_srdf(mut self, srdf: impl Into<PathBuf>) -> Self {
        self.robot.srdf = Some(srdf.into());
        self
    }

    /// With the folder that `package://name/` stands for.
    pub fn with_package(mut self, name: impl Into<String>, folder: impl Into<PathBuf>) -> Self {
        self.robot.packages.push((name.into(), folder.into()));
        self
    }

    /// With an argument for a xacro file.
    pub fn with_xacro_arg(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.robot.xacro.args.push((name.into(), value.into()));
        self
    }

    /// With MoveIt's `joint_limits.yaml`, which narrows the URDF's positions and gives limits for timing.
    pub fn with_joint_limits(mut self, file: impl Into<PathBuf>) -> Self {
        self.robot.joint_limits = Some(file.into());
        self
    }

    /// With a MoveIt planning scene.
    pub fn with_scene(self, scene: impl Into<PathBuf>) -> Self {
        Self { scene: Some(scene.into()), ..self }
    }

    /// With a MoveIt planning scene, and a motion plan request that gives the start and goals.
    pub fn with_request(self, scene: impl Into<PathBuf>, request: impl Into<PathBuf>) -> Self {
        Self { request: Some(request.into()), ..self.with_scene(scene) }
    }

    /// With other rules for reading MoveIt's files.
    pub fn with_moveit_options(self, moveit: MoveItOptions) -> Self {
        Self { moveit, ..self }
    }

    /// Planning only the joints of this SRDF group. A request names its own.
    pub fn with_group(self, name: impl Into<String>) -> Self {
        Self { group: Some(name.into()), ..self }
    }

    /// With an obstacle of one shape, at a pose in the world.
    pub fn with_obstacle(mut self, name: impl Into<String>, shape: Shape, pose: Pose) -> Self {
        self.shapes.push((name.into(), shape, pose));
        self
    }

    /// With an upright box of this size, in metres, about this centre.
    pub fn with_box(self, name: impl Into<String>, size: [f64; 3], center: [f64; 3]) -> Self {
        self.with_obstacle(
            name,
            Shape::Box { size: size.into() },
            Pose::from_translation(center.into()),
        )
    }

    /// With this start. Without one, it is the request's or the scene's, or else all zeros.
    pub fn with_start(self, start: impl Into<Vec<f64>>) -> Self {
        Self { start: Some(start.into()), ..self }
    }

    /// With one more goal of joint values. Any goal will do, and they replace a request's.
    pub fn with_goal(mut self, goal: impl Into<Vec<f64>>) -> Self {
        self.goals.push(goal.into());
        self
    }

    /// With one more goal: `link` at `pose` in the world.
    pub fn with_goal_pose(mut self, link: impl Into<String>, pose: Pose) -> Self {
        self.poses.push((link.into(), PoseGoal::new(0, pose)));
        self
    }

    /// With one more goal: `link` at `position` in the world, turned any way.
    pub fn with_goal_position(mut self, link: impl Into<String>, position: [f64; 3]) -> Self {
        self.poses.push((link.into(), PoseGoal::position(0, Vec3::from(position))));
        self
    }

    /// Reads the files. The problem's `warnings` include the robot's.
    pub fn build(&self) -> Result<Problem, LoadError> {
        let robot = load_robot(&self.urdf, &self.robot)?;
        let mut problem = match (&self.scene, &self.request) {
            (Some(scene), Some(request)) => self.moveit.load_problem(&robot, scene, request)?,
            (Some(scene), None) => self.moveit.load_scene(&robot, scene, &[])?,
            (None, _) => robot.problem(),
        };
        problem.warnings.splice(..0, robot.warnings().iter().cloned());
        if self.request.is_none() {
            let links = self.poses.iter().map(|(link, _)| link.as_str());
            problem.joints = planned_joints(&robot, &problem, self.group.as_deref(), links)?;
        }
        for (name, shape, pose) in &self.shapes {
            problem.add_obstacle(Obstacle::new(name, [Part::new(shape.clone(), *pose)?]))?;
        }
        self.set_ends(&mut problem)?;
        Ok(problem)
    }

    fn set_ends(&self, problem: &mut Problem) -> Result<(), LoadError> {
        let robot = problem.robot.clone();
        let (tree, joints) = (robot.tree(), problem.joints.clone());
        let names = Vec::from_iter(joints.iter().flat_map(|&j| tree.joints()[j].variable_names()));
        let ends =
            self.start.iter().map(|q| ("start", q)).chain(self.goals.iter().map(|q| ("goal", q)));
        if let Some((end, q)) = ends.into_iter().find(|(_, q)| q.len() != names.len()) {
            return Err(LoadError::WrongLength { end, found: q.len(), names });
        }
        let variables = joints.iter().flat_map(|&joint| tree.variables(joint));
        variables
            .zip(self.start.iter().flatten())
            .for_each(|(at, &value)| problem.state[at] = value);
        if !(self.goals.is_empty() && self.poses.is_empty()) {
            let placed = |(name, goal): &(String, PoseGoal)| {
                let (mut goal, (link, frame)) = (*goal, problem.frame(name)?);
                goal.link = link;
                Ok(goal.for_frame(frame))
            };
            let poses = self.poses.iter().map(placed).collect::<Result<_, LoadError>>()?;
            problem.clear_goals();
            (problem.goals, problem.pose_goals) = (self.goals.clone(), poses);
        }
        Ok(())
    }
}

/// The joints of `group`; or else those of `problem` that carry any of `links`; or else all its own.
#[doc(hidden)]
pub fn planned_joints<'a>(
    robot: &RobotDescription,
    problem: &Problem,
    group: Option<&str>,
    links: impl IntoIterator<Item = &'a str>,
) -> Result<Vec<usize>, LoadError> {
    if let Some(name) = group {
        let known = || robot.groups().iter().map(|group| group.name.clone()).collect();
        let unknown = || LoadError::UnknownGroup { name: name.to_owned(), known: known() };
        return Ok(robot.group(name).ok_or_else(unknown)?.joints.clone());
    }
    let (mut joints, mut carrying) = (problem.joints.clone(), None::<Vec<usize>>);
    for link in links {
        let link = problem.frame(link)?.0;
        carrying.get_or_insert_default().extend(problem.robot.tree().carrying_joints(link));
    }
    joints.retain(|joint| carrying.as_ref().is_none_or(|carrying| carrying.contains(joint)));
    Ok(joints)
}
