//! The model file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::check_joints;
use crate::{Interval, Model, ModelError, ModelJoint, Projection};

const FORMAT: &str = "pathlore-pbh";
const VERSION: i64 = 1;

/// What every version begins with.
#[derive(Deserialize)]
struct Head {
    format: String,
    version: i64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: String,
    version: i64,
    robot: Option<String>,
    end_effector: Option<String>,
    /// Their number, by which a file that was cut short is known.
    intervals: usize,
    joint: Vec<ModelJoint>,
    interval: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    from: f64,
    active: Vec<String>,
    success_rate: Option<f64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    bias: BTreeMap<String, Vec<f64>>,
}

impl Model {
    /// The text of its file.
    #[must_use]
    pub fn to_toml(&self) -> String {
        let entry = |interval: &Interval| Entry {
            from: interval.from,
            active: (self.roles(interval).filter(|(_, bias)| bias.is_none()))
                .map(|(name, _)| name.to_owned())
                .collect(),
            success_rate: interval.success_rate,
            bias: (self.roles(interval))
                .filter_map(|(name, bias)| Some((name.to_owned(), bias?.to_vec())))
                .collect(),
        };
        let file = File {
            format: FORMAT.into(),
            version: VERSION,
            robot: self.robot.map(|print| format!("{print:016x}")),
            end_effector: self.end_effector.clone(),
            intervals: self.intervals().len(),
            joint: self.joints().to_vec(),
            interval: self.intervals().iter().map(entry).collect(),
        };
        toml::to_string(&file).expect("names, small counts and numbers all fit TOML")
    }

    /// Reads the text of a file.
    pub fn from_toml(text: &str) -> Result<Self, ModelError> {
        let syntax = |error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            let line = 1 + before.matches('\n').count();
            ModelError::Syntax(format!("line {line}: {}", error.message()))
        };
        let Head { format, version } = toml::from_str(text).map_err(syntax)?;
        if format != FORMAT {
            return Err(ModelError::Syntax(format!("its format is `{format}`, not `{FORMAT}`")));
        } else if version != VERSION {
            return Err(ModelError::Version(version));
        }
        let file: File = toml::from_str(text).map_err(syntax)?;
        if file.intervals != file.interval.len() {
            let (promised, found) = (file.intervals, file.interval.len());
            return Err(ModelError::Syntax(format!("it has {found} of {promised} intervals")));
        }
        check_joints(&file.joint)?;
        let intervals = (1..).zip(&file.interval).map(|(number, entry)| {
            entry.interval(&file.joint).map_err(|cause| ModelError::Interval { number, cause })
        });
        let intervals = intervals.collect::<Result<_, _>>()?;
        let mut model = Self::new(file.joint, intervals)?;
        let print = file.robot.map(|text| u64::from_str_radix(&text, 16)).transpose();
        model.robot = print.map_err(|_| ModelError::Syntax("`robot` is no fingerprint".into()))?;
        model.end_effector = file.end_effector;
        Ok(model)
    }
}

impl Entry {
    fn interval(&self, joints: &[ModelJoint]) -> Result<Interval, String> {
        let mut names = self.active.iter().chain(self.bias.keys());
        if let Some(name) = names.find(|&name| joints.iter().all(|joint| joint.name != *name)) {
            return Err(format!("`{name}` is not one of the joints"));
        }
        let mut bias = Vec::new();
        for ModelJoint { name, coordinates } in joints {
            match (self.active.contains(name), self.bias.get(name)) {
                (true, None) => {}
                (true, Some(_)) => return Err(format!("`{name}` is active, but has a bias")),
                (false, Some(values)) if values.len() == *coordinates => bias.extend(values),
                (false, _) => return Err(format!("`{name}` needs a bias of length {coordinates}")),
            }
        }
        let projection = Projection::new(joints, |joint| self.active.contains(&joints[joint].name));
        Ok(Interval { from: self.from, projection, bias, success_rate: self.success_rate })
    }
}
