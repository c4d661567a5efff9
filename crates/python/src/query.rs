//! Starts, goals and the manner of a motion, as the Python files hand them over.

use pathlore::kinematics::{Pose, PoseGoal, Region, Vec3};
use pathlore::problem::{CombinedGoal, GoalRegion};
use pathlore::{PathConstraint, Problem};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arrays::{Table, finite, place, rows};
use crate::errors::invalid;

/// Half the side of a box that bounds nothing, in metres.
const VAST: f64 = 1e3;

/// Configurations, or the text that `--start` and `--goal` take.
pub(crate) enum End {
    Rows(Vec<Vec<f64>>),
    Text(String),
}

impl End {
    pub(crate) fn read(
        what: &str,
        value: Option<Bound<'_, PyAny>>,
        width: usize,
    ) -> PyResult<Option<Self>> {
        let read = |value: Bound<'_, PyAny>| match value.is_instance_of::<PyString>() {
            true => Ok(Self::Text(value.to_string())),
            false => rows(what, &value.extract::<Table<'_>>()?, width).map(Self::Rows),
        };
        value.map(read).transpose()
    }

    pub(crate) fn set_as_start(&self, problem: &mut Problem) -> PyResult<()> {
        match self {
            Self::Rows(rows) if rows.len() == 1 => problem.set_start(&rows[0]).map_err(invalid),
            Self::Rows(rows) => {
                Err(invalid(format!("the start is one configuration, not {}", rows.len())))
            }
            Self::Text(text) => problem
                .parse_start(text)
                .map(|it| problem.state = it)
                .map_err(|cause| invalid(format!("the start: {cause}"))),
        }
    }

    pub(crate) fn into_goals(self, problem: &Problem) -> PyResult<Vec<Vec<f64>>> {
        match self {
            Self::Rows(rows) => Ok(rows),
            Self::Text(text) => Ok(vec![
                problem.parse_goal(&text).map_err(|cause| invalid(format!("the goal: {cause}")))?,
            ]),
        }
    }
}

/// A link, its pose, and the tolerances of its position and its angles: none, one or three numbers each.
#[derive(FromPyObject)]
pub(crate) struct Placement(String, Vec<f64>, Vec<f64>, Vec<f64>);

impl Placement {
    /// For the link's own frame, whichever link that is.
    fn bare(&self) -> PyResult<PoseGoal> {
        let (Self(_, pose, room, angles), wrong) =
            (self, || invalid("a tolerance is one or three numbers above zero"));
        if !room.iter().chain(angles).all(|&it| it > 0.0) {
            return Err(wrong());
        }
        let (center, orientation) = place(pose)?;
        let mut goal = PoseGoal::position(0, center);
        goal.orientation = orientation;
        goal.region = match room[..] {
            [] => goal.region,
            [f64::INFINITY] => None,
            [radius] => Some(Region::Ball { center, radius }),
            [x, y, z] => Some(Region::Box {
                pose: Pose::from_translation(center),
                half_extents: Vec3::new(x, y, z).min(Vec3::splat(VAST)),
            }),
            _ => return Err(wrong()),
        };
        let angles = match angles[..] {
            [] => goal.angle_tolerances,
            _ if orientation.is_none() => {
                return Err(invalid("the pose has no orientation for `angle_tolerance`"));
            }
            [all] => Vec3::splat(all),
            [x, y, z] => Vec3::new(x, y, z),
            _ => return Err(wrong()),
        };
        goal.angle_tolerances = angles.min(Vec3::splat(std::f64::consts::TAU));
        Ok(goal)
    }

    pub(crate) fn goal(&self, problem: &Problem) -> PyResult<PoseGoal> {
        let (mut goal, (link, frame)) = (self.bare()?, problem.frame(&self.0).map_err(invalid)?);
        goal.link = link;
        Ok(goal.for_frame(frame))
    }
}

#[derive(FromPyObject)]
enum Kept {
    Pose(Placement),
    Joint(String, f64, f64),
    Level(Option<String>, f64),
}

/// All of a query beyond its start and its goals of joint values.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Extras {
    /// Any one list will do, and all its poses must be met.
    poses: Vec<Vec<Placement>>,
    goal_tolerance: Option<f64>,
    constraints: Vec<Kept>,
    link: Option<String>,
    straight: bool,
    via: Vec<Vec<f64>>,
    approach: Option<Vec<f64>>,
    retreat: Option<Vec<f64>>,
}

impl Extras {
    pub(crate) fn has_goals(&self) -> bool {
        !self.poses.is_empty()
    }

    pub(crate) fn apply(self, problem: &mut Problem) -> PyResult<()> {
        for together in &self.poses {
            match together.iter().map(|it| it.goal(problem)).collect::<PyResult<Vec<_>>>()? {
                one if one.len() == 1 => problem.pose_goals.extend(one),
                all => problem.combined_goals.push(CombinedGoal::new(all, Vec::new())),
            }
        }
        if let Some(room) = self.goal_tolerance {
            if !(room > 0.0 && room.is_finite()) || problem.goals.is_empty() {
                return Err(invalid(
                    "`goal_tolerance` is a number above zero, and goes with a goal of joint values",
                ));
            }
            problem.goal_regions =
                problem.goals.iter().map(|goal| GoalRegion::new(goal, |_| (room, room))).collect();
        }
        self.link.iter().try_for_each(|link| problem.frame(link).map(drop)).map_err(invalid)?;
        let manner = &mut problem.manner;
        for kept in self.constraints {
            manner.constraints.push(match kept {
                Kept::Pose(placement) => PathConstraint::pose(&placement.0, [placement.bare()?]),
                Kept::Joint(name, lower, upper) => PathConstraint::joint(name, lower, upper),
                Kept::Level(Some(link), tolerance) => PathConstraint::level(link, tolerance),
                Kept::Level(None, tolerance) => PathConstraint::level_tool(tolerance),
            });
        }
        manner.via = self.via.iter().map(|it| place(it)).collect::<PyResult<_>>()?;
        (manner.link, manner.straight) = (self.link, self.straight || !manner.via.is_empty());
        (manner.approach, manner.retreat) =
            (shift("`approach`", self.approach)?, shift("`retreat`", self.retreat)?);
        Ok(())
    }
}

fn shift(what: &str, values: Option<Vec<f64>>) -> PyResult<Option<Vec3>> {
    match values.as_deref() {
        None => Ok(None),
        Some(&[x, y, z]) => finite(what, x + y + z).map(|()| Some(Vec3::new(x, y, z))),
        Some(_) => Err(invalid(format!("{what} needs three numbers"))),
    }
}
