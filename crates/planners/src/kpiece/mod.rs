mod coverage;
mod grid;

use std::sync::Arc;

use pathlore_cspace::{Component, Context, Marks, Metric, Overlay, Path, TreeRoot};
use pathlore_localplan::MotionCheck;

use self::coverage::{Coverage, Project};
use self::grid::Grid;
use crate::extension::RANGE_SHARE;
use crate::meeting::{Branches, GOAL, Meeting, ROOTS, START};
use crate::settings::length_or_share;
use crate::{Failure, Planner, Query};

/// The share of a single tree's expansions that aim at a goal.
const GOAL_BIAS: f64 = 0.05;
/// A motion is tried in this many pieces, and kept as far as they are free.
const PIECES: u32 = 5;

/// How [`Kpiece`] grows its trees.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KpieceSettings {
    /// Whether a second tree grows from the goals. Default false.
    pub bidirectional: bool,
    /// The longest extension, in the context's gauge. Default: a tenth of the gauge's diameter.
    pub range: Option<f64>,
    /// The side of a cell, in the projection's units. Default: 1/80 of the projection's extent if
    /// it has two dimensions, and about 1/19 if it has three.
    pub cell: Option<f64>,
}

/// Şucan and Kavraki's KPIECE, with one level of cells: the tree grows from the cells of a
/// projection that it has covered least, and mostly from those on the border.
///
/// With two trees, each new node tries to join a node of the other tree in its own cell.
#[derive(Default)]
pub struct Kpiece {
    settings: KpieceSettings,
    project: Option<Project>,
    search: Option<Search>,
}

struct Search {
    /// A search with one tree never adds to the second, which holds the goals.
    trees: [Grid; 2],
    coverage: Coverage,
    range: f64,
    goals: usize,
    iterations: u64,
    /// Where the last path crosses over.
    meeting: Meeting,
    target: Vec<f64>,
    new: Vec<f64>,
    next: Vec<f64>,
}

impl Kpiece {
    /// A planner that projects onto the two components which move the robot furthest.
    #[must_use]
    pub fn new(settings: KpieceSettings) -> Self {
        Self { settings, project: None, search: None }
    }

    /// The same planner with another projection, such as the position of a hand. One of fewer than
    /// three dimensions keeps the others constant.
    #[must_use]
    pub fn with_projection(
        self,
        project: impl Fn(&[f64]) -> [f64; 3] + Send + Sync + 'static,
    ) -> Self {
        Self { project: Some(Arc::new(project)), ..self }
    }
}

impl Planner for Kpiece {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let range = length_or_share("range", self.settings.range, &context.gauge, RANGE_SHARE)?;
        let coverage = Coverage::new(context, self.project.clone(), self.settings.cell)?;
        let trees = [std::slice::from_ref(&query.start), &query.goals].map(|roots| {
            let mut tree = Grid::new(coverage.axes(), query.start.len());
            for root in roots {
                tree.add(root, None, coverage.place(root), 1.0);
            }
            tree
        });
        let [target, new, next] = [(); 3].map(|()| query.start.clone());
        let (goals, iterations, meeting) = (query.goals.len(), 0, Meeting::default());
        self.search =
            Some(Search { trees, coverage, range, goals, iterations, meeting, target, new, next });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let (search, two_trees) = (self.search.as_mut()?, self.settings.bidirectional);
        search.iterations += 1;
        context.work.samples += 1;
        let side = if two_trees { (search.iterations % 2) as usize } else { START };
        let (cell, parent) = search.trees[side].select(context.random)?;
        let goal = (!two_trees && context.random.unit() < GOAL_BIAS)
            .then(|| context.random.below(search.goals));
        match goal {
            Some(goal) => search.target.copy_from_slice(search.trees[GOAL].point(goal)),
            None => search.aim_nearby(context, side, parent),
        }
        let pieces = search.advance(context, motions, side, parent);
        if let (Some(goal), PIECES) = (goal, pieces) {
            return Some(search.path(context, Meeting::new(START, parent, goal)));
        } else if pieces == 0 {
            search.trees[side].note_failure(cell);
            return None;
        }

        // Cells that are found late, or near a single tree's goal, begin with a higher score.
        let left = if two_trees { 0.0 } else { search.distance_to_goals(context) };
        let score = (1.0 + (search.iterations as f64).ln()) / (1.0 + left);
        let place = search.coverage.place(&search.new);
        let node = search.trees[side].add(&search.new, Some(parent), place, score);
        let other = search.trees[1 - side].any_node_at(place, context.random)?;
        motions.is_free(context, &search.new, search.trees[1 - side].point(other)).then_some(())?;
        Some(search.path(context, Meeting::new(side, node, other)))
    }

    fn discard(&mut self, motion: usize) {
        let Some(Search { trees, meeting, .. }) = &mut self.search else { return };
        if let Some((side, node)) = meeting.hanging_by(motion, trees) {
            trees[side].prune(node);
        }
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        // A single tree joins nothing to a goal until it has a path.
        let search = self.search.iter().filter(|_| self.settings.bidirectional);
        for (tree, root) in search.flat_map(|search| &search.trees).zip(ROOTS) {
            tree.living().for_each(|node| visit(root, tree.point(node)));
        }
    }

    fn overlays(&self) -> Vec<Overlay> {
        let trees = self.search.iter().flat_map(|search| &search.trees);
        let layer = |(tree, name): (&Grid, _)| Overlay::new(name, Marks::Motions(tree.edges()));
        trees.zip(["start tree", "goal tree"]).map(layer).collect()
    }

    fn node_count(&self) -> usize {
        self.search.iter().flat_map(|search| &search.trees).map(Grid::len).sum()
    }
}

impl Search {
    /// Draws a target within range of `node`, with no component favoured for being wide.
    fn aim_nearby(&mut self, context: &mut Context<'_>, side: usize, node: usize) {
        let (from, near) = (self.trees[side].point(node), &mut self.next);
        context.space.map_unit_cube(|| context.random.unit(), &mut self.new);
        for ((component, at), weight) in context.gauge.components().zip(context.gauge.weights()) {
            let reach = self.range / weight;
            if let Component::Interval { lower, upper } = component {
                let (least, most) = (from[at] - reach, from[at] + reach);
                near[at] =
                    context.random.between(least.clamp(lower, upper), most.clamp(lower, upper));
            } else {
                let share = (reach / std::f64::consts::PI).min(1.0);
                component.interpolate(&from[at..], &self.new[at..], share, &mut near[at..]);
            }
        }
        let fraction = (self.range / context.gauge.distance(from, near)).min(1.0);
        context.space.interpolate(from, near, fraction, &mut self.target);
    }

    /// Moves `new` from `node` towards the target, and returns how many pieces were free.
    fn advance(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        side: usize,
        node: usize,
    ) -> u32 {
        let from = self.trees[side].point(node);
        self.new.copy_from_slice(from);
        for piece in 0..PIECES {
            let fraction = f64::from(piece + 1) / f64::from(PIECES);
            context.space.interpolate(from, &self.target, fraction, &mut self.next);
            if !context.steer(&self.new, &mut self.next)
                || !motions.is_free(context, &self.new, &self.next)
            {
                return piece;
            }
            std::mem::swap(&mut self.new, &mut self.next);
        }
        PIECES
    }

    fn distance_to_goals(&self, context: &Context<'_>) -> f64 {
        let distance = |goal| context.gauge.distance(&self.new, self.trees[GOAL].point(goal));
        (0..self.goals).map(distance).fold(f64::INFINITY, f64::min)
    }

    fn path(&mut self, context: &Context<'_>, meeting: Meeting) -> Path {
        self.meeting = meeting;
        meeting.path(context.space, &self.trees)
    }
}
