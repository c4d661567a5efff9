//! One run: search, shorten, prove, and search on if the proof fails.

use std::time::{Duration, Instant};

use pathlore_cspace::{Alarm, Context, Path};
use pathlore_localplan::MotionCheck;

use crate::limits::Watch;
use crate::prove::{REPAIRS, Unproven, prove};
use crate::search::Search;
use crate::simplify::{coarser, simplify_until};
use crate::{Failure, GoalSource, Outcome, Planner, Query, Solution, SolveSettings, Timings};

/// After this many paths have failed their proof, the steps are too coarse for the scene, and the
/// search proves each motion as it goes.
const REJECTIONS_BEFORE_PROVING: u32 = 4;

/// Runs `planner` on `query`, shortens its path and proves the result free.
///
/// If the validity can prove motions, no unproven path is ever returned: a blocked motion is handed
/// back to the planner, which searches on. For the run, the context's alarm is that of the limits.
pub fn solve(
    context: &mut Context<'_>,
    planner: &mut dyn Planner,
    query: &Query,
    settings: &SolveSettings,
) -> Outcome {
    solve_feeding(context, planner, query, None, settings)
}

/// As [`solve`], but for as long as the search lasts, `source` is asked for further goals.
pub fn solve_feeding(
    context: &mut Context<'_>,
    planner: &mut dyn Planner,
    query: &Query,
    source: Option<&mut dyn GoalSource>,
    settings: &SolveSettings,
) -> Outcome {
    let (clock, limits) = (Instant::now(), &settings.limits);
    let outer_alarm = std::mem::replace(&mut context.alarm, limits.alarm(clock));
    let mut run = Run {
        watch: Watch::new(limits, clock, context.validity.batch_size()),
        last_alarm: limits.last_alarm(clock),
        context,
        search: Search::new(planner, source.map(|source| source as &mut dyn GoalSource)),
        settings,
        clock,
        timings: Timings::default(),
    };
    let result = run.solve(query);
    let rest = run.lap();
    run.timings.plan += rest;
    let Run { search: Search { work, iterations, nodes, .. }, timings, .. } = run;
    context.alarm = outer_alarm;
    Outcome { result, work, iterations, nodes, timings }
}

struct Run<'a, 'b> {
    context: &'a mut Context<'b>,
    search: Search<'a>,
    settings: &'a SolveSettings,
    watch: Watch<'a>,
    /// Ends the proof of a path in hand.
    last_alarm: Alarm,
    clock: Instant,
    timings: Timings,
}

impl Run<'_, '_> {
    fn solve(&mut self, query: &Query) -> Result<Solution, Failure> {
        let mut motions = self.settings.motion_check(self.context)?;
        self.search.begin(self.context, query, self.settings.limit_tolerance)?;
        let certified = self.context.validity.prover().is_some();
        let mut rejections = 0;
        loop {
            let limits = (&self.settings.limits, &mut self.watch);
            let found = self.search.next_path(self.context, &mut motions, limits)?;
            let searched = self.lap();
            self.timings.plan += searched;
            match self.finish(&found, &mut motions) {
                Ok(path) => return Ok(Solution { path, certified }),
                Err(Unproven::Motion(blocked)) => self.search.planner.discard(blocked),
                Err(Unproven::Interrupted) => {
                    return Err(self.watch.look().unwrap_or(Failure::TimeLimit));
                }
            }
            rejections += 1;
            motions.set_proving(rejections >= REJECTIONS_BEFORE_PROVING);
        }
    }

    /// The finished form of `found`.
    fn finish(&mut self, found: &Path, motions: &mut MotionCheck) -> Result<Path, Unproven> {
        // Shortening by steps alone nearly always gives a free path, and then one proof is enough.
        if let Some(path) = self.shorten_and_prove(found, motions, false) {
            return Ok(path);
        }
        self.prove(&mut found.clone(), motions, 0)?;
        let careful = self.shorten_and_prove(found, motions, true);
        Ok(careful.unwrap_or_else(|| found.unwrapped(self.context.space)))
    }

    fn shorten_and_prove(
        &mut self,
        found: &Path,
        motions: &mut MotionCheck,
        careful: bool,
    ) -> Option<Path> {
        let effort = (self.settings.simplify.as_ref()?, self.search.work.checks);
        let mut path = found.clone();
        motions.set_proving(careful);
        let mut interrupted = || self.watch.interruption().is_some();
        let mut coarse = coarser(self.context, motions);
        let checks = if careful { &mut *motions } else { &mut coarse };
        simplify_until(self.context, checks, &mut path, effort, &mut interrupted);
        let mut path = path.unwrapped(self.context.space);
        let shortened = self.lap();
        self.timings.simplify += shortened;
        self.prove(&mut path, motions, REPAIRS).is_ok().then_some(path)
    }

    fn prove(
        &mut self,
        path: &mut Path,
        motions: &mut MotionCheck,
        repairs: u32,
    ) -> Result<(), Unproven> {
        std::mem::swap(&mut self.context.alarm, &mut self.last_alarm);
        let result = prove(self.context, motions, (path, None), repairs);
        std::mem::swap(&mut self.context.alarm, &mut self.last_alarm);
        let proved = self.lap();
        self.timings.certify += proved;
        result
    }

    /// The time since the last lap.
    fn lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.clock, now)
    }
}
