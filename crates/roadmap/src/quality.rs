//! How good a roadmap is.

use pathlore_cspace::Context;
use pathlore_localplan::MotionCheck;

use crate::search::Search;
use crate::{Builder, Roadmap, Terminal};

impl Roadmap {
    /// The share of nodes that lie in the largest component, or 0 if there are none.
    #[must_use]
    pub fn largest_share(&self) -> f64 {
        let largest = self.components.sizes().map(|(_, size)| size).max().unwrap_or(0);
        largest as f64 / self.node_count().max(1) as f64
    }

    /// The number of pairs of nodes that have a path between them.
    #[must_use]
    pub fn connected_pairs(&self) -> u64 {
        self.components.sizes().map(|(_, size)| size as u64 * (size as u64 - 1) / 2).sum()
    }

    /// Its connected pairs as a share of those of `all_pairs`, a roadmap of the same nodes such as
    /// [`Builder::all_pairs`] gives. It is 1 if that has none.
    #[must_use]
    pub fn connectivity(&self, all_pairs: &Self) -> f64 {
        match all_pairs.connected_pairs() {
            0 => 1.0,
            most => self.connected_pairs() as f64 / most as f64,
        }
    }

    /// The length of the longest shortest path in the largest component.
    ///
    /// It is exact. Takes and Kosters' bounds on eccentricity spare it most nodes' searches.
    #[must_use]
    pub fn diameter(&self) -> f64 {
        let largest = self.components.sizes().max_by_key(|&(_, size)| size).map(|(label, _)| label);
        let members = (0..self.node_count()).filter(|&node| Some(self.component(node)) == largest);
        // Each node that may yet end the longest path, with bounds on its eccentricity.
        let mut open: Vec<_> = members.map(|node| (node, 0.0_f64, f64::INFINITY)).collect();
        let (mut diameter, mut outermost) = (0.0_f64, true);
        loop {
            let promise =
                |&(_, lower, upper): &(usize, f64, f64)| if outermost { upper } else { -lower };
            let Some(&(source, ..)) = open.iter().max_by(|a, b| promise(a).total_cmp(&promise(b)))
            else {
                return diameter;
            };
            let mut search = Search::new(self, &[(source, 0.0)], |_| 0.0);
            let eccentricity =
                std::iter::from_fn(|| search.settle()).last().map_or(0.0, |far| far.1);
            diameter = diameter.max(eccentricity);
            open.retain_mut(|(node, lower, upper)| {
                let distance = search.distances[*node];
                *lower = lower.max(distance).max(eccentricity - distance);
                *upper = upper.min(eccentricity + distance);
                *upper > diameter
            });
            outermost = !outermost;
        }
    }
}

impl Builder {
    /// A roadmap of the same nodes, with the components that trying all pairs gives.
    ///
    /// It starts from the edges so far, and skips pairs that are connected already.
    pub fn all_pairs(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Roadmap {
        let mut all = self.roadmap.clone();
        for a in 0..all.node_count() {
            for b in 0..a {
                if all.component(a) != all.component(b)
                    && let Some(length) = self.joiner.join(
                        context,
                        motions,
                        all.configuration(a),
                        all.configuration(b),
                    )
                {
                    all.add_edge(a, b, length);
                }
            }
        }
        all
    }

    /// The share of all pairs of `ends` that have a way through the roadmap, or 0 if there is no
    /// pair. The ways are checked in steps, and not proven.
    pub fn solved_share(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        ends: &[Vec<f64>],
    ) -> f64 {
        let mut terminals: Vec<Terminal> = Vec::new();
        let (mut solved, mut pairs) = (0, 0);
        for end in ends {
            let mut terminal = Terminal::new(end);
            if context.is_valid(end) {
                self.attach(context, motions, &mut terminal);
            }
            solved +=
                terminals.iter().filter(|other| terminal.reaches(&self.roadmap, other)).count();
            pairs += terminals.len();
            terminals.push(terminal);
        }
        solved as f64 / pairs.max(1) as f64
    }
}
