//! Point clouds and OctoMap's trees.

pub(crate) mod octree;
mod pcd;
mod rows;

use std::path::Path;

use pathlore_collision::{Cloud, Obstacle, Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

use crate::syntax::text;
use crate::{Error, Place};

/// The radius of a cloud's points, in metres, where none is given.
pub const CLOUD_RADIUS: f64 = 0.005;
const MOST_BYTES: u64 = 4 << 30;

/// Reads a point cloud or an OctoMap as an obstacle called `name`, in the file's own frame.
///
/// The extension tells the format: `.pcd`, `.ply`, `.xyz`, `.csv`, `.txt`, `.pts` or `.asc` for points,
/// which become balls of `radius`, and `.bt` or `.ot` for an OctoMap, whose occupied voxels become cubes.
pub fn load_cloud(
    path: impl AsRef<Path>,
    name: impl Into<String>,
    radius: f64,
) -> Result<Obstacle, Error> {
    let path = path.as_ref();
    let invalid = |cause: String| Place::whole(path).invalid(cause);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let bytes = || match text::read_bytes(path, MOST_BYTES)? {
        bytes if bytes.starts_with(b"version https://git-lfs") => {
            Err(invalid("this is a Git LFS pointer, not a cloud: run `git lfs pull`".into()))
        }
        bytes => Ok(bytes),
    };
    let points: Vec<Vec3> = match extension.as_str() {
        "bt" | "ot" => {
            return Ok(Obstacle::new(name, octree::read_file(&bytes()?).map_err(invalid)?));
        }
        "pcd" => pcd::read(path, &bytes()?)?,
        #[cfg(feature = "ply")]
        "ply" => crate::mesh::ply::read_points(path, &bytes()?)?,
        "xyz" | "csv" | "txt" | "pts" | "asc" => rows::read(path, bytes()?)?,
        _ => {
            return Err(invalid(
                "a cloud is read from .pcd, .ply, .xyz, .csv, .txt, .pts, .asc, .bt or .ot".into(),
            ));
        }
    };
    let part =
        Cloud::new(points, radius).and_then(|it| Part::new(Shape::Cloud(it), Pose::IDENTITY));
    Ok(Obstacle::new(name, [part.map_err(|cause| invalid(cause.to_string()))?]))
}
