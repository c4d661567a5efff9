//! A node's turn to be connected.

use pathlore_cspace::{Context, Metric, RoadmapEvent};
use pathlore_localplan::MotionCheck;

use crate::crossing::worth_of_joining;
use crate::{Builder, Connection, Tactic};

impl Builder {
    /// Draws one sample. If it is free and the policy admits it, adds it, connects it and returns
    /// its number. A detour may add further nodes.
    pub fn grow(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<usize> {
        self.grow_within(context, motions, usize::MAX)
    }

    /// As [`grow`](Self::grow), but no detour takes the roadmap beyond `most_nodes`.
    pub fn grow_within(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        most_nodes: usize,
    ) -> Option<usize> {
        let admitted = self.draw(context)
            && (self.lazy || self.policy.admits(context, &self.roadmap, &self.sample));
        let node = admitted.then(|| self.roadmap.add_node(&self.sample))?;
        self.announce(context);
        self.connect(context, motions, node, most_nodes);
        Some(node)
    }

    /// Adds a node at `q`, moved within the limits, and connects it, if it is free. It also tries the
    /// edge from the node `after`.
    pub fn grow_at(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        q: &[f64],
        after: Option<usize>,
    ) -> Option<usize> {
        self.sample.copy_from_slice(q);
        context.space.clamp(&mut self.sample);
        let is_free = context.project(&mut self.sample) && context.accepts(&self.sample);
        let node = is_free.then(|| self.roadmap.add_node(&self.sample))?;
        self.announce(context);
        self.connect(context, motions, node, usize::MAX);
        if let Some(after) = after.filter(|after| !self.attempted.contains(after)) {
            self.try_edge(context, motions, after, node);
        }
        Some(node)
    }

    /// Draws one sample. If it is free, adds it with no edges and returns its number. It then waits
    /// for [`connect_next`](Self::connect_next) or [`connect_all`](Self::connect_all).
    pub fn sample(&mut self, context: &mut Context<'_>) -> Option<usize> {
        let node = self.draw(context).then(|| self.roadmap.add_node(&self.sample))?;
        self.announce(context);
        self.waiting.push_back(node);
        Some(node)
    }

    /// How many nodes from [`sample`](Self::sample) have not had their turn to be connected.
    #[must_use]
    pub fn waiting_count(&self) -> usize {
        self.waiting.len()
    }

    /// Connects the node that has waited longest, choosing among all the others, and returns it.
    ///
    /// No pair of waiting nodes is tried twice, and no detour adds a node.
    pub fn connect_next(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
    ) -> Option<usize> {
        let node = self.waiting.pop_front()?;
        self.announce(context);
        self.connect(context, motions, node, 0);
        if self.waiting.is_empty() {
            self.failures.clear();
        }
        Some(node)
    }

    /// Gives every node a turn to be connected, choosing among all the others.
    ///
    /// No pair is tried twice in one call.
    pub fn connect_all(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) {
        self.waiting = (0..self.roadmap.node_count()).collect();
        while self.connect_next(context, motions).is_some() {}
    }

    pub(crate) fn connect(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        node: usize,
        most_nodes: usize,
    ) {
        let before = context.work;
        self.candidates.clear();
        self.policy.select(context, &self.roadmap, node, &mut self.candidates);
        let first_check = context.work.checks;
        let mut connection = self.try_candidates(context, motions, node);
        if self.roadmap.node_count() < most_nodes && self.policy.tactic().detour.is_some() {
            let map = &self.roadmap;
            self.candidates.retain(|&other| map.component(other) != map.component(node));
            connection.aimed_at = self.policy.aim(map, &self.candidates);
            self.cross_gap(context, motions, most_nodes, &mut connection);
        }
        self.tally.attempts += self.attempted.len() as u64;
        self.tally.successes += connection.successes as u64;
        self.tally.checks += context.work.checks - first_check;
        let work = context.work - before;
        let connection = Connection { attempted: &self.attempted, work, ..connection };
        self.policy.observe(&self.roadmap, &connection);
        self.sampler.observe(context, &RoadmapEvent::connected(node, connection.merges));
    }

    /// Goes through the candidates by the policy's tactic, and notes those tried in `attempted`.
    fn try_candidates(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        node: usize,
    ) -> Connection<'static> {
        let Tactic { mut joining, attempts, mut stretch, .. } = self.policy.tactic();
        if self.lazy {
            // An unchecked edge is no way yet, so it makes no other needless.
            (joining, stretch) = (0, None);
        }
        let mut connection = Connection { node, ..Connection::default() };
        self.attempted.clear();
        self.ways.clear();
        let mut left = attempts.unwrap_or(usize::MAX);
        for place in 0..self.candidates.len() {
            if place == joining {
                left = attempts.unwrap_or(usize::MAX).saturating_sub(connection.successes);
            }
            if left == 0 {
                continue;
            }
            let (map, other) = (&self.roadmap, self.candidates[place]);
            let together = map.component(node) == map.component(other);
            if other == node || together && (!self.cycles || place < joining) {
                continue;
            }
            if joining > 0 && place >= joining && self.attempted.contains(&other) {
                continue;
            }
            if together && map.edge(node, other).is_some()
                || self.failures.contains(&(other as u32, node as u32))
            {
                self.tally.repeats += 1;
                continue;
            }
            let mut way = None;
            if let Some(stretch) = stretch.filter(|_| together) {
                let known = self.ways.length(map, (node, other), &mut context.work.distances);
                let ends = (map.configuration(node), map.configuration(other));
                if known <= stretch * context.space.distance(ends.0, ends.1) {
                    continue;
                }
                way = Some(known);
            }
            let worth = if together { 0.0 } else { worth_of_joining(map, node, other) };
            self.attempted.push(other);
            left -= 1;
            if let Some(length) = self.try_edge(context, motions, node, other) {
                connection.successes += 1;
                connection.merges += usize::from(!together);
                connection.joined += worth;
                connection.shortened += way.map_or(0.0, |way| (1.0 - length / way).max(0.0));
            } else if self.waiting.front().is_some_and(|&next| other >= next) {
                self.failures.insert((node as u32, other as u32));
            }
        }
        connection
    }
}
