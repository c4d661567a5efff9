use std::time::{Duration, Instant};

use pathlore_cspace::{Context, Path, Work};
use pathlore_localplan::{MotionCheck, Verdict};

use crate::limits::Watch;
use crate::simplify::simplify_until;
use crate::{EndFault, Failure, Outcome, Planner, Query, Solution, SolveSettings, Timings};

/// After this many paths have failed their proof, the steps are too coarse for the scene, and the
/// search proves each motion as it goes.
const REJECTIONS_BEFORE_PROVING: u32 = 4;
/// How many of a planner's held-back paths may fail their proof once a limit is reached.
const TRIES_PAST_A_LIMIT: u32 = 8;

/// Runs `planner` on `query`, shortens its path and proves the result free.
///
/// If the validity can prove motions, no unproven path is ever returned: a blocked motion is handed
/// back to the planner, which searches on.
pub fn solve(
    context: &mut Context<'_>,
    planner: &mut dyn Planner,
    query: &Query,
    settings: &SolveSettings,
) -> Outcome {
    let clock = Instant::now();
    let watch = Watch::new(&settings.limits, clock, context.validity.batch_size());
    let (work, timings) = (Work::default(), Timings::default());
    let mut run =
        Run { context, planner, settings, watch, clock, timings, work, iterations: 0, nodes: 0 };
    let result = run.solve(query);
    let rest = run.lap();
    run.timings.plan += rest;
    let Run { work, iterations, nodes, timings, .. } = run;
    Outcome { result, work, iterations, nodes, timings }
}

struct Run<'a, 'b> {
    context: &'a mut Context<'b>,
    planner: &'a mut dyn Planner,
    settings: &'a SolveSettings,
    watch: Watch<'a>,
    clock: Instant,
    timings: Timings,
    work: Work,
    iterations: u64,
    nodes: usize,
}

impl Run<'_, '_> {
    fn solve(&mut self, query: &Query) -> Result<Solution, Failure> {
        let mut motions = self.settings.motion_check(self.context)?;
        self.counted(|run| run.begin(query))?;
        let certified = self.context.validity.prover().is_some();
        let mut rejections = 0;
        let mut last_tries = 0..TRIES_PAST_A_LIMIT;
        loop {
            let found = self.counted(|run| run.search(&mut motions));
            self.nodes = self.planner.node_count();
            let found = found.or_else(|limit| {
                last_tries.next().and_then(|_| self.planner.best_so_far(self.context)).ok_or(limit)
            });
            match self.finish(&found?, &mut motions) {
                Ok(path) => return Ok(Solution { path, certified }),
                Err(blocked) => self.planner.discard(blocked),
            }
            rejections += 1;
            motions.set_proving(rejections >= REJECTIONS_BEFORE_PROVING);
        }
    }

    fn begin(&mut self, query: &Query) -> Result<(), Failure> {
        self.check_end(&query.start).map_err(Failure::InvalidStart)?;
        let (mut goals, mut first_fault) = (Vec::new(), None);
        for goal in &query.goals {
            match self.check_end(goal) {
                Ok(()) => goals.push(goal.as_slice()),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        match first_fault {
            _ if goals.is_empty() => Err(first_fault.map_or(Failure::NoGoal, Failure::InvalidGoal)),
            Some(_) => self.planner.begin(self.context, &Query::to_any(&*query.start, goals)),
            None => self.planner.begin(self.context, query),
        }
    }

    fn check_end(&mut self, q: &[f64]) -> Result<(), EndFault> {
        self.context.space.validate(q, self.settings.limit_tolerance)?;
        if self.context.is_valid(q) {
            Ok(())
        } else {
            Err(EndFault::NotFree(self.context.validity.explain(q)))
        }
    }

    fn search(&mut self, motions: &mut MotionCheck) -> Result<Path, Failure> {
        let limits = &self.settings.limits;
        let checks_left = limits.checks.unwrap_or(u64::MAX).saturating_sub(self.work.checks);
        let last_check = self.context.work.checks.saturating_add(checks_left);
        loop {
            if let Some(failure) = self.watch.interruption() {
                return Err(failure);
            }
            if Some(self.iterations) == limits.iterations || self.context.work.checks >= last_check
            {
                return Err(Failure::WorkLimit);
            }
            self.iterations += 1;
            if let Some(path) = self.planner.iterate(self.context, motions) {
                return Ok(path);
            }
        }
    }

    /// The finished form of `found`, or the index of a motion of it that can't be proven.
    fn finish(&mut self, found: &Path, motions: &mut MotionCheck) -> Result<Path, usize> {
        let searched = self.lap();
        self.timings.plan += searched;
        // Shortening by steps alone nearly always gives a free path, and then one proof is enough.
        if let Some(path) = self.shorten_and_prove(found, motions, false) {
            return Ok(path);
        }
        self.watch.look_always();
        self.prove(found, motions)?;
        let careful = self.shorten_and_prove(found, motions, true);
        Ok(careful.unwrap_or_else(|| found.unwrapped(self.context.space)))
    }

    fn shorten_and_prove(
        &mut self,
        found: &Path,
        motions: &mut MotionCheck,
        careful: bool,
    ) -> Option<Path> {
        let settings = self.settings.simplify.as_ref()?;
        let mut path = found.clone();
        motions.set_proving(careful);
        let mut interrupted = || self.watch.interruption().is_some();
        simplify_until(
            self.context,
            motions,
            &mut path,
            (settings, self.work.checks),
            &mut interrupted,
        );
        let path = path.unwrapped(self.context.space);
        let shortened = self.lap();
        self.timings.simplify += shortened;
        self.prove(&path, motions).is_ok().then_some(path)
    }

    fn prove(&mut self, path: &Path, motions: &mut MotionCheck) -> Result<(), usize> {
        let blocked = path.motions(self.context.space).position(|motion| {
            !matches!(
                motions.prove(self.context, motion.from, motion.to),
                Verdict::Free | Verdict::NoProver
            )
        });
        let proved = self.lap();
        self.timings.certify += proved;
        blocked.map_or(Ok(()), Err)
    }

    /// Runs `action`, and counts its work as the search's.
    fn counted<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.context.work;
        let result = action(self);
        self.work += self.context.work - before;
        result
    }

    /// The time since the last lap.
    fn lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.clock, now)
    }
}
