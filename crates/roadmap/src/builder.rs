use pathlore_cspace::{Context, Path, RoadmapEvent, Sampler, Uniform};
use pathlore_localplan::{LocalPlanner, MotionCheck, StraightLine};

use crate::joiner::Joiner;
use crate::lazy::{Doubt, Unchecked};
use crate::{Connection, KClosest, Policy, Roadmap, Usage};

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

/// Pairs of nodes that failed, as (from, to).
type Failures = foldhash::HashSet<(u32, u32)>;

/// Grows a [`Roadmap`]. By default it samples uniformly, and joins each node to its 10 nearest by
/// straight lines.
///
/// Every context that it is given must have the roadmap's space.
pub struct Builder {
    pub(crate) roadmap: Roadmap,
    pub(crate) joiner: Joiner,
    pub(crate) sampler: Box<dyn Sampler + Send>,
    policy: Box<dyn Policy + Send>,
    pub(crate) cycles: bool,
    pub(crate) lazy: bool,
    pub(crate) unchecked: Unchecked,
    tally: ConnectionTally,
    /// How many nodes the sampler has heard of.
    announced: usize,
    sample: Vec<f64>,
    candidates: Vec<usize>,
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
            candidates: Vec::new(),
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

    /// Draws one sample. If it is free, adds it, connects it and returns its number.
    pub fn grow(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<usize> {
        let node = self.sample(context)?;
        self.connect(context, motions, node, None);
        Some(node)
    }

    /// Draws one sample. If it is free, adds it with no edges and returns its number.
    pub fn sample(&mut self, context: &mut Context<'_>) -> Option<usize> {
        self.announce(context);
        context.work.samples += 1;
        let free = self.sampler.sample(context, &mut self.sample)
            && context.space.contains(&self.sample, 0.0)
            && context.accepts(&self.sample);
        let node = free.then(|| self.roadmap.add_node(&self.sample))?;
        self.announce(context);
        Some(node)
    }

    /// Gives every node a turn to be connected, choosing among all the others.
    ///
    /// No pair is tried twice in one call.
    pub fn connect_all(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) {
        self.announce(context);
        let mut failures = Failures::default();
        for node in 0..self.roadmap.node_count() {
            self.connect(context, motions, node, Some(&mut failures));
        }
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

    fn announce(&mut self, context: &mut Context<'_>) {
        let map = &self.roadmap;
        for node in self.announced..map.node_count() {
            let event = RoadmapEvent::milestone(node, map.configuration(node), map.component(node));
            self.sampler.observe(context, &event);
        }
        self.announced = map.node_count();
    }

    fn connect(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        node: usize,
        mut failures: Option<&mut Failures>,
    ) {
        let before = context.work;
        self.candidates.clear();
        self.policy.select(context, &self.roadmap, node, &mut self.candidates);
        let Self { roadmap, joiner, sampler, candidates, tally, cycles, lazy, unchecked, .. } =
            self;
        let (mut successes, mut merges, first_check) = (0, 0, context.work.checks);
        candidates.retain(|&other| {
            let together = roadmap.component(node) == roadmap.component(other);
            if other == node || together && !*cycles {
                return false;
            }
            if together && roadmap.edge(node, other).is_some()
                || failures.as_ref().is_some_and(|all| all.contains(&(other as u32, node as u32)))
            {
                tally.repeats += 1;
                return false;
            }
            let ends = (roadmap.configuration(node), roadmap.configuration(other));
            let length = if *lazy {
                unchecked.edges.insert((node, other), Doubt::default());
                Some(joiner.trace(context.space, ends.0, ends.1))
            } else {
                joiner.join(context, motions, ends.0, ends.1)
            };
            if let Some(length) = length {
                successes += 1;
                if let Some(merge) = roadmap.add_edge(node, other, length) {
                    merges += 1;
                    sampler.observe(context, &merge);
                }
            } else if let Some(failures) = failures.as_mut().filter(|_| other > node) {
                failures.insert((node as u32, other as u32));
            }
            true
        });
        tally.attempts += candidates.len() as u64;
        tally.successes += successes as u64;
        tally.checks += context.work.checks - first_check;
        let work = context.work - before;
        let connection = Connection { node, attempted: candidates, successes, merges, work };
        self.policy.observe(roadmap, &connection);
        sampler.observe(context, &RoadmapEvent::connected(node, merges));
    }
}
