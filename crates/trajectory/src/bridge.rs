//! The quickest way from one moving state to another, without a look at obstacles.

use crate::chart::{Vector, combined};
use crate::limits::Limits;
use crate::ramp::{Profile, Ramp, Standing};

/// How often the ramps are lengthened to suit the cruise between them.
const MOST_FITS: u32 = 8;
/// Each such time they get this much more than they need, so that the search ends.
const SPARE: f64 = 0.004;
/// How often the range of durations is halved.
const HALVINGS: u32 = 5;

/// A configuration and a velocity.
pub(crate) type Moving<'a> = (&'a [f64], &'a [f64]);

/// A ramp to a cruising velocity, the cruise, and a ramp on. It is for spaces without rotations.
struct Bridge {
    cruise: Vector,
    profiles: [Profile; 3],
}

/// A bridge that takes at most `longest` seconds and is about as quick as any, if one is found.
pub(crate) fn bridge(
    limits: &Limits,
    from: Moving<'_>,
    to: Moving<'_>,
    mut longest: f64,
) -> Option<[Ramp; 3]> {
    let change = combined(from.0, to.0, |a, b| b - a);
    let mut least = limits.travel_time(&change).max(limits.effort(from.1, to.1).profile().duration);
    let fit = |duration: f64| fit(limits, &change, [from.1, to.1], duration);
    let mut best = (least < longest).then(|| fit(longest))??;
    for halving in 0..HALVINGS {
        // At full speed throughout, the least duration is often nearly right.
        let duration = least + if halving == 0 { 0.2 } else { 0.5 } * (longest - least);
        match fit(duration) {
            Some(bridge) => (best, longest) = (bridge, duration),
            None => least = duration,
        }
    }
    let (mut start, velocities) =
        (Vector::from_slice(from.0), [from.1, &best.cruise, &best.cruise, to.1]);
    Some(std::array::from_fn(|index| {
        let [from, to] = [index, index + 1].map(|at| Vector::from_slice(velocities[at]));
        let standing = if index == 1 { Standing::Straight } else { Standing::Curved };
        let ramp = Ramp { start: start.clone(), from, to, profile: best.profiles[index], standing };
        start = ramp.end(&limits.chart);
        ramp
    }))
}

/// A bridge that makes `change` in exactly `duration`.
///
/// The ramps' durations fix the cruise, and that says how long they must be. They begin at nothing
/// and only grow.
fn fit(limits: &Limits, change: &[f64], [from, to]: [&[f64]; 2], duration: f64) -> Option<Bridge> {
    let (mut ramps, mut cruise) = ([0.0; 2], Vector::from_slice(change));
    for round in 0..MOST_FITS {
        let per_second = (duration - 0.5 * (ramps[0] + ramps[1])).recip();
        for (cruise, (change, (from, to))) in
            cruise.iter_mut().zip(change.iter().zip(from.iter().zip(to)))
        {
            *cruise = (change - 0.5 * (from * ramps[0] + to * ramps[1])) * per_second;
        }
        let needs = [from, to].map(|end| limits.effort(end, &cruise).profile());
        if needs[0].duration <= ramps[0] && needs[1].duration <= ramps[1] {
            let level = Profile::even((duration - ramps[0] - ramps[1]).max(0.0));
            let profiles = [needs[0].stretched(ramps[0]), level, needs[1].stretched(ramps[1])];
            return (limits.travel_time(&cruise) <= 1.0).then_some(Bridge { cruise, profiles });
        }
        let spare = 1.0 + SPARE * f64::from(round * round + 1);
        ramps = [0, 1].map(|end| ramps[end].max(spare * needs[end].duration));
        if ramps[0] + ramps[1] > duration {
            return None;
        }
    }
    None
}
