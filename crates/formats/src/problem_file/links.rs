//! A robot that is written out: its first body, and each `[[robot.link]]`.

use pathlore_collision::Robot;
use pathlore_kinematics::{Joint, JointKind, Pose, Vec3};

use super::reader::Reader;
use super::shapes::{BODY_KEYS, POSE_KEYS, lacking};
use crate::bodies::{Base, Chain, Linkage};
use crate::syntax::toml::{Table, Value};
use crate::syntax::words;
use crate::{Error, limits};

const KEYS: &[&str] = &["name", "parent", "joint", "limits", "axis", "axes", "count", "step"];
const JOINTS: &[&str] = &["revolute", "continuous", "prismatic", "fixed"];

impl Reader<'_> {
    pub(super) fn linkage(&mut self, robot: &Table<'_>, base: Base) -> Result<Robot, Error> {
        let (parts, links) = (self.body(robot, Pose::IDENTITY)?, robot.all("link")?);
        if parts.is_empty() && links.is_empty() {
            return Err(lacking(robot));
        }
        let mut linkage = Linkage::new(parts);
        let mut names = vec![Linkage::BODY.to_owned()];
        for value in links {
            let table = value.table(&[KEYS, POSE_KEYS, BODY_KEYS])?;
            let added = self.add_links(&mut linkage, &table, &names)?;
            if let Some(name) = added.iter().find(|name| names.contains(name)) {
                return Err(value.invalid(format!("another link is called `{name}` already")));
            }
            names.extend(added);
            if names.len() > limits::LINKS {
                return Err(value.invalid(format!("the limit is {} links", limits::LINKS)));
            }
        }
        linkage.build(base).map_err(|cause| robot.whole.invalid(cause))
    }

    /// Adds one link or a chain of them, below one of the `earlier`, and returns their names.
    fn add_links(
        &mut self,
        linkage: &mut Linkage,
        table: &Table<'_>,
        earlier: &[String],
    ) -> Result<Vec<String>, Error> {
        let name = table.required("name")?.text()?;
        let parent = table.text("parent")?.unwrap_or(&earlier[earlier.len() - 1]);
        if !earlier.iter().any(|link| link == parent) {
            let known: Vec<&str> = earlier.iter().map(String::as_str).collect();
            let cause = words::unknown("earlier link", parent, &known);
            return Err(table.required("parent")?.invalid(cause));
        }
        let (kind, origin) = (self.joint_kind(table)?, self.pose(table)?);
        let parts = self.body(table, Pose::IDENTITY)?;
        let axes = match table.one_of(&["axis", "axes"])? {
            None => vec![Vec3::Z],
            Some(value) if value.key == "axis" => vec![axis(value)?],
            Some(value) if value.items()?.count() == 0 => return Err(value.invalid("it is empty")),
            Some(value) => value.items()?.map(axis).collect::<Result<_, _>>()?,
        };
        let Some(count) = table.get("count") else {
            table.forbid(&["step", "axes"], "goes only with `count`")?;
            let joint = Joint::new(name, kind, parent, name).with_origin(origin);
            linkage.add(joint.with_axis(axes[0]), parts);
            return Ok(vec![name.to_owned()]);
        };
        let count = match usize::try_from(count.integer()?) {
            Ok(count @ 1..=limits::LINKS) => count,
            _ => return Err(count.invalid(format!("`count` must be 1 to {}", limits::LINKS))),
        };
        let mut chain = Chain::new(count, kind, 0.0, parts);
        (chain.axes, chain.step) = (axes, table.required("step")?.exactly::<3>()?.into());
        linkage.add_chain(name, parent, origin, &chain);
        Ok((1..=count).map(|number| format!("{name}{number}")).collect())
    }

    fn joint_kind(&mut self, table: &Table<'_>) -> Result<JointKind, Error> {
        let joint = table.required("joint")?;
        let kind = match joint.text()? {
            "revolute" => {
                let [lower, upper] = self.angles(table.required("limits")?)?;
                JointKind::Revolute { lower, upper }
            }
            "prismatic" => {
                let [lower, upper] = table.required("limits")?.exactly()?;
                JointKind::Prismatic { lower, upper }
            }
            "continuous" => JointKind::Continuous,
            "fixed" => JointKind::Fixed,
            other => return Err(joint.invalid(words::unknown("joint type", other, JOINTS))),
        };
        match kind.limits() {
            None => table.forbid(&["limits"], "is for revolute and prismatic joints")?,
            Some((lower, upper)) if lower > upper => {
                return Err(table.required("limits")?.invalid("the lower limit must come first"));
            }
            Some(_) => {}
        }
        Ok(kind)
    }
}

fn axis(value: Value<'_>) -> Result<Vec3, Error> {
    let direction = Vec3::from(value.exactly::<3>()?).try_normalize();
    direction.ok_or_else(|| value.invalid("the axis gives no direction"))
}
