//! Decides whether a new motion or ramp may enter the trajectory.

use pathlore_cspace::{Component, Context, Motion};
use pathlore_localplan::{MotionCheck, MotionProof, Verdict};

use crate::chart::{Chart, Vector, combined, distance, norm};
use crate::limits::Limits;
use crate::proof::CurveProof;
use crate::ramp::{Ramp, Standing};
use crate::speed_cap::SpeedCap;

/// New motions keep this share of a step from obstacles, so that their proofs are short and seldom fail.
const CUSHION_PER_STEP: f64 = 0.04;
/// A curve is checked along chords that leave it by at most this share of a step.
const SAG_PER_STEP: f64 = 0.1;
/// A curve that needs smaller boxes than this share of a step is given up.
const LEAST_BOX_PER_STEP: f64 = 2e-3;
/// The checks that the proof of one ramp or motion may take.
const PROOF_BUDGET: u64 = 1 << 13;
/// A turn longer than this could be taken the other way round.
const LONGEST_TURN: f64 = 3.0;
/// A speed cap is looked at this often in a step.
const LOOKS_PER_STEP: f64 = 8.0;
/// The most steps or looks along one ramp.
const MOST_STEPS: f64 = 1e5;
const MOST_LANES: usize = 16;

pub(crate) struct Judge<'a, 'b> {
    pub(crate) context: &'a mut Context<'b>,
    pub(crate) limits: &'a Limits,
    /// Whether what it accepts is proven, and not only checked in steps.
    pub(crate) is_proving: bool,
    cap: Option<&'a dyn SpeedCap>,
    steps: MotionCheck,
    cushion: f64,
    motions: MotionProof,
    curves: CurveProof,
}

impl<'a, 'b> Judge<'a, 'b> {
    pub(crate) fn new(
        context: &'a mut Context<'b>,
        (limits, cap): (&'a Limits, Option<&'a dyn SpeedCap>),
        step: f64,
    ) -> Self {
        let mut motions = MotionProof::default();
        motions.budget = PROOF_BUDGET;
        let curves = CurveProof { least_box: LEAST_BOX_PER_STEP * step, gaps: Vec::new() };
        let steps = MotionCheck::new(step);
        Self { context, limits, is_proving: false, cap, steps, cushion: 0.0, motions, curves }
    }

    /// Takes a cushion that the robot has at `start` or `goal`: it may run close to something throughout.
    pub(crate) fn choose_cushion(&mut self, start: &[f64], goal: &[f64]) {
        let ends = Motion::new(self.context.space, start, goal);
        let cushions = [1.0, 0.2].map(|share| share * CUSHION_PER_STEP * self.steps.step());
        let mut fits = |cushion: &f64| {
            [0.0, 1.0].iter().any(|&end| self.context.validity.all_clear(&ends, &[end], *cushion))
        };
        self.cushion = cushions.into_iter().find(&mut fits).unwrap_or(0.0);
    }

    pub(crate) fn chart(&self) -> &'a Chart {
        &self.limits.chart
    }

    /// Whether the straight motion may be used. `from` is known to be free.
    pub(crate) fn accepts_motion(&mut self, from: &[f64], to: &[f64]) -> bool {
        self.turn(&self.chart().difference(from, to)) <= LONGEST_TURN
            && self.steps.reaches_clear(self.context, from, to, self.cushion)
            && (!self.is_proving || self.motions.prove(self.context, from, to) == Verdict::Free)
    }

    /// Whether `ramps` may be used. Those that it proves are marked as free.
    pub(crate) fn accepts(&mut self, ramps: &mut [Ramp]) -> bool {
        let new = || ramps.iter().filter(|ramp| ramp.standing != Standing::Free);
        new().all(|ramp| self.is_within_bounds(ramp) && self.load(ramp) <= 1.0)
            && new().all(|ramp| self.is_clear_in_steps(ramp))
            && (!self.is_proving || self.proves(ramps))
    }

    /// Proves those of `ramps` that are not yet known to be free, and marks them.
    pub(crate) fn proves(&mut self, ramps: &mut [Ramp]) -> bool {
        ramps.iter_mut().all(|ramp| {
            let is_free = match ramp.standing {
                Standing::Free => true,
                Standing::Straight => self.proves_straight(ramp),
                Standing::Curved => {
                    let effort = (self.chords(ramp), self.context.work.checks + PROOF_BUDGET);
                    self.curves.proves(self.context, (&self.limits.chart, ramp), effort)
                }
            };
            ramp.standing = if is_free { Standing::Free } else { ramp.standing };
            is_free
        })
    }

    /// The speed cap's greatest load along `ramp`, or zero without a cap.
    pub(crate) fn load(&self, ramp: &Ramp) -> f64 {
        let Some(cap) = self.cap else { return 0.0 };
        let looks = (LOOKS_PER_STEP * self.steps_along(ramp)).clamp(4.0, MOST_STEPS) as u32;
        let load = |look: u32| {
            let time = ramp.duration() * f64::from(look) / f64::from(looks);
            let load =
                cap.load(&ramp.position(self.chart(), time), &ramp.velocity(ramp.share(time)));
            if load.is_nan() { f64::INFINITY } else { load }
        };
        (0..=looks).map(load).fold(0.0, f64::max)
    }

    fn proves_straight(&mut self, ramp: &Ramp) -> bool {
        let whole = combined(&ramp.from, &ramp.to, |a, b| 0.5 * (a + b) * ramp.duration());
        let pieces = (self.turn(&whole) / LONGEST_TURN) as u32 + 1;
        let chart = self.chart();
        let at =
            |piece: u32| chart.advanced(&ramp.start, &whole, f64::from(piece) / f64::from(pieces));
        (0..pieces).all(|piece| {
            self.motions.prove(self.context, &at(piece), &at(piece + 1)) == Verdict::Free
        })
    }

    /// A ramp stays within the triangle of its ends and its corner. An end may be a little outside
    /// the space, as the ends of the path may, but then it is no further out than the path.
    fn is_within_bounds(&self, ramp: &Ramp) -> bool {
        let points = [ramp.corner(self.chart()), ramp.end(self.chart())];
        self.context.space.components().all(|(kind, at)| match kind {
            Component::Interval { lower, upper } => {
                let allowed = lower.min(ramp.start[at])..=upper.max(ramp.start[at]);
                points.iter().all(|q| allowed.contains(&q[at]))
            }
            _ => true,
        })
    }

    fn is_clear_in_steps(&mut self, ramp: &Ramp) -> bool {
        let (chart, steps) = (self.chart(), self.steps_along(ramp));
        let lanes = self.context.validity.batch_size().clamp(1, MOST_LANES);
        let chords = self.chords(ramp).max((steps / lanes as f64).ceil() as usize);
        let fractions: [f64; MOST_LANES] =
            std::array::from_fn(|lane| (lane + 1) as f64 / lanes as f64);
        let at =
            |chord: usize| ramp.position(chart, ramp.duration() * chord as f64 / chords as f64);
        let mut from = ramp.start.clone();
        (1..=chords).all(|chord| {
            let to = at(chord);
            let from = std::mem::replace(&mut from, to.clone());
            self.context.work.checks += lanes as u64;
            let motion = Motion::new(self.context.space, &from, &to);
            self.context.validity.all_clear(&motion, &fractions[..lanes], self.cushion)
                && !(chord % MOST_LANES == 0 && self.context.is_interrupted())
        })
    }

    /// How many chords stay close to `ramp`.
    fn chords(&self, ramp: &Ramp) -> usize {
        if ramp.standing == Standing::Straight {
            return 1;
        }
        let sag = self.gauged(|own| distance(&ramp.from[own.clone()], &ramp.to[own]));
        let sag = sag * ramp.duration() / 8.0 / (SAG_PER_STEP * self.steps.step());
        sag.sqrt().ceil().clamp(1.0, MOST_STEPS) as usize
    }

    fn steps_along(&self, ramp: &Ramp) -> f64 {
        let speed = self.gauged(|own| norm(&ramp.from[own.clone()]).max(norm(&ramp.to[own])));
        (speed * ramp.duration() / self.steps.step()).min(MOST_STEPS)
    }

    /// The length in the gauge of a vector, given that of its part in each component's coordinates.
    fn gauged(&self, part: impl Fn(std::ops::Range<usize>) -> f64) -> f64 {
        let gauge = &self.context.gauge;
        let sides = gauge.components().zip(gauge.weights());
        let sides =
            sides.map(|((kind, at), weight)| weight * part(at..at + kind.coordinate_count()));
        norm(&Vector::from_iter(sides))
    }

    /// The most that a circle or a rotation turns in `change`.
    fn turn(&self, change: &[f64]) -> f64 {
        let turning = self.context.space.components().filter_map(|(kind, at)| match kind {
            Component::Interval { .. } => None,
            _ => Some(norm(&change[at..at + kind.coordinate_count()])),
        });
        turning.fold(0.0, f64::max)
    }
}
