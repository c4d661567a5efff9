//! The report's tables, with a row for each planner.

use super::document::Table;
use super::group::{self, Measure, PlannerRuns, SetRuns, distinct, is_invalid, is_solved};
use super::numbers::{MISSING, number, plain, time, with_time_unit};
use super::stats::{Estimate, MEDIAN, P95, Statistic};
use crate::{Micros, Record, Status};

/// A column's heading, what it measures, and how it sums that up.
type Column<'a> = (&'a str, Measure<'a>, Statistic);

const TIMES: [Column<'static>; 4] = [
    ("Median total", &group::total_micros, MEDIAN),
    ("p95 total", &group::total_micros, P95),
    ("Median plan", &group::plan_micros, MEDIAN),
    ("p95 plan", &group::plan_micros, P95),
];
const WORK: [Column<'static>; 3] = [
    ("Median checks", &group::checks, MEDIAN),
    ("p95 checks", &group::checks, P95),
    ("Median nodes", &group::nodes, MEDIAN),
];
const LENGTH: Column<'static> = ("Mean length", &group::length, Statistic::Mean);
const RATIOS: [Column<'static>; 6] = [TIMES[0], TIMES[1], TIMES[2], TIMES[3], WORK[0], LENGTH];

fn by_planner<'a>(
    planners: impl IntoIterator<Item = &'a PlannerRuns<'a>>,
    headings: impl IntoIterator<Item = &'a str>,
    cells: impl Fn(&PlannerRuns<'a>) -> Vec<String>,
) -> Table {
    let row = |planner: &'a PlannerRuns| [vec![planner.name.into()], cells(planner)].concat();
    Table::new(["Planner"].into_iter().chain(headings), planners.into_iter().map(row))
}

fn cell(planner: &PlannerRuns<'_>, column: &Column<'_>, show: fn(Estimate) -> String) -> String {
    planner.sample(column.1).map_or(MISSING.into(), |sample| show(sample.estimate(column.2)))
}

fn estimates(set: &SetRuns<'_>, columns: &[Column<'_>], show: fn(Estimate) -> String) -> Table {
    by_planner(&set.planners, columns.iter().map(|column| column.0), |planner| {
        columns.iter().map(|column| cell(planner, column, show)).collect()
    })
}

pub(super) fn success(set: &SetRuns<'_>) -> Table {
    let headings = ["Solved", "Success", "Timeouts", "Errors", "Invalid", "Certified", LENGTH.0];
    by_planner(&set.planners, headings, |planner| {
        let (solved, invalid) = (planner.count(is_solved), planner.count(is_invalid));
        let valid = planner.runs.len() - invalid;
        let with_status = |status| planner.count(|run| run.line.status == status).to_string();
        // Rounded down, so that 100% means all.
        let per_mille = (solved * 1000).checked_div(valid);
        vec![
            format!("{solved} of {valid}"),
            per_mille.map_or(MISSING.into(), |share| format!("{:.1}%", share as f64 / 10.0)),
            with_status(Status::Timeout),
            with_status(Status::Error),
            invalid.to_string(),
            planner.count(|run| is_solved(run) && run.line.certified).to_string(),
            cell(planner, &LENGTH, plain),
        ]
    })
}

pub(super) fn times(set: &SetRuns<'_>) -> Table {
    estimates(set, &TIMES, with_time_unit)
}

pub(super) fn work(set: &SetRuns<'_>) -> Table {
    estimates(set, &WORK, plain)
}

pub(super) fn phases(set: &SetRuns<'_>) -> Table {
    let phases: [fn(&Micros) -> f64; 4] = [|m| m.setup, |m| m.plan, |m| m.simplify, |m| m.certify];
    by_planner(&set.planners, ["Setup", "Plan", "Simplify", "Certify"], |planner| {
        let median = |phase: fn(&Micros) -> f64| {
            let sample = planner.sample(&|run| is_solved(run).then(|| phase(&run.line.micros)));
            let reported = sample.filter(|sample| sample.value(Statistic::Mean) > 0.0);
            reported.map_or(MISSING.into(), |sample| time(sample.value(MEDIAN)))
        };
        phases.map(median).into()
    })
}

pub(super) fn metrics(set: &SetRuns<'_>) -> Table {
    let names = set.metric_names();
    let measures: Vec<_> = names.iter().map(|name| group::metric(name)).collect();
    let columns: Vec<Column> =
        names.iter().zip(&measures).map(|(&name, m)| (name, m as Measure, MEDIAN)).collect();
    estimates(set, &columns, plain)
}

pub(super) fn ratios(set: &SetRuns<'_>, baseline: &PlannerRuns<'_>) -> Table {
    let names = set.metric_names();
    let measures: Vec<_> = names.iter().map(|name| group::metric(name)).collect();
    let mut columns: Vec<Column> = RATIOS.into();
    columns.extend(names.iter().zip(&measures).map(|(&name, m)| (name, m as Measure, MEDIAN)));

    let others = set.planners.iter().filter(|planner| planner.name != baseline.name);
    let headings = columns.iter().map(|column| column.0).chain(["Both tried", "Both solved"]);
    by_planner(others, headings, |planner| {
        let ratio = |&(_, measure, statistic): &Column| match planner.paired(baseline, measure) {
            Some((ours, theirs)) => plain(ours.ratio(&theirs, statistic)),
            None => MISSING.into(),
        };
        let shared = [group::is_attempt, is_solved].map(|counts| {
            let pair = planner.paired(baseline, &|run| counts(run).then_some(0.0));
            pair.map_or(0, |(ours, _)| ours.len()).to_string()
        });
        columns.iter().map(ratio).chain(shared).collect()
    })
}

/// Geometric means of each planner's ratios, over the sets where it and the baseline both ran.
pub(super) fn overall_ratios(sets: &[SetRuns<'_>], baseline: &str) -> Table {
    let names = distinct(sets.iter().flat_map(|set| set.planners.iter().map(|p| p.name)));
    let metrics = distinct(sets.iter().flat_map(SetRuns::metric_names));
    let row = |name: &str| {
        let both = sets.iter().filter_map(|set| set.planner(name).zip(set.planner(baseline)));
        let mean = |(_, measure, statistic): Column| {
            let pairs = both.clone().filter_map(|(ours, theirs)| ours.paired(theirs, measure));
            let logs: Vec<_> =
                pairs.map(|(a, b)| (a.value(statistic) / b.value(statistic)).ln()).collect();
            // A mean over fewer sets than the row names would mislead.
            let whole = logs.len() == both.clone().count();
            let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
            if whole { number(mean) } else { MISSING.into() }
        };
        // A metric may belong to some sets only, so its cell says to how many.
        let of_metric = |metric: &&str| {
            let measure = group::metric(metric);
            let pairs = both.clone().filter_map(|(ours, theirs)| ours.paired(theirs, &measure));
            let logs: Vec<_> =
                pairs.map(|(a, b)| (a.value(MEDIAN) / b.value(MEDIAN)).ln()).collect();
            match logs.iter().sum::<f64>() / logs.len() as f64 {
                log if log.is_finite() => format!("{} in {}", number(log.exp()), logs.len()),
                _ => MISSING.into(),
            }
        };
        let lead = vec![name.into(), both.clone().count().to_string()];
        [lead, RATIOS.map(mean).into(), metrics.iter().map(of_metric).collect()].concat()
    };
    let headings = ["Planner", "Sets"].into_iter().chain(RATIOS.map(|column| column.0));
    let headings = headings.chain(metrics.iter().copied());
    Table::new(headings, names.into_iter().filter(|&name| name != baseline).map(row))
}

/// What each planner was and how it was set.
pub(super) fn entrants(records: &[Record]) -> Vec<String> {
    let all = records.iter().map(|record| {
        let conditions = &record.conditions;
        (&record.planner, &conditions.contender, &conditions.version, &conditions.settings)
    });
    let describe = |(name, contender, version, settings): (_, &Option<_>, &Option<_>, _)| {
        let what = match (contender, version) {
            (Some(contender), Some(version)) => format!("{contender} {version}"),
            _ => "a peer".into(),
        };
        let settings: String = crate::Settings::iter(settings)
            .map(|(key, value)| format!(", {key} = {value}"))
            .collect();
        format!("{name}: {what}{settings}")
    };
    distinct(all).into_iter().map(describe).collect()
}
