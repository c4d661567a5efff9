use pathlore_cspace::{Context, Metric, Path};
use pathlore_localplan::MotionCheck;

use super::jitter::jitter;
use super::seam::Detour;

const MAX_TRIES: usize = 500;
/// A walk ends after this many tries that didn't narrow the gap to `PROGRESS` of its least.
const PATIENCE: usize = 56;
const PROGRESS: f64 = 0.95;
/// A stride's first, least and greatest length, in steps of the motion check.
const FIRST_STRIDE: f64 = 3.0;
const LEAST_STRIDE: f64 = 1.0;
const MAX_STRIDE: f64 = 8.0;
/// What a success and a failure multiply the stride by.
const LENGTHEN: f64 = 1.3;
const SHORTEN: f64 = 0.87;
/// The pull towards the other side, in strides: on a random stride, and on one that is repeated.
const PULL: f64 = 0.8;
const PULL_ON_REPEAT: f64 = 0.3;
/// The sides try to meet within this many strides.
const MEETING: f64 = 1.5;
/// The room that strides keep, in steps, so that they seldom fail their proof.
const CUSHION: f64 = 0.05;

/// Both nodes walk towards each other in random strides, and repeat a stride that was free.
///
/// They slide along what lies between them, and so are funnelled into its openings.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct WalkDetour;

impl Detour for WalkDetour {
    fn search(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sides: &mut [Path; 2],
    ) -> bool {
        let (space, step) = (context.space, motions.step());
        let (mut next, mut ahead) = (sides[0][0].to_vec(), sides[0][0].to_vec());
        let (mut strides, mut repeat) = ([FIRST_STRIDE * step; 2], [false; 2]);
        let mut gap = context.gauge.distance(&sides[0][0], &sides[1][0]);
        let (mut least_gap, mut idle) = (gap, 0);
        for side in (0..MAX_TRIES).map(|turn| turn % 2) {
            let (own, other, stride) = (&sides[side], &sides[1 - side], strides[side]);
            let (here, there) = (&own[own.len() - 1], &other[other.len() - 1]);
            if repeat[side] {
                space.interpolate(&own[own.len() - 2], here, 2.0, &mut ahead);
                space.clamp(&mut ahead);
                let share = (PULL_ON_REPEAT * stride / gap).min(1.0);
                space.interpolate(&ahead, there, share, &mut next);
            } else {
                space.interpolate(here, there, (PULL * stride / gap).min(1.0), &mut next);
                jitter(context, &mut next, stride);
            }
            let is_steered = context.steer(here, &mut next);
            let new_gap = context.gauge.distance(&next, there);
            context.work.distances += 2;
            repeat[side] = is_steered
                && (!repeat[side] || new_gap < gap)
                && motions.reaches_clear(context, here, &next, CUSHION * step);
            if repeat[side] {
                gap = new_gap;
                strides[side] = (LENGTHEN * stride).min(MAX_STRIDE * step);
                let met = gap < MEETING * strides[side]
                    && motions.is_clear(context, &next, there, CUSHION * step);
                sides[side].push(&next);
                if met {
                    return true;
                }
            } else {
                strides[side] = (SHORTEN * stride).max(LEAST_STRIDE * step);
            }
            (least_gap, idle) =
                if gap < PROGRESS * least_gap { (gap, 0) } else { (least_gap, idle + 1) };
            if idle > PATIENCE {
                break;
            }
        }
        false
    }
}
