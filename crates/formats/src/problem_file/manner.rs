//! `constraint`, and the other keys that say how the robot is to move.

use pathlore_problem::{Manner, PathConstraint};

use super::reader::Reader;
use crate::syntax::toml::{Table, Value};
use crate::{Error, Problem, constraints};

/// The keys that [`Reader::manner`] reads.
pub(super) const MANNER_KEYS: &[&str] =
    &["constraint", "tool", "straight", "via", "approach", "retreat"];

impl Reader<'_> {
    pub(super) fn manner(&mut self, table: &Table<'_>, problem: &Problem) -> Result<Manner, Error> {
        let mut manner = Manner::default();
        manner.constraints = self.constraints(table, problem)?;
        if let Some(tool) = table.get("tool") {
            problem.frame(tool.text()?).map_err(|cause| tool.invalid(cause))?;
            manner.link = Some(tool.text()?.to_owned());
        }
        let shift = |key| table.get(key).map(Value::exactly::<3>).transpose();
        (manner.approach, manner.retreat) =
            (shift("approach")?.map(Into::into), shift("retreat")?.map(Into::into));
        for value in table.all("via")? {
            let place = value.table(&[super::shapes::POSE_KEYS])?;
            let (pose, _) = (self.pose(&place)?, place.required("position")?);
            manner.via.push((
                pose.translation,
                place.one_of(&["rpy", "quaternion"])?.map(|_| pose.rotation),
            ));
        }
        manner.straight = table.get("straight").map_or(Ok(!manner.via.is_empty()), Value::flag)?;
        Ok(manner)
    }

    pub(super) fn constraints(
        &mut self,
        table: &Table<'_>,
        problem: &Problem,
    ) -> Result<Vec<PathConstraint>, Error> {
        let read = |(count, value): (usize, Value<'_>)| {
            let constraint = self.constraint(value, problem)?;
            constraints::check(&constraint, problem, count)
                .map_err(|cause| value.invalid(cause))?;
            Ok(constraint)
        };
        table.all("constraint")?.into_iter().enumerate().map(read).collect()
    }

    fn constraint(&mut self, value: Value<'_>, problem: &Problem) -> Result<PathConstraint, Error> {
        let kinds = ["joint", "range", "level"];
        let table = value.table(&[&kinds, super::poses::KEYS, super::shapes::POSE_KEYS])?;
        if table.get("joint").or(table.get("range")).is_some() {
            value.table(&[&["joint", "range"]])?;
            let [lower, upper] = table.required("range")?.exactly::<2>()?;
            return Ok(PathConstraint::joint(table.required("joint")?.text()?, lower, upper));
        }
        let link = table.required("link")?.text()?;
        if let Some(tolerance) = table.get("level") {
            value.table(&[&["link", "level"]])?;
            return Ok(PathConstraint::level(link, tolerance.number()?));
        }
        let pose = self.pose_goal(value, problem)?;
        // A goal's default tolerances would be far too narrow to move within.
        if pose.region.is_some() {
            table.required("position_tolerance")?;
        }
        if pose.orientation.is_some() {
            table.required("angle_tolerance")?;
        }
        Ok(PathConstraint::pose(link, [pose]))
    }
}
