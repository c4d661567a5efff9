//! Limits on how fast joints move.

use std::sync::Arc;

use pathlore_collision::Robot;
use pathlore_kinematics::{Rates, Tree};

use crate::editing::rebuilt;
use crate::permissions::matches;
use crate::{Error, Problem, words};

impl Problem {
    /// Gives these limits to the joints that `name` matches, where `*` stands for any text. Limits
    /// that `rates` leaves out stay as they are.
    ///
    /// A planar or floating joint has two sets, `NAME/linear` and `NAME/angular`.
    pub fn set_rates(&mut self, name: &str, rates: Rates) -> Result<(), Error> {
        self.robot = Arc::new(with_rates(&self.robot, &[(name.to_owned(), rates)])?);
        Ok(())
    }
}

/// `robot` after each of `changes` in turn, as in [`Problem::set_rates`].
#[doc(hidden)]
pub fn with_rates(robot: &Robot, changes: &[(String, Rates)]) -> Result<Robot, Error> {
    let mut joints = robot.tree().joints().to_vec();
    let mut slots: Vec<(String, &mut Rates)> = Vec::new();
    for joint in &mut joints {
        match (joint.kind.variable_count(), &joint.name) {
            (0 | 1, name) => slots.push((name.clone(), &mut joint.rates)),
            (_, name) => slots.extend([
                (format!("{name}/linear"), &mut joint.rates),
                (format!("{name}/angular"), &mut joint.angular_rates),
            ]),
        }
    }
    for (pattern, rates) in changes {
        let mut values = [rates.velocity, rates.acceleration, rates.jerk].into_iter().flatten();
        if let Some(bad) = values.find(|value| value.is_nan() || *value <= 0.0) {
            return Err(Error::edit(format!(
                "a limit of `{pattern}` must be above zero, not {bad}"
            )));
        } else if !slots.iter().any(|(name, _)| matches(pattern, name)) {
            let known = Vec::from_iter(slots.iter().map(|(name, _)| name.as_str()));
            return Err(Error::edit(words::unknown("joint", pattern, &known)));
        }
        for (_, own) in slots.iter_mut().filter(|(name, _)| matches(pattern, name)) {
            **own = rates.or(**own);
        }
    }
    let tree = Tree::new(robot.tree().links(), joints).map_err(Error::edit)?;
    Ok(rebuilt(robot, tree, |_, _| true))
}
