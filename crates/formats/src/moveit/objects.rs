//! The CollisionObject message.

use pathlore_collision::{Mesh, Obstacle, Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

use super::frames::Frames;
use super::geometry::{header_frame, pose, vector};
use crate::Error;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::yaml::Value;

pub(super) struct Object<'a> {
    /// In the world.
    pub(super) obstacle: Obstacle,
    pub(super) pose: Pose,
    /// The frame that it was given in.
    pub(super) frame: &'a str,
    /// Whether it adds shapes to an earlier object of its name.
    pub(super) appends: bool,
}

pub(super) fn read<'a>(
    message: Value<'a>,
    frames: &Frames<'_>,
    files: &mut Meshes<'_>,
) -> Result<Object<'a>, Error> {
    let [id, header, offset, operation, primitives, primitive_poses, meshes, mesh_poses, planes] =
        message.fields(
            [
                "id",
                "header",
                "pose",
                "operation",
                "primitives",
                "primitive_poses",
                "meshes",
                "mesh_poses",
                "planes",
            ],
            &["type", "plane_poses", "subframe_names", "subframe_poses"],
        )?;
    let (id, appends) = (id.text()?, appends(operation)?);
    planes.refuse("`planes`; use a large box")?;
    let frame = header_frame(header)?;
    let origin = frames.pose(frame, || header.place())? * pose(offset)?;
    let mut parts = Vec::new();
    let mut add = |shapes: Value<'a>,
                   poses: Value<'a>,
                   read: &mut dyn FnMut(Value<'a>) -> Result<Shape, Error>| {
        // An object with a pose of its own may leave out those of its shapes.
        let placed: Vec<_> = if poses.is_empty() && offset.is_given() {
            shapes.items()?.map(|shape| (shape, poses)).collect()
        } else {
            shapes.zip(poses)?.collect()
        };
        for (shape, within) in placed {
            let part = Part::new(read(shape)?, origin * pose(within)?);
            parts.push(part.map_err(|cause| shape.invalid(format!("object `{id}`: {cause}")))?);
        }
        Ok::<_, Error>(())
    };
    add(primitives, primitive_poses, &mut primitive)?;
    add(meshes, mesh_poses, &mut |message| mesh(message, files).map(Shape::Mesh))?;
    if parts.is_empty() {
        return Err(message.invalid(format!("object `{id}` has no `primitives` and no `meshes`")));
    }
    Ok(Object { obstacle: Obstacle::new(id, parts), pose: origin, frame, appends })
}

pub(super) fn appends(operation: Value<'_>) -> Result<bool, Error> {
    // ROS 2 writes a byte as a character, or in base 64.
    match operation.text_or_empty()?.to_lowercase().as_str() {
        "" | "0" | "add" | "\0" | "aa==" => Ok(false),
        "2" | "append" | "\x02" | "ag==" => Ok(true),
        _ => Err(operation.place().unsupported("an `operation` other than ADD (0) and APPEND (2)")),
    }
}

pub(super) fn primitive(message: Value<'_>) -> Result<Shape, Error> {
    let [kind, dimensions] = message.fields(["type", "dimensions"], &["polygon"])?;
    Ok(match kind.text()?.to_lowercase().as_str() {
        "box" | "1" => Shape::Box { size: Vec3::from_array(dimensions.numbers()?) },
        "sphere" | "2" => dimensions.numbers().map(|[radius]| Shape::Sphere { radius })?,
        "cylinder" | "3" => {
            dimensions.numbers().map(|[length, radius]| Shape::Cylinder { radius, length })?
        }
        "cone" | "4" => {
            dimensions.numbers().map(|[length, radius]| Shape::Cone { radius, length })?
        }
        other => {
            return Err(kind.place().unsupported(format!(
                "the primitive type `{}`; use box (1), sphere (2), cylinder (3) or cone (4)",
                words::excerpt(other)
            )));
        }
    })
}

fn mesh(message: Value<'_>, files: &mut Meshes<'_>) -> Result<Mesh, Error> {
    let [resource, scale, dimensions, vertices, triangles] =
        message.fields(["resource", "scale", "dimensions", "vertices", "triangles"], &[])?;
    if scale.is_given() && dimensions.is_given() {
        return Err(scale.invalid("give a mesh `scale` or `dimensions`, not both"));
    }
    // MotionBenchMaker calls the scale `dimensions`.
    let scale = match if scale.is_given() { scale } else { dimensions } {
        value if value.is_empty() => Vec3::ONE,
        value if value.is_list() || value.is_map() => vector(value)?,
        value => Vec3::splat(value.number()?),
    };
    if !resource.is_empty() {
        if !(vertices.is_empty() && triangles.is_empty()) {
            return Err(message.invalid("give a mesh a `resource` or `vertices`, not both"));
        }
        return files.load(resource.text()?, scale, || resource.place());
    }
    if scale.cmpeq(Vec3::ZERO).any() {
        return Err(message.invalid(format!("the scale {scale} must not be zero")));
    }
    let vertices = vertices.items()?.map(|vertex| Ok(vector(vertex)? * scale));
    let vertices: Vec<Vec3> = vertices.collect::<Result<_, Error>>()?;
    let triangles: Vec<[u32; 3]> = triangles.items()?.map(triangle).collect::<Result<_, _>>()?;
    Mesh::new(&vertices, &triangles).map_err(|cause| message.invalid(cause))
}

fn triangle(message: Value<'_>) -> Result<[u32; 3], Error> {
    let [list] =
        if message.is_map() { message.fields(["vertex_indices"], &[])? } else { [message] };
    let numbers: [f64; 3] = list.numbers()?;
    let indices = numbers.map(|number| number as u32);
    if indices.map(f64::from) != numbers {
        return Err(list.invalid("a triangle's vertex indices must be whole numbers from 0"));
    }
    Ok(indices)
}
