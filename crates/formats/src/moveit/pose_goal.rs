//! PositionConstraint and OrientationConstraint messages, as goals.

use pathlore_collision::Shape;
use pathlore_kinematics::{Angles, Group, Pose, PoseGoal, Region, Tree, Vec3};
use pathlore_problem::CombinedGoal;

use super::frames::Frames;
use super::geometry::{header_frame, pose, quaternion, vector};
use super::goal::Goal;
use super::shapes::primitive;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Problem, limits};

/// A goal's regions may make at most this many alternatives.
const MOST_ALTERNATIVES: usize = 256;

/// A Constraints message that places one link or more.
pub(super) struct Placing<'a> {
    message: Value<'a>,
    pub(super) links: Vec<Constraints<'a>>,
    pub(super) joints: Goal<'a>,
}

impl<'a> Placing<'a> {
    /// Gives nothing if `message` has no position or orientation constraint.
    pub(super) fn find(message: Value<'a>, tree: &Tree) -> Result<Option<Self>, Error> {
        let mut links = Vec::new();
        for position in message.get("position_constraints")?.items()? {
            let link = position.get("link_name")?;
            links.push(Constraints { position: Some(position), orientation: None, link });
        }
        for orientation in message.get("orientation_constraints")?.items()? {
            let (link, orientation) = (orientation.get("link_name")?, Some(orientation));
            let name = link.text()?;
            let is_open = |it: &&mut Constraints<'a>| {
                it.orientation.is_none() && it.link.text().is_ok_and(|own| own == name)
            };
            match links.iter_mut().find(is_open) {
                Some(placed) => placed.orientation = orientation,
                None => links.push(Constraints { position: None, orientation, link }),
            }
        }
        if links.is_empty() {
            return Ok(None);
        } else if links.len() > limits::GOAL_POSES {
            return Err(message
                .invalid(format!("the goal is over the limit of {} poses", limits::GOAL_POSES)));
        }
        let [joints, visibility] = message.fields(
            ["joint_constraints", "visibility_constraints"],
            &["name", "position_constraints", "orientation_constraints"],
        )?;
        visibility.refuse("`visibility_constraints` in a goal")?;
        Ok(Some(Self { message, links, joints: Goal::read_part(message, joints, tree)? }))
    }

    /// Adds to `problem` one goal for each way to pick a shape of every link's region. `start` is
    /// the state that the request gives, and `to_root` leads from the world to the robot's root.
    pub(super) fn add_to(
        &self,
        problem: &mut Problem,
        frames: &Frames<'_>,
        (start, to_root): (&[f64], Pose),
    ) -> Result<(), Error> {
        let joints =
            self.joints.ranges(problem.robot.tree(), &problem.joints, start, problem.bounds)?;
        let mut ways: Vec<Vec<PoseGoal>> = vec![Vec::new()];
        for link in &self.links {
            let shapes = link.goals(problem, frames, to_root)?;
            if ways.len() > 1 && ways.len() * shapes.len() > MOST_ALTERNATIVES {
                return Err(self
                    .message
                    .invalid(format!("its regions combine in over {MOST_ALTERNATIVES} ways")));
            }
            ways = ways
                .iter()
                .flat_map(|way| shapes.iter().map(|&shape| [&way[..], &[shape]].concat()))
                .collect();
        }
        for poses in ways {
            match poses[..] {
                [pose] if joints.is_empty() => problem.pose_goals.push(pose),
                _ => problem.combined_goals.push(CombinedGoal::new(poses, joints.clone())),
            }
        }
        Ok(())
    }
}

/// What a goal asks of one link.
pub(super) struct Constraints<'a> {
    pub(super) position: Option<Value<'a>>,
    pub(super) orientation: Option<Value<'a>>,
    pub(super) link: Value<'a>,
}

impl Constraints<'_> {
    /// The link that it places, or that holds the object that it places.
    pub(super) fn carrier(&self, frames: &Frames<'_>) -> Result<usize, Error> {
        let name = self.link.text()?;
        let known = || Vec::from_iter(frames.movable());
        frames
            .carrier(name)
            .ok_or_else(|| self.link.invalid(words::unknown("link", name, &known())))
    }

    /// One goal for each shape of the region. `to_root` leads from the world to the robot's root.
    fn goals(
        &self,
        problem: &Problem,
        frames: &Frames<'_>,
        to_root: Pose,
    ) -> Result<Vec<PoseGoal>, Error> {
        let (link, placed) =
            problem.frame(self.link.text()?).map_err(|cause| self.link.invalid(cause))?;
        let poses = self.poses(link, problem, frames, (to_root, "a goal"))?;
        Ok(poses.into_iter().map(|pose| pose.for_frame(placed)).collect())
    }

    /// The same, for the frame that it names and not for the link of that frame. `what` they are is for errors.
    pub(super) fn poses(
        &self,
        link: usize,
        problem: &Problem,
        frames: &Frames<'_>,
        (to_root, what): (Pose, &str),
    ) -> Result<Vec<PoseGoal>, Error> {
        let frame = |header: Value<'_>| {
            let (name, tree) = (header_frame(header)?, problem.robot.tree());
            let group = Group::new(tree, &problem.joints, &problem.state, problem.bounds);
            if group.ok().zip(frames.carrier(name)).is_some_and(|(g, link)| g.mount(link).0 > 0) {
                let what = format!("{what} in the frame `{name}`, which the planned joints move");
                return Err(header.place().unsupported(what));
            }
            Ok(to_root * frames.pose(name, || header.place())?)
        };
        let mut goal = PoseGoal::position(link, Vec3::ZERO);
        goal.region = None;
        if let Some(message) = self.orientation {
            orient(&mut goal, message, &frame)?;
        }
        let Some(message) = self.position else { return Ok(vec![goal]) };
        let [header, offset, volume] = message.fields(
            ["header", "target_point_offset", "constraint_region"],
            &["link_name", "weight"],
        )?;
        let [shapes, poses, meshes] =
            volume.fields(["primitives", "primitive_poses", "meshes"], &["mesh_poses"])?;
        meshes.refuse("`meshes` in a `constraint_region`")?;
        if shapes.is_empty() {
            return Err(message.invalid("the `constraint_region` has no `primitives`"));
        }
        let origin = frame(header)?;
        goal.point = vector(offset)?;
        let within = |(shape, place)| {
            goal.region = Some(region(shape, origin * pose(place)?)?);
            Ok(goal)
        };
        shapes.zip(poses)?.map(within).collect()
    }
}

fn region(shape: Value<'_>, pose: Pose) -> Result<Region, Error> {
    match primitive(shape)? {
        Shape::Sphere { radius } if radius >= 0.0 => {
            Ok(Region::Ball { center: pose.translation, radius })
        }
        Shape::Box { size } if size.min_element() >= 0.0 => {
            Ok(Region::Box { pose, half_extents: 0.5 * size })
        }
        Shape::Sphere { .. } | Shape::Box { .. } => Err(shape.invalid("a size is negative")),
        _ => Err(shape.place().unsupported("a `constraint_region` other than boxes and spheres")),
    }
}

fn orient(
    goal: &mut PoseGoal,
    message: Value<'_>,
    frame: &dyn Fn(Value<'_>) -> Result<Pose, Error>,
) -> Result<(), Error> {
    let [header, orientation, x, y, z, angles] = message.fields(
        [
            "header",
            "orientation",
            "absolute_x_axis_tolerance",
            "absolute_y_axis_tolerance",
            "absolute_z_axis_tolerance",
            "parameterization",
        ],
        &["link_name", "weight"],
    )?;
    let axes = frame(header)?.rotation;
    goal.orientation = Some(axes * quaternion(orientation)?);
    goal.angle_tolerances =
        Vec3::new(x.number_or(0.0)?, y.number_or(0.0)?, z.number_or(0.0)?).abs();
    goal.angles = match angles.text_or_empty()? {
        "" | "0" => Angles::Euler,
        "1" => Angles::RotationVector,
        _ => {
            return Err(
                angles.invalid("`parameterization` is 0 (Euler angles) or 1 (rotation vector)")
            );
        }
    };
    // MoveIt measures a rotation vector in the header's frame, and Euler angles in the goal's.
    goal.angle_axes = (goal.angles == Angles::RotationVector).then_some(axes);
    Ok(())
}
