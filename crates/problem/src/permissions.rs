//! Letting bodies touch, and narrowing what joints may do.

use std::sync::Arc;

use pathlore_collision::Robot;
use pathlore_kinematics::{JointKind, Tree};

use crate::editing::rebuilt;
use crate::{Error, Problem, words};

impl Problem {
    /// Lets each body that `a` names touch each that `b` names. In a name, `*` stands for any text.
    ///
    /// It fails, and changes nothing, if either names no link, held object or obstacle.
    pub fn allow(&mut self, a: &str, b: &str) -> Result<(), Error> {
        let (links, obstacles) = (self.robot.tree().links(), &self.scene.obstacles);
        let names = links.iter().chain(obstacles.iter().map(|it| &it.name)).map(String::as_str);
        let find = |pattern: &str| {
            let is_plain = names.clone().any(|name| name == pattern);
            let fits = |name: &str| if is_plain { name == pattern } else { matches(pattern, name) };
            let found = Vec::from_iter(names.clone().enumerate().filter(|(_, name)| fits(name)));
            let hint = || words::hint(pattern, names.clone());
            let unknown = || Error::edit(format!("`{pattern}` is no link or obstacle{}", hint()));
            Some(found).filter(|found| !found.is_empty()).ok_or_else(unknown)
        };
        let (firsts, seconds) = (find(a)?, find(b)?);
        // Obstacles are never checked against each other, and a wildcard may name thousands.
        let is_one_pair = firsts.len() == 1 && seconds.len() == 1;
        for &(i, first) in &firsts {
            let matters = |j: usize| is_one_pair || (i != j && i.min(j) < links.len());
            for &(_, second) in seconds.iter().filter(|&&(j, _)| matters(j)) {
                self.scene.allowed.allow(first, second);
            }
        }
        Ok(())
    }

    /// Keeps `joint` between `lower` and `upper`, as well as within its own limits.
    ///
    /// A continuous joint gets these as its limits. For a mimic joint, its leader is narrowed.
    pub fn narrow_joint(&mut self, joint: &str, lower: f64, upper: f64) -> Result<(), Error> {
        self.robot = Arc::new(narrowed(&self.robot, joint, (lower, upper))?);
        Ok(())
    }
}

/// `robot` with [a joint narrowed](Problem::narrow_joint).
pub fn narrowed(robot: &Robot, name: &str, (lower, upper): (f64, f64)) -> Result<Robot, Error> {
    let tree = robot.tree();
    let known = || Vec::from_iter(tree.joints().iter().map(|joint| joint.name.as_str()));
    let index = tree
        .joint_index(name)
        .ok_or_else(|| Error::edit(words::unknown("joint", name, &known())))?;
    if lower.is_nan() || upper.is_nan() || lower > upper {
        return Err(Error::edit(format!(
            "the lower limit of joint `{name}`, {lower}, exceeds its upper, {upper}"
        )));
    }
    let (drive, mut joints) = (tree.drive(index), tree.joints().to_vec());
    let [a, b] = [lower, upper].map(|limit| (limit - drive.offset) / drive.multiplier);
    let leader = &mut joints[drive.leader];
    let (least, most) = leader.kind.limits().unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
    let (from, to) = (a.min(b).max(least), a.max(b).min(most));
    if from > to {
        return Err(Error::edit(format!(
            "joint `{name}` can't lie between {lower} and {upper}: `{}` goes from {least} to {most}",
            leader.name
        )));
    }
    leader.kind = match leader.kind {
        JointKind::Prismatic { .. } => JointKind::Prismatic { lower: from, upper: to },
        JointKind::Revolute { .. } | JointKind::Continuous if (to - from).is_finite() => {
            JointKind::Revolute { lower: from, upper: to }
        }
        JointKind::Continuous => {
            return Err(Error::edit(format!(
                "the continuous joint `{name}` needs both limits, or none"
            )));
        }
        _ => return Err(Error::edit(format!("joint `{name}` has no one position to limit"))),
    };
    // Soft limits that the new ones miss altogether no longer say anything.
    leader.soft_limits.take_if(|soft| soft.0 > to || soft.1 < from);
    Ok(rebuilt(robot, Tree::new(tree.links(), joints).map_err(Error::edit)?, |_, _| true))
}

pub(crate) fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(head).and_then(|name| name.strip_suffix(tail));
    between
        .and_then(|text| {
            middle.split('*').try_fold(text, |text, word| Some(text.split_once(word)?.1))
        })
        .is_some()
}
