mod regions;

use pathlore_cspace::{Context, Overlay, Path, TreeRoot};
use pathlore_localplan::MotionCheck;

use self::regions::Regions;
use crate::{Failure, Planner, Query};

/// The work of one turn, in checks. Shorter turns would only cool the caches.
const TURN: f64 = 1024.0;
/// Progress is measured anew whenever the work so far has grown by this factor.
const REVIEW_GROWTH: f64 = 1.3;
/// However little progress a member makes, it keeps this part of its weight.
const LEAST_FAVOR: f64 = 0.25;

fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

/// Several planners that take turns on one query, until one has a path.
///
/// The first works alone for a head start, so an easy problem costs what it would without the
/// others, which are not even begun. After that each gets a share of the work: its weight, times
/// its progress over the best one's. Progress is how much of the space a planner has
/// [joined to the query's ends](Planner::reached). Work is counted, so a seed repeats a run.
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

struct Member<'a> {
    name: &'a str,
    planner: Box<dyn Planner + 'a>,
    weight: f64,
    account: Account,
}

#[derive(Clone, Copy, Default)]
struct Account {
    state: State,
    work: f64,
    /// The work since the head start, each part divided by the share at its time. The next turn
    /// goes to the least.
    debt: f64,
    /// How far its progress falls short of the best, from 0 to 1.
    lag: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Waiting,
    Searching,
    Refused,
}

impl Default for Portfolio<'_> {
    fn default() -> Self {
        Self {
            members: Vec::new(),
            head_start: tune("HEAD", Self::HEAD_START),
            query: None,
            turn: (0, 0.0),
            author: None,
            regions: None,
            next_review: 0.0,
        }
    }
}

impl<'a> Portfolio<'a> {
    /// The default head start, in checks: a millisecond or two with the SIMD checker.
    pub const HEAD_START: f64 = 8192.0;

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
        self.members.push(Member { name, planner, weight, account: Account::default() });
        self
    }

    /// With another head start for the first member, in checks.
    #[must_use]
    pub fn with_head_start(self, head_start: f64) -> Self {
        Self { head_start, ..self }
    }

    /// The name of the member that gave the last path.
    #[must_use]
    pub fn solved_by(&self) -> Option<&'a str> {
        self.author.map(|author| self.members[author].name)
    }

    /// Each member's name, and its work on the last query, in checks.
    pub fn work(&self) -> impl Iterator<Item = (&'a str, f64)> {
        self.members.iter().map(|member| (member.name, member.account.work))
    }

    fn pass_turn(&mut self, context: &mut Context<'_>) {
        let work: f64 = self.members.iter().map(|member| member.account.work).sum();
        if work >= self.next_review {
            self.next_review = REVIEW_GROWTH * work;
            self.review_progress(context);
        }
        let Some(query) = &self.query else { return };
        loop {
            let members = self.members.iter_mut().enumerate();
            let able = members.filter(|(_, member)| member.account.state != State::Refused);
            let next = able.min_by(|(_, a), (_, b)| a.due().total_cmp(&b.due()));
            let Some((index, member)) = next else { return };
            if member.account.state == State::Searching || member.begin(context, query).is_ok() {
                return self.turn = (index, TURN);
            }
        }
    }

    fn review_progress(&mut self, context: &Context<'_>) {
        let regions = self.regions.get_or_insert_with(|| Regions::new(context));
        let of = |member: &Member<'_>| match member.account.state {
            State::Searching => regions.progress(&*member.planner),
            _ => None,
        };
        let progress: Vec<_> = self.members.iter().map(of).collect();
        let best = progress.iter().flatten().fold(1.0, |best: f64, &other| best.max(other));
        for (member, progress) in self.members.iter_mut().zip(progress) {
            member.account.lag = progress.map_or(0.0, |progress| 1.0 - (progress / best).powf(tune("POW", 1.0)).max(tune("FLOOR", LEAST_FAVOR)));
            if std::env::var("TRACE").is_ok() { eprint!("{} {:.0} p{:?} | ", member.name, member.account.work, progress); }
        }
        if std::env::var("TRACE").is_ok() { eprintln!(); }
    }

    fn searching(&self) -> impl Iterator<Item = &Member<'a>> {
        self.members.iter().filter(|member| member.account.state == State::Searching)
    }
}

impl Member<'_> {
    fn share(&self) -> f64 {
        self.weight * (1.0 - self.account.lag)
    }

    /// Its debt after one more turn, so that a light member enters late.
    fn due(&self) -> f64 {
        self.account.debt + TURN / self.share()
    }

    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let before = context.work;
        let result = self.planner.begin(context, query);
        self.account.state = if result.is_ok() { State::Searching } else { State::Refused };
        self.charge((context.work - before).cost());
        result
    }

    #[inline]
    fn charge(&mut self, work: f64) {
        self.account.work += work;
        self.account.debt += work / self.share();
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
        self.members.iter_mut().for_each(|member| member.account = Account::default());
        let Some(first) = self.members.first_mut() else { return refuse("members are missing") };
        first.begin(context, query)?;
        first.account.debt -= self.head_start / first.weight;
        (self.turn, self.author, self.regions) = ((0, self.head_start), None, None);
        // The others need a little time before their progress says anything.
        self.next_review = self.head_start + tune("FIRST", 16.0) * TURN;
        self.query = Some(query.clone());
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        if self.turn.1 <= 0.0 {
            self.pass_turn(context);
        }
        let (member, before) = (self.members.get_mut(self.turn.0)?, context.work);
        let path = member.planner.iterate(context, motions);
        // An iteration searches for a node and leaves part of a batch empty, and counts neither.
        let overhead = (0.5 * context.validity.batch_size() as f64).max(1.0);
        let work = (context.work - before).cost() + overhead;
        member.charge(work);
        self.turn.1 -= work;
        path.inspect(|_| self.author = Some(self.turn.0))
    }

    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<Path> {
        let members = self.members.iter_mut().enumerate();
        let (author, path) = members
            .filter(|(_, member)| member.account.state == State::Searching)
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
