//! The contender `combine`: Pathlore's planners, summed up across scenes.

use std::collections::BTreeMap;
use std::fmt::Write;

use pathlore::Status;
use pathlore_bench::{Contender, ProblemSet, Record, Refusal, Runner, Settings};

use crate::across_sets::{Figure, Measured, table};
use crate::pbh::own_file;
use crate::study::{Fresh, take};

/// Beyond the options of `pathlore plan`, a set may name a PBH `model` in `benches/pbh/`. A planner
/// that is `guided` uses it, and is skipped on other sets.
pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "combine"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        Fresh.check(&plain(settings)?)
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        Fresh.load(set, &plain(settings)?)
    }

    fn summarize(&self, records: &[&Record]) -> Option<String> {
        let table = Table::new(records);
        Some(
            table.times()
                + &table.additions()
                + &table.against_auto()
                + &table.auto_against_the_best(),
        )
    }
}

fn plain(settings: &Settings) -> Result<Settings, Refusal> {
    let mut settings = settings.clone();
    let model = settings.remove("model");
    if take(&mut settings, "guided")? == Some(true) {
        let model = model.ok_or(Refusal::Unavailable("there is no model of its robot".into()))?;
        settings.insert("pbh".into(), own_file(&model).display().to_string());
    }
    settings.insert("no-simplify".into(), "true".into());
    Ok(settings)
}

/// A run's total time, with a timeout at its limit, unless it could not be tried.
fn millis(run: &Record) -> Option<f64> {
    match (run.line.status, run.conditions.time_limit) {
        (Status::Timeout, Some(limit)) => Some(limit * 1e3),
        (Status::Solved | Status::Timeout, _) => Some(run.line.micros.total() / 1e3),
        _ => None,
    }
}

/// One planner's runs on one set.
struct Cell {
    /// The median total time, with a timeout at its limit.
    millis: f64,
    solved: usize,
    tried: usize,
}

impl Cell {
    fn new(runs: &[&Record]) -> Self {
        let mut times: Vec<_> = runs.iter().filter_map(|run| millis(run)).collect();
        times.sort_by(f64::total_cmp);
        let tried = times.len();
        let solved = runs.iter().filter(|run| run.line.status == Status::Solved).count();
        Self { millis: times[(tried - 1) / 2].midpoint(times[tried / 2]), solved, tried }
    }

    /// Whether the median is only a bound.
    fn is_bound(&self) -> bool {
        2 * self.solved <= self.tried
    }
}

struct Table<'a> {
    sets: Vec<&'a str>,
    planners: Vec<&'a str>,
    cells: BTreeMap<(&'a str, &'a str), Cell>,
    measured: Measured<'a>,
}

impl<'a> Table<'a> {
    fn new(records: &[&'a Record]) -> Self {
        let (mut sets, mut runs) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for &run in records.iter().filter(|run| millis(run).is_some()) {
            runs.entry((&*run.set, &*run.planner)).or_default().push(run);
            if !sets.contains(&&*run.set) {
                sets.push(&*run.set);
            }
        }
        let mut planners: Vec<_> = runs.keys().map(|key| key.1).collect();
        planners.sort_unstable();
        planners.dedup();
        let cells = runs.into_iter().map(|(key, runs)| (key, Cell::new(&runs))).collect();
        Self { sets, planners, cells, measured: Measured::new(records, millis) }
    }

    fn column(&self, planner: &'a str) -> impl Iterator<Item = (&'a str, &Cell)> {
        self.sets.iter().filter_map(move |&set| Some((set, self.cells.get(&(set, planner))?)))
    }

    fn times(&self) -> String {
        let mut out =
            "# Median milliseconds\n\nIn brackets are the runs that timed out.\n".to_owned();
        let _ = writeln!(out, "\n| Set | {} |", self.planners.join(" | "));
        let _ = writeln!(out, "| --- |{}", " ---: |".repeat(self.planners.len()));
        for &set in &self.sets {
            let show = |&planner: &&str| match self.cells.get(&(set, planner)) {
                None => String::new(),
                Some(cell) if cell.solved == cell.tried => format!("{:.1}", cell.millis),
                Some(cell) => format!("{:.1} ({})", cell.millis, cell.tried - cell.solved),
            };
            let cells: Vec<_> = self.planners.iter().map(show).collect();
            let _ = writeln!(out, "| {set} | {} |", cells.join(" | "));
        }
        let solved = |&planner: &&'a str| {
            let sum = |count: fn(&Cell) -> usize| -> usize {
                self.column(planner).map(|(_, cell)| count(cell)).sum()
            };
            format!("{} of {}", sum(|cell| cell.solved), sum(|cell| cell.tried))
        };
        let totals: Vec<_> = self.planners.iter().map(solved).collect();
        let _ = writeln!(out, "| Solved | {} |", totals.join(" | "));
        out
    }

    /// Each planner against the longest beginning of its name that is one too.
    fn additions(&self) -> String {
        let mut out =
            "\n# What an addition does to the time\n\nRatios of medians, without the sets \
                       where both mostly time out. Below 1 it saves time.\n\n\
                       | Planner | Over | Geometric mean | Best | Worst |\n\
                       | --- | --- | ---: | --- | --- |\n"
                .to_owned();
        for &planner in &self.planners {
            let mut bases = planner.rmatch_indices('+').map(|(at, _)| &planner[..at]);
            let Some(base) = bases.find(|base| self.planners.contains(base)) else { continue };
            let ratio = |(set, with): (&'a str, &Cell)| {
                let without = self.cells.get(&(set, base))?;
                (!with.is_bound() || !without.is_bound()).then_some(())?;
                Some((self.measured.ratio(set, planner, base)?, set))
            };
            let mut ratios: Vec<_> = self.column(planner).filter_map(ratio).collect();
            ratios.sort_by(|a, b| a.0.value().total_cmp(&b.0.value()));
            if let Some(((least, best), (most, worst))) = ratios.first().zip(ratios.last()) {
                let all = Vec::from_iter(ratios.iter().map(|ratio| ratio.0.clone()));
                let mean = Figure::show(Figure::geometric_mean(&all).as_ref(), 2);
                let [least, most] = [least, most].map(|ratio| Figure::show(Some(ratio), 2));
                let ends = format!("{least} in {best} | {most} in {worst}");
                let _ = writeln!(out, "| {planner} | {base} | {mean} | {ends} |");
            }
        }
        out
    }

    fn against_auto(&self) -> String {
        let row = |&planner: &&'a str| {
            let ratio = |(set, _)| self.measured.ratio(set, planner, "auto");
            let ratios = Vec::from_iter(self.column(planner).filter_map(ratio));
            vec![planner.to_owned(), Figure::show(Figure::geometric_mean(&ratios).as_ref(), 2)]
        };
        let rows = Vec::from_iter(self.planners.iter().map(row));
        let note = "Geometric means over the sets of ratios of medians, with 95% intervals.";
        "\n".to_owned() + &table("Each against auto", note, &["Planner", "Time / auto's"], &rows)
    }

    /// With a PBH model on both sides, or on neither.
    fn auto_against_the_best(&self) -> String {
        let mut out = "\n# auto against the best\n\n| Set | Planner | The best other | Ratio of \
                       medians |\n| --- | --- | --- | ---: |\n"
            .to_owned();
        let is_auto = |planner: &str| planner.starts_with("auto");
        for &auto in self.planners.iter().filter(|planner| is_auto(planner)) {
            let is_rival =
                |other: &&&str| !is_auto(other) && (auto.contains("pbh") || !other.contains("pbh"));
            for (set, _) in self.column(auto) {
                let rivals = self.planners.iter().filter(is_rival);
                let times = rivals.filter_map(|&it| Some((self.cells.get(&(set, it))?.millis, it)));
                if let Some((_, best)) = times.min_by(|a, b| a.0.total_cmp(&b.0)) {
                    let ratio = Figure::show(self.measured.ratio(set, auto, best).as_ref(), 2);
                    let _ = writeln!(out, "| {set} | {auto} | {best} | {ratio} |");
                }
            }
        }
        out
    }
}
