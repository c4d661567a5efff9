//! The OctomapWithPose message of a scene's world.

use crate::editing::moved;
use pathlore_collision::Obstacle;
use pathlore_kinematics::Pose;

use super::frames::Frames;
use super::geometry::{header_frame, is_zero_quaternion, pose, vector};
use crate::Error;
use crate::cloud::octree::read_tree;
use crate::syntax::yaml::Value;

/// What MoveIt calls it in the allowed-collision matrix.
const NAME: &str = "<octomap>";

/// Its occupied voxels in the world, unless it is empty.
pub(super) fn read(message: Value<'_>, frames: &Frames<'_>) -> Result<Option<Obstacle>, Error> {
    if message.is_empty() {
        return Ok(None);
    }
    let [header, origin, map] = message.fields(["header", "origin", "octomap"], &[])?;
    let [binary, id, resolution, data] =
        map.fields(["binary", "id", "resolution", "data"], &["header"])?;
    if data.is_empty() {
        return Ok(None);
    }
    let byte = |value: Value<'_>| match value.number() {
        Ok(number) if number.fract() == 0.0 && (-128.0..=255.0).contains(&number) => {
            Ok(number as i16 as u8)
        }
        _ => Err(value.invalid(
            "this is no byte; if the list was cut short, echo the scene with --full-length",
        )),
    };
    let bytes = data.items()?.map(byte).collect::<Result<Vec<_>, _>>()?;
    let form = (id.text()?, binary.flag()?);
    let (parts, _) =
        read_tree(&bytes, form, resolution.number()?).map_err(|cause| data.invalid(cause))?;
    let mut place = frames.pose(header_frame(header)?, || header.place())?;
    if origin.is_given() {
        // ROS 1 writes zeros for an orientation that was never set.
        place *= match is_zero_quaternion(origin.get("orientation")?) {
            true => Pose::from_translation(vector(origin.get("position")?)?),
            false => pose(origin)?,
        };
    }
    Ok(Some(Obstacle::new(NAME, moved(&parts, place).map_err(|cause| origin.invalid(cause))?)))
}
