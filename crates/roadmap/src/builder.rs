use std::collections::VecDeque;

use pathlore_cspace::{Context, Path, RoadmapEvent, Sampler, Uniform};
use pathlore_localplan::{LocalPlanner, MotionCheck, StraightLine};

use crate::doubt::{Doubt, Unchecked};
use crate::joiner::Joiner;
use crate::ways::ShortWays;
use crate::{KClosest, Policy, Roadmap, Usage};

/// The calls of the local planner between nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConnectionTally {
    /// All calls.
    pub attempts: u64,
    /// Those that gave an edge.
    pub successes: u64,
    /// Pairs that the policy picked a second time, and that were not tried again.
    pub repeats: u64,
    /// The configurations that the calls tested.
    pub checks: u64,
}

impl ConnectionTally {
    /// The share of attempts that gave an edge, or 0 if there were none.
    #[must_use]
    pub fn success_rate(&self) -> f64 {
        self.successes as f64 / self.attempts.max(1) as f64
    }
}

/// Grows a [`Roadmap`]. By default it samples uniformly, and joins each node to its 10 nearest by
/// straight lines.
///
/// Every context that it is given must have the roadmap's space.
pub struct Builder {
    pub(crate) roadmap: Roadmap,
    pub(crate) joiner: Joiner,
    pub(crate) sampler: Box<dyn Sampler + Send>,
    pub(crate) policy: Box<dyn Policy + Send>,
    pub(crate) cycles: bool,
    pub(crate) lazy: bool,
    pub(crate) unchecked: Unchecked,
    pub(crate) tally: ConnectionTally,
    /// How many nodes the sampler has heard of.
    announced: usize,
    pub(crate) sample: Vec<f64>,
    /// The nodes that were sampled and have not had their turn to be connected, oldest first.
    pub(crate) waiting: VecDeque<usize>,
    /// Failed pairs (from, to), where `to` has yet to have its turn.
    pub(crate) failures: foldhash::HashSet<(u32, u32)>,
    pub(crate) candidates: Vec<usize>,
    pub(crate) attempted: Vec<usize>,
    pub(crate) ways: ShortWays,
}

impl Builder {
    /// A builder that adds to `roadmap`.
    #[must_use]
    pub fn new(roadmap: Roadmap) -> Self {
        let route = Path::new(roadmap.space());
        Self {
            joiner: Joiner { local: Box::new(StraightLine::default()), route },
            sampler: Box::new(Uniform::default()),
            policy: Box::new(KClosest::new(10)),
            cycles: true,
            lazy: false,
            unchecked: Unchecked::default(),
            tally: ConnectionTally::default(),
            announced: 0,
            sample: vec![0.0; roadmap.space().coordinate_count()],
            waiting: VecDeque::new(),
            failures: foldhash::HashSet::default(),
            candidates: Vec::new(),
            attempted: Vec::new(),
            ways: ShortWays::default(),
            roadmap,
        }
    }

    /// With another sampler. It first hears of the nodes that are there already.
    #[must_use]
    pub fn with_sampler(mut self, sampler: Box<dyn Sampler + Send>) -> Self {
        self.set_sampler(sampler);
        self
    }

    /// As [`with_sampler`](Self::with_sampler), in place.
    pub fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>) {
        (self.sampler, self.announced) = (sampler, 0);
    }

    /// With another policy.
    #[must_use]
    pub fn with_policy(self, policy: Box<dyn Policy + Send>) -> Self {
        Self { policy, ..self }
    }

    /// With another local planner, which must be the one that made any edges so far.
    #[must_use]
    pub fn with_local_planner(mut self, local: Box<dyn LocalPlanner + Send>) -> Self {
        self.joiner.local = local;
        self
    }

    /// Sets whether to try neighbours that are in the node's component already. Default true.
    ///
    /// Without cycles the roadmap is a forest: the same components for far fewer checks, but
    /// longer paths.
    #[must_use]
    pub fn with_cycles(self, cycles: bool) -> Self {
        Self { cycles, ..self }
    }

    /// The roadmap so far.
    #[must_use]
    pub fn roadmap(&self) -> &Roadmap {
        &self.roadmap
    }

    /// The roadmap, to keep, without any edges that are still unchecked.
    #[must_use]
    pub fn into_roadmap(mut self) -> Roadmap {
        let mut unchecked: Vec<_> = self.unchecked.edges.into_keys().collect();
        unchecked.sort_unstable();
        for (a, b) in unchecked {
            self.roadmap.remove_edge(a, b);
        }
        self.roadmap
    }

    /// The attempts to join nodes so far.
    #[must_use]
    pub fn tally(&self) -> ConnectionTally {
        self.tally
    }

    /// The policy's [`usage`](Policy::usage).
    #[must_use]
    pub fn usage(&self) -> Option<&Usage> {
        self.policy.usage()
    }

    /// Drops the edge between `a` and `b`, and corrects the components.
    pub fn remove_edge(&mut self, context: &mut Context<'_>, a: usize, b: usize) {
        self.announce(context);
        self.unchecked.edges.remove(&(a, b));
        self.unchecked.edges.remove(&(b, a));
        if let Some(split) = self.roadmap.remove_edge(a, b) {
            self.sampler.observe(context, &split);
        }
    }

    pub(crate) fn announce(&mut self, context: &mut Context<'_>) {
        let map = &self.roadmap;
        for node in self.announced..map.node_count() {
            let event = RoadmapEvent::milestone(node, map.configuration(node), map.component(node));
            self.sampler.observe(context, &event);
        }
        self.announced = map.node_count();
    }

    /// Draws a sample into `self.sample`, and says whether it is free.
    pub(crate) fn draw(&mut self, context: &mut Context<'_>) -> bool {
        self.announce(context);
        context.work.samples += 1;
        self.sampler.sample(context, &mut self.sample)
            && context.space.contains(&self.sample, 0.0)
            && context.project(&mut self.sample)
            && context.accepts(&self.sample)
    }

    /// Tries the local planner from `from` to `to`, and adds the edge if it is free.
    pub(crate) fn try_edge(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: usize,
        to: usize,
    ) -> Option<f64> {
        let ends = (self.roadmap.configuration(from), self.roadmap.configuration(to));
        let length = if self.lazy {
            self.unchecked.edges.insert((from, to), Doubt::default());
            self.joiner.trace(context.space, ends.0, ends.1)
        } else {
            let join = |motions: &mut _| self.joiner.join(context, motions, ends.0, ends.1);
            let (length, doubt) = Doubt::after(motions, self.unchecked.may_owe, join)?;
            self.unchecked.edges.extend(doubt.map(|doubt| ((from, to), doubt)));
            length
        };
        self.add_edge(context, from, to, length);
        Some(length)
    }

    /// Adds an edge that is known to be free, and tells the sampler of a merge.
    pub(crate) fn add_edge(
        &mut self,
        context: &mut Context<'_>,
        from: usize,
        to: usize,
        length: f64,
    ) {
        if let Some(merge) = self.roadmap.add_edge(from, to, length) {
            self.sampler.observe(context, &merge);
        }
    }
}
