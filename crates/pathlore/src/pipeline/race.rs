//! A team of planners, on one thread or racing on several.

use std::ops::Range;
use std::sync::OnceLock;
use std::thread;
use std::time::Instant;

use pathlore_cspace::Random;
use pathlore_planners::{Cancellation, Failure, Query};

use super::attempt::{Attempt, Means};
use super::found::{Effort, Found};
use super::prepare::new_checker;
use super::vetoed::vetoed;
use crate::error::Error;
use crate::registry::{Parts, Team};

/// No thread is started for a problem that the first member solves in this many iterations.
const ITERATIONS_ALONE: u64 = 256;

/// What all runs on one query share.
#[derive(Clone, Copy)]
struct Race<'a> {
    team: &'a Team,
    parts: &'a Parts,
    query: &'a Query,
}

pub(super) fn race(
    attempt: Attempt<'_>,
    (team, parts): (&Team, &Parts),
    means: &mut Means<'_>,
    query: &Query,
) -> Result<Found, Error> {
    let (race, count) = (Race { team, parts, query }, team.members.len());
    let lanes = attempt.job.options.threads.min(count);
    if lanes <= 1 {
        return race.run_lane(attempt, means, 0..count);
    }
    let (began, random, mut alone) = (Instant::now(), means.random.clone(), attempt.limits.clone());
    alone.iterations = Some(alone.iterations.unwrap_or(u64::MAX).min(ITERATIONS_ALONE));
    let first = race.run_lane(Attempt { limits: &alone, ..attempt }, means, 0..1)?;
    if first.result != Err(Failure::WorkLimit) {
        return Ok(first);
    }
    means.random = random;
    let mut found = race.run_lanes(attempt, means, lanes)?;
    // The first try, the other lanes' checkers and the wait for them count as planning.
    let timings = &mut found.effort.get_or_insert_default().timings;
    timings.plan = began.elapsed().saturating_sub(timings.simplify + timings.certify);
    Ok(found)
}

impl Race<'_> {
    /// Each lane but the last has one member, and the last has the rest. The first path wins.
    fn run_lanes(
        self,
        whole: Attempt<'_>,
        means: &mut Means<'_>,
        lanes: usize,
    ) -> Result<Found, Error> {
        let mut limits = whole.limits.clone();
        let stop =
            limits.cancellation.as_ref().map_or_else(Cancellation::default, Cancellation::child);
        limits.cancellation = Some(stop.clone());
        let (attempt, winner) = (Attempt { limits: &limits, ..whole }, OnceLock::new());
        let run_lane = |lane: usize, means: &mut Means<'_>| {
            let end = if lane + 1 == lanes { self.team.members.len() } else { lane + 1 };
            let found = self.run_lane(attempt, means, lane..end);
            let gave_up =
                found.as_ref().map_or_else(|error| *error == Error::Interrupted, Found::gave_up);
            if !gave_up && winner.set(lane).is_ok() {
                stop.cancel();
            }
            (lane, found)
        };
        let seed = means.random.clone().unit().to_bits();
        let mut results = thread::scope(|scope| {
            let (run_lane, job) = (&run_lane, attempt.job);
            let start = |lane: usize| {
                let seeker = means.seeker.clone();
                let work = move || {
                    let mut checker = vetoed(
                        new_checker(job.problem, job.options, &attempt.layout.full).ok()?,
                        job.options,
                    );
                    let random = Random::from_seed(seed.wrapping_add(lane as u64));
                    // A store's filter can serve only one thread.
                    Some(run_lane(
                        lane,
                        &mut Means { checker: &mut *checker, random, lent: None, seeker },
                    ))
                };
                // A lane that can't be started leaves the race to the others.
                thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            let threads: Vec<_> = (1..lanes).filter_map(start).collect();
            let own = run_lane(0, means);
            let joined = threads.into_iter().filter_map(|thread| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            std::iter::once(own).chain(joined).collect::<Vec<_>>()
        });
        let tally = results[0].1.as_ref().ok().and_then(|own| own.notes.filter_tally);
        let won = results.iter().position(|(lane, _)| Some(lane) == winner.get());
        let mut found = results.swap_remove(won.unwrap_or(0)).1?;
        found.notes.filter_tally = tally;
        for lost in results.iter().filter_map(|(_, other)| other.as_ref().ok()?.effort) {
            // Each lane had the whole allowance of iterations.
            found.add_wasted(Effort { iterations: 0, ..lost });
        }
        Ok(found)
    }

    fn run_lane(
        self,
        attempt: Attempt<'_>,
        means: &mut Means<'_>,
        members: Range<usize>,
    ) -> Result<Found, Error> {
        let mut site = attempt.site();
        site.is_apart = members.start > 0;
        let name = |member: usize| self.team.members[member].name.as_str();
        let mut portfolio =
            self.team.portfolio(attempt.job.problem, (&site, self.parts), members, name)?;
        let mut found = attempt.run(&site, means, &mut portfolio, self.query)?;
        found.notes.solved_by =
            portfolio.solved_by().filter(|_| found.result.is_ok()).map(String::from);
        found.notes.kept = Some(site.take_kept()).filter(|kept| !kept.is_empty());
        Ok(found)
    }
}
