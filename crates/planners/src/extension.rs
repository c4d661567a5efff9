//! Which node of a tree to extend next, and where to.

use pathlore_cspace::{Context, Expansion, Extension, Metric, Space};
use pathlore_nn::NeighborIndex;

use crate::Failure;
use crate::meeting::Branches;
use crate::tree::Tree;

/// The default range, as a share of the diameter: 16 default steps, and so one SIMD batch.
pub(crate) const RANGE_SHARE: f64 = 0.1;

// The figures below were fitted together on arms in shelves, tables and cages. Planning time
// changes little within a third of each.

/// What a failed extension adds to a tree's bulk, so that even a stuck tree lets the other grow.
const BULK_PER_FAILURE: f64 = 1e-3;
/// A node that has failed only takes samples within this share of the space's diameter.
const DOMAIN_SHARE: f64 = 0.25;
/// The most samples passed over in a row. In many dimensions hardly any lies within a domain.
const MAX_PASSED_OVER: u32 = 8;
/// A node's step is the range over `1 + SHRINK_PER_FAILURE * failures`...
const SHRINK_PER_FAILURE: f64 = 0.2;
/// ...but seldom less than this share of it.
const USUAL_LEAST_STEP: f64 = 0.3;
/// In a larger tree outward steps grow rarer, since in open space they only waste nodes.
const OUTWARD_FULL_SIZE: f64 = 48.0;
/// An outward step is this many times the distance between the two nodes that aim it.
const OUTWARD_STRETCH: f64 = 1.7;
/// It strays towards the sample by this share of its length.
const OUTWARD_STRAY: f64 = 0.15;

/// Lets `rule` take `step`, and says whether it wrote a configuration of the space to `new`.
pub(crate) fn expand_by(
    rule: &mut dyn Expansion,
    context: &mut Context<'_>,
    step: &Extension<'_>,
    new: &mut [f64],
) -> bool {
    rule.expand(context, step, new);
    context.space.clamp(new);
    new.iter().all(|value| value.is_finite())
}

/// A tree, with what its growth has taught about its nodes.
pub(crate) struct Frontier {
    pub(crate) tree: Tree,
    /// How much it has grown, in full extensions.
    pub(crate) bulk: f64,
    notes: Vec<Note>,
}

#[derive(Clone, Copy, Default)]
struct Note {
    failures: u32,
    /// The length of the edge to its parent, in full extensions.
    length: f32,
    pruned: bool,
}

impl Frontier {
    pub(crate) fn new<'a>(
        context: &Context<'_>,
        roots: impl IntoIterator<Item = &'a Vec<f64>>,
    ) -> Self {
        let mut frontier =
            Self { tree: Tree::new(context), bulk: 0.0, notes: Vec::with_capacity(64) };
        for root in roots {
            frontier.add_root(root);
        }
        frontier
    }

    pub(crate) fn add_root(&mut self, q: &[f64]) -> usize {
        self.notes.push(Note::default());
        self.tree.add(q, None)
    }

    #[inline]
    pub(crate) fn add(&mut self, q: &[f64], parent: usize, length: f64) -> usize {
        self.bulk += length;
        self.notes.push(Note { length: length as f32, ..Note::default() });
        self.tree.add(q, Some(parent))
    }

    #[inline]
    pub(crate) fn note_failure(&mut self, node: usize) {
        self.notes[node].failures = self.notes[node].failures.saturating_add(1);
        self.bulk += BULK_PER_FAILURE;
    }

    /// Removes `node` and all that hangs from it.
    pub(crate) fn prune(&mut self, node: usize) {
        for node in self.tree.prune(node) {
            let note = &mut self.notes[node];
            self.bulk -= f64::from(std::mem::take(&mut note.length));
            note.pruned = true;
        }
    }
}

impl Branches for Frontier {
    #[inline]
    fn point(&self, node: usize) -> &[f64] {
        self.tree.index.point(node)
    }

    fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        self.tree.lineage(node)
    }
}

/// The rules for extending a [`Frontier`].
pub(crate) struct Growth {
    pub(crate) range: f64,
    adaptive: bool,
    outward: f64,
    /// Samples further than this from a node that has failed are passed over.
    domain: f64,
    /// How many samples in a row were passed over.
    passed_over: u32,
    /// The length allowed to the last step proposed, if it went towards the sample.
    pub(crate) pull: Option<f64>,
}

impl Growth {
    pub(crate) fn new(
        gauge: &Space,
        range: f64,
        adaptive: bool,
        outward: f64,
    ) -> Result<Self, Failure> {
        if !(0.0..1.0).contains(&outward) {
            return Err(Failure::BadSetting(format!(
                "the outward share must be from 0 to below 1, not {outward}"
            )));
        }
        Ok(Self {
            range,
            adaptive,
            outward,
            domain: DOMAIN_SHARE * gauge.diameter(),
            passed_over: 0,
            pull: None,
        })
    }

    /// Picks a node, and writes where it should try to go.
    #[inline]
    pub(crate) fn propose(
        &mut self,
        context: &mut Context<'_>,
        frontier: &Frontier,
        sample: &[f64],
        new: &mut [f64],
    ) -> Option<usize> {
        let size = frontier.notes.len() as f64;
        if size > 1.0 && context.random.unit() < self.outward * (OUTWARD_FULL_SIZE / size).min(1.0)
        {
            self.pull = None;
            self.push_outward(context, frontier, sample, new)
        } else {
            self.pull_to_sample(context, frontier, sample, new)
        }
    }

    /// The RRT's own rule: the node nearest the sample steps towards it.
    fn pull_to_sample(
        &mut self,
        context: &mut Context<'_>,
        frontier: &Frontier,
        sample: &[f64],
        new: &mut [f64],
    ) -> Option<usize> {
        let nearest = frontier.tree.index.nearest(sample)?;
        let failures =
            if self.adaptive { f64::from(frontier.notes[nearest.id].failures) } else { 0.0 };
        if failures > 0.0 && nearest.distance > self.domain && self.passed_over < MAX_PASSED_OVER {
            self.passed_over += 1;
            return None;
        }
        self.passed_over = 0;
        let mut share = 1.0 / (1.0 + SHRINK_PER_FAILURE * failures);
        if share < USUAL_LEAST_STEP {
            // Mostly the step stays fairly long, but no passage is too tight for all of them.
            share = share.max(USUAL_LEAST_STEP * (8.0 * context.random.unit()).min(1.0));
        }
        self.pull = Some(share * self.range);
        let fraction = (share * self.range / nearest.distance).min(1.0);
        context.space.interpolate(frontier.point(nearest.id), sample, fraction, new);
        Some(nearest.id)
    }

    /// A recent node steps away from another, by about their distance, and a little towards the
    /// sample. Nodes in a passage line up along it, and so do these steps.
    fn push_outward(
        &self,
        context: &mut Context<'_>,
        frontier: &Frontier,
        sample: &[f64],
        new: &mut [f64],
    ) -> Option<usize> {
        let count = frontier.notes.len();
        let node = count - 1 - (context.random.unit().powi(2) * count as f64) as usize;
        let (from, behind) = (frontier.point(node), frontier.point(context.random.below(count)));
        let apart = context.gauge.distance(behind, from);
        if apart == 0.0 || frontier.notes[node].pruned {
            return None;
        }
        let length = (OUTWARD_STRETCH * apart).min(self.range);
        context.space.interpolate(behind, from, 1.0 + length / apart, new);
        let stray = (OUTWARD_STRAY * length / context.gauge.distance(new, sample)).min(1.0);
        for (component, at) in context.space.components() {
            let mut ahead = [0.0; 4];
            let count = component.coordinate_count();
            ahead[..count].copy_from_slice(&new[at..at + count]);
            component.interpolate(&ahead, &sample[at..], stray, &mut new[at..]);
        }
        context.space.clamp(new);
        Some(node)
    }
}
