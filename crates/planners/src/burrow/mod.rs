mod stride;
mod walk;
mod warren;

use pathlore_cspace::{Context, Marks, Overlay, Path, RoadmapEvent, Sampler, TreeRoot, Uniform};
use pathlore_localplan::MotionCheck;

use self::walk::Walk;
use self::warren::{Site, View, Warren};
use crate::extension::RANGE_SHARE;
use crate::settings::length_or_share;
use crate::{Failure, Planner, Query};

/// A seed in a known place counts as having begun this many walks.
const KNOWN_SEED_WALKS: u32 = 3;

/// How [`Burrow`] searches.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BurrowSettings {
    /// The share of the checks that goes to walks; the sampler's seeds get the rest. From 0 to
    /// below 1; default 0.7.
    pub walks: f64,
    /// The longest step of a walk, in the context's gauge. Default: a tenth of the diameter.
    pub range: Option<f64>,
}

impl Default for BurrowSettings {
    fn default() -> Self {
        Self { walks: 0.7, range: None }
    }
}

/// A roadmap for passages so tight that samples alone don't join up in them.
///
/// Samples are its *seeds*, and are joined to other components as in a PRM. Random *walks* set out
/// from the small components, with steps that learn the shape of the free space around them, and
/// so follow a passage to both its mouths. Like a [`Prm`](crate::Prm) it keeps its roadmap, so use
/// one `Burrow` for one scene.
///
/// ```
/// use pathlore_cspace::{Context, Random, Space};
/// use pathlore_planners::{Burrow, Query, SolveSettings, solve};
///
/// let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
/// let mut in_a_winding_crack = |q: &[f64]| (q[1] - q[0].sin()).abs() < 0.01;
/// let mut random = Random::from_seed(7);
/// let mut context = Context::new(&space, &mut in_a_winding_crack, &mut random);
///
/// let query = Query::new([-1.57, -1.0], [1.57, 1.0]);
/// let outcome = solve(&mut context, &mut Burrow::default(), &query, &SolveSettings::default());
/// assert!(outcome.result.is_ok());
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub struct Burrow {
    settings: BurrowSettings,
    sampler: Box<dyn Sampler + Send>,
    search: Option<Search>,
}

struct Search {
    warren: Warren,
    /// The sites of the start, and then of the goals.
    ends: Vec<usize>,
    /// The goals to which the straight motion has not been tried.
    untried: std::ops::Range<usize>,
    range: f64,
    walk: Option<Walk>,
    walks: u64,
    /// The effort on seeds, and that on walks.
    efforts: (f64, f64),
    /// The nodes of the last path.
    route: Vec<usize>,
    sample: Vec<f64>,
}

impl Burrow {
    /// A planner whose seeds are uniform.
    #[must_use]
    pub fn new(settings: BurrowSettings) -> Self {
        Self { settings, sampler: Box::new(Uniform::default()), search: None }
    }

    /// The same planner with another sampler, which hears of the roadmap's growth.
    #[must_use]
    pub fn with_sampler(mut self, sampler: Box<dyn Sampler + Send>) -> Self {
        self.set_sampler(sampler);
        self
    }

    /// Replaces the sampler, even in the midst of a query.
    pub fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>) {
        self.sampler = sampler;
        self.search.iter_mut().for_each(|search| search.warren.retell());
    }
}

impl Default for Burrow {
    fn default() -> Self {
        Self::new(BurrowSettings::default())
    }
}

impl Planner for Burrow {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let BurrowSettings { walks, range } = self.settings;
        let range = length_or_share("range", range, &context.gauge, RANGE_SHARE)?;
        if !(0.0..1.0).contains(&walks) {
            let cause = format!("the share of walks must be from 0 to below 1, not {walks}");
            return Err(Failure::BadSetting(cause));
        }
        if self.search.as_ref().is_some_and(|last| last.warren.map.space() != context.space) {
            let cause = "the roadmap lies in another space than the problem";
            return Err(Failure::BadSetting(cause.into()));
        }
        let kept = self.search.take().map(|search| (search.warren, search.walks));
        let (mut warren, walks) = kept.unwrap_or_else(|| (Warren::new(context), 0));
        let add_end = |q: &Vec<f64>| {
            let node = warren.add_node(q);
            warren.add_site(Site::new(node))
        };
        let ends = [&query.start].into_iter().chain(&query.goals).map(add_end).collect();
        self.search = Some(Search {
            warren,
            ends,
            untried: 0..query.goals.len(),
            range,
            walk: None,
            walks,
            efforts: (0.0, 0.0),
            route: Vec::new(),
            sample: query.start.clone(),
        });
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let (search, share) = (self.search.as_mut()?, self.settings.walks);
        // Each iteration leaves about half a batch of checks empty.
        let before = context.work.checks as f64 - 0.5 * context.validity.batch_size() as f64;
        let (on_seeds, on_walks) = search.efforts;
        if let Some(goal) = search.untried.next() {
            search.try_straight(context, motions, goal);
        } else if search.walk.is_some() || on_walks * (1.0 - share) < on_seeds * share {
            search.walk_on(context, motions);
            search.efforts.1 += context.work.checks as f64 - before;
        } else {
            search.plant_seed(context, motions, &mut *self.sampler);
            search.efforts.0 += context.work.checks as f64 - before;
        }
        search.path(context, motions)
    }

    fn add_goal(&mut self, _: &mut Context<'_>, goal: &[f64]) -> bool {
        let Some(Search { warren, ends, untried, .. }) = &mut self.search else { return false };
        let node = warren.add_node(goal);
        ends.push(warren.add_site(Site::new(node)));
        untried.end += 1;
        true
    }

    fn discard(&mut self, motion: usize) {
        let Some(Search { warren, route, .. }) = &mut self.search else { return };
        if let Some(&[a, b]) = std::mem::take(route).get(motion..motion.saturating_add(2)) {
            warren.cut(a, b);
        }
    }

    fn node_count(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.warren.map.node_count())
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        let Some(search) = &self.search else { return };
        let map = &search.warren.map;
        let ends: Vec<usize> = search.end_nodes().map(|node| map.component(node)).collect();
        for site in &search.warren.sites {
            if let Some(end) = ends.iter().position(|&end| end == map.component(site.node)) {
                let root = if end == 0 { TreeRoot::Start } else { TreeRoot::Goals };
                visit(root, map.configuration(site.node));
            }
        }
    }

    fn overlays(&self) -> Vec<Overlay> {
        let edges = self.search.iter().flat_map(|Search { warren: Warren { map, .. }, .. }| {
            map.edges().map(|edge| [edge.from, edge.to].map(|end| map.configuration(end).to_vec()))
        });
        let own = Overlay::new("roadmap", Marks::Motions(edges.collect()));
        [own].into_iter().chain(self.sampler.overlays()).collect()
    }
}

impl Search {
    fn end_nodes(&self) -> impl Iterator<Item = usize> {
        self.ends.iter().map(|&site| self.warren.sites[site].node)
    }

    fn try_straight(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck, goal: usize) {
        let [a, b] = [0, 1 + goal].map(|end| self.warren.sites[self.ends[end]].node);
        let map = &self.warren.map;
        if motions.accepts_between(context, map.configuration(a), map.configuration(b)) {
            self.warren.join(a, b);
        }
    }

    /// Draws a sample. If it is free, it becomes a site and joins the components that it sees.
    fn plant_seed(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sampler: &mut dyn Sampler,
    ) {
        let Self { warren, sample, .. } = self;
        warren.tell(context, sampler);
        context.work.samples += 1;
        if sampler.sample(context, sample)
            && context.space.contains(sample, 0.0)
            && context.project(sample)
            && context.accepts(sample)
        {
            let View { links, is_known } = warren.look(context, motions, sample, None);
            let (node, walks) = (warren.add_node(sample), KNOWN_SEED_WALKS * u32::from(is_known));
            warren.add_site(Site { walks, ..Site::new(node) });
            links.iter().for_each(|&link| warren.join(node, link));
            warren.tell(context, sampler);
            sampler.observe(context, &RoadmapEvent::connected(node, links.len()));
        }
    }

    /// Takes a step of the present walk, or of a new one.
    fn walk_on(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) {
        let walk = self.walk.get_or_insert_with(|| {
            self.walks += 1;
            let site = self.warren.choose_site(context, &self.ends);
            Walk::begin(context, &mut self.warren, (site, self.walks), self.range)
        });
        if !walk.step(context, motions, &mut self.warren) {
            self.walk = None;
        }
    }

    /// The way from the start to a goal, if there is one and it passes its proof.
    fn path(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let (start, map) = (self.end_nodes().next()?, &self.warren.map);
        let (route, _) =
            self.end_nodes().skip(1).find_map(|goal| map.shortest_path(start, goal))?;
        self.route = route;
        self.warren.prove(context, motions, &self.route).then(|| {
            let map = &self.warren.map;
            Path::through(context.space, self.route.iter().map(|&node| map.configuration(node)))
        })
    }
}
