//! Poses and shapes, which robots, links and obstacles all write alike.

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Quat, Vec3, from_rpy};

use super::reader::Reader;
use crate::Error;
use crate::syntax::toml::{Table, Value};
use crate::syntax::words;

pub(super) const POSE_KEYS: &[&str] = &["position", "rpy", "quaternion"];
pub(super) const BODY_KEYS: &[&str] =
    &["shapes", "box", "sphere", "cylinder", "capsule", "cone", "mesh", "scale"];
/// `BODY_KEYS` without `shapes`, which doesn't nest.
const SHAPE_KEYS: &[&str] = BODY_KEYS.split_at(1).1;
/// `BODY_KEYS` without `scale`: the keys of which a body has one.
const KINDS: &[&str] = BODY_KEYS.split_at(BODY_KEYS.len() - 1).0;

impl Reader<'_> {
    pub(super) fn pose(&mut self, table: &Table<'_>) -> Result<Pose, Error> {
        let position = table.get("position").map(Value::exactly::<3>).transpose()?;
        let rotation = match table.one_of(&["rpy", "quaternion"])? {
            None => Quat::IDENTITY,
            Some(value) if value.key == "rpy" => from_rpy(self.angles(value)?),
            Some(value) => {
                words::unit_quaternion(value.exactly()?).map_err(|e| value.invalid(e))?
            }
        };
        Ok(Pose::from_parts(position.unwrap_or_default().into(), rotation))
    }

    pub(super) fn angles<const N: usize>(&mut self, value: Value<'_>) -> Result<[f64; N], Error> {
        let angles = value.exactly::<N>()?;
        if angles.iter().any(|angle| angle.abs() > crate::units::MOST_RADIANS) {
            let text = format!("`{}` looks like degrees, but is read as radians", value.key);
            self.warnings.push(value.place().warning(text));
        }
        Ok(angles)
    }

    /// The one shape in `table` or its list of `shapes`, if it has either, placed in `frame`.
    pub(super) fn body(&mut self, table: &Table<'_>, frame: Pose) -> Result<Vec<Part>, Error> {
        let kind = table.one_of(KINDS)?;
        if kind.is_none_or(|value| value.key != "mesh") {
            table.forbid(&["scale"], "goes only with `mesh`")?;
        }
        let Some(value) = kind else { return Ok(Vec::new()) };
        if value.key != "shapes" {
            let part = Part::new(self.shape(value, table)?, frame);
            return Ok(vec![part.map_err(|cause| value.invalid(cause))?]);
        }
        let mut parts = Vec::new();
        for item in table.all("shapes")? {
            let item = item.table(&[POSE_KEYS, SHAPE_KEYS])?;
            let pose = frame * self.pose(&item)?;
            parts.push(self.body(&item, pose)?.pop().ok_or_else(|| lacking(&item))?);
        }
        Ok(parts)
    }

    fn shape(&mut self, value: Value<'_>, table: &Table<'_>) -> Result<Shape, Error> {
        Ok(match value.key {
            "box" => Shape::Box { size: value.exactly::<3>()?.into() },
            "sphere" => {
                Shape::Sphere { radius: value.table(&[&["radius"]])?.required("radius")?.number()? }
            }
            "mesh" => {
                let scale = match table.get("scale") {
                    None => Vec3::ONE,
                    Some(scale) if scale.is_list() => scale.exactly::<3>()?.into(),
                    Some(scale) => Vec3::splat(scale.number()?),
                };
                Shape::Mesh(self.meshes.load(value.text()?, scale, || value.place())?)
            }
            round => {
                let sizes = value.table(&[&["radius", "length"]])?;
                let radius = sizes.required("radius")?.number()?;
                let length = sizes.required("length")?.number()?;
                match round {
                    "cylinder" => Shape::Cylinder { radius, length },
                    "capsule" => Shape::Capsule { radius, length },
                    _ => Shape::Cone { radius, length },
                }
            }
        })
    }
}

pub(super) fn lacking(table: &Table<'_>) -> Error {
    let kinds = words::list(KINDS[1..].iter().copied());
    table.whole.invalid(format!("a shape is missing: one of {kinds}"))
}
