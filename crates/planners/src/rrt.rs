use pathlore_cspace::{
    Context, Expansion, Extension, Metric, Overlay, Path, Sampler, TreeRoot, Uniform,
};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::extension::{RANGE_SHARE, expand_by};
use crate::settings::length_or_share;
use crate::tree::Tree;
use crate::{Failure, Planner, Query};

/// How [`Rrt`] grows its tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RrtSettings {
    /// The longest extension, in the context's gauge. Default: a tenth of the gauge's diameter.
    pub range: Option<f64>,
    /// The share of samples that are a goal. From 0 to below 1; default 0.05.
    pub goal_bias: f64,
    /// Whether each new node within range of a goal tries the motion to it. Without that, only
    /// the node nearest a goal ever tries, and it may lie behind a wall. Default true.
    pub reach: bool,
}

impl Default for RrtSettings {
    fn default() -> Self {
        Self { range: None, goal_bias: 0.05, reach: true }
    }
}

/// LaValle's rapidly-exploring random tree: from the start, the node nearest each sample steps
/// towards it.
pub struct Rrt {
    settings: RrtSettings,
    sampler: Box<dyn Sampler + Send>,
    expansion: Option<Box<dyn Expansion + Send>>,
    search: Option<Search>,
}

struct Search {
    tree: Tree,
    goals: Vec<Vec<f64>>,
    range: f64,
    /// The node from which the last path steps to its goal.
    last: usize,
    sample: Vec<f64>,
    new: Vec<f64>,
}

impl Rrt {
    /// A planner that samples uniformly.
    #[must_use]
    pub fn new(settings: RrtSettings) -> Self {
        Self { settings, sampler: Box::new(Uniform::default()), expansion: None, search: None }
    }

    /// The same planner with another sampler.
    #[must_use]
    pub fn with_sampler(self, sampler: Box<dyn Sampler + Send>) -> Self {
        Self { sampler, ..self }
    }

    /// The same planner with another rule for where a node steps.
    #[must_use]
    pub fn with_expansion(self, expansion: Box<dyn Expansion + Send>) -> Self {
        Self { expansion: Some(expansion), ..self }
    }

    /// Draws a goal or a sample.
    fn draw(&mut self, context: &mut Context<'_>) -> Option<()> {
        let Search { goals, sample, .. } = self.search.as_mut()?;
        context.work.samples += 1;
        if context.random.unit() < self.settings.goal_bias {
            sample.copy_from_slice(&goals[context.random.below(goals.len())]);
        } else {
            self.sampler.sample(context, sample).then_some(())?;
        }
        if let Some(rule) = &mut self.expansion {
            rule.aim(context, TreeRoot::Start, sample);
        }
        Some(())
    }

    /// Picks the node nearest the sample, and writes where it should try to go.
    fn steer(&mut self, context: &mut Context<'_>) -> Option<usize> {
        let Search { tree, range, sample, new, .. } = self.search.as_mut()?;
        let node = tree.index.nearest(sample)?.id;
        let step = Extension::new(TreeRoot::Start, node, tree.index.point(node), sample, *range);
        match &mut self.expansion {
            Some(rule) => expand_by(&mut **rule, context, &step, new).then_some(())?,
            None => context.space.interpolate(step.from, step.toward, step.fraction(context), new),
        }
        Some(node)
    }
}

impl Default for Rrt {
    fn default() -> Self {
        Self::new(RrtSettings::default())
    }
}

impl Planner for Rrt {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let RrtSettings { range, goal_bias, reach } = self.settings;
        let range = length_or_share("range", range, &context.gauge, RANGE_SHARE)?;
        if !(0.0..1.0).contains(&goal_bias) || (goal_bias == 0.0 && !reach) {
            return Err(Failure::BadSetting(format!(
                "the goal bias must be from 0 to below 1, and above 0 without `reach`, not \
                 {goal_bias}"
            )));
        }
        if let Some(rule) = &mut self.expansion {
            rule.begin(context, &query.start, &query.goals).map_err(Failure::BadSetting)?;
        }
        let mut tree = Tree::new(context);
        tree.add(&query.start, None);
        let (goals, sample, new) = (query.goals.clone(), query.start.clone(), query.start.clone());
        self.search = Some(Search { tree, goals, range, last: 0, sample, new });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        self.draw(context)?;
        let parent = self.steer(context)?;
        let search = self.search.as_mut()?;
        let grew = motions.is_free(context, search.tree.index.point(parent), &search.new);
        if let Some(rule) = &mut self.expansion {
            rule.observe(grew);
        }
        grew.then_some(())?;

        let (goal, left) = search.nearest_goal(context)?;
        if left <= ARRIVED * search.range {
            return Some(search.path(context, parent, goal));
        }
        let node = search.tree.add(&search.new, Some(parent));
        let in_reach = self.settings.reach && left <= search.range;
        (in_reach && motions.is_free(context, &search.new, &search.goals[goal]))
            .then(|| search.path(context, node, goal))
    }

    fn discard(&mut self, motion: usize) {
        let Some(Search { tree, last, .. }) = &mut self.search else { return };
        // The motion to the goal is no part of the tree.
        let above_last = tree.lineage(*last).count().checked_sub(motion + 2);
        let child = above_last.and_then(|above| tree.lineage(*last).nth(above));
        if let Some(child) = child {
            tree.prune(child);
        }
    }

    fn overlays(&self) -> Vec<Overlay> {
        self.search.iter().map(|search| search.tree.overlay("tree")).collect()
    }

    fn node_count(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.tree.index.len())
    }
}

/// A step that ends within this share of the range from a goal has missed it only by rounding.
const ARRIVED: f64 = 1e-12;

impl Search {
    /// The goal nearest the new configuration, and its distance.
    fn nearest_goal(&self, context: &Context<'_>) -> Option<(usize, f64)> {
        let distances = self.goals.iter().map(|goal| context.gauge.distance(&self.new, goal));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The path through `node` to `goal`.
    fn path(&mut self, context: &Context<'_>, node: usize, goal: usize) -> Path {
        self.last = node;
        let back: Vec<_> = self.tree.lineage(node).map(|at| self.tree.index.point(at)).collect();
        Path::through(context.space, back.into_iter().rev().chain([&self.goals[goal][..]]))
    }
}
