use pathlore_cspace::{Context, Motion, Path};
use pathlore_localplan::MotionCheck;

use crate::constrained::shorten_along;
use crate::shortener::Shortener;

/// A change must shorten the path by this share to be worth its check.
const LEAST_GAIN: f64 = 0.009;
/// A round that gains less than this share is the last.
const LEAST_ROUND_GAIN: f64 = 0.002;
/// New motions keep this share of a step from obstacles, so that their proofs are short and seldom fail.
pub(crate) const CUSHION_PER_STEP: f64 = 0.04;
/// Where a proof follows, steps may be this much longer than the search's.
const COARSENESS: f64 = 1.3;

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
    let cushion = affordable_cushion(context, path, CUSHION_PER_STEP * motions.step());
    if context.is_constrained() {
        shorten_along(context, motions, path, cushion, interrupted);
    }
    let mut shortener = Shortener::new(context, (motions, cushion), (path, None), interrupted);
    shortener.rest_idle_components();
    shortener.skip_waypoints();
    for round in 0.. {
        if round >= settings.rounds && shortener.checks() as f64 >= last_check {
            break;
        }
        let before = shortener.cost();
        shortener.least_gain = LEAST_GAIN * before / f64::from(round + 1);
        if round > 0 {
            shortener.skip_waypoints();
        }
        shortener.round();
        if shortener.cost() >= before * (1.0 - LEAST_ROUND_GAIN) {
            break;
        }
    }
    shortener.rest_idle_components();
}

/// The check for shortening a path that was found with `motions`, and is to be proven if it can be.
pub(crate) fn coarser(context: &mut Context<'_>, motions: &MotionCheck) -> MotionCheck {
    MotionCheck::new(motions.step() * context.validity.prover().map_or(1.0, |_| COARSENESS))
}

/// Reduces `cushion` until an end of the path has it: a robot may run close to something throughout.
pub(crate) fn affordable_cushion(context: &mut Context<'_>, path: &Path, cushion: f64) -> f64 {
    let ends = Motion::new(context.space, &path[0], &path[path.len() - 1]);
    let mut fits = |cushion: &f64| {
        [0.0, 1.0].iter().any(|&end| context.validity.all_clear(&ends, &[end], *cushion))
    };
    [1.0, 0.25, 0.05].map(|share| share * cushion).into_iter().find(&mut fits).unwrap_or(0.0)
}
