//! OMPL's benchmark log, which `ompl_benchmark_statistics` turns into a Planner Arena database.

use std::collections::BTreeMap;

use super::group::{PlannerRuns, SetRuns, is_invalid, is_solved, total_micros};
use crate::{Record, Status};

/// OMPL's `PlannerStatus`, in its order.
const STATUSES: &str = "status|Unknown status|Invalid start|Invalid goal|Unrecognized goal type|\
                        Timeout|Approximate solution|Exact solution|Crash|Abort";

/// A property's name and SQL type, and its value in a run.
type Property = (&'static str, fn(&Record) -> Option<String>);

const PROPERTIES: [Property; 13] = [
    // OMPL's tools add the simplification time to this one.
    ("time REAL", |run| seconds((total_micros(run)? - run.line.micros.simplify).max(0.0))),
    ("solved BOOLEAN", |run| flag(is_solved(run))),
    ("status ENUM", |run| Some(status(run.line.status).into())),
    ("certified BOOLEAN", |run| flag(run.line.certified)),
    ("solution length REAL", |run| Some(run.line.length?.to_string())),
    ("graph states INTEGER", |run| Some(run.line.nodes?.to_string())),
    ("samples INTEGER", |run| Some(run.line.samples?.to_string())),
    ("collision checks INTEGER", |run| Some(run.line.checks?.to_string())),
    ("setup time REAL", |run| seconds(run.line.micros.setup)),
    ("plan time REAL", |run| seconds(run.line.micros.plan)),
    ("simplification time REAL", |run| seconds(run.line.micros.simplify)),
    ("certification time REAL", |run| seconds(run.line.micros.certify)),
    ("seed INTEGER", |run| Some(run.seed.to_string())),
];

/// The log of one set, which OMPL calls an experiment. It leaves out runs on invalid problems,
/// which Planner Arena would count as failures.
pub(super) fn log(suite: &str, set: &SetRuns<'_>) -> String {
    let conditions = set.conditions();
    let version = set.runs().find_map(|run| run.conditions.version.as_deref()).unwrap_or("0.0.0");
    let date = set.runs().map(|run| run.date.as_str()).min().unwrap_or_default();
    let runs = set.planners.iter().map(|planner| planner.count(|run| !is_invalid(run))).max();
    let micros: f64 = set.runs().map(|run| run.line.micros.total()).sum();
    let mut lines = vec![
        format!("Pathlore version {}", word(version)),
        format!("Experiment {}/{}", word(suite), set.name),
        "0 experiment properties".into(),
        "Running on unrecorded".into(),
        format!("Starting at {}", word(date).replace('T', " ").replace('Z', "")),
        format!("<<<|\nSet {} of the suite {}\n|>>>", set.name, word(suite)),
        format!("<<<|\nModel name: {}\n|>>>", one_line(&conditions.cpu)),
        "1 is the random seed".into(),
        format!("{} seconds per run", conditions.time_limit.unwrap_or(0.0)),
        "0 MB per run".into(),
        format!("{} runs per planner", runs.unwrap_or(0)),
        format!("{} seconds spent to collect the data", micros / 1e6),
        format!("1 enum type\n{STATUSES}"),
        format!("{} planners", set.planners.len()),
    ];
    let metrics = set.metric_names().into_iter().map(|name| (column(name), name)).collect();
    lines.extend(set.planners.iter().flat_map(|planner| planner_lines(planner, &metrics)));
    lines.join("\n") + "\n"
}

fn planner_lines(planner: &PlannerRuns<'_>, metrics: &BTreeMap<String, &str>) -> Vec<String> {
    let settings = &planner.runs[0].conditions.settings;
    let mut lines = vec![planner.name.into(), format!("{} common properties", settings.len())];
    lines.extend(settings.iter().map(|(key, value)| one_line(&format!("{key} = {value}"))));

    lines.push(format!("{} properties for each run", PROPERTIES.len() + metrics.len()));
    lines.extend(PROPERTIES.map(|(name, _)| name.into()));
    lines.extend(metrics.keys().map(|column| format!("{column} REAL")));

    let runs: Vec<_> = planner.runs.iter().filter(|run| !is_invalid(run)).collect();
    lines.push(format!("{} runs", runs.len()));
    lines.extend(runs.iter().map(|run| {
        let further = metrics.values().map(|&name| run.metrics.get(name).map(f64::to_string));
        let values = PROPERTIES.iter().map(|(_, value)| value(run)).chain(further);
        values.map(|value| value.unwrap_or_default() + "; ").collect()
    }));
    lines.push(".".into());
    lines
}

fn status(status: Status) -> &'static str {
    match status {
        Status::Solved => "6",
        Status::Timeout => "4",
        _ => "7",
    }
}

fn seconds(micros: f64) -> Option<String> {
    Some((micros / 1e6).to_string())
}

fn flag(value: bool) -> Option<String> {
    Some(u8::from(value).to_string())
}

/// OMPL's script pastes this into SQL, so it must be plain, and no keyword or other column.
fn column(metric: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
    format!("metric_{}", metric.chars().map(plain).collect::<String>())
}

fn word(text: &str) -> String {
    text.replace(char::is_whitespace, "_")
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
