//! Steps that slide along the obstacle they have met, in place of failing.
//!
//! The figures were fitted together on arms in shelves, tables and cages. Long steps that leave a
//! wall at a slant pay; short ones that hug it only crowd the tree.

use pathlore_cspace::{Context, Metric};
use pathlore_localplan::MotionCheck;

use crate::walls::Walls;

/// How often an extension is bent, and a step towards a target.
const EXTENSION_TRIES: usize = 4;
const PURSUIT_TRIES: usize = 7;
/// Each try of an extension is this much shorter than the last.
const SHRINK: f64 = 0.95;
/// A bent step ends clear of its walls by this share of its length...
const EXTENSION_SLANT: f64 = 0.09;
const PURSUIT_SLANT: f64 = 0.063;
/// ...and by this share of the spacing of the checks.
const ROOM_PER_STEP: f64 = 0.25;
/// An extension of which the walls leave less than this share is given up.
const LEAST_SHARE: f64 = 0.03;

/// Bends steps whose check has just failed.
pub(crate) struct Slider {
    walls: Walls,
    aim: Vec<f64>,
}

impl Slider {
    pub(crate) fn new(context: &Context<'_>) -> Self {
        Self { walls: Walls::new(&context.gauge), aim: Vec::new() }
    }

    /// Turns the step from `from` to `new` until it is free, keeping its length. Says whether it could.
    pub(crate) fn sidestep(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        new: &mut [f64],
    ) -> bool {
        let mut length = self.begin(context, from, new);
        for _ in 0..EXTENSION_TRIES {
            scale_from(from, SHRINK, &mut self.aim);
            length *= SHRINK;
            let room = EXTENSION_SLANT * length + ROOM_PER_STEP * motions.step();
            let is_bent = self.bend(context, from, room, new);
            let left = context.gauge.distance(from, new);
            if !(is_bent && left > LEAST_SHARE * length) {
                return false;
            }
            scale_from(from, length / left, new);
            context.space.clamp(new);
            if motions.accepts(context, from, new) {
                return true;
            }
        }
        false
    }

    /// Moves `new` to a place that `from` reaches and that is nearer to it. Says whether it could.
    pub(crate) fn pursue(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        new: &mut [f64],
    ) -> bool {
        let length = self.begin(context, from, new);
        // By chance, so that another seed or another try takes another way.
        let room = PURSUIT_SLANT * context.random.between(0.7, 1.3) * length
            + ROOM_PER_STEP * motions.step();
        for _ in 0..PURSUIT_TRIES {
            if !(self.bend(context, from, room, new)
                && context.gauge.distance(new, &self.aim) < length)
            {
                return false;
            } else if motions.accepts(context, from, new) {
                return true;
            }
        }
        false
    }

    /// Gives the length of the step.
    fn begin(&mut self, context: &Context<'_>, from: &[f64], new: &[f64]) -> f64 {
        self.walls.clear();
        new.clone_into(&mut self.aim);
        context.gauge.distance(from, new)
    }

    /// Learns from the failure of the step to `new`, and puts that as near the aim as all walls allow.
    fn bend(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        room: f64,
        new: &mut [f64],
    ) -> bool {
        let has_learned = self.walls.learn(context, (from, new), 1.0);
        if has_learned {
            new.copy_from_slice(&self.aim);
            self.walls.push_out(context.space, room, new);
        }
        has_learned
    }
}

pub(crate) fn scale_from(origin: &[f64], factor: f64, q: &mut [f64]) {
    q.iter_mut().zip(origin).for_each(|(q, origin)| *q = origin + factor * (*q - origin));
}
