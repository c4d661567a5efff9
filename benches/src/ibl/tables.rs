//! The paper's Tables 1 and 2, from pairs of runs.

use std::collections::BTreeSet;
use std::fmt::Write;

use pathlore::Status;
use pathlore_bench::Record;

use crate::study::geometric_mean;

/// Two runs on one problem and seed.
#[derive(Clone, Copy)]
struct Pair<'a> {
    without: &'a Record,
    with: &'a Record,
}

fn pairs<'a>(records: &[&'a Record]) -> Vec<Pair<'a>> {
    let was_tried = |run: &&Record| matches!(run.line.status, Status::Solved | Status::Timeout);
    let tried: Vec<_> = records.iter().copied().filter(was_tried).collect();
    let key = |run: &'a Record, planner: &'a str| (&run.set, planner, &run.line.problem, run.seed);
    let by_key: std::collections::HashMap<_, _> =
        tried.iter().map(|&run| (key(run, &run.planner), run)).collect();
    let pair = |with: &'a Record| {
        let without = by_key.get(&key(with, with.planner.split_once('+')?.0))?;
        Some(Pair { without, with })
    };
    tried.iter().copied().filter_map(pair).collect()
}

/// A timeout counts at its limit, unless that may have been one of work.
fn seconds(run: &Record) -> f64 {
    let ran_out = run.line.status == Status::Timeout && run.conditions.work_limit.is_none();
    let limit = run.conditions.time_limit.filter(|_| ran_out);
    limit.unwrap_or(run.line.micros.plan / 1e6)
}

fn checks(run: &Record) -> f64 {
    run.line.checks.unwrap_or(0).max(1) as f64
}

/// The geometric mean of `figure` without the filter over that with it, and its 95% interval.
fn gain(pairs: &[Pair<'_>], figure: fn(&Record) -> f64) -> String {
    let logs: Vec<_> = pairs.iter().map(|it| (figure(it.without) / figure(it.with)).ln()).collect();
    let count = logs.len() as f64;
    let mean = logs.iter().sum::<f64>() / count;
    let variance = logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let margin = 1.96 * (variance / count).sqrt();
    match logs.len() {
        ..5 => format!("{:.2}", mean.exp()),
        _ => format!(
            "{:.2} [{:.2}, {:.2}]",
            mean.exp(),
            (mean - margin).exp(),
            (mean + margin).exp()
        ),
    }
}

const COLUMNS: &str = "Solved | Seconds | Speed-up | Checks | Checks saved, as a ratio | \
    µs a check, without | Stood aside | Culled | False, of those audited |\n\
    | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |";

fn row(out: &mut String, label: &str, pairs: &[Pair<'_>]) {
    let sides = [false, true].map(|with| {
        let runs = pairs.iter().map(move |pair| if with { pair.with } else { pair.without });
        let solved = runs.clone().filter(|run| run.line.status == Status::Solved).count();
        (solved, geometric_mean(runs.clone().map(seconds)), geometric_mean(runs.map(checks)))
    });
    let [before, after] = sides;
    let sum =
        |name| pairs.iter().filter_map(|pair| pair.with.metrics.get(name)).fold(0.0, |a, b| a + b);
    let cells = [
        format!("{} → {} of {}", before.0, after.0, pairs.len()),
        format!("{:.4} → {:.4}", before.1, after.1),
        gain(pairs, seconds),
        format!("{:.0} → {:.0}", before.2, after.2),
        gain(pairs, checks),
        format!("{:.1}", 1e6 * before.1 / before.2),
        sum("stood aside").to_string(),
        sum("culled").to_string(),
        format!("{} of {}", sum("false culls"), sum("audited")),
    ];
    let _ = writeln!(out, "| {label} | {} |", cells.join(" | "));
}

fn select<'a>(pairs: &[Pair<'a>], wanted: impl Fn(&Record) -> bool) -> Vec<Pair<'a>> {
    pairs.iter().copied().filter(|pair| wanted(pair.with)).collect()
}

/// A table for each pair of planners, with the runs through a closure apart from the others.
pub(super) fn comparisons(records: &[&Record]) -> String {
    let mut out = "# With and without the filter\n\nPlanning time and checks are geometric means, \
                   with a timeout at its limit. Ratios above 1 favour the filter.\n"
        .to_owned();
    let (pairs, is_dear) =
        (pairs(records), |run: &Record| run.conditions.settings.contains_key("closure"));
    let tables: BTreeSet<_> =
        pairs.iter().map(|it| (!is_dear(it.with), &it.with.planner)).collect();
    for (is_plain, planner) in tables {
        let table = select(&pairs, |run| is_dear(run) != is_plain && run.planner == *planner);
        let through = if is_plain { "" } else { ", through a closure" };
        let _ = writeln!(out, "\n## {planner}{through}\n\n| Set | {COLUMNS}");
        for set in table.iter().map(|pair| &pair.with.set).collect::<BTreeSet<_>>() {
            row(&mut out, set, &select(&table, |run| run.set == *set));
        }
        row(&mut out, "all runs", &table);
    }
    out
}
