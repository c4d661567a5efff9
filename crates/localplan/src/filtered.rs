//! Checks of motions that go through the context's filter.

use pathlore_cspace::{Checked, Context, Filter, Forecast, Motion, Probe};
use smallvec::SmallVec;

use crate::steps::{all_steps, step_count};
use crate::{MotionCheck, check_steps};

impl MotionCheck {
    /// Whether a search is to use the motion: the context's filter lets it through, and it
    /// [is free](Self::is_free).
    #[inline]
    pub fn accepts(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> bool {
        let (probe, step) = (Probe::Motion(from, to), self.step());
        let filtered = context.consult(|filter, context| {
            let forecast = filter.forecast(context, probe);
            !forecast.is_some_and(|forecast| filter.culls(context, probe, &forecast))
                && check_aloud(filter, context, (from, to), step, forecast)
        });
        filtered.unwrap_or_else(|| check_steps(context, from, to, step))
            && self.passes_proof(context, from, to)
    }

    /// As [`is_free`](Self::is_free), but it begins where `forecast` suspects a contact, and the
    /// filter hears the results. Nothing is culled.
    pub fn confirms(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
        forecast: Option<Forecast>,
    ) -> bool {
        let step = self.step();
        let heard = context
            .consult(|filter, context| check_aloud(filter, context, (from, to), step, forecast));
        heard.unwrap_or_else(|| check_steps(context, from, to, step))
            && self.passes_proof(context, from, to)
    }
}

/// Tests the same configurations as [`check_steps`], and tells `filter` each verdict.
fn check_aloud(
    filter: &mut dyn Filter,
    context: &mut Context<'_>,
    (from, to): (&[f64], &[f64]),
    step: f64,
    forecast: Option<Forecast>,
) -> bool {
    let (steps, before) = (step_count(context, from, to, step), context.work.checks);
    let motion = Motion::new(context.space, from, to);
    let count = f64::from(steps);
    let suspect = forecast.and_then(|forecast| forecast.suspect).filter(|at| at.is_finite());
    let suspect = suspect.map(|at| (at * count).round().clamp(1.0, count) / count);
    let is_done = |at: f64| suspect.is_some_and(|done| (at - done).abs() * count < 0.5);
    let free = suspect.is_none_or(|at| test_batch(filter, context, &motion, &[at]))
        && all_steps(context, steps, steps, |context, fractions| {
            matches!(fractions, [only] if is_done(*only))
                || test_batch(filter, context, &motion, fractions)
        });
    let checks = context.work.checks - before;
    filter.review(&Checked::new(Probe::Motion(from, to), forecast, free, checks));
    free
}

fn test_batch(
    filter: &mut dyn Filter,
    context: &mut Context<'_>,
    motion: &Motion<'_>,
    fractions: &[f64],
) -> bool {
    let mut q = SmallVec::<[f64; 32]>::from_slice(motion.from);
    let free = context.all_valid(motion, fractions);
    for &fraction in fractions {
        motion.at(fraction, &mut q);
        // A batch that fails doesn't say where.
        let is_free = free || fractions.len() > 1 && context.is_valid(&q);
        filter.record(context, &q, is_free);
        if !is_free {
            break;
        }
    }
    free
}
