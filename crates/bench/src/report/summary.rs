//! The tables and curves that a suite asks for, across its sets.

use super::document::{Block, Figure, Table};
use super::group::{self, PlannerRuns, SetRuns, is_attempt, is_solved};
use super::numbers::{MISSING, plain, with_time_unit};
use super::plots::{Line, curves};
use super::stats::{Estimate, MEDIAN};
use crate::summary::Summary;
use crate::{Error, Record};

/// The summary's section, or nothing if none of its runs were made. `number` names its plots.
pub(super) fn blocks(
    number: usize,
    summary: &Summary,
    sets: &[SetRuns<'_>],
) -> Result<Vec<Block>, Error> {
    let runs = |set: &str, planner: &str| sets.iter().find(|s| s.name == set)?.planner(planner);
    let mut rows = Vec::new();
    for set in &summary.sets {
        for planner in summary.planners.iter().filter_map(|planner| runs(set, planner)) {
            rows.push(row(summary, set, planner));
        }
    }
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let measures = summary.measures.iter().flat_map(|name| [name.as_str(), "published"]);
    let table = Table::new(["Set", "Planner", "Solved"].into_iter().chain(measures), rows);
    let mut blocks =
        vec![Block::Heading(summary.title.clone()), Block::Table("Medians".into(), table)];

    let Some(axis) = &summary.curve else { return Ok(blocks) };
    for (index, measure) in summary.measures.iter().enumerate() {
        let unit = if measure == "total" { 1e3 } else { 1.0 };
        let points = |planner: &str| {
            let point = |(set, &x): (&String, &f64)| {
                let Estimate { value, interval } = median(runs(set, planner)?, measure)?;
                let (low, high) = interval.unwrap_or((value, value));
                Some((x, [low / unit, value / unit, high / unit]))
            };
            summary.sets.iter().zip(&axis.at).filter_map(point).collect()
        };
        let lines: Vec<_> =
            summary.planners.iter().map(|name| Line { name, points: points(name) }).collect();
        let label = if measure == "total" { "total time in ms" } else { measure };
        blocks.push(Block::Figure(Figure {
            file: format!("plots/summary-{number}-{}.svg", index + 1),
            caption: format!("Median {label}"),
            svg: curves(&lines, [&axis.label, label])?,
        }));
    }
    Ok(blocks)
}

fn row(summary: &Summary, set: &str, planner: &PlannerRuns<'_>) -> Vec<String> {
    let solved = format!("{} of {}", planner.count(is_solved), planner.count(is_attempt));
    let mut row = vec![set.to_owned(), planner.name.to_owned(), solved];
    let published = summary.published.get(&format!("{set}/{}", planner.name));
    for (index, measure) in summary.measures.iter().enumerate() {
        let show = if measure == "total" { with_time_unit } else { plain };
        row.push(median(planner, measure).map_or(MISSING.into(), show));
        let figure = published.map(|figures| figures[index].clone());
        row.push(figure.filter(|figure| !figure.is_empty()).unwrap_or(MISSING.into()));
    }
    row
}

fn median(planner: &PlannerRuns<'_>, measure: &str) -> Option<Estimate> {
    let samples = |run: &Record| run.line.samples.filter(|_| is_attempt(run)).map(|n| n as f64);
    let sample = match measure {
        "total" => planner.sample(&group::total_micros),
        "nodes" => planner.sample(&group::nodes),
        "checks" => planner.sample(&group::checks),
        "samples" => planner.sample(&samples),
        name => planner.sample(&group::metric(name)),
    };
    Some(sample?.estimate(MEDIAN))
}
