//! The AllowedCollisionMatrix message.

use std::collections::{BTreeMap, HashMap, HashSet};

use pathlore_collision::{AllowedPairs, Robot};
use pathlore_kinematics::JointKind;

use crate::Error;
use crate::editing::rebuilt;
use crate::syntax::yaml::Value;

/// It names no file and no pair, so that many scenes give one warning.
pub(super) const OVERRULED: &str = "a scene's `allowed_collision_matrix` forbids pairs of links \
    that the robot's files allow; such matrices are often stale, so the pairs may still touch \
    (`--scene-matrix` lets the scene decide, as in MoveIt)";

pub(super) struct Matrix {
    /// Each name's row and column. In a fixed order, so that equal matrices give equal pairs, and a
    /// checker keeps its work on them from one scene to the next.
    listed: BTreeMap<String, usize>,
    rows: Vec<Vec<bool>>,
    defaults: HashMap<String, bool>,
}

impl Matrix {
    pub(super) fn read(message: Value<'_>) -> Result<Self, Error> {
        let [names, entries, default_names, default_values] = message.fields(
            ["entry_names", "entry_values", "default_entry_names", "default_entry_values"],
            &[],
        )?;
        let (mut listed, mut rows) = (BTreeMap::new(), Vec::<Vec<bool>>::new());
        for (entry, row) in names.zip(entries)? {
            let name = entry.text()?;
            let [row] = if row.is_map() { row.fields(["enabled"], &[])? } else { [row] };
            let flags: Vec<bool> =
                names.zip(row)?.map(|(_, f)| f.flag()).collect::<Result<_, _>>()?;
            if listed.insert(name.to_owned(), rows.len()).is_some() {
                return Err(entry.invalid(format!("`{name}` is in the matrix twice")));
            }
            for ((other, theirs), &flag) in names.items()?.zip(&rows).zip(&flags) {
                if theirs[rows.len()] != flag {
                    let other = other.text()?;
                    let cause = format!("the matrix is not symmetric for `{name}` and `{other}`");
                    return Err(row.invalid(cause));
                }
            }
            rows.push(flags);
        }
        let mut defaults = HashMap::new();
        for (name, flag) in default_names.zip(default_values)? {
            defaults.insert(name.text()?.to_owned(), flag.flag()?);
        }
        Ok(Self { listed, rows, defaults })
    }

    /// Drops the entries of objects that were removed, so that no namesake inherits them.
    pub(super) fn forget(&mut self, removed: &HashSet<String>, robot: &Robot) {
        let is_link = |name: &str| robot.tree().link_index(name).is_some();
        self.listed.retain(|name, _| !removed.contains(name) || is_link(name));
    }

    /// The pairs that it allows. Its default entries apply between `links` and all `bodies`.
    pub(super) fn allowed(&self, links: &[&str], bodies: &[&str]) -> AllowedPairs {
        let mut allowed = AllowedPairs::default();
        for (a, &row) in &self.listed {
            let touching = self.listed.iter().filter(|&(_, &at)| at < row && self.rows[row][at]);
            touching.for_each(|(b, _)| allowed.allow(a, b));
        }
        for &link in links.iter().filter(|_| !self.defaults.is_empty()) {
            let touches = |&&body: &&&str| body != link && self.says(link, body) == Some(true);
            bodies.iter().filter(touches).for_each(|body| allowed.allow(link, body));
        }
        allowed
    }

    /// Whether it forbids a pair that `robot` allows, and that would otherwise be checked.
    pub(super) fn contradicts(&self, robot: &Robot) -> bool {
        let tree = robot.tree();
        let fixed_parent = |&link: &usize| {
            let joint = tree.parent_joint(link)?;
            (tree.joints()[joint].kind == JointKind::Fixed).then(|| tree.joint_links(joint).0)
        };
        let body = |name| {
            let link = tree.link_index(name).filter(|&link| !robot.parts(link).is_empty());
            std::iter::successors(link, fixed_parent).last()
        };
        let is_checked = |a, b| body(a).zip(body(b)).is_some_and(|(a, b)| a != b);
        robot.allowed().iter().any(|(a, b)| self.says(a, b) == Some(false) && is_checked(a, b))
    }

    /// `robot` with only those of its pairs that the matrix allows too, if that is another robot.
    /// A scene without entries has no matrix.
    pub(super) fn restrict(&self, robot: &Robot) -> Option<Robot> {
        let keep = |a: &str, b: &str| self.says(a, b).unwrap_or(self.rows.is_empty());
        let differs = robot.allowed().iter().any(|(a, b)| !keep(a, b));
        differs.then(|| rebuilt(robot, robot.tree().clone(), keep))
    }

    /// As in MoveIt, an entry goes before a default, and of two defaults the stricter wins.
    fn says(&self, a: &str, b: &str) -> Option<bool> {
        match self.listed.get(a).zip(self.listed.get(b)) {
            Some((&row, &column)) => Some(self.rows[row][column]),
            None => self.defaults.get(a).into_iter().chain(self.defaults.get(b)).min().copied(),
        }
    }
}
