use std::sync::Arc;

use pathlore_cspace::{Component, Context, Expansion, Extension, Metric, TreeRoot};

use crate::projection::check_layout;
use crate::{Distance, Model};

/// At a node that keeps failing, the share of local steps in all joints approaches this...
const MOST_ESCAPES: f64 = 0.9;
/// ...and is half of that after this many failures.
const PATIENCE: f64 = 128.0;
/// A guided step shorter than this share of the range goes nowhere.
const STANDSTILL: f64 = 1e-9;

/// How a [`Guide`] follows its model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuideSettings {
    /// The share of expansions in the full space, which keep the planner complete. Above 0 and up
    /// to 1; default 0.05.
    pub full: f64,
    /// Whether a node whose expansions fail moves only some passive joints towards the bias, and
    /// as it keeps failing takes ever more short steps in all joints. Default true; the paper has
    /// neither.
    pub escape: bool,
    /// Whether a sample's passive joints are put at the bias before the nearest node is sought.
    /// Default true; the paper leaves them random.
    pub aim: bool,
    /// Whether a mobile base keeps its heading until an expansion of the node has failed. Default
    /// true.
    pub steady: bool,
}

impl GuideSettings {
    /// Algorithm 1 as published.
    #[must_use]
    pub fn paper() -> Self {
        Self { full: 0.05, escape: false, aim: false, steady: false }
    }
}

impl Default for GuideSettings {
    fn default() -> Self {
        Self { escape: true, aim: true, steady: true, ..Self::paper() }
    }
}

/// The paper's Algorithm 1, as a tree planner's expansion rule: active joints step towards the
/// sample, and passive ones towards the bias.
pub struct Guide {
    model: Arc<Model>,
    distance: Distance,
    settings: GuideSettings,
    /// Each interval's bias, as a whole configuration.
    biases: Vec<Vec<f64>>,
    /// The tree from the start, and the one from the goals.
    sides: [Side; 2],
    /// Whether the present sample is for the full space, whichever node takes it.
    full_turn: bool,
    /// The present sample as it was drawn, and the interval whose bias it was then given.
    drawn: Vec<f64>,
    aimed: Option<usize>,
    /// The side and node of the last expansion.
    last: Option<(usize, usize)>,
}

#[derive(Default)]
struct Side {
    targets: Vec<Vec<f64>>,
    notes: Vec<Option<Note>>,
}

#[derive(Clone, Copy)]
struct Note {
    interval: usize,
    failures: u32,
}

impl Guide {
    /// A rule that follows `model`, whose intervals are in terms of `distance`.
    #[must_use]
    pub fn new(model: Arc<Model>, distance: Distance, settings: GuideSettings) -> Self {
        let (biases, sides, drawn) = Default::default();
        Self {
            model,
            distance,
            settings,
            biases,
            sides,
            full_turn: false,
            drawn,
            aimed: None,
            last: None,
        }
    }

    /// The index of the interval that `q` lies in, for the tree of `side`.
    fn interval_of(&self, side: usize, q: &[f64]) -> usize {
        let distances = self.sides[side].targets.iter().map(|to| self.distance.distance(q, to));
        self.model.index_at(distances.fold(f64::INFINITY, f64::min))
    }

    fn note(&mut self, side: usize, step: &Extension<'_>) -> Note {
        if let Some(&Some(note)) = self.sides[side].notes.get(step.node) {
            return note;
        }
        let note = Note { interval: self.interval_of(side, step.from), failures: 0 };
        let notes = &mut self.sides[side].notes;
        notes.resize(notes.len().max(step.node + 1), None);
        *notes[step.node].insert(note)
    }

    /// Undoes the turn of each planar or floating joint. A sample's heading is random, and turning
    /// to it only lengthens a way that is open.
    fn keep_headings(&self, context: &Context<'_>, from: &[f64], out: &mut [f64]) {
        let mut first = 0;
        for joint in self.model.joints() {
            let own = first..first + joint.coordinates;
            first = own.end;
            for (component, at) in context.space.components() {
                let turn = at..at + component.coordinate_count();
                let turns = matches!(component, Component::Circle | Component::Rotation);
                if turns && own.contains(&at) && own != turn {
                    out[turn.clone()].copy_from_slice(&from[turn]);
                }
            }
        }
    }

    /// A step in all joints, towards the sample as it was drawn.
    fn step_fully(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        out.copy_from_slice(step.toward);
        if let Some(aimed) = self.aimed {
            self.model.intervals()[aimed].projection.copy_passive(&self.drawn, out);
        }
        self.drawn.copy_from_slice(out);
        let fraction = (step.range / context.gauge.distance(step.from, &self.drawn)).min(1.0);
        context.space.interpolate(step.from, &self.drawn, fraction, out);
    }

    /// A random step in which all joints move the robot about equally far. Towards a uniform
    /// sample, a mobile base would take nearly all of the step, and leave the arms as they are.
    fn step_locally(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        let Context { gauge, random, .. } = context;
        let length = gauge.distance(step.from, step.toward).min(step.range);
        let reach = 0.5 * length * random.unit().sqrt();
        gauge.map_unit_cube(|| random.unit(), &mut self.drawn);
        for ((component, at), weight) in gauge.components().zip(gauge.weights()) {
            let (from, to) = (&step.from[at..], &self.drawn[at..]);
            let fraction = reach * random.unit() / (weight * component.distance(from, to));
            component.interpolate(from, to, fraction.min(1.0), &mut out[at..]);
        }
    }
}

fn side(tree: TreeRoot) -> usize {
    usize::from(tree == TreeRoot::Goals)
}

impl Expansion for Guide {
    fn begin(
        &mut self,
        context: &mut Context<'_>,
        start: &[f64],
        goals: &[Vec<f64>],
    ) -> Result<(), String> {
        let (space, full) = (context.space, self.settings.full);
        if !(full > 0.0 && full <= 1.0) {
            return Err(format!("PBH's full share must be above 0 and at most 1, not {full}"));
        }
        check_layout(self.model.joints(), space)
            .map_err(|cause| format!("the PBH model is for another space: {cause}"))?;
        self.biases.clear();
        for interval in self.model.intervals() {
            let mut bias = start.to_vec();
            interval.projection.copy_passive(&interval.lifted_bias(start.len()), &mut bias);
            space.clamp(&mut bias);
            space
                .validate(&bias, 0.0)
                .map_err(|cause| format!("a PBH bias is unusable: {cause}"))?;
            self.biases.push(bias);
        }
        self.sides = [goals.to_vec(), vec![start.to_vec()]]
            .map(|targets| Side { targets, notes: Vec::new() });
        (self.drawn, self.aimed, self.last) = (start.to_vec(), None, None);
        Ok(())
    }

    fn aim(&mut self, context: &mut Context<'_>, tree: TreeRoot, sample: &mut [f64]) {
        self.full_turn = context.random.unit() < self.settings.full;
        self.aimed = None;
        if self.settings.aim && !self.full_turn {
            let index = self.interval_of(side(tree), sample);
            self.drawn.copy_from_slice(sample);
            self.model.intervals()[index].projection.copy_passive(&self.biases[index], sample);
            self.aimed = Some(index);
        }
    }

    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        let note = self.note(side(step.tree), step);
        self.last = Some((side(step.tree), step.node));
        let failures = if self.settings.escape { f64::from(note.failures) } else { 0.0 };
        if context.random.unit() < MOST_ESCAPES * failures / (failures + PATIENCE) {
            return self.step_locally(context, step, out);
        }
        let projection = &self.model.intervals()[note.interval].projection;
        if self.full_turn || projection.is_full() {
            return self.step_fully(context, step, out);
        }
        projection.step(context, step, &self.biases[note.interval], failures > 0.0, out);
        if self.settings.steady && note.failures == 0 {
            self.keep_headings(context, step.from, out);
        }
        if self.settings.escape && context.gauge.distance(step.from, out) < STANDSTILL * step.range
        {
            self.step_fully(context, step, out);
        }
    }

    fn observe(&mut self, grew: bool) {
        let Some((side, node)) = self.last.take() else { return };
        if let Some(note) = &mut self.sides[side].notes[node] {
            note.failures = note.failures.saturating_add(u32::from(!grew));
        }
    }
}
