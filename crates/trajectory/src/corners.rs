//! Times a route, and takes each corner as fast as the room around it allows.
//!
//! A *speed* here is a share of a straight motion's full speed, and a *length* is the time that it
//! takes at full speed. The faster a corner is taken, the more of it is rounded off.

use crate::chart::{Vector, scaled};
use crate::judge::Judge;
use crate::ramp::{Effort, Profile, Ramp, Standing};
use crate::route::Waypoint;

/// A corner whose curve is refused is tried again at this share of its speed...
const SLOWING: f64 = 0.65;
/// ...until it has been refused so often. Then the motion stops there.
const MOST_REFUSALS: u32 = 5;
/// The straight motions keep this far below a speed cap, which leaves room for their corners.
const CAP_MARGIN: f64 = 1.001;

/// One straight motion.
struct Leg {
    /// At full speed.
    velocity: Vector,
    length: f64,
    /// Of reaching full speed from rest.
    effort: Effort,
}

impl Leg {
    /// The ramp between two speeds, and the length that it covers.
    fn change(&self, from: f64, to: f64) -> (Profile, f64) {
        let profile = self.effort.times((to - from).abs()).profile();
        (profile, 0.5 * (from + to) * profile.duration)
    }

    /// The top speed between two others that are `length` apart.
    fn peak(&self, from: f64, to: f64, length: f64) -> f64 {
        let least = from.max(to);
        if self.effort.build == 0.0 {
            let squared = length / self.effort.push + 0.5 * (from * from + to * to);
            return squared.sqrt().min(1.0).max(least);
        }
        let fits = |peak: f64| self.change(from, peak).1 + self.change(peak, to).1 <= length;
        greatest((least, 1.0), 1e-9, fits)
    }
}

/// How a waypoint is passed.
#[derive(Clone, Default)]
struct Corner {
    /// The most that the room around it has not yet ruled out.
    most: f64,
    speed: f64,
    refusals: u32,
    /// The last curve that was accepted, with its speed.
    curve: Option<(f64, Ramp)>,
}

pub(crate) struct Course<'a> {
    route: &'a [Waypoint],
    legs: Vec<Leg>,
    corners: Vec<Corner>,
}

impl<'a> Course<'a> {
    /// A course that stops at every waypoint of `route`.
    pub(crate) fn new(judge: &Judge<'_, '_>, route: &'a [Waypoint]) -> Self {
        let leg = |ends: &[Waypoint]| {
            let change = judge.chart().difference(&ends[0].q, &ends[1].q);
            let (start, profile) = (ends[0].q.clone(), Profile::even(1.0));
            let (from, to) = (change.clone(), change.clone());
            let capped = judge.load(&Ramp { start, from, to, profile, standing: Standing::Free });
            let length = judge.limits.travel_time(&change).max(CAP_MARGIN * capped);
            let velocity = scaled(&change, length.recip());
            Leg { effort: judge.limits.effort(&judge.chart().zero(), &velocity), velocity, length }
        };
        let corners = vec![Corner::default(); route.len()];
        Self { route, legs: route.windows(2).map(leg).collect(), corners }
    }

    /// Speeds up every corner until its curve meets the next, or the judge refuses it.
    pub(crate) fn round(&mut self, judge: &mut Judge<'_, '_>) {
        for index in 1..self.legs.len() {
            let room = 0.5 * self.legs[index - 1].length.min(self.legs[index].length);
            let fits = |speed: f64| self.cut(judge, index, speed) <= room;
            self.corners[index].most = greatest((0.0, 1.0), 1e-2, fits);
        }
        loop {
            self.choose_speeds(judge);
            let refused = (1..self.legs.len()).filter(|&index| !self.try_curve(judge, index));
            if refused.count() == 0 {
                return;
            } else if judge.context.is_interrupted() {
                return self.corners.fill(Corner::default());
            }
        }
    }

    pub(crate) fn ramps(&self, judge: &Judge<'_, '_>) -> Vec<Ramp> {
        let mut ramps = Vec::with_capacity(4 * self.legs.len());
        for (index, leg) in self.legs.iter().enumerate() {
            let [first, last] = [index, index + 1].map(|at| self.corners[at].speed);
            let curve = self.corners[index].curve.as_ref().filter(|_| first > 0.0);
            ramps.extend(curve.map(|(_, ramp)| ramp.clone()));
            let mut along = self.cut(judge, index, first);
            let length = leg.length - along - self.cut(judge, index + 1, last);
            let peak = leg.peak(first, last, length);
            let (up, down) = (leg.change(first, peak), leg.change(peak, last));
            let level = (length - up.1 - down.1).max(0.0);
            let cruise = (Profile::even(level / peak), level);
            for (from, to, (profile, covered)) in
                [(first, peak, up), (peak, peak, cruise), (peak, last, down)]
            {
                let start = judge.chart().advanced(&self.route[index].q, &leg.velocity, along);
                let [from, to] = [from, to].map(|speed| scaled(&leg.velocity, speed));
                let standing = self.route[index + 1].standing;
                ramps.push(Ramp { start, from, to, profile, standing });
                along += covered;
            }
        }
        ramps.retain(|ramp| ramp.duration() != 0.0);
        ramps
    }

    /// The greatest speeds from which each next corner's can be reached.
    ///
    /// Each pass lowers only the faster end of a leg, which never makes the leg before it harder.
    fn choose_speeds(&mut self, judge: &Judge<'_, '_>) {
        self.corners.iter_mut().for_each(|corner| corner.speed = corner.most);
        let backward = (0..self.legs.len()).rev().map(|leg| (leg, leg, leg + 1));
        for (leg, fast, slow) in backward.chain((0..self.legs.len()).map(|leg| (leg, leg + 1, leg)))
        {
            let (leg, most, least) =
                (&self.legs[leg], self.corners[fast].speed, self.corners[slow].speed);
            if most > least {
                let room = leg.length - self.cut(judge, slow, least);
                let fits = |it: f64| self.cut(judge, fast, it) + leg.change(least, it).1 <= room;
                self.corners[fast].speed = greatest((least, most), 1e-4, fits);
            }
        }
    }

    /// Whether the curve at the corner's speed is accepted. If not, the corner is slowed.
    fn try_curve(&mut self, judge: &mut Judge<'_, '_>, index: usize) -> bool {
        let Corner { speed, ref curve, .. } = self.corners[index];
        if speed == 0.0 || curve.as_ref().is_some_and(|(accepted, _)| *accepted == speed) {
            return true;
        }
        let (from, to, profile) = self.turn(judge, index, speed);
        let start = judge.chart().advanced(&self.route[index].q, &from, -0.5 * profile.duration);
        let mut curve = [Ramp { start, from, to, profile, standing: Standing::Curved }];
        let is_accepted = profile.duration == 0.0 || judge.accepts(&mut curve);
        let (corner, [curve]) = (&mut self.corners[index], curve);
        if is_accepted {
            corner.curve = Some((speed, curve));
        } else {
            corner.refusals += 1;
            corner.most = if corner.refusals < MOST_REFUSALS { SLOWING * speed } else { 0.0 };
        }
        is_accepted
    }

    fn turn(&self, judge: &Judge<'_, '_>, index: usize, speed: f64) -> (Vector, Vector, Profile) {
        let [from, to] = [index - 1, index].map(|leg| scaled(&self.legs[leg].velocity, speed));
        let profile = judge.limits.effort(&from, &to).profile();
        (from, to, profile)
    }

    /// The length that the curve at this speed takes from each of the corner's legs.
    fn cut(&self, judge: &Judge<'_, '_>, index: usize, speed: f64) -> f64 {
        if speed > 0.0 { 0.5 * speed * self.turn(judge, index, speed).2.duration } else { 0.0 }
    }
}

/// The greatest value that `fits`, to within a share `precision` of it. `least` is taken to fit.
fn greatest((mut least, mut most): (f64, f64), precision: f64, fits: impl Fn(f64) -> bool) -> f64 {
    if fits(most) {
        return most;
    }
    while most - least > precision * most && most > 1e-100 {
        let middle = least.midpoint(most);
        *(if fits(middle) { &mut least } else { &mut most }) = middle;
    }
    least
}
