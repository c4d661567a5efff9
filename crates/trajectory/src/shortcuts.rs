//! Replaces stretches of a timed motion by quicker ones, after Hauser and Ng-Thow-Hing's "Fast
//! smoothing of manipulator trajectories using optimal bounded-acceleration shortcuts" (2010).

use crate::bridge::bridge;
use crate::chart::combined;
use crate::judge::Judge;
use crate::limits::Limits;
use crate::ramp::{Profile, Ramp, Standing, total_duration};

/// A shortcut must save this share of the whole duration to be worth its check.
const LEAST_GAIN: f64 = 0.002;
/// The shortest stretch that is tried, as a share of the mean time between waypoints.
const SHORTEST: f64 = 0.5;

/// Tries `tries` random shortcuts on `ramps`, which were made from so many straight `motions`.
pub(crate) fn take_shortcuts(
    judge: &mut Judge<'_, '_>,
    ramps: &mut Vec<Ramp>,
    (tries, motions): (usize, usize),
) {
    for _ in 0..tries {
        if judge.context.is_interrupted() {
            return;
        }
        let (whole, random) = (total_duration(ramps), &mut *judge.context.random);
        let width = whole * (SHORTEST / motions as f64).powf(random.unit());
        let middle = random.between(0.0, whole);
        let times = [middle - 0.5 * width, middle + 0.5 * width];
        try_shortcut(judge, ramps, times, LEAST_GAIN * whole);
    }
}

fn try_shortcut(judge: &mut Judge<'_, '_>, ramps: &mut Vec<Ramp>, times: [f64; 2], gain: f64) {
    let [(first, leaves), (last, joins)] = times.map(|time| locate(ramps, time));
    if first == last {
        return;
    }
    let limits = judge.limits;
    let (head, tail) = (head(limits, &ramps[first], leaves), tail(limits, &ramps[last], joins));
    let longest = total_duration(&ramps[first..=last]) - head.duration() - tail.duration() - gain;
    let from = (&head.end(&limits.chart)[..], &head.to[..]);
    let Some(between) = bridge(limits, from, (&tail.start, &tail.from), longest) else { return };
    let mut new = Vec::from_iter([head].into_iter().chain(between).chain([tail]));
    new.retain(|ramp| ramp.duration() > 0.0);
    // What is left of an unproven ramp has passed its checks already.
    let is_cut = |ramp: &Ramp, old: &Ramp| old.profile.rise == 0.0 && ramp.standing == old.standing;
    let begin = usize::from(leaves > 0.0 && is_cut(&new[0], &ramps[first]));
    let end = new.len() - usize::from(joins < 1.0 && is_cut(&new[new.len() - 1], &ramps[last]));
    if judge.accepts(&mut new[begin..end]) {
        ramps.splice(first..=last, new);
    }
}

/// The ramp that is under way at `time`, and the share of its duration that is over.
fn locate(ramps: &[Ramp], mut time: f64) -> (usize, f64) {
    for (index, ramp) in ramps.iter().enumerate() {
        if time < ramp.duration() {
            return (index, time.max(0.0) / ramp.duration());
        }
        time -= ramp.duration();
    }
    (ramps.len() - 1, 1.0)
}

/// The ramp that makes the first `share` of `ramp`'s change.
fn head(limits: &Limits, ramp: &Ramp, share: f64) -> Ramp {
    reshaped(limits, Ramp { to: ramp.velocity(share), ..ramp.clone() }, share)
}

/// The ramp that makes the rest of `ramp`'s change after `share` of it, and ends where that does.
fn tail(limits: &Limits, ramp: &Ramp, share: f64) -> Ramp {
    let mut tail =
        reshaped(limits, Ramp { from: ramp.velocity(share), ..ramp.clone() }, 1.0 - share);
    let mean = combined(&tail.from, &tail.to, f64::midpoint);
    tail.start = limits.chart.advanced(&ramp.end(&limits.chart), &mean, -tail.duration());
    tail
}

/// Under a jerk limit, a part of a ramp must ease off at its new end, and so is a new curve.
fn reshaped(limits: &Limits, mut part: Ramp, share: f64) -> Ramp {
    if part.profile.rise == 0.0 || share == 0.0 {
        part.profile = Profile::even(share * part.duration());
    } else {
        (part.profile, part.standing) =
            (limits.effort(&part.from, &part.to).profile(), Standing::Curved);
    }
    part
}
