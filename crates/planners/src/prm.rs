use pathlore_cspace::{Context, Overlay, Path, Sampler, TreeRoot};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::{Builder, Confirmation, GrowingK, Leg, Terminal};

use crate::focus::{Focus, Turn};
use crate::{Failure, Planner, Query};

/// The probabilistic roadmap method (Kavraki, Švestka, Latombe and Overmars, 1996).
///
/// Its [`Builder`] holds the roadmap and all strategies. The roadmap grows until the query is
/// solved, and stays for the next, so keep one `Prm` for many queries in one scene. With
/// [`Builder::with_lazy_edges`] it is the lazy PRM (Bohlin and Kavraki, 2000).
///
/// ```
/// use pathlore_cspace::{Context, Random, Space};
/// use pathlore_planners::{Prm, Query, SolveSettings, solve};
/// use pathlore_roadmap::{Builder, Roadmap};
///
/// let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
/// let mut outside_the_disc = |q: &[f64]| q[0].hypot(q[1]) > 1.0;
/// let mut random = Random::from_seed(7);
/// let mut context = Context::new(&space, &mut outside_the_disc, &mut random);
///
/// let mut prm = Prm::new(Builder::new(Roadmap::new(&space))).with_budget(200);
/// for query in [Query::new([-1.5, 0.0], [1.5, 0.0]), Query::new([0.0, -1.5], [0.0, 1.5])] {
///     let outcome = solve(&mut context, &mut prm, &query, &SolveSettings::default());
///     assert!(outcome.result.is_ok() && outcome.nodes == 200);
/// }
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub struct Prm {
    builder: Builder,
    budget: usize,
    is_focused: bool,
    search: Option<Search>,
}

struct Search {
    start: Terminal,
    goals: Vec<Terminal>,
    /// The goals that the local planner is yet to be tried on, straight from the start.
    untried: std::ops::Range<usize>,
    /// Whether the ends have tried their nearest nodes since a leg was last dropped.
    attached: bool,
    /// Whether the builder has had the chance to make nodes of the ends.
    anchored: bool,
    /// The legs of the last path's motions. A direct path has none.
    legs: Vec<Leg>,
    blocked: Option<Leg>,
    /// Whether a lazy roadmap may hold another route, to be tried before it grows.
    retry: bool,
    /// With room for its samples.
    focus: Option<(Focus, Vec<f64>)>,
}

impl Prm {
    /// A planner that grows `builder`'s roadmap.
    #[must_use]
    pub fn new(builder: Builder) -> Self {
        Self { builder, budget: 0, is_focused: false, search: None }
    }

    /// PRM* (Karaman and Frazzoli, 2011): replaces the builder's policy by [`GrowingK`], and
    /// grows to `nodes`. Its paths approach the shortest as `nodes` grows.
    #[must_use]
    pub fn star(builder: Builder, nodes: usize) -> Self {
        Self::new(builder.with_policy(Box::new(GrowingK::default())).with_cycles(true))
            .with_budget(nodes)
            .with_focus(true)
    }

    /// Sets whether, while it grows to its budget, it takes a first path from RRT-Connect and then
    /// draws most samples near the best path. That suits one query. By default only PRM* does.
    #[must_use]
    pub fn with_focus(self, is_focused: bool) -> Self {
        Self { is_focused, ..self }
    }

    /// Grows to at least `nodes` before it answers from the roadmap. If a limit comes first, it
    /// answers with the best path so far.
    #[must_use]
    pub fn with_budget(self, nodes: usize) -> Self {
        Self { budget: nodes, ..self }
    }

    /// Replaces the builder's sampler, even in the midst of a query.
    pub fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>) {
        self.builder.set_sampler(sampler);
    }

    /// The builder, with the roadmap so far.
    #[must_use]
    pub fn builder(&self) -> &Builder {
        &self.builder
    }

    /// The builder, to keep.
    #[must_use]
    pub fn into_builder(mut self) -> Builder {
        self.builder.set_credit(false);
        self.builder
    }

    fn drop_blocked_leg(&mut self, context: &mut Context<'_>) {
        let Some(search) = &mut self.search else { return };
        match search.blocked.take() {
            Some(Leg::Start(node)) => search.start.cut(node),
            Some(Leg::Edge(a, b)) => self.builder.remove_edge(context, a, b),
            Some(Leg::Goal(goal, node)) => search.goals[goal].cut(node),
            _ => return,
        }
        // Lazy ends would link to each node in turn, however far.
        search.attached &= self.builder.is_lazy();
        search.retry = true;
    }

    /// Adds nodes, and offers them to the ends. It gives nothing if it has added none.
    fn grow(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<()> {
        let (builder, Search { start, goals, focus, .. }) =
            (&mut self.builder, self.search.as_mut()?);
        let turn = focus.as_mut().map_or(Turn::Own, |(it, q)| it.turn(context, motions, q));
        let path = match turn {
            Turn::Own | Turn::Near => {
                let node = match focus.as_ref().filter(|_| matches!(turn, Turn::Near)) {
                    Some((_, q)) => builder.grow_at(context, motions, q, None),
                    None => builder.grow(context, motions),
                };
                offer_to_ends(builder, context, motions, (start, goals), node?);
                return Some(());
            }
            Turn::Rest => return None,
            Turn::Graft(path) => path,
            Turn::Review => {
                let best = builder.route(start, goals).map(|route| route.path);
                focus.as_mut()?.0.review(context, motions, best)?
            }
        };
        let mut last = None;
        for q in path.waypoints() {
            let Some(node) = builder.grow_at(context, motions, q, last) else { continue };
            offer_to_ends(builder, context, motions, (start, goals), node);
            last = Some(node);
        }
        Some(())
    }

    /// The shortest route, if its legs are free. Only a lazy roadmap has any left to check.
    fn confirmed(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let Search { start, goals, legs, blocked, retry, .. } = self.search.as_mut()?;
        let route = self.builder.route(start, goals)?;
        match self.builder.confirm(context, motions, &route, start, goals) {
            Confirmation::Free => {
                *legs = route.legs;
                return Some(route.path);
            }
            Confirmation::Blocked(leg) => *blocked = Some(leg),
            _ => *retry = true,
        }
        None
    }
}

fn offer_to_ends(
    builder: &mut Builder,
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    (start, goals): (&mut Terminal, &mut [Terminal]),
    node: usize,
) {
    std::iter::once(start).chain(goals).for_each(|end| builder.offer(context, motions, end, node));
}

impl Planner for Prm {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        crate::grow::check_space(context, &self.builder)?;
        self.drop_blocked_leg(context);
        self.search = Some(Search {
            start: Terminal::new(&query.start),
            goals: query.goals.iter().map(|goal| Terminal::new(goal)).collect(),
            untried: 0..query.goals.len(),
            attached: false,
            anchored: false,
            legs: Vec::new(),
            blocked: None,
            retry: false,
            focus: (self.is_focused && !self.builder.is_lazy())
                .then(|| (Focus::new(query), query.start.clone())),
        });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        self.drop_blocked_leg(context);
        let (builder, search) = (&mut self.builder, self.search.as_mut()?);
        if let Some(goal) = search.untried.next() {
            let (from, to) = (search.start.configuration(), search.goals[goal].configuration());
            return builder.direct(context, motions, from, to);
        }
        // While it holds paths back, it must have a checked one at hand whenever a limit comes.
        builder.set_credit(builder.roadmap().node_count() >= self.budget);
        if std::mem::take(&mut search.retry) {
            return self.confirmed(context, motions);
        }
        let ends = std::iter::once(&mut search.start).chain(&mut search.goals);
        if !std::mem::replace(&mut search.attached, true) {
            ends.for_each(|end| builder.attach(context, motions, end));
        } else if builder.anchors_ends() && !std::mem::replace(&mut search.anchored, true) {
            ends.for_each(|end| builder.anchor(context, motions, end));
        } else {
            self.grow(context, motions)?;
        }
        if self.node_count() < self.budget { None } else { self.confirmed(context, motions) }
    }

    fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) -> bool {
        let Some(search) = &mut self.search else { return false };
        search.focus.iter_mut().for_each(|(focus, _)| focus.add_goal(context, goal));
        search.goals.push(Terminal::new(goal));
        (search.untried.end, search.attached) = (search.goals.len(), false);
        true
    }

    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<Path> {
        self.drop_blocked_leg(context);
        // A lazy roadmap holds nothing back: its routes are only guesses.
        let search = self.search.as_mut().filter(|_| !self.builder.is_lazy())?;
        let route = self.builder.route(&search.start, &search.goals)?;
        self.builder.is_checked(&route, &search.start, &search.goals).then_some(())?;
        search.legs = route.legs;
        Some(route.path)
    }

    fn discard(&mut self, motion: usize) {
        if let Some(search) = &mut self.search {
            search.blocked = search.legs.get(motion).copied();
            search.focus.iter_mut().for_each(|(focus, _)| focus.distrust());
        }
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        let (Some(search), roadmap) = (&self.search, self.builder.roadmap()) else { return };
        let goals = search.goals.iter().map(|goal| (TreeRoot::Goals, goal));
        for (root, end) in goals.chain([(TreeRoot::Start, &search.start)]) {
            visit(root, end.configuration());
            end.reached(roadmap).for_each(|node| visit(root, roadmap.configuration(node)));
        }
    }

    fn overlays(&self) -> Vec<Overlay> {
        self.builder.overlays()
    }

    fn node_count(&self) -> usize {
        self.builder.roadmap().node_count()
    }
}
