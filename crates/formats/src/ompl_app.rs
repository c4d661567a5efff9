//! OMPL.app's `.cfg` problems: one rigid body in the plane or in space.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use pathlore_collision::{Mesh, Obstacle, Part, Scene, Shape};
use pathlore_kinematics::{Bounds, Pose, Quat, Vec3};

use crate::bodies::{Base, rigid_body};
use crate::mesh::load_as_ompl_app;
use crate::syntax::text::{self, Source};
use crate::syntax::words;
use crate::{Error, Place, Problem};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "name", "robot", "world", "control", "sampler", "objective", "objective.threshold",
    "threshold", "longest_valid_segment_fraction", "solution_length",
    "start.x", "start.y", "start.z", "start.theta", "start.axis.x", "start.axis.y", "start.axis.z",
    "goal.x", "goal.y", "goal.z", "goal.theta", "goal.axis.x", "goal.axis.y", "goal.axis.z",
    "volume.min.x", "volume.min.y", "volume.min.z", "volume.max.x", "volume.max.y", "volume.max.z",
];
const SECTIONS: &[&str] = &["problem", "benchmark", "planner"];

/// Reads an OMPL.app problem. It is planar if it has no `start.z`.
///
/// As in OMPL.app, COLLADA files are turned so that their up axis becomes y, and the robot's
/// origin is the mean of its vertices. Its `[benchmark]` and `[planner]` sections are not used.
pub fn load_ompl_problem(file: impl AsRef<Path>) -> Result<Problem, Error> {
    let file = file.as_ref();
    let text = text::read(file)?;
    let keys = Keys::parse(Source { file, text: &text })?;
    if let Some(control) = keys.values.get("control") {
        return Err(keys.source.place(control).unsupported("planning with controls"));
    }
    let planar = keys.is_planar()?;
    let (start, goal) = (keys.end("start", planar)?, keys.end("goal", planar)?);
    let ((robot, mut origin), (world, _)) = (keys.mesh("robot")?, keys.mesh("world")?);
    if planar {
        origin.z = 0.0;
    }
    let mut bounds = keys.bounds(&world, planar)?;
    // OMPL.app grows any bounds until they hold the start and the goal.
    for end in ["start", "goal"] {
        let mut point = keys.point(end, planar)?;
        if planar {
            point.z = bounds.lower.z;
        }
        (bounds.lower, bounds.upper) = (bounds.lower.min(point), bounds.upper.max(point));
    }
    // The path ends exactly at the goal and is proven free, which meets any value of these.
    for key in ["threshold", "longest_valid_segment_fraction"] {
        keys.values.contains_key(key).then(|| keys.number(key)).transpose()?;
    }

    let part = |mesh, pose| Part::new(Shape::Mesh(mesh), pose).map_err(|e| keys.whole().invalid(e));
    let base = if planar { Base::Planar } else { Base::Floating };
    let robot = rigid_body(base, [part(robot, Pose::from_translation(-origin))?]);
    let robot = Arc::new(robot.map_err(|cause| keys.whole().invalid(cause))?);
    let scene = Scene::new([Obstacle::new("environment", [part(world, Pose::IDENTITY)?])]);
    let mut problem = Problem::new(robot, scene, start, vec![0], vec![goal]);
    (problem.bounds, problem.warnings) = (Some(bounds), keys.warnings());
    Ok(problem)
}

/// The `[problem]` section. Its values are slices of the source, and so know their place.
struct Keys<'a> {
    source: Source<'a>,
    values: HashMap<&'a str, &'a str>,
}

impl<'a> Keys<'a> {
    fn parse(source: Source<'a>) -> Result<Self, Error> {
        let (mut values, mut section) = (HashMap::new(), None);
        for line in source.text.lines() {
            let line = line.split('#').next().unwrap_or_default().trim();
            let fail = |cause: String| Err(source.place(line).invalid(cause));
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                if !SECTIONS.contains(&name.trim()) {
                    return fail(words::unknown("section", name, SECTIONS));
                }
                section = Some(name.trim());
            } else if !line.is_empty() && !line.starts_with(';') {
                match (section, line.split_once('=').map(|(k, v)| (k.trim(), v.trim()))) {
                    (None, _) => return fail("`[problem]` must come first".into()),
                    (Some("problem"), None) => return fail("expected `key = value`".into()),
                    (Some("problem"), Some((key, _))) if !KEYS.contains(&key) => {
                        return fail(words::unknown("key", key, KEYS));
                    }
                    (Some("problem"), Some((key, _))) if values.contains_key(key) => {
                        return fail(format!("`{key}` is given twice"));
                    }
                    (Some("problem"), Some((key, value))) => drop(values.insert(key, value)),
                    _ => {}
                }
            }
        }
        Ok(Self { source, values })
    }

    fn whole(&self) -> Place {
        Place::whole(self.source.file)
    }

    fn required(&self, key: &str) -> Result<&'a str, Error> {
        let missing = || self.whole().invalid(format!("`{key}` is missing from `[problem]`"));
        self.values.get(key).copied().ok_or_else(missing)
    }

    fn number(&self, key: &str) -> Result<f64, Error> {
        let word = self.required(key)?;
        words::number(word).map_err(|cause| self.source.place(word).invalid(cause))
    }

    fn point(&self, key: &str, planar: bool) -> Result<Vec3, Error> {
        let part = |axis: char| self.number(&format!("{key}.{axis}"));
        Ok(Vec3::new(part('x')?, part('y')?, if planar { 0.0 } else { part('z')? }))
    }

    fn is_planar(&self) -> Result<bool, Error> {
        let spatial = |key: &&&str| **key == "goal.z" || key.contains(".axis.");
        match KEYS.iter().filter(spatial).find(|key| self.values.contains_key(**key)) {
            Some(_) => self.required("start.z").map(|_| false),
            None => Ok(!self.values.contains_key("start.z")),
        }
    }

    fn end(&self, name: &str, planar: bool) -> Result<Vec<f64>, Error> {
        let (position, theta) = (self.point(name, planar)?, self.number(&format!("{name}.theta"))?);
        if planar {
            return Ok(vec![position.x, position.y, theta]);
        }
        let turn = match self.point(&format!("{name}.axis"), false)?.try_normalize() {
            Some(axis) => Quat::from_axis_angle(axis, theta),
            None if theta == 0.0 => Quat::IDENTITY,
            None => return Err(self.whole().invalid(format!("`{name}.axis` gives no direction"))),
        };
        Ok([&position.to_array()[..], &turn.to_array()].concat())
    }

    fn mesh(&self, key: &str) -> Result<(Mesh, Vec3), Error> {
        let name = self.required(key)?;
        let folder = self.source.file.parent().unwrap_or(Path::new(""));
        load_as_ompl_app(&folder.join(name.trim_matches('"').replace('\\', "/")))
            .map_err(|cause| Error::in_mesh(self.source.place(name), cause))
    }

    /// The volume, or else the box around the world.
    fn bounds(&self, world: &Mesh, planar: bool) -> Result<Bounds, Error> {
        let around_world = || Bounds {
            lower: world.vertices().iter().copied().fold(Vec3::INFINITY, Vec3::min),
            upper: world.vertices().iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max),
        };
        if !self.values.keys().any(|key| key.starts_with("volume.")) {
            return Ok(around_world());
        }
        let (lower, upper) = (self.point("volume.min", planar)?, self.point("volume.max", planar)?);
        if lower.cmpgt(upper).any() {
            return Err(self.whole().invalid("`volume.min` exceeds `volume.max`"));
        }
        // A volume of all zeros stands for none.
        Ok(if lower == upper { around_world() } else { Bounds { lower, upper } })
    }

    fn warnings(&self) -> Vec<String> {
        let warn =
            |key: &str, text: &str| Some(self.source.place(self.values.get(key)?).warning(text));
        let is_obj = self.required("robot").is_ok_and(|name| name.to_lowercase().ends_with(".obj"));
        let normals =
            "an OBJ file's normals are not read, so the origin may differ from OMPL.app's";
        let warnings = [
            warn("sampler", "`sampler` is not used; see --sampler"),
            warn("objective", "`objective` is not used"),
            warn("solution_length", "`solution_length` is not used"),
            warn("robot", normals).filter(|_| is_obj),
        ];
        warnings.into_iter().flatten().collect()
    }
}
