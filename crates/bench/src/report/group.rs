//! Records by set and planner, and what each counts as.

use std::collections::{BTreeSet, HashMap};

use super::stats::Sample;
use crate::{Conditions, Record, Status};

/// A figure of a run, or `None` if the run doesn't count toward it.
pub(super) type Measure<'a> = &'a dyn Fn(&Record) -> Option<f64>;

#[derive(Debug)]
pub(super) struct SetRuns<'a> {
    pub name: &'a str,
    pub planners: Vec<PlannerRuns<'a>>,
}

/// The runs of one planner on one set; never empty.
#[derive(Debug)]
pub(super) struct PlannerRuns<'a> {
    pub name: &'a str,
    pub runs: Vec<&'a Record>,
}

/// Groups records, in the order in which sets and planners first appear.
pub(super) fn by_set(records: &[Record]) -> Vec<SetRuns<'_>> {
    let planners = distinct(records.iter().map(|record| record.planner.as_str()));
    let set_runs = |set| {
        let planner_runs = |&name| {
            let runs = records.iter().filter(|record| record.set == set && record.planner == name);
            Some(PlannerRuns { name, runs: runs.collect() }).filter(|p| !p.runs.is_empty())
        };
        SetRuns { name: set, planners: planners.iter().filter_map(planner_runs).collect() }
    };
    distinct(records.iter().map(|record| record.set.as_str())).into_iter().map(set_runs).collect()
}

pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

impl<'a> SetRuns<'a> {
    pub(super) fn runs(&self) -> impl Iterator<Item = &'a Record> {
        self.planners.iter().flat_map(|planner| planner.runs.iter().copied())
    }

    /// The first planner's conditions. The limits are the same for all.
    pub(super) fn conditions(&self) -> &'a Conditions {
        &self.planners[0].runs[0].conditions
    }

    pub(super) fn metric_names(&self) -> BTreeSet<&'a str> {
        self.runs().flat_map(|run| run.metrics.keys().map(String::as_str)).collect()
    }

    pub(super) fn planner(&self, name: &str) -> Option<&PlannerRuns<'a>> {
        self.planners.iter().find(|planner| planner.name == name)
    }
}

impl PlannerRuns<'_> {
    pub(super) fn count(&self, counts: impl Fn(&Record) -> bool) -> usize {
        self.runs.iter().filter(|run| counts(run)).count()
    }

    pub(super) fn sample(&self, measure: Measure<'_>) -> Option<Sample> {
        let values = self.runs.iter().filter_map(|run| Some((&*run.line.problem, measure(run)?)));
        Sample::new(&values.collect::<Vec<_>>())
    }

    /// Samples of this planner and another, over the problems and seeds that count for both.
    pub(super) fn paired(&self, other: &Self, measure: Measure<'_>) -> Option<(Sample, Sample)> {
        let theirs: HashMap<_, _> =
            other.runs.iter().map(|&run| ((&run.line.problem, run.seed), run)).collect();
        let pair = |run: &&'_ Record| {
            let their_run = theirs.get(&(&run.line.problem, run.seed))?;
            let problem = their_run.line.problem.as_str();
            Some(((problem, measure(run)?), (problem, measure(their_run)?)))
        };
        let (ours, theirs): (Vec<_>, Vec<_>) = self.runs.iter().filter_map(pair).unzip();
        Sample::new(&ours).zip(Sample::new(&theirs))
    }
}

pub(super) fn is_solved(run: &Record) -> bool {
    run.line.status == Status::Solved
}

pub(super) fn is_invalid(run: &Record) -> bool {
    matches!(run.line.status, Status::InvalidStart | Status::InvalidGoal)
}

/// Whether the planner searched, so that its time and work mean something.
pub(super) fn is_attempt(run: &Record) -> bool {
    matches!(run.line.status, Status::Solved | Status::Timeout)
}

pub(super) fn total_micros(run: &Record) -> Option<f64> {
    charged(run, run.line.micros.total())
}

pub(super) fn plan_micros(run: &Record) -> Option<f64> {
    charged(run, run.line.micros.plan)
}

/// A timeout counts at its limit. At a work limit, that is the time which the work took.
fn charged(run: &Record, micros: f64) -> Option<f64> {
    let limit = run.conditions.time_limit.map(|seconds| seconds * 1e6);
    match run.line.status {
        Status::Solved => Some(micros),
        Status::Timeout if run.conditions.work_limit.is_some() && micros > 0.0 => {
            Some(limit.map_or(micros, |limit| micros.min(limit)))
        }
        Status::Timeout => limit,
        _ => None,
    }
}

pub(super) fn checks(run: &Record) -> Option<f64> {
    run.line.checks.filter(|_| is_attempt(run)).map(|checks| checks as f64)
}

pub(super) fn nodes(run: &Record) -> Option<f64> {
    run.line.nodes.filter(|_| is_attempt(run)).map(|nodes| nodes as f64)
}

pub(super) fn length(run: &Record) -> Option<f64> {
    run.line.length.filter(|_| is_solved(run))
}

pub(super) fn metric(name: &str) -> impl Fn(&Record) -> Option<f64> {
    move |run| run.metrics.get(name).copied().filter(|_| is_attempt(run))
}
