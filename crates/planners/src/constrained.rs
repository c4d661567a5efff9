//! What takes the place of a long straight motion, which constraints seldom allow.

use pathlore_cspace::{ConstraintSet, Context, Metric, Motion, Path};
use pathlore_localplan::MotionCheck;

use crate::extension::Frontier;
use crate::meeting::Branches;

/// A step towards a target must bring it nearer by this share of the step's length.
const LEAST_PROGRESS: f64 = 0.3;
/// The most steps towards one target.
const MAX_STEPS: usize = 512;
/// A shortcut must save this share of what it replaces.
const LEAST_GAIN: f64 = 0.02;
/// So many shortcuts between random places are tried.
const SHORTCUTS: usize = 16;

/// Grows a tree from `node` towards `target` in steered steps of up to `range`. Gives the node from
/// which the straight motion to it keeps the constraints. `new` is room for a configuration.
pub(crate) fn advance_along(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    (frontier, mut node): (&mut Frontier, usize),
    target: &[f64],
    (range, new): (f64, &mut [f64]),
) -> Option<usize> {
    for _ in 0..MAX_STEPS {
        let from = frontier.point(node);
        let left = context.gauge.distance(from, target);
        match left > range {
            true => context.space.interpolate(from, target, range / left, new),
            false => new.copy_from_slice(target),
        }
        context.steer(from, new).then_some(())?;
        if new == target {
            return Some(node);
        }
        let length = context.gauge.distance(from, new);
        let is_nearer = context.gauge.distance(new, target) < left - LEAST_PROGRESS * length;
        (is_nearer && motions.accepts(context, from, new)).then_some(())?;
        node = frontier.add(new, node, length / range);
    }
    None
}

/// Replaces stretches of `path` by shorter [bridges](ConstraintSet::bridge) that keep `cushion`.
pub(crate) fn shorten_along(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &mut Path,
    cushion: f64,
    interrupted: &mut dyn FnMut() -> bool,
) {
    let Some(constraints) = context.validity.keeper().map(|it| it.constraints().clone()) else {
        return;
    };
    let route = Path::new(context.space);
    let mut bridger = Bridger { context, motions, constraints, cushion, route };
    let mut from = 0;
    while from + 2 < path.len() && !interrupted() {
        let (mut to, before) = (path.len() - 1, path.len());
        while to > from + 1 && !bridger.replaces(path, from, to) {
            to = from.midpoint(to);
        }
        // Go on from the middle of a new bridge, so that the next can cut the corner at its end.
        from = from.midpoint(to + path.len() - before).max(from + 1);
    }
    for _ in 0..SHORTCUTS {
        let [a, b] = [(); 2].map(|()| bridger.context.random.below(path.len()));
        if a.abs_diff(b) > 1 && !interrupted() {
            bridger.replaces(path, a.min(b), a.max(b));
        }
    }
}

struct Bridger<'a, 'b> {
    context: &'a mut Context<'b>,
    motions: &'a mut MotionCheck,
    constraints: ConstraintSet,
    cushion: f64,
    route: Path,
}

impl Bridger<'_, '_> {
    /// Puts a bridge between two waypoints of `path`, if that is shorter and free.
    fn replaces(&mut self, path: &mut Path, first: usize, last: usize) -> bool {
        let Self { context, motions, constraints, cushion, route } = self;
        let (space, whole) = (context.space, Motion::new(context.space, &path[first], &path[last]));
        let old: f64 = (first..last).map(|at| space.distance(&path[at], &path[at + 1])).sum();
        let longest = (1.0 - LEAST_GAIN) * old;
        route.clear();
        route.push(whole.from);
        let is_better = whole.length() < longest
            && constraints.bridge(&whole, route)
            && route.length(space) < longest
            && route.motions(space).enumerate().all(|(index, Motion { from, to, .. })| {
                match index + 2 == route.len() {
                    true => motions.is_clear(context, from, to, *cushion),
                    false => motions.reaches_clear(context, from, to, *cushion),
                }
            });
        if is_better {
            path.splice(first..last + 1, route);
        }
        is_better
    }
}
