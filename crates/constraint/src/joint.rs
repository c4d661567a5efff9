use std::f64::consts::PI;

use pathlore_cspace::{Constraint, Deviations, Space, wrap_angle};
use pathlore_kinematics::{Group, JointKind, Tree};

use crate::{ConstraintError, LEEWAY};

/// Keeps a joint within a range. For a joint that turns without limit, whole turns make no difference.
#[derive(Clone, Debug)]
pub struct JointConstraint {
    name: String,
    range: (f64, f64),
    wraps: bool,
    /// What moves it, if a planned joint does.
    driver: Option<Driver>,
    /// Its value, less the driver's part.
    offset: f64,
}

#[derive(Clone, Copy, Debug)]
struct Driver {
    component: usize,
    coordinate: usize,
    freedom: usize,
    multiplier: f64,
}

impl JointConstraint {
    /// Keeps the joint or variable `name`, such as `elbow` or `base/x`, between `lower` and `upper`.
    /// It may be a mimic. `group` was made from `tree` and `state`.
    pub fn new(
        (tree, state): (&Tree, &[f64]),
        group: &Group,
        name: &str,
        (lower, upper): (f64, f64),
    ) -> Result<Self, ConstraintError> {
        let has_it = |joint: usize| {
            let part = tree.joints()[joint].variable_names().position(|own| own == name)?;
            Some((joint, part)).filter(|_| part < 3)
        };
        let (joint, part) = (0..tree.joints().len())
            .find_map(has_it)
            .ok_or_else(|| ConstraintError::NoSuchJoint(name.into()))?;
        if !(lower <= upper && (upper - lower).is_finite()) {
            return Err(ConstraintError::Malformed(name.into()));
        }
        let drive = tree.drive(joint);
        let leader = tree.joints()[drive.leader].variable_names().nth(part);
        let driver =
            group.space().freedoms().enumerate().find_map(|(component, (_, at, freedom))| {
                let own =
                    Driver { component, coordinate: at, freedom, multiplier: drive.multiplier };
                (Some(&group.coordinate_names()[at]) == leader.as_ref()).then_some(own)
            });
        let held = tree.variables(drive.leader).nth(part).filter(|_| driver.is_none());
        let offset =
            drive.offset + drive.multiplier * held.and_then(|at| state.get(at)).unwrap_or(&0.0);
        let kind = tree.joints()[joint].kind;
        // A whole turn of a leader that is a circle must change nothing.
        let is_on_circle = driver.is_some_and(|it| {
            group.space().component(it.component) == pathlore_cspace::Component::Circle
        });
        let wraps = is_on_circle
            || matches!((kind, part), (JointKind::Continuous, _) | (JointKind::Planar, 2));
        Ok(Self { name: name.into(), range: (lower, upper), wraps, driver, offset })
    }

    fn value(&self, q: &[f64]) -> f64 {
        self.offset + self.driver.map_or(0.0, |it| it.multiplier * q[it.coordinate])
    }

    /// From the middle of the range.
    fn deviation(&self, q: &[f64]) -> f64 {
        let away = self.value(q) - self.range.0.midpoint(self.range.1);
        if self.wraps { wrap_angle(away) } else { away }
    }
}

impl Constraint for JointConstraint {
    fn slack(&self, q: &[f64]) -> f64 {
        let (value, (lower, upper)) = (self.value(q), self.range);
        match self.wraps {
            true if self.tolerance() > PI => f64::INFINITY,
            true => self.tolerance() - self.deviation(q).abs(),
            // The middle of a vast range would cost digits.
            false if value.is_finite() => (value - lower).min(upper - value) + LEEWAY,
            false => f64::NAN,
        }
    }

    fn tolerance(&self) -> f64 {
        0.5 * (self.range.1 - self.range.0) + LEEWAY
    }

    fn rate(&self, _: &[f64], travel: &[f64]) -> f64 {
        self.driver.map_or(0.0, |it| it.multiplier.abs() * travel[it.component])
    }

    fn deviations(&self, space: &Space, q: &[f64], deviations: &mut Deviations) {
        // A range has no curve to leave room for, so only what lies beyond it is moved.
        let (tolerance, deviation) = (self.tolerance(), self.deviation(q));
        let rim = tolerance.min(RIM);
        let value = (deviation.abs() - (tolerance - rim)).max(0.0).copysign(deviation);
        let slope = |freedom| {
            self.driver.filter(|it| it.freedom == freedom).map_or(0.0, |it| it.multiplier)
        };
        if self.slack(q) < rim || tolerance <= RIM {
            deviations.push(value, rim, (0..space.dimension()).map(slope));
        }
    }

    fn explain(&self, q: &[f64]) -> String {
        let Self { name, range: (lower, upper), .. } = self;
        format!(
            "joint `{name}` is at {:.4}, which is {:.4} outside its path constraint of {lower:.4} to {upper:.4}",
            self.value(q),
            -self.slack(q)
        )
    }
}

/// Projection heeds only this much at each end of a range.
const RIM: f64 = 0.02;
