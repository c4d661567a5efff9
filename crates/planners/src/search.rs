//! The stage that drives a planner until it proposes a path.

use pathlore_cspace::{Context, Path, Work};
use pathlore_localplan::MotionCheck;

use crate::limits::Watch;
use crate::{EndFault, Failure, Limits, Planner, Query};

/// How many of a planner's held-back paths may fail their proof once a limit is reached.
const TRIES_PAST_A_LIMIT: u32 = 8;

/// A planner at work on one query, and what that has cost.
pub(crate) struct Search<'a> {
    pub(crate) planner: &'a mut dyn Planner,
    pub(crate) work: Work,
    pub(crate) iterations: u64,
    pub(crate) nodes: usize,
    tries_past_a_limit: u32,
}

impl<'a> Search<'a> {
    pub(crate) fn new(planner: &'a mut dyn Planner) -> Self {
        Self { planner, work: Work::default(), iterations: 0, nodes: 0, tries_past_a_limit: 0 }
    }

    /// Checks the ends, and hands the valid ones to the planner.
    pub(crate) fn begin(
        &mut self,
        context: &mut Context<'_>,
        query: &Query,
        tolerance: f64,
    ) -> Result<(), Failure> {
        self.counted(context, |search, context| {
            check_end(context, &query.start, tolerance).map_err(Failure::InvalidStart)?;
            let (mut goals, mut first_fault) = (Vec::new(), None);
            for goal in &query.goals {
                match check_end(context, goal, tolerance) {
                    Ok(()) => goals.push(goal.as_slice()),
                    Err(fault) => first_fault = first_fault.or(Some(fault)),
                }
            }
            match first_fault {
                _ if goals.is_empty() => {
                    Err(first_fault.map_or(Failure::NoGoal, Failure::InvalidGoal))
                }
                Some(_) => search.planner.begin(context, &Query::to_any(&*query.start, goals)),
                None => search.planner.begin(context, query),
            }
        })
    }

    /// The planner's next path. At a limit, that is one which it was holding back.
    pub(crate) fn next_path(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        (limits, watch): (&Limits, &mut Watch<'_>),
    ) -> Result<Path, Failure> {
        let found = self
            .counted(context, |search, context| search.iterate(context, motions, limits, watch));
        self.nodes = self.planner.node_count();
        found.or_else(|limit| {
            self.tries_past_a_limit += 1;
            let may_try = self.tries_past_a_limit <= TRIES_PAST_A_LIMIT;
            may_try.then(|| self.planner.best_so_far(context)).flatten().ok_or(limit)
        })
    }

    fn iterate(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        limits: &Limits,
        watch: &mut Watch<'_>,
    ) -> Result<Path, Failure> {
        let checks_left = limits.checks.unwrap_or(u64::MAX).saturating_sub(self.work.checks);
        let last_check = context.work.checks.saturating_add(checks_left);
        loop {
            if let Some(failure) = watch.interruption() {
                return Err(failure);
            }
            if Some(self.iterations) == limits.iterations || context.work.checks >= last_check {
                return Err(Failure::WorkLimit);
            }
            self.iterations += 1;
            if let Some(path) = self.planner.iterate(context, motions) {
                return Ok(path);
            }
        }
    }

    /// Runs `action`, and counts its work as the search's.
    fn counted<T>(
        &mut self,
        context: &mut Context<'_>,
        action: impl FnOnce(&mut Self, &mut Context<'_>) -> T,
    ) -> T {
        let before = context.work;
        let result = action(self, context);
        self.work += context.work - before;
        result
    }
}

fn check_end(context: &mut Context<'_>, q: &[f64], tolerance: f64) -> Result<(), EndFault> {
    context.space.validate(q, tolerance)?;
    if context.is_valid(q) { Ok(()) } else { Err(EndFault::NotFree(context.validity.explain(q))) }
}
