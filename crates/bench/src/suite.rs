//! The suite file.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::Settings;
use crate::error::Error;
use crate::names::{check_distinct, check_known, check_names};
use crate::summary::Summary;

const VERSION: i64 = 1;

/// Problems × planner settings × seeds, under a time or work limit.
///
/// docs/benchmarking.md describes the file.
#[derive(Clone, Debug)]
pub struct Suite {
    pub(crate) file: PathBuf,
    pub(crate) spec: Spec,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spec {
    #[serde(rename = "version")]
    _version: i64,
    description: Option<String>,
    baseline: Option<String>,
    pub data_hint: Option<String>,
    pub seeds: Option<NonZeroU32>,
    pub time_limit: Option<Seconds>,
    pub work_limit: Option<NonZeroU64>,
    pub chunk: Option<NonZeroUsize>,
    #[serde(default)]
    pub quick: Quick,
    #[serde(rename = "set")]
    pub sets: Vec<SetSpec>,
    #[serde(rename = "planner")]
    pub planners: Vec<PlannerSpec>,
    #[serde(default, rename = "summary")]
    pub summaries: Vec<Summary>,
}

/// Caps that `--quick` puts on every set.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Quick {
    pub seeds: Option<NonZeroU32>,
    pub time_limit: Option<Seconds>,
    pub work_limit: Option<NonZeroU64>,
    pub max_problems: Option<NonZeroUsize>,
    pub sets: Vec<String>,
    pub planners: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SetSpec {
    pub name: String,
    pub robot: Option<PathBuf>,
    pub srdf: Option<PathBuf>,
    pub problems: Option<PathBuf>,
    #[serde(default)]
    pub scenes: Vec<String>,
    #[serde(default)]
    pub files: Vec<String>,
    #[serde(default)]
    pub optional: bool,
    /// Whether each run builds on those before it.
    #[serde(default)]
    pub sequential: bool,
    pub seeds: Option<NonZeroU32>,
    pub time_limit: Option<Seconds>,
    pub work_limit: Option<NonZeroU64>,
    pub max_problems: Option<NonZeroUsize>,
    #[serde(default)]
    pub planners: Vec<String>,
    #[serde(default, deserialize_with = "settings")]
    pub settings: Settings,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlannerSpec {
    pub name: String,
    pub contender: Option<String>,
    #[serde(default, deserialize_with = "settings")]
    pub settings: Settings,
}

/// A positive time, written in seconds.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Seconds(pub Duration);

impl TryFrom<f64> for Seconds {
    type Error = String;

    fn try_from(seconds: f64) -> Result<Self, String> {
        if (1e-6..=1e9).contains(&seconds) {
            Ok(Self(Duration::from_secs_f64(seconds)))
        } else {
            Err(format!("{seconds} is not a time between 1e-6 and 1e9 seconds"))
        }
    }
}

fn settings<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Settings, D::Error> {
    let as_text = |(key, value)| match value {
        toml::Value::String(text) => Ok((key, text)),
        toml::Value::Integer(number) => Ok((key, number.to_string())),
        toml::Value::Float(number) => Ok((key, number.to_string())),
        toml::Value::Boolean(flag) => Ok((key, flag.to_string())),
        _ => Err(D::Error::custom(format!("`{key}` must be a string, number or boolean"))),
    };
    BTreeMap::<String, toml::Value>::deserialize(deserializer)?.into_iter().map(as_text).collect()
}

impl Suite {
    /// Reads a suite file, in UTF-8, UTF-16 or Latin-1.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, Error> {
        let file = file.as_ref();
        Self::parse(&pathlore_exchange::load_text(file).map_err(Error::Text)?, file)
    }

    /// Parses the text of a suite. `file` gives it its name and its folder.
    pub fn parse(text: &str, file: impl Into<PathBuf>) -> Result<Self, Error> {
        let file = file.into();
        match Spec::parse(text) {
            Ok(spec) => Ok(Self { file, spec }),
            Err(cause) => Err(Error::Suite { file, cause }),
        }
    }

    /// The file's name without its extension.
    #[must_use]
    pub fn name(&self) -> String {
        self.file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// What the suite measures, in its author's words.
    #[must_use]
    pub fn description(&self) -> Option<&str> {
        self.spec.description.as_deref()
    }

    /// The planner to compare the others with, if the suite names one.
    #[must_use]
    pub fn baseline(&self) -> Option<&str> {
        self.spec.baseline.as_deref()
    }
}

impl Spec {
    fn parse(text: &str) -> Result<Self, String> {
        let hint = pathlore_exchange::text::hint_at_spaces(text);
        let explain = |error: toml::de::Error| format!("{}{hint}", error.to_string().trim_end());
        // The version first, or a newer file would be blamed for its new keys.
        match toml::from_str::<toml::Table>(text).map_err(explain)?.get("version") {
            Some(toml::Value::Integer(VERSION)) => {}
            Some(other) => return Err(format!("the version is {other}; only {VERSION} is known")),
            None => return Err(format!("the line `version = {VERSION}` is missing")),
        }
        let spec: Self = toml::from_str(text).map_err(explain)?;
        spec.check()?;
        let (sets, planners) = (spec.set_names(), spec.planner_names());
        spec.summaries.iter().try_for_each(|summary| summary.check(&sets, &planners))?;
        Ok(spec)
    }

    pub(crate) fn set_names(&self) -> Vec<&str> {
        self.sets.iter().map(|set| set.name.as_str()).collect()
    }

    pub(crate) fn planner_names(&self) -> Vec<&str> {
        self.planners.iter().map(|planner| planner.name.as_str()).collect()
    }

    fn check(&self) -> Result<(), String> {
        let (sets, planners) = (self.set_names(), self.planner_names());
        check_names("set", &sets)?;
        check_names("planner", &planners)?;
        check_known("baseline", &self.baseline, &planners)?;
        check_known("quick.sets", &self.quick.sets, &sets)?;
        check_known("quick.planners", &self.quick.planners, &planners)?;
        for set in &self.sets {
            let place = |cause| format!("set `{}`: {cause}", set.name);
            check_known("planners", &set.planners, &planners).map_err(place)?;
            set.check_problems().map_err(place)?;
            let time = set.time_limit.or(self.time_limit);
            if time.is_none() && set.work_limit.or(self.work_limit).is_none() {
                return Err(place("there is neither a time_limit nor a work_limit".into()));
            }
        }
        Ok(())
    }
}

impl SetSpec {
    fn check_problems(&self) -> Result<(), String> {
        let named: Vec<_> = self.scenes.iter().chain(&self.files).map(String::as_str).collect();
        match (&self.robot, &self.srdf, &self.problems, named.is_empty()) {
            (Some(_), _, Some(_), true) => Ok(()),
            (None, None, None, false) => check_distinct("problem", &named),
            _ => Err("give either `robot` and `problems`, or `scenes` or `files`".into()),
        }
    }
}
