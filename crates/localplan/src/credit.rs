//! Steps of motions that a filter presumes free, and that go untested until a path needs them.

use pathlore_cspace::{Context, Motion};

use crate::MotionCheck;
use crate::ledger::ends;
use crate::steps::{bisection_order, step_count};

impl MotionCheck {
    /// Calls `work`, in which [`accepts`](Self::accepts) and [`confirms`](Self::confirms) leave out
    /// the steps that the filter [presumes](pathlore_cspace::Filter::presume) free. Also says
    /// whether a motion passed so.
    ///
    /// A planner must [`settle`](Self::settle) such motions before it answers with them.
    #[inline]
    pub fn on_credit<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (was_open, debts) = (self.credit.is_open, self.credit.debts);
        self.credit.is_open = true;
        let result = work(self);
        self.credit.is_open = was_open;
        (result, self.credit.debts > debts)
    }

    /// Whether any motion so far has passed with steps left out.
    #[inline]
    #[must_use]
    pub fn has_taken_credit(&self) -> bool {
        self.credit.debts > 0
    }

    /// Tests every step of these motions that is not known to have been tested. Steps that the
    /// filter has come to doubt go first, and then all motions are tested from coarse to fine.
    ///
    /// # Errors
    /// The index of a motion that is blocked, or that was being tested when the context was
    /// interrupted.
    pub fn settle<'a>(
        &mut self,
        context: &mut Context<'_>,
        motions: impl IntoIterator<Item = Motion<'a>>,
    ) -> Result<(), usize> {
        let mut debts: Vec<_> = motions.into_iter().map(|it| self.debt(context, it)).collect();
        let mut q = vec![0.0; context.space.coordinate_count()];
        let mut queue = Vec::new();
        for (index, (motion, owed)) in debts.iter().enumerate() {
            for (rank, &fraction) in owed.iter().enumerate() {
                if context.is_interrupted() {
                    return Err(index);
                }
                motion.at(fraction, &mut q);
                let coarseness = rank as f64 / owed.len() as f64;
                queue.push((context.presumption(&q) == Some(true), coarseness, index, fraction));
            }
        }
        queue.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let result = queue.into_iter().try_for_each(|(_, _, index, fraction)| {
            let (motion, owed) = &mut debts[index];
            motion.at(fraction, &mut q);
            if context.is_interrupted() || !context.checks_aloud(&q) {
                return Err(index);
            }
            owed.retain(|&other| other != fraction);
            Ok(())
        });
        let left = debts.into_iter().map(|(motion, owed)| (ends(motion.from, motion.to), owed));
        self.credit.owed.extend(left);
        result
    }

    /// The motion in the direction in which it passed, with its untested fractions.
    fn debt<'a>(&self, context: &Context<'_>, motion: Motion<'a>) -> (Motion<'a>, Vec<f64>) {
        let listed = [motion, Motion::new(motion.space, motion.to, motion.from)]
            .into_iter()
            .find_map(|way| Some((way, self.credit.owed.get(&ends(way.from, way.to))?.clone())));
        listed.unwrap_or_else(|| {
            // It is not known which end was tested, so both are.
            let steps = step_count(context, motion.from, motion.to, self.step());
            let fraction = |step| f64::from(step) / f64::from(steps);
            (motion, bisection_order(steps).chain([steps]).map(fraction).collect())
        })
    }
}
