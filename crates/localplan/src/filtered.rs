//! Checks of motions that go through the context's filter.

use pathlore_cspace::{Checked, Context, Filter, Forecast, Motion, Probe, Purpose};
use smallvec::SmallVec;

use crate::steps::{all_steps, check_cushioned, step_count};
use crate::{MotionCheck, check_steps};

/// A straight motion from a free configuration.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    from: &'a [f64],
    to: &'a [f64],
    /// Whether `to` is yet to be tested.
    tests_end: bool,
}

impl MotionCheck {
    /// Whether a search is to use the motion: the context's filter lets it through, and it
    /// [is free](Self::is_free), but for any steps taken [on credit](Self::on_credit).
    #[inline]
    pub fn accepts(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> bool {
        self.screen(context, Stretch { from, to, tests_end: true })
    }

    /// As [`accepts`](Self::accepts), where both ends are known to be free.
    #[inline]
    pub fn accepts_between(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> bool {
        self.screen(context, Stretch { from, to, tests_end: false })
    }

    /// As [`accepts`](Self::accepts), but it begins where `forecast` suspects a contact, and
    /// nothing is culled.
    pub fn confirms(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
        forecast: Option<Forecast>,
    ) -> bool {
        self.confirm(context, Stretch { from, to, tests_end: true }, forecast)
    }

    /// As [`confirms`](Self::confirms), where both ends are known to be free.
    pub fn confirms_between(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
        forecast: Option<Forecast>,
    ) -> bool {
        self.confirm(context, Stretch { from, to, tests_end: false }, forecast)
    }

    #[inline]
    fn screen(&mut self, context: &mut Context<'_>, stretch: Stretch<'_>) -> bool {
        let probe = Probe::Motion(stretch.from, stretch.to);
        let filtered = context.consult(|filter, context| {
            let is_asked = filter.serves(Purpose::Motions);
            let forecast = is_asked.then(|| filter.forecast(context, probe)).flatten();
            !forecast.is_some_and(|forecast| filter.culls(context, probe, &forecast))
                && self.check_aloud(filter, context, stretch, forecast)
        });
        filtered.unwrap_or_else(|| self.check_unheard(context, stretch))
            && self.passes_proof(context, stretch.from, stretch.to)
    }

    fn confirm(
        &mut self,
        context: &mut Context<'_>,
        stretch: Stretch<'_>,
        forecast: Option<Forecast>,
    ) -> bool {
        let heard =
            context.consult(|filter, context| self.check_aloud(filter, context, stretch, forecast));
        heard.unwrap_or_else(|| self.check_unheard(context, stretch))
            && self.passes_proof(context, stretch.from, stretch.to)
    }

    #[inline]
    fn check_unheard(&mut self, context: &mut Context<'_>, stretch: Stretch<'_>) -> bool {
        let Stretch { from, to, tests_end } = stretch;
        let free = match tests_end {
            true => check_steps(context, from, to, self.step()),
            false => check_cushioned(context, (from, to), self.step(), 0.0, false),
        };
        if free && self.has_taken_credit() {
            self.credit.book(from, to, Vec::new());
        }
        free
    }

    /// Tests the same configurations as [`check_steps`], or owes some, and tells `filter` each
    /// verdict.
    fn check_aloud(
        &mut self,
        filter: &mut dyn Filter,
        context: &mut Context<'_>,
        Stretch { from, to, tests_end }: Stretch<'_>,
        forecast: Option<Forecast>,
    ) -> bool {
        let steps = step_count(context, from, to, self.step()).max(2 - u32::from(tests_end));
        let (last, before) = (steps - u32::from(!tests_end), context.work.checks);
        let motion = Motion::new(context.space, from, to);
        let count = f64::from(steps);
        let suspect = forecast.and_then(|forecast| forecast.suspect).filter(|at| at.is_finite());
        let suspect = suspect.map(|at| (at * count).round().clamp(1.0, last.into()) / count);
        let is_done = |at: f64| suspect.is_some_and(|done| (at - done).abs() * count < 0.5);
        // A proof would cover the steps anyway, and a batch saves nothing by leaving one out.
        let may_owe = self.credit.is_open
            && context.validity.batch_size() == 1
            && !(self.proving && context.validity.prover().is_some());
        let (mut owed, mut q) = (Vec::new(), SmallVec::<[f64; 32]>::from_slice(from));
        let free = suspect.is_none_or(|at| test_batch(filter, context, &motion, &[at]))
            && all_steps(context, steps, last, |context, fractions| {
                if matches!(fractions, [only] if is_done(*only)) {
                    return true;
                } else if may_owe {
                    motion.at(fractions[0], &mut q);
                    if filter.presume(context, &q) == Some(true) {
                        owed.push(fractions[0]);
                        return true;
                    }
                }
                test_batch(filter, context, &motion, fractions)
            });
        if free && (may_owe || self.has_taken_credit()) {
            self.credit.book(from, to, owed);
        }
        let checks = context.work.checks - before;
        filter.review(&Checked::new(Probe::Motion(from, to), forecast, free, checks));
        free
    }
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
