mod member;
mod progress;

use pathlore_cspace::{Context, Overlay, Path, TreeRoot};
use pathlore_localplan::MotionCheck;

use self::member::Member;
use self::progress::{Regions, Standing};
use crate::{Failure, Planner, Query};

/// The default head start, in checks: about two milliseconds with the SIMD checker.
const HEAD_START: f64 = 18_000.0;
/// The work of one turn, in checks. Shorter turns would only cool the caches.
const TURN: f64 = 1024.0;
/// Progress is measured anew whenever the work so far has grown by this factor.
const REVIEW_GROWTH: f64 = 1.3;
/// However little progress a member makes, it keeps this part of its weight.
const LEAST_FAVOR: f64 = 0.25;
/// It keeps only this much while it has joined nothing to one of the ends, which may be a pocket...
const SHUT_IN_FAVOR: f64 = 0.05;
/// ...and all of it again once another member has joined so many regions to each end.
const ESCAPED: f64 = 85.0;

/// Several planners that take turns on one query, until one has a path.
///
/// The first works alone for a head start, so an easy problem costs what it would without the
/// others, which are not even begun. Then they catch up, and each gets a share of the work: its
/// weight, times the square of its pace over the best one's, and at least a quarter of its weight;
/// a twentieth while it has joined nothing to one end and no other has got far from there. The pace
/// is how fast a planner has lately [joined new regions](Planner::reached) to the query's ends.
/// Work is counted, and each member has random numbers of its own, so a seed repeats a run and the
/// first searches as it would alone.
///
/// ```
/// use pathlore_cspace::{Context, Random, Space};
/// use pathlore_planners::{Portfolio, Prm, Query, RrtConnect, SolveSettings, solve};
/// use pathlore_roadmap::{Builder, Roadmap};
///
/// let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
/// let mut outside_the_disc = |q: &[f64]| q[0].hypot(q[1]) > 1.0;
/// let mut random = Random::from_seed(7);
/// let mut context = Context::new(&space, &mut outside_the_disc, &mut random);
///
/// let mut portfolio = Portfolio::default()
///     .with_member("trees", 1.0, Box::new(RrtConnect::default()))
///     .with_member("roadmap", 0.5, Box::new(Prm::new(Builder::new(Roadmap::new(&space)))));
/// let query = Query::new([-1.5, 0.0], [1.5, 0.0]);
/// assert!(solve(&mut context, &mut portfolio, &query, &SolveSettings::default()).result.is_ok());
/// assert_eq!(portfolio.solved_by(), Some("trees"));
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub struct Portfolio<'a> {
    members: Vec<Member<'a>>,
    head_start: f64,
    query: Option<Query>,
    /// The member whose turn it is, and the work left of that turn.
    turn: (usize, f64),
    /// The member that gave the last path.
    author: Option<usize>,
    regions: Option<Regions>,
    next_review: f64,
}

impl Default for Portfolio<'_> {
    fn default() -> Self {
        Self {
            members: Vec::new(),
            head_start: HEAD_START,
            query: None,
            turn: (0, 0.0),
            author: None,
            regions: None,
            next_review: 0.0,
        }
    }
}

impl<'a> Portfolio<'a> {
    /// With one more member. `weight` is above zero, and only its ratio to the others' matters.
    ///
    /// A member after the first that refuses to [begin](Planner::begin) is left out of that query.
    #[must_use]
    pub fn with_member(
        mut self,
        name: &'a str,
        weight: f64,
        planner: Box<dyn Planner + 'a>,
    ) -> Self {
        self.members.push(Member::new(name, weight, planner));
        self
    }

    /// With another head start for the first member, in checks. Default 18,000.
    #[must_use]
    pub fn with_head_start(self, head_start: f64) -> Self {
        Self { head_start, ..self }
    }

    /// The name of the member that gave the last path.
    #[must_use]
    pub fn solved_by(&self) -> Option<&'a str> {
        self.author.map(|author| self.members[author].name)
    }

    fn pass_turn(&mut self, context: &mut Context<'_>) {
        let work: f64 = self.members.iter().map(Member::work).sum();
        if work >= self.next_review {
            self.next_review = REVIEW_GROWTH * work;
            self.review_progress(context);
        }
        let Some(query) = &self.query else { return };
        loop {
            let able = self.members.iter_mut().enumerate().filter(|(_, it)| !it.has_refused());
            let next = able.min_by(|(_, a), (_, b)| a.due(TURN).total_cmp(&b.due(TURN)));
            let Some((index, member)) = next else { return };
            if member.is_searching() || member.begin_apart(context, query, index).is_ok() {
                return self.turn = (index, TURN);
            }
        }
    }

    fn review_progress(&mut self, context: &Context<'_>) {
        let Some(query) = &self.query else { return };
        let regions = self.regions.get_or_insert_with(|| Regions::new(context));
        let standings: Vec<_> =
            self.members.iter_mut().map(|member| member.review(regions, query)).collect();
        let mut best = Standing { pace: f64::MIN_POSITIVE, escape: 0.0 };
        for own in standings.iter().flatten() {
            best = Standing { pace: best.pace.max(own.pace), escape: best.escape.max(own.escape) };
        }
        for (member, own) in self.members.iter_mut().zip(standings) {
            member.set_favor(favor(own.map(|own| own.pace), best));
        }
    }

    fn searching(&self) -> impl Iterator<Item = &Member<'a>> {
        self.members.iter().filter(|member| member.is_searching())
    }
}

/// The part of its weight that a member gets.
fn favor(pace: Option<f64>, best: Standing) -> f64 {
    match pace {
        None => 1.0,
        Some(0.0) => (best.escape / ESCAPED).powi(4).clamp(SHUT_IN_FAVOR, 1.0),
        Some(pace) => (pace / best.pace).powi(2).max(LEAST_FAVOR),
    }
}

impl Planner for Portfolio<'_> {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let refuse = |cause: &str| Err(Failure::BadSetting(format!("a portfolio's {cause}")));
        if !self.members.iter().all(|member| member.weight > 0.0 && member.weight.is_finite()) {
            return refuse("weights must be finite and above zero");
        } else if !(0.0..f64::INFINITY).contains(&self.head_start) {
            return refuse("head start must be finite, and zero or more");
        }
        self.members.iter_mut().for_each(Member::reset);
        let Some(first) = self.members.first_mut() else { return refuse("members are missing") };
        first.begin(context, query)?;
        (self.turn, self.author, self.regions) = ((0, self.head_start), None, None);
        self.next_review = self.head_start + 4.0 * TURN;
        self.query = Some(query.clone());
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        if self.turn.1 <= 0.0 {
            self.pass_turn(context);
        }
        let (path, work) = self.members.get_mut(self.turn.0)?.iterate(context, motions);
        self.turn.1 -= work;
        path.inspect(|_| self.author = Some(self.turn.0))
    }

    fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) -> bool {
        let Some(query) = &mut self.query else { return false };
        query.goals.push(goal.to_vec());
        for member in self.members.iter_mut().filter(|member| member.is_searching()) {
            if !member.planner.add_goal(context, goal) {
                // One that now refuses is left out, like any other.
                drop(member.begin(context, query));
            }
        }
        true
    }

    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<Path> {
        let members = self.members.iter_mut().enumerate();
        let (author, path) = members
            .filter(|(_, member)| member.is_searching())
            .find_map(|(index, member)| Some((index, member.planner.best_so_far(context)?)))?;
        self.author = Some(author);
        Some(path)
    }

    fn discard(&mut self, motion: usize) {
        if let Some(author) = self.author.take() {
            self.members[author].planner.discard(motion);
        }
    }

    fn node_count(&self) -> usize {
        self.searching().map(|member| member.planner.node_count()).sum()
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        self.searching().for_each(|member| member.planner.reached(visit));
    }

    /// Those of the member that gave the path, or of the first if none has.
    fn overlays(&self) -> Vec<Overlay> {
        let shown = self.members.get(self.author.unwrap_or(0));
        shown.map_or_else(Vec::new, |member| member.planner.overlays())
    }
}
