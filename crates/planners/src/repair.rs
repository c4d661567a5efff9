//! Bending a shortened path around the corners that its proof finds it to clip.

use pathlore_cspace::{Context, Metric, Motion};

use crate::walls::Walls;

/// The contact is seen from this share of a step before it.
const LOOK_BACK: f64 = 0.3;
/// The new waypoint is this share of a step clear of it.
const ROOM_PER_STEP: f64 = 0.15;

/// A free configuration beside the contact at `fraction` of `motion`.
pub(crate) fn beside(
    context: &mut Context<'_>,
    motion: &Motion<'_>,
    fraction: f64,
    step: f64,
) -> Option<Vec<f64>> {
    let back = LOOK_BACK * step / context.gauge.distance(motion.from, motion.to);
    let (mut walls, mut q) = (Walls::new(&context.gauge), motion.from.to_vec());
    context.all_valid(motion, &[fraction, (fraction - back).max(0.0)]);
    walls.learn(context, (motion.from, motion.to), 1.0).then_some(())?;
    motion.at(fraction, &mut q);
    walls.push_out(context.space, ROOM_PER_STEP * step, &mut q);
    context.is_valid(&q).then_some(q)
}
