//! The contender `ibl`: Pathlore's planners, with the filter's tally and the paper's tables.
//!
//! A planner `NAME+SOMETHING` is compared with `NAME`. With the setting `keep-store`, a planner's
//! runs on one set share a store, and are reported in order.

use std::collections::BTreeSet;
use std::fmt::Write;

use pathlore::bench::runner;
use pathlore::{SavedStore, Status};
use pathlore_bench::{Contender, Outcome, ProblemSet, Record, Refusal, Runner, Settings};

use crate::study::geometric_mean;

const KEEP_STORE: &str = "keep-store";
/// Repeated queries are reported in groups of this many.
const GROUP: u64 = 10;

pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "ibl"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        let keeps = settings.remove(KEEP_STORE).is_some_and(|value| value == "true");
        let mut kept: Option<SavedStore> = None;
        runner(set, &settings, move |solver, name, problem| {
            let line = if keeps {
                let store = kept.take().map_or_else(|| solver.new_store(problem), Ok)?;
                solver.using_store(problem, kept.insert(store), |it| it.solve(name, problem))?
            } else {
                solver.solve(name, problem)?
            };
            let mut outcome = Outcome::from(line);
            if let Some(tally) = solver.filter_tally() {
                let counts = [
                    ("culled", tally.culled),
                    ("audited", tally.audited),
                    ("false culls", tally.false_culls),
                    ("failed checks", tally.failed_checks),
                    ("filter work", tally.work),
                ];
                outcome.metrics.extend(counts.map(|(name, count)| (name.into(), count as f64)));
            }
            let instances = kept.as_ref().map_or(f64::NAN, |kept| kept.store().len() as f64);
            Ok(outcome.with_metric("instances", instances))
        })
    }

    fn summarize(&self, records: &[&Record]) -> Option<String> {
        let pairs = pairs(records);
        let (repeated, single): (Vec<_>, Vec<_>) = pairs
            .into_iter()
            .partition(|pair| pair.with.conditions.settings.contains_key(KEEP_STORE));
        Some(comparisons(&single) + &curves(&repeated))
    }
}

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
    Checks that failed | Culled | False, of those audited |\n\
    | --- | --- | --- | --- | --- | --- | --- | --- | --- |";

fn row(out: &mut String, label: &str, pairs: &[Pair<'_>]) {
    let sides = [false, true].map(|with| {
        let runs = pairs.iter().map(move |pair| if with { pair.with } else { pair.without });
        let solved = runs.clone().filter(|run| run.line.status == Status::Solved).count();
        (solved, geometric_mean(runs.clone().map(seconds)), geometric_mean(runs.map(checks)))
    });
    let [before, after] = sides;
    let sum =
        |name| pairs.iter().filter_map(|pair| pair.with.metrics.get(name)).fold(0.0, |a, b| a + b);
    let failed = sum("failed checks") / pairs.iter().map(|pair| checks(pair.with)).sum::<f64>();
    let cells = [
        format!("{} → {} of {}", before.0, after.0, pairs.len()),
        format!("{:.4} → {:.4}", before.1, after.1),
        gain(pairs, seconds),
        format!("{:.0} → {:.0}", before.2, after.2),
        gain(pairs, checks),
        if sum("filter work") > 0.0 {
            format!("{:.0}%", 100.0 * failed)
        } else {
            "stood aside".into()
        },
        sum("culled").to_string(),
        format!("{} of {}", sum("false culls"), sum("audited")),
    ];
    let _ = writeln!(out, "| {label} | {} |", cells.join(" | "));
}

fn select<'a>(pairs: &[Pair<'a>], wanted: impl Fn(&Record) -> bool) -> Vec<Pair<'a>> {
    pairs.iter().copied().filter(|pair| wanted(pair.with)).collect()
}

fn checker(run: &Record) -> &str {
    run.conditions.settings.get("checker").map_or("fast", String::as_str)
}

/// The paper's Tables 1 and 2: a table for each checker and pair of planners.
fn comparisons(pairs: &[Pair<'_>]) -> String {
    let mut out = "# With and without the filter\n\nPlanning time and checks are geometric means, \
                   with a timeout at its limit. Ratios above 1 favour the filter.\n"
        .to_owned();
    let tables: BTreeSet<_> = pairs.iter().map(|it| (checker(it.with), &it.with.planner)).collect();
    for (kind, planner) in tables {
        let table = select(pairs, |run| checker(run) == kind && run.planner == *planner);
        let _ = writeln!(out, "\n## {planner}, {kind} checker\n\n| Set | {COLUMNS}");
        for set in table.iter().map(|pair| &pair.with.set).collect::<BTreeSet<_>>() {
            row(&mut out, set, &select(&table, |run| run.set == *set));
        }
        row(&mut out, "all runs", &table);
    }
    out
}

/// The paper's Fig. 6.
fn curves(pairs: &[Pair<'_>]) -> String {
    let mut out = String::new();
    let curves: BTreeSet<_> = pairs.iter().map(|it| (&it.with.set, &it.with.planner)).collect();
    for (set, planner) in curves {
        let curve = select(pairs, |run| run.set == *set && run.planner == *planner);
        let group = |run: &Record| run.seed.saturating_sub(1) / GROUP;
        let _ =
            writeln!(out, "\n## {planner}, one store for all of {set}\n\n| Queries | {COLUMNS}");
        for index in curve.iter().map(|pair| group(pair.with)).collect::<BTreeSet<_>>() {
            let label = format!("{} to {}", index * GROUP + 1, (index + 1) * GROUP);
            row(&mut out, &label, &select(&curve, |run| group(run) == index));
        }
        row(&mut out, "all", &curve);
    }
    out
}
