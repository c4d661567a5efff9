use pathlore_cspace::{Context, Path, Sampler, Uniform};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::settings::length_or_share;
use crate::tree::Tree;
use crate::{Failure, Planner, Query};

/// Settings.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RrtConnectSettings {
    /// The longest extension.
    pub range: Option<f64>,
}

/// RRT-Connect.
pub struct RrtConnect {
    settings: RrtConnectSettings,
    sampler: Box<dyn Sampler + Send>,
    search: Option<Search>,
}

struct Search {
    trees: [Tree; 2],
    fails: [Vec<f32>; 2],
    range: f64,
    untried_goals: std::ops::Range<usize>,
    meeting: [usize; 2],
    target: Vec<f64>,
    new: Vec<f64>,
    work: [f64; 2],
}

impl Default for RrtConnect {
    fn default() -> Self {
        Self::new(RrtConnectSettings::default())
    }
}

impl RrtConnect {
    /// New.
    pub fn new(settings: RrtConnectSettings) -> Self {
        Self { settings, sampler: Box::new(Uniform::default()), search: None }
    }

    /// With sampler.
    pub fn with_sampler(self, sampler: Box<dyn Sampler + Send>) -> Self {
        Self { sampler, ..self }
    }
}

impl Planner for RrtConnect {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let range = length_or_share("range", self.settings.range, context.space, 0.08)?;
        let mut trees = [Tree::new(context), Tree::new(context)];
        trees[0].add(&query.start, None);
        for goal in &query.goals {
            trees[1].add(goal, None);
        }
        let fails = [vec![0.0], vec![0.0; query.goals.len()]];
        self.search = Some(Search {
            trees,
            fails,
            range,
            untried_goals: 0..query.goals.len(),
            meeting: [0, 0],
            target: query.start.clone(),
            new: query.start.clone(),
            work: [0.0; 2],
        });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let s = self.search.as_mut()?;
        if let Some(goal) = s.untried_goals.next() {
            s.meeting = [0, goal];
            return motions
                .is_free(context, s.trees[0].index.point(0), s.trees[1].index.point(goal))
                .then(|| s.path(context));
        }
        let load = |i: usize| s.trees[i].index.len() as f64;
        let side = usize::from(load(1) <= load(0));
        s.work[side] += 1.0;
        context.work.samples += 1;
        self.sampler.sample(context, &mut s.target).then_some(())?;
        let near = s.trees[side].index.nearest(&s.target)?;
        let fails = f64::from(s.fails[side][near.id]);
        if fails > 0.0 && near.distance > 4.0 * s.range {
            return None;
        }
        let range = s.range;
        let from = s.trees[side].index.point(near.id);
        context.space.interpolate(from, &s.target, (range / near.distance).min(1.0), &mut s.new);
        if !motions.is_free(context, from, &s.new) {
            s.fails[side][near.id] += 1.0;
            return None;
        }
        let mut node = s.trees[side].add(&s.new, Some(near.id));
        s.fails[side].push(0.0);
        let other = s.trees[1 - side].index.nearest(&s.new)?;
        let mut left = other.distance;
        loop {
            let (from, to) =
                (s.trees[side].index.point(node), s.trees[1 - side].index.point(other.id));
            if left <= s.range {
                s.meeting[side] = node;
                s.meeting[1 - side] = other.id;
                return motions.is_free(context, from, to).then(|| s.path(context));
            }
            context.space.interpolate(from, to, s.range / left, &mut s.new);
            motions.is_free(context, from, &s.new).then_some(())?;
            node = s.trees[side].add(&s.new, Some(node));
            s.fails[side].push(0.0);
            left -= s.range;
        }
    }

    fn discard(&mut self, motion: usize) {
        let Some(s) = &mut self.search else { return };
        let depth = s.trees[0].lineage(s.meeting[0]).count() - 1;
        if motion != depth {
            let (side, up) =
                if motion < depth { (0, depth - motion - 1) } else { (1, motion - depth - 1) };
            let node = s.trees[side].lineage(s.meeting[side]).nth(up);
            node.into_iter().for_each(|node| s.trees[side].prune(node));
        }
    }

    fn node_count(&self) -> usize {
        self.search.iter().flat_map(|s| &s.trees).map(|tree| tree.index.len()).sum()
    }
}

impl Search {
    fn path(&self, context: &Context<'_>) -> Path {
        let points = |side: usize| {
            self.trees[side]
                .lineage(self.meeting[side])
                .map(move |n| self.trees[side].index.point(n))
        };
        let first: Vec<&[f64]> = points(0).collect();
        Path::through(context.space, first.into_iter().rev().chain(points(1)))
    }
}
