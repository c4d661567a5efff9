//! What the report says, and in which order.

use std::collections::{HashMap, HashSet};

use super::document::{Block, Document, Figure, Table};
use super::group::{SetRuns, distinct};
use super::{plots, tables};
use crate::{Error, Record, Status};

/// How many of a set's errors are spelled out.
const MAX_ERRORS: usize = 10;

const METHOD: [&str; 6] = [
    "Total time is setup + plan + simplify + certify, as each planner measures them. A phase that \
     a peer does not report counts as zero.",
    "A timeout counts at its limit, in both total and plan time, even if the planner gave up \
     sooner. Under a work limit it counts at the time that it used. Its checks count as made.",
    "A run whose start or goal the planner calls invalid is no failure, and counts in no figure. \
     An error is a failure, but has no time.",
    "Ratios compare like with like. They rest on the problems and seeds that both planners tried \
     (solved or timed out); ratios of length rest on those that both solved.",
    "Brackets hold 95% bootstrap intervals. Whole problems are resampled where there are ten or \
     more, and single runs elsewhere. With under 60 of those, a p95's interval is too narrow.",
    "A box spans the quartiles, with the median marked. Its whiskers reach p5 and p95.",
];

pub(super) fn compose(
    title: &str,
    records: &[Record],
    sets: &[SetRuns<'_>],
    baseline: &str,
) -> Result<Document, Error> {
    let planners = distinct(records.iter().map(|record| record.planner.as_str()));
    let mut blocks = vec![Block::Text(provenance(records)), Block::List(tables::entrants(records))];
    if !planners.contains(&baseline) {
        blocks.push(Block::Text(format!("No ratios: the baseline, {baseline}, has no runs.")));
    } else if sets.len() > 1 && planners.len() > 1 {
        let caption = format!("Ratios to {baseline}, as geometric means over the sets");
        blocks.push(Block::Heading("All sets".into()));
        blocks.push(Block::Table(caption, tables::overall_ratios(sets, baseline)));
    }
    for set in sets {
        blocks.extend([Block::Heading(set.name.into()), Block::Text(extent(set))]);
        blocks.extend(set_tables(set, baseline));
        blocks.extend(errors(set));
        blocks.extend(figures(set, &planners, baseline)?);
    }
    blocks.push(Block::Heading("How runs are counted".into()));
    blocks.push(Block::List(METHOD.map(String::from).into()));
    Ok(Document::new(title, blocks))
}

fn provenance(records: &[Record]) -> String {
    let cpus = distinct(records.iter().map(|record| record.conditions.cpu.as_str()));
    let last = records.iter().map(|record| record.date.as_str()).max().unwrap_or_default();
    let caveat = if cpus.len() > 1 { processor_caveat(records) } else { String::new() };
    let (runs, cpus) = (counted(records.len(), "run"), cpus.join(" and "));
    format!("{runs} on {cpus}, the last at {last}.{caveat}")
}

fn processor_caveat(records: &[Record]) -> String {
    let mut cpus = HashMap::<_, HashSet<_>>::new();
    for run in records {
        cpus.entry((&run.set, &run.line.problem, run.seed))
            .or_default()
            .insert(&run.conditions.cpu);
    }
    let (all, shared) = (cpus.len(), cpus.values().filter(|cpus| cpus.len() == 1).count());
    format!(
        " Times mix the processors. All planners ran on the same one for {shared} of {all} \
         pairs of problem and seed."
    )
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn extent(set: &SetRuns<'_>) -> String {
    let problems = set.runs().map(|run| &run.line.problem).collect::<HashSet<_>>().len();
    let seeds = set.runs().map(|run| run.seed).collect::<HashSet<_>>().len();
    let time = set.conditions().time_limit.map(|seconds| format!("{seconds} s"));
    let work = set.conditions().work_limit.map(|work| format!("{work} iterations"));
    let limits = time.into_iter().chain(work).collect::<Vec<_>>().join(" or ");
    let all = problems * seeds;
    let short = set.planners.iter().filter(|planner| planner.runs.len() < all);
    let missing: String = short
        .map(|p| format!(" Incomplete: {} has {} of {all} runs.", p.name, p.runs.len()))
        .collect();
    let (problems, seeds) = (counted(problems, "problem"), counted(seeds, "seed"));
    format!("{problems} × {seeds}, each limited to {limits}.{missing}")
}

fn set_tables(set: &SetRuns<'_>, baseline: &str) -> impl Iterator<Item = Block> {
    let ratios = set.planner(baseline).map(|baseline| tables::ratios(set, baseline));
    let all: [(String, Option<Table>); 6] = [
        ("Outcomes".into(), Some(tables::success(set))),
        ("Time".into(), Some(tables::times(set))),
        (format!("Ratios to {baseline}"), ratios),
        ("Median time of each phase, in solved runs".into(), Some(tables::phases(set))),
        ("Work".into(), Some(tables::work(set))),
        ("Medians of further metrics".into(), Some(tables::metrics(set))),
    ];
    all.into_iter().filter_map(|(caption, table)| {
        Some(Block::Table(caption, table.filter(|table| !table.is_empty())?))
    })
}

fn errors(set: &SetRuns<'_>) -> Vec<Block> {
    let failed: Vec<_> = set.runs().filter(|run| run.line.status == Status::Error).collect();
    if failed.is_empty() {
        return Vec::new();
    }
    let describe = |run: &&Record| {
        let reason = run.line.reason.as_deref().unwrap_or("no reason given");
        format!("{} on {}, seed {}: {reason}", run.planner, run.line.problem, run.seed)
    };
    let some = if failed.len() > MAX_ERRORS { ", among them" } else { "" };
    vec![
        Block::Text(format!("{} ended in an error{some}:", counted(failed.len(), "run"))),
        Block::List(failed.iter().take(MAX_ERRORS).map(describe).collect()),
    ]
}

fn figures(set: &SetRuns<'_>, planners: &[&str], baseline: &str) -> Result<Vec<Block>, Error> {
    let Some(plots) = plots::Plots::new(set, planners) else { return Ok(Vec::new()) };
    let figure = |kind, caption: &str, svg| {
        let file = format!("plots/{}.{kind}.svg", set.name);
        Block::Figure(Figure { file, caption: caption.into(), svg })
    };
    let mut all = vec![
        figure("success", "Success over time", plots.success_over_time()?),
        figure("boxes", "Spread of total time", plots.boxes()?),
    ];
    let lengths = plots.length_against_time(set, baseline).transpose()?;
    all.extend(lengths.map(|svg| figure("length", "Length against time", svg)));
    Ok(all)
}
