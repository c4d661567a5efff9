//! Pathlore's own problem file, in TOML. docs/problem-files.md describes it.

mod links;
mod manner;
mod poses;
mod queries;
mod rates;
mod reader;
mod robots;
mod shapes;
mod task;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use crate::editing::moved;
use pathlore_collision::{Obstacle, Scene};
use pathlore_kinematics::{Bounds, Group, JointKind, Tree, Vec3};

use self::reader::Reader;
use crate::locate::Locator;
use crate::mesh::Meshes;
use crate::syntax::text;
use crate::syntax::toml::{self, Table, Value};
use crate::{CLOUD_RADIUS, Error, Place, Problem, RobotOptions, apply_joint_limits, load_cloud};

const VERSION: i128 = 1;
const KEYS: &[&str] = &[
    "version",
    "robot",
    "held",
    "obstacle",
    "bounds",
    "allow",
    "limits",
    "constraint",
    "query",
    "task",
    "settings",
];

/// What a program accepts under a problem file's `[settings]`.
pub trait SettingRules {
    /// The name of every setting.
    fn names(&self) -> Vec<&str>;

    /// Why `value` won't do for the setting `name`, if it won't.
    fn check(&self, name: &str, value: &str) -> Result<(), String>;
}

/// Reads a TOML problem file.
///
/// `options` says where to seek packages, and may narrow the joints; each robot names its own SRDF. Without `rules`, the
/// file's settings are passed on unchecked.
pub fn load_toml_problem(
    file: impl AsRef<Path>,
    options: &RobotOptions,
    rules: Option<&dyn SettingRules>,
) -> Result<Problem, Error> {
    let file = file.as_ref();
    let locator = Locator::new(file, options);
    let meshes = Meshes::new(&locator, file);
    let reader = Reader { file, options, meshes, states: Vec::new(), warnings: Vec::new() };
    let mut problem = toml::parse(file, &text::read(file)?, |root| reader.problem(root, rules))?;
    options.joint_limits.iter().try_for_each(|limits| apply_joint_limits(limits, &mut problem))?;
    Ok(problem)
}

impl Reader<'_> {
    fn problem(
        mut self,
        root: Value<'_>,
        rules: Option<&dyn SettingRules>,
    ) -> Result<Problem, Error> {
        check_version(root)?;
        let root = root.table(&[KEYS])?;
        let (robot, joints) = self.robots(&root)?;
        let tree = robot.tree();
        let bounds = root.get("bounds").map(|value| bounds(value, tree, &joints)).transpose()?;
        if let Err(cause) = Group::new(tree, &joints, &tree.default_state(), bounds) {
            return Err(root.required("robot")?.invalid(cause));
        }
        let mut problem =
            Problem::new(Arc::new(robot), Scene::default(), Vec::new(), joints, Vec::new());
        problem.states = std::mem::take(&mut self.states);
        root.get("limits").into_iter().try_for_each(|limits| rates::read(limits, &mut problem))?;
        self.held(&root, &mut problem)?;
        problem.scene = self.scene(&root, problem.robot.tree())?;
        for pair in root.all("allow")? {
            let [a, b] = pair.items()?.collect::<Vec<_>>()[..] else {
                return Err(pair.invalid("`allow` needs pairs of names"));
            };
            problem.allow(a.text()?, b.text()?).map_err(|cause| {
                let is_known = problem.clone().allow(a.text().unwrap_or_default(), "*").is_ok();
                (if is_known { b } else { a }).invalid(cause)
            })?;
        }
        problem.bounds = bounds;
        problem.constraints = self.constraints(&root, &problem)?;
        let mut problem = match root.one_of(&["query", "task"])? {
            Some(task) if task.key == "task" => self.task(task, problem)?,
            _ => {
                let queries = self.queries(&root, &problem)?;
                problem.with_queries(queries)
            }
        };
        let settings = root.get("settings").map(|value| settings(value, rules)).transpose()?;
        self.warnings.extend(self.meshes.guess);
        self.warnings
            .extend(problem.unit_doubts().iter().map(|d| Place::whole(self.file).warning(d)));
        (problem.settings, problem.warnings) = (settings.unwrap_or_default(), self.warnings);
        Ok(problem)
    }

    fn scene(&mut self, root: &Table<'_>, tree: &Tree) -> Result<Scene, Error> {
        let mut scene = Scene::default();
        let mut names: HashSet<String> = tree.links().iter().cloned().collect();
        for (number, value) in (1..).zip(root.all("obstacle")?) {
            let table = value.table(&[
                &["name", "solid", "cloud", "radius"],
                shapes::POSE_KEYS,
                shapes::BODY_KEYS,
            ])?;
            let name = table.text("name")?.map_or(format!("obstacle{number}"), str::to_owned);
            if !names.insert(name.clone()) {
                return Err(value.invalid(format!("a link or obstacle is called `{name}` already")));
            }
            let pose = self.pose(&table)?;
            let mut parts = self.body(&table, pose)?;
            if let Some(file) = table.get("cloud") {
                let radius = table.get("radius").map_or(Ok(CLOUD_RADIUS), Value::number)?;
                let cloud = load_cloud(self.path(file)?, "", radius)?;
                parts.extend(moved(&cloud.parts, pose).map_err(|cause| value.invalid(cause))?);
            } else {
                table.forbid(&["radius"], "goes only with `cloud`")?;
                if parts.is_empty() {
                    return Err(shapes::lacking(&table));
                }
            }
            let mut obstacle = Obstacle::new(name, parts);
            if let Some(solid) = table.get("solid") {
                obstacle.solid = solid.flag()?;
                let mut meshes = obstacle.parts.iter().filter_map(|part| part.shape().mesh());
                if obstacle.solid && meshes.any(|mesh| !mesh.has_inside()) {
                    let text =
                        format!("a mesh of `{}` has holes, so it stays a surface", obstacle.name);
                    self.warnings.push(solid.place().warning(text));
                }
            }
            scene.obstacles.push(obstacle);
        }
        Ok(scene)
    }
}

/// It comes before the check of the keys, since a later version may have others.
fn check_version(root: Value<'_>) -> Result<(), Error> {
    let Some(version) = root.entries()?.into_iter().find(|entry| entry.key == "version") else {
        root.table(&[KEYS])?;
        return Err(root.invalid(format!("a problem file begins with `version = {VERSION}`")));
    };
    match version.integer()? {
        VERSION => Ok(()),
        other => Err(version
            .place()
            .unsupported(format!("version {other}; this Pathlore reads version {VERSION}"))),
    }
}

fn bounds(value: Value<'_>, tree: &Tree, joints: &[usize]) -> Result<Bounds, Error> {
    let table = value.table(&[&["lower", "upper"]])?;
    let plans = |kind| joints.iter().any(|&joint| tree.joints()[joint].kind == kind);
    if !plans(JointKind::Planar) && !plans(JointKind::Floating) {
        return Err(value.invalid("`bounds` limit planar and floating joints, but none is planned"));
    }
    let corner = |key: &str| {
        let value = table.required(key)?;
        match value.numbers()?[..] {
            [x, y] if !plans(JointKind::Floating) => Ok(Vec3::new(x, y, 0.0)),
            _ => value.exactly::<3>().map(Vec3::from),
        }
    };
    let (lower, upper) = (corner("lower")?, corner("upper")?);
    if lower.cmpgt(upper).any() {
        return Err(value.invalid(format!("`lower` {lower} exceeds `upper` {upper}")));
    }
    Ok(Bounds { lower, upper })
}

fn settings(
    value: Value<'_>,
    rules: Option<&dyn SettingRules>,
) -> Result<Vec<(String, String)>, Error> {
    if let Some(rules) = rules {
        value.table(&[&rules.names()])?;
    }
    let read = |entry: Value<'_>| {
        let word = entry.word()?;
        let verdict = rules.map_or(Ok(()), |rules| rules.check(entry.key, &word));
        verdict.map_err(|cause| entry.invalid(cause))?;
        Ok((entry.key.to_owned(), word))
    };
    value.entries()?.into_iter().map(read).collect()
}
