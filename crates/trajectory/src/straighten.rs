//! Shortens a route in time. Each motion takes as long as its slowest joint, so that joint's detours
//! are the ones that count, and its travel is best done while others are busy too.

use crate::chart::{Vector, norm};
use crate::judge::Judge;
use crate::limits::Limits;
use crate::ramp::Standing;
use crate::route::{Waypoint, drop_repeats};

/// A change must save this share of the whole cost to be worth its check.
const LEAST_GAIN: f64 = 0.003;
/// The weight of all joints' travel beside the slowest one's. Without it, the others would wander
/// and sharpen the corners.
const TIDINESS: f64 = 0.2;
/// The most motions that one change spans.
const LONGEST: usize = 5;

/// Tries `tries` random changes to `route`.
pub(crate) fn straighten(judge: &mut Judge<'_, '_>, route: &mut Vec<Waypoint>, tries: usize) {
    let least_gain = LEAST_GAIN * cost(judge.limits, route);
    for _ in 0..tries {
        if route.len() < 3 || judge.context.is_interrupted() {
            break;
        }
        try_change(judge, route, least_gain);
    }
    drop_repeats(route, judge.limits);
}

fn try_change(judge: &mut Judge<'_, '_>, route: &mut Vec<Waypoint>, least_gain: f64) {
    let (limits, random) = (judge.limits, &mut *judge.context.random);
    let span = 2 + random.below(LONGEST.min(route.len() - 1) - 1);
    let first = random.below(route.len() - span);
    let (old, mut new) = (&route[first..=first + span], route[first..=first + span].to_vec());
    // Either end may lie part of the way along its motion.
    let cuts = [(0, 1), (span, span - 1)].map(|(end, inner)| {
        let is_cut = random.unit() < 0.3;
        if is_cut {
            new[end].q = limits.chart.between(&old[end].q, &old[inner].q, random.between(0.2, 0.8));
        }
        is_cut
    });
    let before = cost(limits, &new);
    if random.unit() < 0.2 {
        new.drain(1..span);
    } else {
        let motion = random.below(span);
        let slowest = slowest(limits, &limits.chart.difference(&new[motion].q, &new[motion + 1].q));
        let amount = [1.0, 1.0, 0.5, 0.25][random.below(4)];
        spread(limits, &mut new, slowest, amount);
    }
    let added = (new.len() + usize::from(cuts[0]) + usize::from(cuts[1])) as f64 - old.len() as f64;
    if before - cost(limits, &new) <= least_gain * (1.0 + added).max(0.0)
        || !new.windows(2).all(|ends| judge.accepts_motion(&ends[0].q, &ends[1].q))
    {
        return;
    }
    let standing = if judge.is_proving { Standing::Free } else { Standing::Straight };
    new[0].standing = old[usize::from(cuts[0])].standing;
    new[1..].iter_mut().for_each(|waypoint| waypoint.standing = standing);
    route.splice(first + usize::from(cuts[0])..first + span + usize::from(!cuts[1]), new);
}

/// Moves the inner `waypoints` by `amount` to where the coordinates of the limit `chosen` go straight,
/// at the pace that the other coordinates set.
fn spread(limits: &Limits, waypoints: &mut [Waypoint], chosen: usize, amount: f64) {
    let (chart, own) = (&limits.chart, limits.as_slice()[chosen].coordinates.clone());
    let pace = |ends: &[Waypoint]| {
        let mut change = chart.difference(&ends[0].q, &ends[1].q);
        change[own.clone()].iter_mut().for_each(|value| *value *= 1e-3);
        limits.travel_time(&change)
    };
    let (paces, last) = (Vector::from_iter(waypoints.windows(2).map(pace)), waypoints.len() - 1);
    let (whole, mut along) = (paces.iter().sum::<f64>().max(f64::MIN_POSITIVE), 0.0);
    for index in 1..last {
        along += paces[index - 1];
        let straight = chart.between(&waypoints[0].q, &waypoints[last].q, along / whole);
        let moved = chart.between(&waypoints[index].q, &straight, amount);
        waypoints[index].q[own.clone()].copy_from_slice(&moved[own.clone()]);
    }
}

/// The index of the limit that takes longest over `change`.
fn slowest(limits: &Limits, change: &[f64]) -> usize {
    let times = limits.as_slice().iter().map(|limit| limit.travel_time(change)).enumerate();
    times.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

fn cost(limits: &Limits, waypoints: &[Waypoint]) -> f64 {
    let of_motion = |ends: &[Waypoint]| {
        let change = limits.chart.difference(&ends[0].q, &ends[1].q);
        let times = Vector::from_iter(limits.as_slice().iter().map(|it| it.travel_time(&change)));
        times.iter().fold(0.0, |most, &time| time.max(most)) + TIDINESS * norm(&times)
    };
    waypoints.windows(2).map(of_motion).sum()
}
