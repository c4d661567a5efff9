use pathlore_cspace::{Component, Context, Metric, Motion, Path};
use pathlore_localplan::MotionCheck;

/// A change must shorten the path by this share to be worth its check.
const LEAST_GAIN: f64 = 0.004;
/// New motions keep this share of a step from obstacles, so that their proofs are short and seldom fail.
const CUSHION_PER_STEP: f64 = 0.08;
/// How far ahead a waypoint looks for one to skip to, which keeps long paths linear.
const LOOKAHEAD: usize = 48;
/// Components are straightened in at most this many groups.
const MAX_GROUPS: usize = 8;

/// How hard [`simplify`] works. It stops early when a round gains nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SimplifySettings {
    /// The rounds that are always run. Default 1.
    pub rounds: u32,
    /// Further rounds begin while simplification has made fewer checks than this share of those
    /// made before it, so a path that was dear to find gets more care. Default 0.25.
    pub effort: f64,
}

impl Default for SimplifySettings {
    fn default() -> Self {
        Self { rounds: 1, effort: 0.25 }
    }
}

/// Shortens `path` in the space's metric, and keeps its ends. A component that ends where it starts
/// stays there throughout, if it can.
///
/// Every new motion passes `motions`, so it is proven only if that is set to prove.
pub fn simplify(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &mut Path,
    settings: &SimplifySettings,
) {
    let spent = context.work.checks;
    simplify_until(context, motions, path, (settings, spent), &mut || false);
}

/// As [`simplify`], for a path that took `spent` checks to find. Once `interrupted`, no more changes.
pub(crate) fn simplify_until(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &mut Path,
    (settings, spent): (&SimplifySettings, u64),
    interrupted: &mut dyn FnMut() -> bool,
) {
    if path.len() < 3 {
        return;
    }
    let last_check = context.work.checks as f64 + settings.effort * spent as f64;
    let weights = context.gauge.weights();
    let mut lightest_first: Vec<usize> = (0..weights.len()).collect();
    lightest_first.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    let group = lightest_first.len().div_ceil(MAX_GROUPS);
    let cushion = affordable_cushion(context, path, CUSHION_PER_STEP * motions.step());
    let mut shortener = Shortener {
        new: Path::new(context.space),
        points: [path[0].to_vec(), path[0].to_vec()],
        judge: Judge { context, motions, cushion, interrupted },
        path,
        least_gain: 0.0,
    };
    shortener.rest_idle_components();
    shortener.skip_waypoints(LOOKAHEAD);
    for round in 0.. {
        if round >= settings.rounds && shortener.judge.context.work.checks as f64 >= last_check {
            break;
        }
        let before = shortener.length();
        shortener.least_gain = LEAST_GAIN * before / f64::from(round + 1);
        if round > 0 {
            shortener.skip_waypoints(LOOKAHEAD);
        }
        shortener.straighten_components(3, lightest_first.chunks(group), &[1.0]);
        shortener.cut_corners();
        shortener.skip_waypoints(2);
        shortener.straighten_components(2, lightest_first.chunks(2 * group), &[1.0, 0.4]);
        shortener.cut_corners();
        if shortener.length() >= before * (1.0 - 0.5 * LEAST_GAIN) {
            break;
        }
    }
    shortener.rest_idle_components();
}

/// Reduces `cushion` until an end of the path has it: a robot may run close to something throughout.
fn affordable_cushion(context: &mut Context<'_>, path: &Path, cushion: f64) -> f64 {
    let ends = Motion::new(context.space, &path[0], &path[path.len() - 1]);
    let mut fits = |cushion: &f64| {
        [0.0, 1.0].iter().any(|&end| context.validity.all_clear(&ends, &[end], *cushion))
    };
    [1.0, 0.25, 0.05].map(|share| share * cushion).into_iter().find(&mut fits).unwrap_or(0.0)
}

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

struct Shortener<'a, 'b> {
    judge: Judge<'a, 'b>,
    path: &'a mut Path,
    least_gain: f64,
    /// The waypoints that are to replace some of the path's.
    new: Path,
    points: [Vec<f64>; 2],
}

impl Shortener<'_, '_> {
    fn length(&self) -> f64 {
        self.path.length(self.judge.context.space)
    }

    /// Joins each waypoint to the furthest that it can reach of the next `lookahead`.
    fn skip_waypoints(&mut self, lookahead: usize) {
        self.new.clear();
        let mut from = 0;
        while from + 2 < self.path.len() {
            let mut targets = (from + 2..self.path.len().min(from + lookahead + 1)).rev();
            match targets.find(|&to| self.judge.accepts(&self.path[from], &self.path[to])) {
                Some(to) => self.path.splice(from + 1..to, &self.new),
                None => from += 1,
            }
        }
    }

    /// Holds still the components that end where they start: all at once if that is free, and else
    /// each that can be.
    fn rest_idle_components(&mut self) {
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

    /// Replaces each corner by a motion between the two sides that meet in it.
    fn cut_corners(&mut self) {
        let mut corner = 1;
        while corner + 1 < self.path.len() {
            let was_cut = [0.5, 0.25].into_iter().any(|depth| self.cut_corner(corner, depth));
            corner += 1 + usize::from(was_cut);
        }
    }

    fn cut_corner(&mut self, corner: usize, depth: f64) -> bool {
        let (space, [a, b], tip) = (self.judge.context.space, &mut self.points, &self.path[corner]);
        space.interpolate(tip, &self.path[corner - 1], depth, a);
        space.interpolate(tip, &self.path[corner + 1], depth, b);
        let gain = space.distance(a, tip) + space.distance(tip, b) - space.distance(a, b);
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
        for first in (0..self.path.len() - 2).step_by(span - 1) {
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
        let (space, path, [straight, moved]) =
            (self.judge.context.space, &*self.path, &mut self.points);
        let side = |to: usize| space.distance(&path[to - 1], &path[to]);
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
        let ends = space.distance(&path[first], &self.new[0]) + space.distance(moved, &path[last]);
        whole - ends - self.new.length(space)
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
