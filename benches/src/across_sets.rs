//! Ratios of medians across sets, with intervals from resampling each set's runs.

use std::collections::BTreeMap;

use pathlore::cspace::Random;
use pathlore_bench::Record;

const RESAMPLES: usize = 1000;

/// One measure of all runs, by set and planner.
pub(crate) struct Measured<'a> {
    /// Each set with its planners' medians: those of the runs, and then of each resample.
    sets: Vec<(&'a str, BTreeMap<&'a str, Vec<f64>>)>,
}

/// A figure in the runs as they were, and then in each resample of them.
#[derive(Clone)]
pub(crate) struct Figure(Vec<f64>);

impl<'a> Measured<'a> {
    /// A set's planners are resampled together, over the problems and seeds that all of them ran.
    pub(crate) fn new(records: &[&'a Record], measure: impl Fn(&Record) -> Option<f64>) -> Self {
        let (mut sets, mut random) = (Vec::new(), Random::from_seed(1));
        for set in distinct(records.iter().map(|record| record.set.as_str())) {
            let mut runs = BTreeMap::<&str, BTreeMap<(&str, u64), f64>>::new();
            for record in records.iter().filter(|record| record.set == set) {
                if let Some(value) = measure(record) {
                    let run = (record.line.problem.as_str(), record.seed);
                    runs.entry(&record.planner).or_default().insert(run, value);
                }
            }
            let seeds = runs.values().take(1).flat_map(BTreeMap::keys).copied();
            let seeds =
                Vec::from_iter(seeds.filter(|it| runs.values().all(|r| r.contains_key(it))));
            if seeds.is_empty() {
                continue;
            }
            let mut draws = vec![seeds.clone()];
            for _ in 0..RESAMPLES {
                draws.push(seeds.iter().map(|_| seeds[random.below(seeds.len())]).collect());
            }
            let medians = runs.into_iter().map(|(planner, values)| {
                let of = |draw: &Vec<_>| median(draw.iter().map(|seed| values[seed]).collect());
                (planner, draws.iter().map(of).collect())
            });
            sets.push((set, medians.collect()));
        }
        Self { sets }
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = &'a str> {
        self.sets.iter().map(|set| set.0)
    }

    pub(crate) fn median(&self, set: &str, planner: &str) -> Option<Figure> {
        self.sets.iter().find(|it| it.0 == set)?.1.get(planner).cloned().map(Figure)
    }

    pub(crate) fn ratio(&self, set: &str, planner: &str, base: &str) -> Option<Figure> {
        Some(self.median(set, planner)?.with(&self.median(set, base)?, |a, b| a / b))
    }
}

impl Figure {
    pub(crate) fn value(&self) -> f64 {
        self.0[0]
    }

    pub(crate) fn with(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    pub(crate) fn mean(figures: &[Self]) -> Option<Self> {
        let count = figures.len() as f64;
        let at = |draw| figures.iter().map(|figure| figure.0[draw]).sum::<f64>() / count;
        Some(Self((0..figures.first()?.0.len()).map(at).collect()))
    }

    pub(crate) fn geometric_mean(figures: &[Self]) -> Option<Self> {
        let logarithms = Vec::from_iter(figures.iter().map(|it| it.with(it, |x, _| x.ln())));
        Self::mean(&logarithms).map(|mean| mean.with(&mean, |x, _| x.exp()))
    }

    /// The value with its 95% interval, or a dash for none.
    pub(crate) fn show(figure: Option<&Self>, digits: usize) -> String {
        let Some(Self(all)) = figure else { return "–".into() };
        let mut resamples = all[1..].to_vec();
        resamples.sort_by(f64::total_cmp);
        let (low, high) = (resamples[RESAMPLES / 40], resamples[RESAMPLES - 1 - RESAMPLES / 40]);
        format!("{:.digits$} [{low:.digits$}, {high:.digits$}]", all[0])
    }
}

/// The different items, in the order in which they first appear.
pub(crate) fn distinct<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    items.fold(Vec::new(), |mut seen, item| {
        seen.extend(Some(item).filter(|item| !seen.contains(item)));
        seen
    })
}

/// A Markdown table under a heading and a note.
pub(crate) fn table(title: &str, note: &str, header: &[&str], rows: &[Vec<String>]) -> String {
    let (header, rule) = (header.join(" | "), " --- |".repeat(header.len()));
    let rows = String::from_iter(rows.iter().map(|row| format!("| {} |\n", row.join(" | "))));
    format!("# {title}\n\n{note}\n\n| {header} |\n|{rule}\n{rows}\n")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
