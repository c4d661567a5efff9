//! A query's `pose`, and `[[held]]`.

use pathlore_collision::Obstacle;
use pathlore_kinematics::{Pose, PoseGoal, Region, Vec3};

use super::reader::Reader;
use super::shapes::{BODY_KEYS, POSE_KEYS, lacking};
use crate::syntax::toml::{Table, Value};
use crate::{Error, Problem};

pub(super) const KEYS: &[&str] = &["link", "point", "position_tolerance", "angle_tolerance"];

impl Reader<'_> {
    pub(super) fn pose_goal(
        &mut self,
        value: Value<'_>,
        problem: &Problem,
    ) -> Result<PoseGoal, Error> {
        let table = value.table(&[KEYS, POSE_KEYS])?;
        let (link, pose) = (table.required("link")?, self.pose(&table)?);
        let link = problem.link(link.text()?).map_err(|cause| link.invalid(cause))?;
        let mut goal = PoseGoal::new(link, pose);
        goal.point =
            table.get("point").map(Value::exactly::<3>).transpose()?.unwrap_or_default().into();
        if let Some(value) = table.get("position_tolerance") {
            let (center, half_extents) = (pose.translation, tolerances(value)?);
            goal.region = Some(match value.is_list() {
                true => Region::Box { pose: Pose::from_translation(center), half_extents },
                false => Region::Ball { center, radius: half_extents.x },
            });
        }
        if let Some(value) = table.get("angle_tolerance") {
            goal.angle_tolerances = tolerances(value)?;
        }
        if table.get("position").is_none() {
            table.forbid(&["point", "position_tolerance"], "goes only with `position`")?;
            goal.region = None;
        }
        if table.one_of(&["rpy", "quaternion"])?.is_none() {
            table.forbid(&["angle_tolerance"], "goes only with `rpy` or `quaternion`")?;
            table.required("position")?;
            goal.orientation = None;
        }
        Ok(goal)
    }

    pub(super) fn held(&mut self, root: &Table<'_>, problem: &mut Problem) -> Result<(), Error> {
        for value in root.all("held")? {
            let table = value.table(&[&["name", "link", "touch"], POSE_KEYS, BODY_KEYS])?;
            let pose = self.pose(&table)?;
            let object = Obstacle::new(table.required("name")?.text()?, self.body(&table, pose)?);
            if object.parts.is_empty() {
                return Err(lacking(&table));
            }
            let mut touch = Vec::new();
            for entry in table.all("touch")? {
                problem.link(entry.text()?).map_err(|cause| entry.invalid(cause))?;
                touch.push(entry.text()?);
            }
            let link = table.required("link")?.text()?;
            problem.hold(&object, link, &touch).map_err(|cause| value.invalid(cause))?;
        }
        Ok(())
    }
}

/// One number for all three axes, or one for each.
fn tolerances(value: Value<'_>) -> Result<Vec3, Error> {
    let all =
        if value.is_list() { value.exactly::<3>()?.into() } else { Vec3::splat(value.number()?) };
    if all.min_element() < 0.0 {
        return Err(value.invalid(format!("`{}` can't be negative", value.key)));
    }
    Ok(all)
}
