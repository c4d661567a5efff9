//! shape_msgs.

use pathlore_collision::{Mesh, Part, Shape};
use pathlore_kinematics::Vec3;

use super::geometry::vector;
use crate::Error;
use crate::mesh::Meshes;
use crate::syntax::words;
use crate::syntax::yaml::Value;

pub(super) fn plane(message: Value<'_>) -> Result<Part, Error> {
    let [coefficients] = message.fields(["coef"], &[])?;
    Part::plane(coefficients.numbers()?).map_err(|cause| coefficients.invalid(cause))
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

pub(super) fn mesh(message: Value<'_>, files: &mut Meshes<'_>) -> Result<Mesh, Error> {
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
