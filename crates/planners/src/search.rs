//! The stage that drives a planner until it proposes a path.

use pathlore_cspace::{Context, Path, Work};
use pathlore_localplan::MotionCheck;

use crate::limits::Watch;
use crate::{EndFault, Failure, GoalSource, Limits, Planner, Query};

/// How many of a planner's held-back paths may fail their proof once a limit is reached.
const TRIES_PAST_A_LIMIT: u32 = 8;

/// A source of goals is first asked after this many checks...
const FIRST_FEED: u64 = 600;
/// ...and again whenever the checks have grown by this share.
const FEED_GROWTH: f64 = 0.6;

/// A planner at work on one query, and what that has cost.
pub(crate) struct Search<'a> {
    pub(crate) planner: &'a mut dyn Planner,
    pub(crate) work: Work,
    pub(crate) iterations: u64,
    pub(crate) nodes: usize,
    tries_past_a_limit: u32,
    feed: Option<Feed<'a>>,
}

struct Feed<'a> {
    source: &'a mut dyn GoalSource,
    /// With all valid goals so far.
    query: Query,
    /// The search's checks at the last feed.
    last: u64,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        planner: &'a mut dyn Planner,
        source: Option<&'a mut dyn GoalSource>,
    ) -> Self {
        let feed = source.map(|source| Feed { source, query: Query::new([], []), last: 0 });
        Self {
            planner,
            work: Work::default(),
            iterations: 0,
            nodes: 0,
            tries_past_a_limit: 0,
            feed,
        }
    }

    /// Checks the ends, and hands the valid ones to the planner.
    pub(crate) fn begin(
        &mut self,
        context: &mut Context<'_>,
        query: &Query,
        tolerance: f64,
    ) -> Result<(), Failure> {
        context.begin_search();
        self.counted(context, |search, context| {
            check_end(context, &query.start, tolerance).map_err(Failure::InvalidStart)?;
            let (mut goals, mut first_fault) = (Vec::new(), None);
            for goal in &query.goals {
                match check_end(context, goal, tolerance) {
                    Ok(()) => goals.push(goal.as_slice()),
                    Err(fault) => first_fault = first_fault.or(Some(fault)),
                }
            }
            if let Some(feed) = &mut search.feed {
                feed.query = Query::to_any(&*query.start, goals.iter().copied());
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
        // The context has also counted the checks of shortening and proving.
        let (last_check, not_own) =
            (limits.checks.unwrap_or(u64::MAX), context.work.checks - self.work.checks);
        loop {
            if let Some(failure) = watch.interruption() {
                return Err(failure);
            }
            let checks = context.work.checks - not_own;
            if Some(self.iterations) == limits.iterations || checks >= last_check {
                return Err(Failure::WorkLimit);
            }
            if let Some(feed) = self.feed.as_mut().filter(|feed| feed.is_due(checks)) {
                feed.hand_over(context, self.planner, checks)?;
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

impl Feed<'_> {
    fn is_due(&self, checks: u64) -> bool {
        checks - self.last >= FIRST_FEED.max((FEED_GROWTH * self.last as f64) as u64)
    }

    fn hand_over(
        &mut self,
        context: &mut Context<'_>,
        planner: &mut dyn Planner,
        checks: u64,
    ) -> Result<(), Failure> {
        let (known, spent) =
            (self.query.goals.len(), checks - std::mem::replace(&mut self.last, checks));
        self.source.more(context, spent, &mut self.query.goals);
        let has_taken =
            self.query.goals[known..].iter().all(|goal| planner.add_goal(context, goal));
        if has_taken { Ok(()) } else { planner.begin(context, &self.query) }
    }
}

fn check_end(context: &mut Context<'_>, q: &[f64], tolerance: f64) -> Result<(), EndFault> {
    context.space.validate(q, tolerance)?;
    if context.is_valid(q) { Ok(()) } else { Err(EndFault::NotFree(context.validity.explain(q))) }
}
