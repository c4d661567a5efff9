use pathlore_cspace::{
    Context, Expansion, Extension, Metric, Overlay, Path, Sampler, TreeRoot, Uniform,
};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::constrained::advance_along;
use crate::extension::{Frontier, Growth, RANGE_SHARE, expand_by};
use crate::guidance::{accepts_step, on_credit};
use crate::meeting::{Branches, GOAL, Meeting, ROOTS, START};
use crate::settings::length_or_share;
use crate::sliding::Slider;
use crate::{Failure, Planner, Query};

/// How many obstacles the way straight from a goal to the start may slide along, and a later way
/// from one tree to the other.
const FIRST_SLIDES: usize = 6;
const LATER_SLIDES: usize = 1;

/// How [`RrtConnect`] grows its trees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RrtConnectSettings {
    /// The longest extension, in the context's gauge. Default: a tenth of the gauge's diameter.
    pub range: Option<f64>,
    /// Whether nodes whose extensions fail take shorter steps and pass over far samples, as in the
    /// dynamic-domain RRT. Default true.
    pub adaptive: bool,
    /// The share of extensions that push a recent node away from its own tree, and so follow a
    /// narrow passage. It fades as a tree grows. From 0 to below 1; default 0.5.
    pub outward: f64,
    /// Whether a step that meets an obstacle slides along it, where the validity tells of
    /// [walls](pathlore_cspace::Validity::wall) and there is no expansion rule. Default true.
    pub slide: bool,
}

impl Default for RrtConnectSettings {
    fn default() -> Self {
        Self { range: None, adaptive: true, outward: 0.5, slide: true }
    }
}

/// Kuffner and LaValle's RRT-Connect: one tree from the start and one from the goals. Each new node
/// of one draws the other towards it, until they meet.
///
/// The tree with the lesser total length is the one that grows, so work goes where it is hard.
pub struct RrtConnect {
    settings: RrtConnectSettings,
    sampler: Box<dyn Sampler + Send>,
    expansion: Option<Box<dyn Expansion + Send>>,
    search: Option<Search>,
}

struct Search {
    trees: [Frontier; 2],
    growth: Growth,
    slider: Option<Slider>,
    /// The goals to which the straight motion has not been tried, the first last.
    untried_goals: Vec<usize>,
    /// Where the last path crosses over.
    meeting: Meeting,
    sample: Vec<f64>,
    new: Vec<f64>,
}

impl RrtConnect {
    /// A planner that samples uniformly.
    #[must_use]
    pub fn new(settings: RrtConnectSettings) -> Self {
        Self { settings, sampler: Box::new(Uniform::default()), expansion: None, search: None }
    }

    /// The same planner with another sampler.
    #[must_use]
    pub fn with_sampler(self, sampler: Box<dyn Sampler + Send>) -> Self {
        Self { sampler, ..self }
    }

    /// The same planner with another rule for where a node steps. The trees still connect along
    /// straight motions.
    #[must_use]
    pub fn with_expansion(self, expansion: Box<dyn Expansion + Send>) -> Self {
        Self { expansion: Some(expansion), ..self }
    }

    /// One iteration that draws from `sampler`, in place of its own.
    pub(crate) fn iterate_with(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sampler: &mut dyn Sampler,
    ) -> Option<Path> {
        self.step(context, motions, Some(sampler))
    }

    /// Leaves out the ways straight from the goals to the start, which would be the same each time.
    pub(crate) fn skip_straight_ways(&mut self) {
        self.search.iter_mut().for_each(|search| search.untried_goals.clear());
    }

    #[inline]
    fn step(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sampler: Option<&mut dyn Sampler>,
    ) -> Option<Path> {
        let search = self.search.as_mut()?;
        if let Some(goal) = search.untried_goals.pop() {
            let direct = search.meet(context, motions, START, 0, goal);
            let may_slide = search.slider.is_some() && search.untried_goals.is_empty();
            return direct.or_else(|| {
                may_slide.then(|| search.connect(context, motions, (GOAL, 0), FIRST_SLIDES))?
            });
        }
        context.work.samples += 1;
        let is_drawn = match sampler {
            Some(sampler) => sampler.sample(context, &mut search.sample),
            None => self.sampler.sample(context, &mut search.sample),
        };
        is_drawn.then_some(())?;
        let side = if search.trees[GOAL].bulk <= search.trees[START].bulk { GOAL } else { START };
        let node = match &mut self.expansion {
            None => search.extend(context, motions, side),
            Some(rule) => search.extend_by(&mut **rule, context, motions, side),
        }?;
        search.connect(context, motions, (1 - side, node), LATER_SLIDES)
    }
}

impl Default for RrtConnect {
    fn default() -> Self {
        Self::new(RrtConnectSettings::default())
    }
}

impl Planner for RrtConnect {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let RrtConnectSettings { range, adaptive, outward, slide } = self.settings;
        let range = length_or_share("range", range, &context.gauge, RANGE_SHARE)?;
        if let Some(rule) = &mut self.expansion {
            rule.begin(context, &query.start, &query.goals).map_err(Failure::BadSetting)?;
        }
        self.search = Some(Search {
            trees: [Frontier::new(context, [&query.start]), Frontier::new(context, &query.goals)],
            growth: Growth::new(&context.gauge, range, adaptive, outward)?,
            // A rule knows better than a wall where its steps should go.
            slider: (slide && self.expansion.is_none()).then(|| Slider::new(context)),
            untried_goals: (0..query.goals.len()).rev().collect(),
            meeting: Meeting::default(),
            sample: query.start.clone(),
            new: query.start.clone(),
        });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        on_credit(self, context, motions, |it, context, motions| it.step(context, motions, None))
    }

    fn add_goal(&mut self, _: &mut Context<'_>, goal: &[f64]) -> bool {
        let Some(Search { trees, untried_goals, .. }) = &mut self.search else { return false };
        untried_goals.insert(0, trees[GOAL].add_root(goal));
        true
    }

    fn discard(&mut self, motion: usize) {
        let Some(Search { trees, meeting, .. }) = &mut self.search else { return };
        if let Some((side, node)) = meeting.hanging_by(motion, trees) {
            trees[side].prune(node);
        }
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        for (side, root) in self.search.iter().flat_map(|search| &search.trees).zip(ROOTS) {
            side.tree.living().for_each(|node| visit(root, side.point(node)));
        }
    }

    fn overlays(&self) -> Vec<Overlay> {
        let trees = self.search.iter().flat_map(|search| &search.trees);
        trees.zip(["start tree", "goal tree"]).map(|(side, name)| side.tree.overlay(name)).collect()
    }

    fn node_count(&self) -> usize {
        self.search.iter().flat_map(|search| &search.trees).map(|side| side.tree.index.len()).sum()
    }
}

impl Search {
    /// Tries to add one node to a tree, guided by the sample.
    fn extend(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        side: usize,
    ) -> Option<usize> {
        let parent =
            self.growth.propose(context, &self.trees[side], &self.sample, &mut self.new)?;
        self.grow(context, motions, (side, parent), true)
    }

    /// As [`extend`](Self::extend), but `rule` has the last word on the step.
    fn extend_by(
        &mut self,
        rule: &mut dyn Expansion,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        side: usize,
    ) -> Option<usize> {
        let (root, frontier) = (ROOTS[side], &self.trees[side]);
        rule.aim(context, root, &mut self.sample);
        let parent = self.growth.propose(context, frontier, &self.sample, &mut self.new)?;
        let range = self.growth.pull.unwrap_or_else(|| {
            // An outward step aims at its own end.
            self.sample.copy_from_slice(&self.new);
            self.growth.range
        });
        let step = Extension::new(root, parent, frontier.point(parent), &self.sample, range);
        expand_by(rule, context, &step, &mut self.new).then_some(())?;
        let node = self.grow(context, motions, (side, parent), false);
        rule.observe(node.is_some());
        node
    }

    /// Hangs the new configuration from `parent`, if the motion is free.
    #[inline]
    fn grow(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        (side, parent): (usize, usize),
        may_slide: bool,
    ) -> Option<usize> {
        let frontier = &mut self.trees[side];
        let (from, slider) = (frontier.point(parent), self.slider.as_mut().filter(|_| may_slide));
        if accepts_step(context, motions, from, &mut self.new)
            || slider.is_some_and(|it| it.sidestep(context, motions, from, &mut self.new))
        {
            let length = context.gauge.distance(from, &self.new);
            Some(frontier.add(&self.new, parent, length / self.growth.range))
        } else {
            frontier.note_failure(parent);
            None
        }
    }

    /// Grows a tree straight towards `target`, a node of the other, for as long as the way is free.
    /// So many of its steps may be `slides`.
    fn connect(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        (side, target): (usize, usize),
        mut slides: usize,
    ) -> Option<Path> {
        let range = self.growth.range;
        let nearest = self.trees[side].tree.index.nearest(self.trees[1 - side].point(target))?;
        let (mut node, mut left) = (nearest.id, nearest.distance);
        if context.is_constrained() {
            let [own, other] = self.trees.get_disjoint_mut([side, 1 - side]).ok()?;
            node = advance_along(
                context,
                motions,
                (own, node),
                other.point(target),
                (range, &mut self.new),
            )?;
            return self.meet(context, motions, side, node, target);
        }
        loop {
            let is_last = left <= range;
            if is_last && let Some(path) = self.meet(context, motions, side, node, target) {
                return Some(path);
            }
            let (from, to) = (self.trees[side].point(node), self.trees[1 - side].point(target));
            context.space.interpolate(from, to, (range / left).min(1.0), &mut self.new);
            if is_last || !motions.accepts(context, from, &self.new) {
                slides = slides.checked_sub(1)?;
                self.slider.as_mut()?.pursue(context, motions, from, &mut self.new).then_some(())?;
            }
            let length = context.gauge.distance(from, &self.new);
            left = context.gauge.distance(&self.new, to);
            node = self.trees[side].add(&self.new, node, length / range);
        }
    }

    /// The path through `node` of one tree and `other` of the other, if the motion between is free.
    fn meet(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        side: usize,
        node: usize,
        other: usize,
    ) -> Option<Path> {
        let (from, to) = (self.trees[side].point(node), self.trees[1 - side].point(other));
        motions.accepts(context, from, to).then_some(())?;
        self.meeting = Meeting::new(side, node, other);
        Some(self.meeting.path(context.space, &self.trees))
    }
}
