//! PositionConstraint and OrientationConstraint messages, as goals.

use pathlore_collision::Shape;
use pathlore_kinematics::{Angles, Group, Pose, PoseGoal, Region, Vec3};

use super::frames::Frames;
use super::geometry::{header_frame, pose, quaternion, vector};
use super::shapes::primitive;
use crate::syntax::words;
use crate::syntax::yaml::Value;
use crate::{Error, Problem};

/// A Constraints message that places a link.
pub(super) struct Constraints<'a> {
    position: Option<Value<'a>>,
    orientation: Option<Value<'a>>,
    link: Value<'a>,
}

impl<'a> Constraints<'a> {
    /// Gives nothing if `message` has neither kind.
    pub(super) fn find(message: Value<'a>) -> Result<Option<Self>, Error> {
        let only = |key| {
            let mut list = message.get(key)?.items()?;
            let first = list.next();
            let refuse = |second: Value<'_>| {
                second.place().unsupported(format!("several `{key}` in a goal"))
            };
            list.next().map_or(Ok(first), |second| Err(refuse(second)))
        };
        let (position, orientation) =
            (only("position_constraints")?, only("orientation_constraints")?);
        let Some(first) = position.or(orientation) else { return Ok(None) };
        let keys = ["joint_constraints", "visibility_constraints"];
        let others =
            message.fields(keys, &["name", "position_constraints", "orientation_constraints"])?;
        for (other, key) in others.into_iter().zip(keys) {
            other.refuse(&format!("`{key}` in a goal that places a link"))?;
        }
        let link = first.get("link_name")?;
        if let Some(other) = orientation.map(|o| o.get("link_name")).transpose()?
            && other.text()? != link.text()?
        {
            return Err(other.place().unsupported("a goal that places two links"));
        }
        Ok(Some(Self { position, orientation, link }))
    }

    /// The link that it places, or that holds the object that it places.
    pub(super) fn carrier(&self, frames: &Frames<'_>) -> Result<usize, Error> {
        let name = self.link.text()?;
        let known = || Vec::from_iter(frames.movable());
        frames
            .carrier(name)
            .ok_or_else(|| self.link.invalid(words::unknown("link", name, &known())))
    }

    /// One goal for each shape of the region. `to_root` leads from the world to the robot's root.
    pub(super) fn goals(
        &self,
        problem: &Problem,
        frames: &Frames<'_>,
        to_root: Pose,
    ) -> Result<Vec<PoseGoal>, Error> {
        let (link, placed) =
            problem.frame(self.link.text()?).map_err(|cause| self.link.invalid(cause))?;
        let frame = |header: Value<'_>| {
            let (name, tree) = (header_frame(header)?, problem.robot.tree());
            let group = Group::new(tree, &problem.joints, &problem.state, problem.bounds);
            if group.ok().zip(frames.carrier(name)).is_some_and(|(g, link)| g.mount(link).0 > 0) {
                let what = format!("a goal in the frame `{name}`, which the planned joints move");
                return Err(header.place().unsupported(what));
            }
            Ok(to_root * frames.pose(name, || header.place())?)
        };
        let mut goal = PoseGoal::position(link, Vec3::ZERO);
        goal.region = None;
        if let Some(message) = self.orientation {
            orient(&mut goal, message, &frame)?;
        }
        let Some(message) = self.position else { return Ok(vec![goal.for_frame(placed)]) };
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
            Ok(goal.for_frame(placed))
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
