//! Edges that go unchecked until a query needs them (Bohlin and Kavraki, 2000).

use pathlore_cspace::{Checked, Context, Motion, Probe, Purpose};
use pathlore_localplan::MotionCheck;

use crate::doubt::Doubt;
use crate::{Builder, Leg, Route, Terminal};

/// A leg costs its length, and this many diameters of the space for a risk of one.
const DIAMETERS_PER_RISK: f64 = 1.0;
/// A way is sought anew when forecasts add this much risk to it...
const RISK_TO_RECONSIDER: f64 = 0.3;
/// ...but at most so often between two checks.
const MAX_RECONSIDERED: u32 = 16;
/// Risks up to this don't decide which leg is checked first.
const SLIGHT_RISK: f64 = 0.3;
/// A forecast is renewed once the checks have grown by this share.
const STALE_AFTER: f64 = 0.1;

/// What [`Builder::confirm`] made of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Confirmation {
    /// All its legs are checked and free.
    Free,
    /// This leg is blocked, and is to be dropped.
    Blocked(Leg),
    /// The filter finds it riskier than it seemed, so another route may now be cheaper.
    Repriced,
}

/// The ends of a query.
struct Ends<'a> {
    start: &'a mut Terminal,
    goals: &'a mut [Terminal],
}

impl Builder {
    /// Sets whether new edges and links go unchecked until [`confirm`](Self::confirm) meets them.
    /// That makes a PRM the lazy PRM. Nodes are always checked.
    ///
    /// The tally and the policy then count every attempt as a success.
    #[must_use]
    pub fn with_lazy_edges(mut self, lazy: bool) -> Self {
        self.lazy = lazy;
        self
    }

    /// Sets whether new edges and links may take steps [on credit](MotionCheck::on_credit). Such a
    /// leg counts as unchecked until [`confirm`](Self::confirm) meets it. Default false.
    pub fn set_credit(&mut self, may_owe: bool) {
        self.unchecked.may_owe = may_owe;
    }

    /// Whether every leg of `route` has been checked in full.
    #[must_use]
    pub fn is_checked(&self, route: &Route, start: &Terminal, goals: &[Terminal]) -> bool {
        route.legs.iter().all(|&leg| self.doubt(start, goals, leg).is_none())
    }

    /// Whether new edges go unchecked.
    #[must_use]
    pub fn is_lazy(&self) -> bool {
        self.lazy
    }

    /// Checks the unchecked legs of `route`, from its two ends inwards, until one is blocked.
    ///
    /// With a filter, each leg's risk is first added to its cost, and the riskiest go first.
    /// Before any is checked in full, each is checked where the filter suspects a contact.
    pub fn confirm(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        route: &Route,
        start: &mut Terminal,
        goals: &mut [Terminal],
    ) -> Confirmation {
        let (mut ends, mut legs) = (Ends { start, goals }, route.legs.clone());
        legs.dedup();
        let (mut doubts, mut added_risk) = (Vec::new(), 0.0);
        for (place, &leg) in legs.iter().enumerate() {
            if let Some(old) = self.doubt(ends.start, ends.goals, leg) {
                let new = self.renew(context, &mut ends, leg, old);
                added_risk += new.risk() - old.risk();
                doubts.push((leg, new, place.min(legs.len() - 1 - place)));
            }
        }
        if added_risk > RISK_TO_RECONSIDER && self.unchecked.reconsidered < MAX_RECONSIDERED {
            self.unchecked.reconsidered += 1;
            return Confirmation::Repriced;
        }
        self.unchecked.reconsidered = 0;
        doubts.sort_by(|a, b| b.1.risk().total_cmp(&a.1.risk()).then(a.2.cmp(&b.2)));
        // One check at each leg's suspect spares whole legs of a route that fails further on.
        for (leg, doubt, _) in &mut doubts {
            if !self.passes_suspect(context, &mut ends, *leg, doubt) {
                return Confirmation::Blocked(*leg);
            }
        }
        // A slight risk says less than being near an end, where the way is usually tight.
        let weight = |doubt: &Doubt| doubt.risk().max(SLIGHT_RISK);
        doubts.sort_by(|a, b| weight(&b.1).total_cmp(&weight(&a.1)).then(a.2.cmp(&b.2)));
        for &(leg, doubt, _) in doubts.iter().filter(|(_, doubt, _)| !doubt.is_owed) {
            self.trace(&ends, leg);
            let route = &self.joiner.route;
            // The forecast is for the straight motion.
            let forecast = doubt.forecast.filter(|_| route.len() == 2);
            let passed = Doubt::after(motions, true, |motions| {
                let mut pieces = route.motions(context.space);
                pieces.all(|it| motions.confirms(context, it.from, it.to, forecast)).then_some(())
            });
            let Some(((), left)) = passed else { return Confirmation::Blocked(leg) };
            self.settle(&mut ends, leg, left);
        }
        self.pay_debts(context, motions, route, &mut ends)
    }

    /// Checks the steps of `route` that were taken on credit.
    fn pay_debts(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        route: &Route,
        ends: &mut Ends<'_>,
    ) -> Confirmation {
        let pieces = route.legs.iter().copied().zip(route.path.motions(context.space));
        let (legs, owing): (Vec<_>, Vec<_>) =
            pieces.filter(|(leg, _)| self.doubt(ends.start, ends.goals, *leg).is_some()).unzip();
        if let Err(blocked) = motions.settle(context, owing) {
            return Confirmation::Blocked(legs[blocked]);
        }
        for leg in legs {
            self.trace(ends, leg);
            self.settle(ends, leg, None);
        }
        Confirmation::Free
    }

    fn doubt(&self, start: &Terminal, goals: &[Terminal], leg: Leg) -> Option<Doubt> {
        match leg {
            Leg::Start(node) => start.unchecked.get(&node),
            Leg::Goal(goal, node) => goals[goal].unchecked.get(&node),
            Leg::Edge(a, b) => {
                [(a, b), (b, a)].iter().find_map(|key| self.unchecked.edges.get(key))
            }
        }
        .copied()
    }

    /// Checks the one configuration of `leg` that the filter suspects most, and forgets it.
    fn passes_suspect(
        &mut self,
        context: &mut Context<'_>,
        ends: &mut Ends<'_>,
        leg: Leg,
        doubt: &mut Doubt,
    ) -> bool {
        let forecast = doubt.forecast;
        let suspect = doubt.forecast.as_mut().and_then(|forecast| forecast.suspect.take());
        let Some(fraction) = suspect.filter(|at| (0.0..=1.0).contains(at)) else { return true };
        self.trace(ends, leg);
        self.settle(ends, leg, Some(*doubt));
        let route = &self.joiner.route;
        let (from, to) = (&route[0], &route[1]);
        let mut q = from.to_vec();
        Motion::new(context.space, from, to).at(fraction, &mut q);
        let free = context.is_valid(&q);
        context.consult(|filter, context| {
            filter.record(context, &q, free);
            if !free {
                filter.review(&Checked::new(Probe::Motion(from, to), forecast, false, 1));
            }
        });
        free
    }

    /// Asks the filter about `leg`, unless its last answer is recent.
    fn renew(
        &mut self,
        context: &mut Context<'_>,
        ends: &mut Ends<'_>,
        leg: Leg,
        old: Doubt,
    ) -> Doubt {
        let dated = context.work.checks;
        let age = dated.abs_diff(old.dated) as f64;
        let is_recent = old.dated > 0 && age <= STALE_AFTER * old.dated as f64;
        if is_recent || old.is_owed || !context.is_advised(Purpose::Routes) {
            return old;
        }
        self.trace(ends, leg);
        let pieces = self.joiner.route.motions(context.space);
        let forecasts = pieces.filter_map(|it| context.forecast(Probe::Motion(it.from, it.to)));
        let forecast = forecasts.max_by(|a, b| a.risk.total_cmp(&b.risk));
        let new = Doubt { forecast, dated, is_owed: false };
        self.settle(ends, leg, Some(new));
        new
    }

    /// Has the joiner hold the route of `leg`, in the direction in which it was made.
    fn trace(&mut self, ends: &Ends<'_>, leg: Leg) {
        let at = |node| self.roadmap.configuration(node);
        let (from, to) = match leg {
            Leg::Start(node) => (ends.start.configuration(), at(node)),
            Leg::Goal(goal, node) => (ends.goals[goal].configuration(), at(node)),
            Leg::Edge(a, b) if self.unchecked.edges.contains_key(&(a, b)) => (at(a), at(b)),
            Leg::Edge(a, b) => (at(b), at(a)),
        };
        self.joiner.trace(self.roadmap.space(), from, to);
    }

    /// Sets the doubt and the cost of `leg`, which was just traced. With no doubt it is free.
    fn settle(&mut self, ends: &mut Ends<'_>, leg: Leg, doubt: Option<Doubt>) {
        let space = self.roadmap.space();
        let penalty = doubt.map_or(0.0, |it| it.risk() * DIAMETERS_PER_RISK * space.diameter());
        let cost = self.joiner.route.length(space) + penalty;
        let (terminal, node) = match leg {
            Leg::Start(node) => (&mut *ends.start, node),
            Leg::Goal(goal, node) => (&mut ends.goals[goal], node),
            Leg::Edge(a, b) => {
                let edges = &mut self.unchecked.edges;
                let key = if edges.remove(&(a, b)).is_some() { (a, b) } else { (b, a) };
                edges.remove(&key);
                edges.extend(doubt.map(|doubt| (key, doubt)));
                return self.roadmap.set_length(a, b, cost);
            }
        };
        terminal.unchecked.remove(&node);
        terminal.unchecked.extend(doubt.map(|doubt| (node, doubt)));
        terminal.links.iter_mut().filter(|link| link.0 == node).for_each(|link| link.1 = cost);
    }
}
