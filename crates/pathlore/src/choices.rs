//! How often and where a learning policy chose each of its methods.

use std::collections::BTreeMap;
use std::fmt;

use pathlore_cspace::Component;
use pathlore_roadmap::{Builder, Roadmap};
use serde::Serialize;

/// The nodes are halved this many times, into 8 regions.
const HALVINGS: u32 = 3;
/// Fewer choices than this stay in one region.
const LEAST_TO_HALVE: usize = 32;

/// How often and where ANC, or another policy that chooses, took each of its methods.
///
/// It displays as two tables.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Choices {
    /// The methods, over the whole roadmap.
    pub methods: Vec<MethodChoices>,
    /// Up to eight boxes with about equally many nodes.
    pub regions: Vec<RegionChoices>,
}

/// The sums over all uses of one method.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MethodChoices {
    /// Its name.
    pub name: String,
    /// How many nodes it connected.
    pub chosen: u64,
    /// Calls of the local planner.
    pub attempts: u64,
    /// Those that gave an edge.
    pub successes: u64,
    /// Its work, in checks.
    pub work: f64,
}

/// A box of the space, and the choices made in it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RegionChoices {
    /// The least and greatest value of its nodes, in each coordinate that it was cut along.
    pub bounds: BTreeMap<String, [f64; 2]>,
    /// For each method, how many of its nodes that connected.
    pub chosen: Vec<u64>,
}

struct Cutter<'a> {
    roadmap: &'a Roadmap,
    names: &'a [String],
    axes: Vec<usize>,
    choices: Choices,
}

impl Choices {
    /// Regions are cut along `positions`, or along the joints of a robot that has none.
    pub(crate) fn of(builder: &Builder, names: &[String], positions: &[usize]) -> Option<Self> {
        let (usage, roadmap) = (builder.usage()?, builder.roadmap());
        let methods = usage.methods.iter().map(|method| MethodChoices {
            name: method.name.clone(),
            chosen: method.chosen,
            attempts: method.attempts,
            successes: method.successes,
            work: method.work.cost(),
        });
        let joints = roadmap.space().components().filter(|(kind, _)| *kind != Component::Rotation);
        let axes = match positions {
            [] => joints.map(|(_, at)| at).collect(),
            _ => positions.to_vec(),
        };
        let choices = Self { methods: methods.collect(), regions: Vec::new() };
        let mut cutter = Cutter { roadmap, names, axes, choices };
        cutter.cut(&mut usage.choices.clone(), &[]);
        Some(cutter.choices)
    }
}

impl Cutter<'_> {
    /// `part` holds nodes with their methods, and came from cuts along the axes `cuts`.
    fn cut(&mut self, part: &mut [(usize, usize)], cuts: &[usize]) {
        let roadmap = self.roadmap;
        let extent = |axis: usize| {
            let values = part.iter().map(|&(node, _)| roadmap.configuration(node)[axis]);
            values.fold([f64::MAX, f64::MIN], |[lower, upper], v| [lower.min(v), upper.max(v)])
        };
        let width = |axis: usize| extent(axis)[1] - extent(axis)[0];
        let widest = self.axes.iter().copied().max_by(|&a, &b| width(a).total_cmp(&width(b)));
        match widest.filter(|_| cuts.len() < HALVINGS as usize && part.len() >= LEAST_TO_HALVE) {
            Some(axis) => {
                let value = |choice: &(usize, usize)| roadmap.configuration(choice.0)[axis];
                part.sort_unstable_by(|a, b| value(a).total_cmp(&value(b)));
                let (lower, upper) = part.split_at_mut(part.len() / 2);
                let cuts = [cuts, &[axis]].concat();
                self.cut(lower, &cuts);
                self.cut(upper, &cuts);
            }
            None => {
                let bounds = cuts.iter().map(|&axis| (self.names[axis].clone(), extent(axis)));
                let mut chosen = vec![0; self.choices.methods.len()];
                part.iter().for_each(|&(_, method)| chosen[method] += 1);
                self.choices.regions.push(RegionChoices { bounds: bounds.collect(), chosen });
            }
        }
    }
}

impl fmt::Display for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.methods.iter().map(|method| method.name.len()).max().unwrap_or(0).max(6);
        let percent = |part: f64, whole: f64| format!("{:.0}%", 100.0 * part / whole.max(1.0));
        let all_work = self.methods.iter().map(|method| method.work).sum();
        write!(f, "{:width$}  chosen success   work |", "method")?;
        (1..=self.regions.len())
            .try_for_each(|region| write!(f, " {:>6}", format!("in {region}")))?;
        for (index, method) in self.methods.iter().enumerate() {
            let success = percent(method.successes as f64, method.attempts as f64);
            let work = percent(method.work, all_work);
            write!(f, "\n{:width$} {:>7} {success:>7} {work:>6} |", method.name, method.chosen)?;
            self.regions.iter().try_for_each(|region| write!(f, " {:>6}", region.chosen[index]))?;
        }
        for (number, region) in (1..).zip(&self.regions) {
            let side =
                |(name, [lower, upper]): (_, &[f64; 2])| format!("{name} {lower:.2} to {upper:.2}");
            let sides: Vec<_> = region.bounds.iter().map(side).collect();
            let place = if sides.is_empty() { "everywhere".into() } else { sides.join(", ") };
            write!(f, "\nregion {number}: {place}")?;
        }
        Ok(())
    }
}
