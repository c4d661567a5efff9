use pathlore_cspace::{
    Context, Expansion, Extension, Metric, Overlay, Path, Sampler, TreeRoot, Uniform,
};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::extension::{RANGE_SHARE, expand_by};
use crate::focus::{Focus, Turn};
use crate::guidance::{accepts_step, choose_node, on_credit};
use crate::rewiring::Rewiring;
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
    /// With a number of nodes it is RRT* (Karaman and Frazzoli, 2011): each new node rewires its
    /// neighbours, and the tree grows to at least that size before it answers with its shortest
    /// path. If a limit comes first, it answers with the best so far. Default `None`.
    pub rewire_until: Option<usize>,
    /// Whether RRT* takes its first path from RRT-Connect, and then draws most samples near the best
    /// path. Without that it is as published, and far slower to converge. Default true.
    pub focus: bool,
}

impl Default for RrtSettings {
    fn default() -> Self {
        Self { range: None, goal_bias: 0.05, reach: true, rewire_until: None, focus: true }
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
    rewiring: Option<Rewiring>,
    focus: Option<Focus>,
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

    fn step(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let Search { focus, sample, .. } = self.search.as_mut()?;
        match focus.as_mut().map_or(Turn::Own, |focus| focus.turn(context, motions, sample)) {
            Turn::Own => self.draw(context)?,
            Turn::Near => {}
            Turn::Rest => return None,
            Turn::Graft(path) => return self.graft(context, motions, &path),
            Turn::Review => {
                let best = self.best_so_far(context);
                let path = self.search.as_mut()?.focus.as_mut()?.review(context, motions, best)?;
                return self.graft(context, motions, &path);
            }
        }
        let parent = self.steer(context)?;
        let search = self.search.as_mut()?;
        let grew = accepts_step(context, motions, search.tree.index.point(parent), &mut search.new);
        if let Some(rule) = &mut self.expansion {
            rule.observe(grew);
        }
        grew.then_some(())?;

        if self.settings.rewire_until.is_some() {
            search.rewire(context, motions, parent, self.settings.reach);
            return self.answer_if_grown(context);
        }
        let (goal, left) = search.nearest_goal(context)?;
        if left <= ARRIVED * search.range {
            return Some(search.path(context, parent, goal));
        }
        let node = search.tree.add(&search.new, Some(parent));
        let in_reach = self.settings.reach && left <= search.range;
        (in_reach && motions.accepts(context, &search.new, &search.goals[goal]))
            .then(|| search.path(context, node, goal))
    }

    fn answer_if_grown(&mut self, context: &mut Context<'_>) -> Option<Path> {
        (self.node_count() >= self.settings.rewire_until?).then(|| self.best_so_far(context))?
    }

    /// Makes nodes of the waypoints of a free `path` from the start to a goal.
    fn graft(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        path: &Path,
    ) -> Option<Path> {
        let search = self.search.as_mut()?;
        search.new.copy_from_slice(&path[path.len() - 1]);
        let (goal, _) = search.nearest_goal(context)?;
        let (rewiring, mut node) = (search.rewiring.as_mut()?, 0);
        for waypoint in 1..path.len() - 1 {
            node = rewiring.add(context, motions, &mut search.tree, &path[waypoint], node);
        }
        let last = context.space.distance(search.tree.index.point(node), &search.goals[goal]);
        rewiring.arrivals.push((node, goal, last));
        self.answer_if_grown(context)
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
        let node = choose_node(context, tree, sample, *range, new)?;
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
        let RrtSettings { range, goal_bias, reach, rewire_until, focus } = self.settings;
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
        let rewiring = rewire_until.map(|_| Rewiring::new());
        let focus = rewire_until.filter(|_| focus).map(|_| Focus::new(query));
        self.search = Some(Search { tree, goals, range, last: 0, rewiring, focus, sample, new });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        match self.settings.rewire_until {
            None => on_credit(self, context, motions, Self::step),
            // RRT* must have a checked path at hand whenever a limit comes.
            Some(_) => self.step(context, motions),
        }
    }

    fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) -> bool {
        let Some(Search { goals, focus, .. }) = &mut self.search else { return false };
        goals.push(goal.to_vec());
        focus.iter_mut().for_each(|focus| focus.add_goal(context, goal));
        true
    }

    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<Path> {
        let search = self.search.as_mut()?;
        let (node, goal, _) = search.rewiring.as_ref()?.best()?;
        Some(search.path(context, node, goal))
    }

    fn discard(&mut self, motion: usize) {
        let Some(Search { tree, last, rewiring, focus, .. }) = &mut self.search else { return };
        focus.iter_mut().for_each(Focus::distrust);
        // The motion to the goal is no part of the tree.
        let above_last = tree.lineage(*last).count().checked_sub(motion + 2);
        let child = above_last.and_then(|above| tree.lineage(*last).nth(above));
        let pruned = child.map_or_else(|| vec![*last], |child| tree.prune(child));
        if let Some(rewiring) = rewiring {
            rewiring.forget(&pruned);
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
    /// RRT*'s way to take in the new configuration, which `parent` reaches.
    fn rewire(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        parent: usize,
        reach: bool,
    ) -> Option<()> {
        let (goal, left) = self.nearest_goal(context)?;
        let (rewiring, target) = (self.rewiring.as_mut()?, &self.goals[goal]);
        let arrived = left <= ARRIVED * self.range;
        let node = match arrived {
            true => parent,
            false => rewiring.add(context, motions, &mut self.tree, &self.new, parent),
        };
        let length = context.space.distance(self.tree.index.point(node), target);
        let counts = (arrived || reach && left <= self.range)
            && rewiring.would_improve(node, length)
            && (arrived || motions.accepts(context, &self.new, target));
        counts.then(|| rewiring.arrivals.push((node, goal, length)))
    }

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
