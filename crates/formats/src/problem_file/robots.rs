//! `[robot]`, or several `[[robot]]`.

use std::path::{Path, PathBuf};

use pathlore_collision::Robot;

use super::reader::{Reader, find_joint};
use super::shapes::{BODY_KEYS, POSE_KEYS};
use crate::bodies::{self, Base};
use crate::syntax::toml::{Table, Value};
use crate::syntax::words;
use crate::{Error, joint_limits, load_robot};

const KEYS: &[&str] = &["name", "base", "joints", "link", "joint-limits"];
const URDF_KEYS: &[&str] = &["urdf", "srdf", "group", "packages", "xacro-args"];

/// A robot and the joints to plan.
type Planned = (Robot, Vec<usize>);

impl Reader<'_> {
    pub(super) fn robots(&mut self, root: &Table<'_>) -> Result<Planned, Error> {
        let whole = root.required("robot")?;
        let known = [KEYS, URDF_KEYS, POSE_KEYS, BODY_KEYS];
        let values = root.all("robot")?;
        if let [only] = values[..] {
            return self.robot(&only.table(&known)?);
        }
        let mut members = Vec::new();
        for value in values {
            let table = value.table(&known)?;
            let name = table.required("name")?.text()?;
            if members.iter().any(|(other, _)| *other == name) {
                return Err(value.invalid(format!("another robot is called `{name}` already")));
            }
            let earlier = self.states.len();
            members.push((name, self.robot(&table)?));
            for (joint, _) in self.states[earlier..].iter_mut().flat_map(|state| &mut state.values)
            {
                *joint = format!("{name}/{joint}");
            }
        }
        let team = bodies::team(members.iter().map(|(name, (robot, _))| (*name, robot)));
        let team = team.map_err(|cause| whole.invalid(cause))?;
        let names = members.iter().flat_map(|(name, (robot, joints))| {
            joints.iter().map(move |&j| format!("{name}/{}", robot.tree().joints()[j].name))
        });
        let joints = names.filter_map(|name| team.tree().joint_index(&name)).collect();
        Ok((team, joints))
    }

    fn robot(&mut self, table: &Table<'_>) -> Result<Planned, Error> {
        table.text("name")?;
        let base = self.base(table)?;
        let (mut robot, mut joints) = if table.get("urdf").is_some() {
            table.forbid(&[BODY_KEYS, &["link"]].concat(), "doesn't go with `urdf`")?;
            self.urdf_robot(table, base)?
        } else {
            table.forbid(URDF_KEYS, "goes only with `urdf`")?;
            let robot = self.linkage(table, base)?;
            let tree = robot.tree();
            let joints = (0..tree.joints().len()).filter(|&joint| tree.is_free(joint)).collect();
            (robot, joints)
        };
        if let Some(file) = table.get("joint-limits") {
            robot = joint_limits::narrow(&self.path(file)?, robot, &mut self.warnings)?;
        }
        if let Some(list) = table.one_of(&["group", "joints"])?.filter(|v| v.key == "joints") {
            let find = |name: Value<'_>| find_joint(robot.tree(), name.text()?, || name.place());
            joints = list.items()?.map(find).collect::<Result<_, _>>()?;
        }
        Ok((robot, joints))
    }

    fn base(&mut self, table: &Table<'_>) -> Result<Base, Error> {
        let base = match table.text("base")?.unwrap_or("fixed") {
            "fixed" => return Ok(Base::Fixed(self.pose(table)?)),
            "planar" => Base::Planar,
            "floating" => Base::Floating,
            other => {
                let cause = words::unknown("base", other, &["fixed", "planar", "floating"]);
                return Err(table.required("base")?.invalid(cause));
            }
        };
        table.forbid(POSE_KEYS, "is for a fixed base; a query's `start` places a moving one")?;
        Ok(base)
    }

    fn urdf_robot(&mut self, table: &Table<'_>, base: Base) -> Result<Planned, Error> {
        let mut options = self.options.clone();
        // The caller's limits are for the whole team, by the names that its joints have there.
        options.joint_limits = None;
        options.srdf = table.get("srdf").map(|value| self.path(value)).transpose()?;
        for package in table.get("packages").map(Value::entries).transpose()?.unwrap_or_default() {
            options.packages.push((package.key.to_owned(), self.path(package)?));
        }
        let args = table.get("xacro-args").map(Value::entries).transpose()?.unwrap_or_default();
        let args = args.into_iter().map(|arg| Ok((arg.key.to_owned(), arg.word()?)));
        // The caller's come later, and so override the file's.
        options.xacro.args.splice(..0, args.collect::<Result<Vec<_>, Error>>()?);
        let description = load_robot(&self.path(table.required("urdf")?)?, &options)?;
        self.warnings.extend_from_slice(description.warnings());
        self.states.extend_from_slice(description.states());
        let own = match table.get("group") {
            None => description.robot().tree().free_joints(),
            Some(value) => {
                let name = value.text()?;
                let known: Vec<&str> = description.groups().iter().map(|g| &*g.name).collect();
                let unknown = || value.invalid(words::unknown("group", name, &known));
                description.group(name).ok_or_else(unknown)?.joints.clone()
            }
        };
        let robot = bodies::mount(description.robot(), base).map_err(|e| table.whole.invalid(e))?;
        // The base has become joint 0.
        let joints = [0].into_iter().chain(own.iter().map(|joint| joint + 1));
        let joints = joints.filter(|&joint| robot.tree().is_free(joint)).collect();
        Ok((robot, joints))
    }

    /// A path that is absolute, or relative to the problem file.
    pub(super) fn path(&self, value: Value<'_>) -> Result<PathBuf, Error> {
        Ok(self.file.parent().unwrap_or(Path::new("")).join(value.text()?.replace('\\', "/")))
    }
}
