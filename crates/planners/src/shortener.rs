//! The moves that shorten a path.

use pathlore_cspace::{Component, Context, Metric, Motion, Path, Space};
use pathlore_localplan::MotionCheck;

use crate::Cost;
use crate::sliding::scale_from;
use crate::walls::Walls;

/// How far ahead a waypoint looks for one to skip to, which keeps long paths linear.
const LOOKAHEAD: usize = 48;
/// Components are straightened in at most this many groups.
const MAX_GROUPS: usize = 8;
/// A waypoint is drawn this share of the way to the motion between its neighbours...
const PULL: f64 = 0.75;
/// ...and after each wall that it meets, this share as far as before...
const EASING: f64 = 0.92;
/// ...for at most so many tries.
const PULL_TRIES: usize = 7;
/// How far the walls that it meets reach: see [`Walls::learn`].
const WALL_REACH: f64 = 0.6;

struct Judge<'a, 'b> {
    context: &'a mut Context<'b>,
    motions: &'a mut MotionCheck,
    cushion: f64,
    interrupted: &'a mut dyn FnMut() -> bool,
}

impl Judge<'_, '_> {
    /// Whether a motion between two free configurations may enter the path.
    fn accepts(&mut self, from: &[f64], to: &[f64]) -> bool {
        !(self.interrupted)() && self.motions.is_clear(self.context, from, to, self.cushion)
    }

    /// As [`accepts`](Self::accepts), where only `from` is known to be free.
    fn accepts_new(&mut self, from: &[f64], to: &[f64]) -> bool {
        !(self.interrupted)() && self.motions.reaches_clear(self.context, from, to, self.cushion)
    }
}

/// The cost of a motion, which is its length unless there is another.
#[derive(Clone, Copy)]
struct Price<'a>(&'a Space, Option<&'a dyn Cost>);

impl Metric for Price<'_> {
    #[inline]
    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        self.1.map_or_else(
            || self.0.distance(from, to),
            |cost| cost.of(&Motion::new(self.0, from, to)),
        )
    }
}

/// A path, with the moves that can shorten it.
pub(crate) struct Shortener<'a, 'b> {
    judge: Judge<'a, 'b>,
    path: &'a mut Path,
    /// A change must save this much to be worth its check.
    pub(crate) least_gain: f64,
    /// How far a waypoint keeps from the walls that it slides along, as a share of a step.
    pub(crate) room: f64,
    cost: Option<&'a dyn Cost>,
    walls: Walls,
    /// The components, from the one that moves the robot least.
    lightest_first: Vec<usize>,
    /// The waypoints that are to replace some of the path's.
    new: Path,
    points: [Vec<f64>; 2],
}

impl<'a, 'b> Shortener<'a, 'b> {
    /// New motions will pass `motions`, with `cushion` to spare, until it is `interrupted`. Without a
    /// `cost` it goes by length.
    pub(crate) fn new(
        context: &'a mut Context<'b>,
        (motions, cushion): (&'a mut MotionCheck, f64),
        (path, cost): (&'a mut Path, Option<&'a dyn Cost>),
        interrupted: &'a mut dyn FnMut() -> bool,
    ) -> Self {
        let weights = context.gauge.weights();
        let mut lightest_first: Vec<usize> = (0..weights.len()).collect();
        lightest_first.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        Self {
            new: Path::new(context.space),
            walls: Walls::new(context.space),
            points: [path[0].to_vec(), path[0].to_vec()],
            judge: Judge { context, motions, cushion, interrupted },
            least_gain: 0.0,
            room: 0.64,
            path,
            cost,
            lightest_first,
        }
    }

    pub(crate) fn cost(&self) -> f64 {
        self.path.length(&self.price())
    }

    pub(crate) fn checks(&self) -> u64 {
        self.judge.context.work.checks
    }

    /// Makes every move once, but for the skipping of waypoints.
    pub(crate) fn round(&mut self) {
        let order = std::mem::take(&mut self.lightest_first);
        let group = order.len().div_ceil(MAX_GROUPS);
        self.tighten();
        self.straighten_components(3, order.chunks(group), &[1.0]);
        self.cut_corners();
        self.straighten_components(2, order.chunks(2 * group), &[1.0, 0.4]);
        self.tighten();
        self.cut_corners();
        self.lightest_first = order;
    }

    fn price(&self) -> Price<'a> {
        Price(self.judge.context.space, self.cost)
    }

    /// Joins each waypoint to the furthest that it can reach of those ahead.
    pub(crate) fn skip_waypoints(&mut self) {
        let price = self.price();
        self.new.clear();
        let mut from = 0;
        while from + 2 < self.path.len() {
            let mut targets = (from + 2..self.path.len().min(from + LOOKAHEAD + 1)).rev();
            let (path, judge) = (&*self.path, &mut self.judge);
            // With a cost of the user's, the straight way may be the dearer.
            let pays = |to: usize| {
                let stepwise = (from..to).map(|at| price.distance(&path[at], &path[at + 1]));
                price.1.is_none()
                    || price.distance(&path[from], &path[to])
                        <= (1.0 + 1e-9) * stepwise.sum::<f64>()
            };
            match targets.find(|&to| pays(to) && judge.accepts(&path[from], &path[to])) {
                Some(to) => self.path.splice(from + 1..to, &self.new),
                None => from += 1,
            }
        }
    }

    /// Holds still the components that end where they start: all at once if that is free, and else
    /// each that can be.
    pub(crate) fn rest_idle_components(&mut self) {
        let (space, path) = (self.judge.context.space, &*self.path);
        let is_idle = |&(component, at): &(Component, usize)| {
            let away = |q: &[f64]| component.distance(&path[0][at..], &q[at..]);
            away(&path[path.len() - 1]) == 0.0 && path.waypoints().any(|q| away(q) > 0.0)
        };
        let idle: Vec<(Component, usize)> = space.components().filter(is_idle).collect();
        if !idle.is_empty() && !self.rest(&idle) && idle.len() > 1 {
            // The outer joints of an arm must come to rest before those that carry them can.
            idle.chunks(1).rev().for_each(|one| _ = self.rest(one));
        }
    }

    fn rest(&mut self, components: &[(Component, usize)]) -> bool {
        let (last, [moved, _]) = (self.path.len() - 1, &mut self.points);
        self.new.clear();
        for waypoint in 1..last {
            moved.copy_from_slice(&self.path[waypoint]);
            for &(component, at) in components {
                let own = at..at + component.coordinate_count();
                moved[own.clone()].copy_from_slice(&self.path[0][own]);
            }
            self.new.push(moved);
        }
        self.adopt_between(0, last)
    }

    /// Draws each waypoint towards the straight motion between its neighbours, along the walls it meets.
    fn tighten(&mut self) {
        for corner in 1..self.path.len() - 1 {
            if self.find_tighter(corner) {
                self.new.clear();
                self.new.push(&self.points[1]);
                self.path.splice(corner..corner + 1, &self.new);
            }
        }
    }

    /// Seeks a better place for the waypoint `corner`, and leaves it in the second of `points`.
    fn find_tighter(&mut self, corner: usize) -> bool {
        let (price, [aim, new]) = (self.price(), &mut self.points);
        let (space, [before, tip, after]) =
            (price.0, [corner - 1, corner, corner + 1].map(|at| &self.path[at]));
        let sides = [price.distance(before, tip), price.distance(tip, after)];
        space.interpolate(before, after, sides[0] / (sides[0] + sides[1]), new);
        space.interpolate(tip, new, PULL, aim);
        new.copy_from_slice(aim);
        self.walls.clear();
        // Short motions lie in the tight places.
        let ends = if sides[0] < sides[1] { [before, after] } else { [after, before] };
        let room = self.judge.cushion + self.room * self.judge.motions.step();
        for _ in 0..PULL_TRIES {
            let gain =
                sides[0] + sides[1] - price.distance(before, new) - price.distance(new, after);
            if gain.is_nan() || gain <= self.least_gain {
                break;
            }
            match ends.into_iter().find(|end| !self.judge.accepts_new(end, new)) {
                None => return true,
                Some(end) if self.walls.learn(self.judge.context, (end, new), WALL_REACH) => {}
                Some(_) => break,
            }
            scale_from(tip, EASING, aim);
            new.copy_from_slice(aim);
            self.walls.push_out(space, room, new);
        }
        false
    }

    /// Replaces each corner by a motion between the two sides that meet in it.
    fn cut_corners(&mut self) {
        let mut corner = 1;
        while corner + 1 < self.path.len() {
            let was_cut = [0.5, 0.25].into_iter().any(|depth| self.cut_corner(corner, depth));
            corner += 1 + usize::from(was_cut);
        }
    }

    fn cut_corner(&mut self, corner: usize, depth: f64) -> bool {
        let (price, [a, b], tip) = (self.price(), &mut self.points, &self.path[corner]);
        let space = price.0;
        space.interpolate(tip, &self.path[corner - 1], depth, a);
        space.interpolate(tip, &self.path[corner + 1], depth, b);
        let gain = price.distance(a, tip) + price.distance(tip, b) - price.distance(a, b);
        if gain <= self.least_gain || !self.judge.accepts(a, b) {
            return false;
        }
        self.new.clear();
        self.new.push(a);
        self.new.push(b);
        self.path.splice(corner..corner + 1, &self.new);
        true
    }

    /// Over each stretch of `span` motions, lets each group of components go more directly.
    ///
    /// An obstacle is mostly avoided by a few joints, while the others wander for no reason.
    fn straighten_components<'c>(
        &mut self,
        span: usize,
        groups: impl Iterator<Item = &'c [usize]> + Clone,
        amounts: &[f64],
    ) {
        for first in (0..self.path.len().saturating_sub(2)).step_by(span - 1) {
            let last = (first + span).min(self.path.len() - 1);
            for group in groups.clone() {
                for &amount in amounts {
                    let gain = self.propose_straighter((first, last), group, amount);
                    if gain.is_nan() || gain <= self.least_gain || self.adopt_between(first, last) {
                        break;
                    }
                }
            }
        }
    }

    /// Fills `new` with the waypoints between `first` and `last`, their `components` moved by
    /// `amount` towards the straight motion. Returns how much shorter that is.
    fn propose_straighter(
        &mut self,
        (first, last): (usize, usize),
        components: &[usize],
        amount: f64,
    ) -> f64 {
        let (price, path, [straight, moved]) = (self.price(), &*self.path, &mut self.points);
        let space = price.0;
        let side = |to: usize| price.distance(&path[to - 1], &path[to]);
        let whole: f64 = (first + 1..=last).map(side).sum();
        let mut along = 0.0;
        self.new.clear();
        for waypoint in first + 1..last {
            along += side(waypoint);
            moved.copy_from_slice(&path[waypoint]);
            for (component, at) in
                components.iter().filter_map(|&index| space.components().nth(index))
            {
                component.interpolate(
                    &path[first][at..],
                    &path[last][at..],
                    along / whole,
                    straight,
                );
                component.interpolate(&path[waypoint][at..], straight, amount, &mut moved[at..]);
            }
            self.new.push(moved);
        }
        let ends = price.distance(&path[first], &self.new[0]) + price.distance(moved, &path[last]);
        whole - ends - self.new.length(&price)
    }

    /// Puts `new` between `first` and `last`, if all the motions that this makes are accepted.
    fn adopt_between(&mut self, first: usize, last: usize) -> bool {
        let (new, count) = (&self.new, self.new.len());
        let (start, end, space) = (&self.path[first], &self.path[last], self.judge.context.space);
        // Short motions lie in the tight places, so begin with the shorter end.
        let backwards = space.distance(&new[count - 1], end) < space.distance(start, &new[0]);
        let (mut from, to) = if backwards { (end, start) } else { (start, end) };
        let mut inner =
            (0..count).map(|index| &new[if backwards { count - 1 - index } else { index }]);
        let accepted = inner
            .all(|next| self.judge.accepts_new(std::mem::replace(&mut from, next), next))
            && self.judge.accepts(from, to);
        if accepted {
            self.path.splice(first + 1..last, &self.new);
        }
        accepted
    }
}
