//! The turns of searching and polishing that improve one path.

use pathlore_cspace::{Context, Metric, Motion, Path};
use pathlore_localplan::MotionCheck;

use crate::constrained::shorten_along;
use crate::cost::PLAIN_LENGTH;
use crate::informed::Informed;
use crate::prove::{REPAIRS, prove};
use crate::shortener::Shortener;
use crate::simplify::{CUSHION_PER_STEP, affordable_cushion, coarser};
use crate::{Cost, GoalSource, Planner, Query, RrtConnect};

/// A path must be cheaper by this share to count as better.
const LEAST_GAIN: f64 = 1e-4;
/// The share of the work that goes to polishing the best path, while that pays.
const POLISH_SHARE: f64 = 0.3;
/// The share of the searches that replace only a part of the path.
const PARTIAL_SHARE: f64 = 0.5;
/// The share of the searches that don't begin by sliding straight from one end to the other.
const RANDOM_SHARE: f64 = 0.7;
/// A new way is shortened if it is dearer than the old by no more than this share, which then
/// shrinks with each round.
const FIRST_EXCESS: f64 = 0.4;
/// The share of the cost that a change must save to be checked, in a new way and in the best path.
const SEARCH_GAIN: f64 = 0.006;
const POLISH_GAIN: f64 = 0.002;
/// Each polish scales that gain and the room beside obstacles by a random factor from this to one.
const LEAST_FINENESS: f64 = 0.05;
/// The checks that the first search may make. It grows while searches fail.
const FIRST_BUDGET: f64 = 3000.0;
/// A source of goals is asked after every so many checks.
const CHECKS_PER_FEED: u64 = 4000;

pub(super) type Listener<'a> = &'a mut dyn FnMut(&mut Context<'_>, &Path, f64);

pub(super) struct Run<'a, 'b> {
    context: &'a mut Context<'b>,
    pub(super) goals: Vec<Vec<f64>>,
    pub(super) source: Option<&'a mut dyn GoalSource>,
    pub(super) listener: Option<Listener<'a>>,
    /// It is `None` for the plain length, which is quicker to work with.
    own_cost: Option<&'a dyn Cost>,
    cost: &'a dyn Cost,
    motions: MotionCheck,
    coarse: MotionCheck,
    cushion: f64,
    /// It is proven.
    best: (&'a mut Path, f64),
    last_check: u64,
    /// The checks that a search may make.
    budget: f64,
}

impl<'a, 'b> Run<'a, 'b> {
    /// A run that may make so many `checks`.
    pub(super) fn new(
        context: &'a mut Context<'b>,
        motions: MotionCheck,
        path: &'a mut Path,
        own_cost: Option<&'a dyn Cost>,
        checks: u64,
    ) -> Self {
        let cost = own_cost.unwrap_or(&PLAIN_LENGTH);
        Self {
            last_check: context.work.checks.saturating_add(checks),
            cushion: affordable_cushion(context, path, CUSHION_PER_STEP * motions.step()),
            coarse: coarser(context, &motions),
            budget: FIRST_BUDGET,
            best: {
                let first = cost.of_path(context.space, path);
                (path, first)
            },
            goals: Vec::new(),
            source: None,
            listener: None,
            context,
            motions,
            cost,
            own_cost,
        }
    }

    /// Gives the cost that it ends with.
    pub(super) fn work(mut self) -> f64 {
        // What polishing is owed, in checks, and how often in a row it has gained next to nothing.
        let (mut owed, mut stalls, mut fed) = (0.0, 0, self.context.work.checks);
        while !self.is_over() && (self.source.is_some() || self.could_be_cheaper()) {
            let (checks, cost, polishes) = (self.context.work.checks, self.best.1, owed >= 0.0);
            if polishes {
                self.polish()
            } else {
                self.search()
            }
            // Even a turn that checks nothing brings a counted budget nearer its end.
            self.context.work.checks += 16;
            let spent = (self.context.work.checks - checks) as f64;
            owed += if polishes {
                -spent
            } else {
                spent * POLISH_SHARE / (1.0 + 0.2 * f64::from(stalls))
            };
            stalls = if self.best.1 < 0.998 * cost { 0 } else { stalls + u32::from(polishes) };
            if let Some(source) = self.source.as_mut().filter(|_| checks - fed > CHECKS_PER_FEED) {
                source.more(self.context, (checks - fed) / 2, &mut self.goals);
                fed = checks;
            }
        }
        self.best.1
    }

    fn is_over(&self) -> bool {
        self.context.work.checks >= self.last_check || self.context.is_interrupted()
    }

    /// The goals to which a path might cost less than the best.
    fn promising_goals(&self) -> impl Iterator<Item = &[f64]> {
        let (path, cost) = (&*self.best.0, self.best.1);
        let goals = self.goals.iter().map(Vec::as_slice).chain([&path[path.len() - 1]]);
        goals.filter(move |goal| {
            self.cost.at_least(&Motion::new(self.context.space, &path[0], goal))
                < (1.0 - LEAST_GAIN) * cost
        })
    }

    fn could_be_cheaper(&self) -> bool {
        self.promising_goals().next().is_some()
    }

    /// One round of shortening on the best path, with two waypoints added and less room than usual.
    fn polish(&mut self) {
        let mut path = self.best.0.clone();
        let (space, random) = (self.context.space, &mut *self.context.random);
        let fineness = LEAST_FINENESS.powf(random.unit());
        for _ in 0..2 {
            let (motion, mut middle) = (random.below(path.len() - 1), path[0].to_vec());
            space.interpolate(
                &path[motion],
                &path[motion + 1],
                random.between(0.1, 0.9),
                &mut middle,
            );
            path.splice(motion + 1..motion + 1, &Path::through(space, [middle]));
        }
        let (least_gain, cushion) =
            (POLISH_GAIN * fineness * self.best.1, self.cushion * fineness.sqrt());
        let alarm = self.context.alarm.clone();
        let mut interrupted = || alarm.is_ringing();
        let mut shortener = Shortener::new(
            self.context,
            (&mut self.motions, cushion),
            (&mut path, self.own_cost),
            &mut interrupted,
        );
        shortener.least_gain = least_gain;
        shortener.room *= fineness;
        shortener.round();
        shortener.skip_waypoints();
        self.offer(path);
    }

    /// Seeks another way for all of the path or a part of it, and shortens that while it looks good.
    fn search(&mut self) {
        let (count, random) = (self.best.0.len(), &mut *self.context.random);
        let (mut first, mut last) = (0, count - 1);
        if count > 3 && random.unit() < PARTIAL_SHARE {
            first = random.below(count - 2);
            last = first + 2 + random.below(count - first - 2);
        }
        let part =
            Path::through(self.context.space, self.best.0.waypoints().take(last + 1).skip(first));
        let Some(way) = self.way_beside(&part, last == count - 1) else { return };
        let mut path = self.best.0.clone();
        let bound = self.cost.of_path(self.context.space, &part);
        path.splice(first..last + 1, &self.shortened(way, bound));
        if self.cost.of_path(self.context.space, &path) < self.best.1 {
            self.offer(path);
        }
    }

    /// A way between the ends of `part`. If that `ends_path`, it may lead to another goal.
    fn way_beside(&mut self, part: &Path, ends_path: bool) -> Option<Path> {
        let space = self.context.space;
        let (bound, mut guide) = (self.cost.of_path(space, part), part.clone());
        let count = if ends_path { self.promising_goals().count() } else { 0 };
        let chosen = self.context.random.below(count);
        if let Some(goal) = self.promising_goals().take(count).nth(chosen)
            && self.cost.at_least(&Motion::new(space, &part[0], goal)) < bound
            && space.distance(goal, &part[part.len() - 1]) > 1e-9
        {
            guide = Path::through(space, [&part[0], goal]);
        }
        let mut planner = RrtConnect::default();
        planner.begin(self.context, &Query::new(&guide[0], &guide[guide.len() - 1])).ok()?;
        if self.context.random.unit() < RANDOM_SHARE {
            planner.skip_straight_ways();
        }
        let mut sampler = Informed { cost: self.cost, path: &guide, bound };
        let last_check = self.context.work.checks + self.budget as u64;
        while self.context.work.checks < last_check && !self.is_over() {
            self.context.work.checks += 1;
            if let Some(way) = planner.iterate_with(self.context, &mut self.motions, &mut sampler) {
                self.budget *= 0.93;
                return Some(way);
            }
        }
        self.budget *= 1.15;
        None
    }

    fn shortened(&mut self, mut way: Path, bound: f64) -> Path {
        let alarm = self.context.alarm.clone();
        let mut interrupted = || alarm.is_ringing();
        shorten_along(self.context, &mut self.coarse, &mut way, self.cushion, &mut interrupted);
        let checks = (&mut self.coarse, self.cushion);
        let mut shortener =
            Shortener::new(self.context, checks, (&mut way, self.own_cost), &mut interrupted);
        let mut excess = FIRST_EXCESS;
        for round in 1..=6 {
            shortener.skip_waypoints();
            if shortener.cost() > (1.0 + excess) * bound {
                break;
            }
            shortener.least_gain = SEARCH_GAIN * bound / f64::from(round);
            shortener.round();
            shortener.room *= 0.6;
            excess *= 0.4;
        }
        way
    }

    /// Makes `path` the best, if it can be proven and is then cheaper.
    fn offer(&mut self, path: Path) {
        let (space, to_beat) = (self.context.space, (1.0 - LEAST_GAIN) * self.best.1);
        let mut path = path.unwrapped(space);
        if self.cost.of_path(space, &path) < to_beat
            && prove(self.context, &mut self.motions, (&mut path, Some(self.best.0)), REPAIRS)
                .is_ok()
            && let cost = self.cost.of_path(space, &path)
            && cost < to_beat
        {
            (*self.best.0, self.best.1) = (path, cost);
            if let Some(listener) = &mut self.listener {
                listener(self.context, self.best.0, cost);
            }
        }
    }
}
