//! The planner `auto`, on one thread or racing on several.

use std::sync::OnceLock;
use std::thread;
use std::time::Instant;

use pathlore_cspace::Random;
use pathlore_formats::{Problem, ResultLine, Status};
use pathlore_planners::Cancellation;

use crate::prepared::Prepared;
use crate::solver::run;
use crate::strategies::Entrant;
use crate::{Error, Options};

/// No thread is started for a problem that RRT-Connect solves in this many iterations.
const ITERATIONS_ALONE: u64 = 256;

/// An answer, with the strategy that found its path.
type Finish = Result<(ResultLine, Option<&'static str>), Error>;

/// What all runs on one problem share.
#[derive(Clone, Copy)]
pub(crate) struct Race<'a> {
    pub(crate) name: &'a str,
    pub(crate) problem: &'a Problem,
    pub(crate) began: Instant,
}

impl Race<'_> {
    pub(crate) fn run(self, prepared: &mut Prepared, options: &Options) -> Finish {
        let lanes = options.threads.unwrap_or(1).min(Entrant::ALL.len());
        if lanes == 1 {
            return self.run_lane(prepared, options, &Entrant::ALL, 0);
        }
        let mut alone = options.clone();
        let limit = options.planning.limits.iterations.unwrap_or(u64::MAX);
        alone.planning.limits.iterations = Some(limit.min(ITERATIONS_ALONE));
        let first = self.run_lane(prepared, &alone, &Entrant::ALL[..1], 0)?;
        let mut options = options.clone();
        let limits = &mut options.planning.limits;
        limits.time = limits.time.map(|time| time.saturating_sub(self.began.elapsed()));
        if first.0.status != Status::Timeout || limits.time.is_some_and(|time| time.is_zero()) {
            return Ok(first);
        }
        let (mut line, strategy) = self.run_lanes(prepared, options, lanes)?;
        // The first try, the other lanes' checkers and the wait for them count as planning.
        let (total, micros) = (self.began.elapsed().as_secs_f64() * 1e6, &mut line.micros);
        micros.setup = first.0.micros.setup;
        micros.plan = (total - micros.setup - micros.simplify - micros.certify).max(0.0);
        Ok((line, strategy))
    }

    /// Each lane but the last has one entrant, and the last has the rest. The first path wins.
    fn run_lanes(self, prepared: &mut Prepared, mut options: Options, lanes: usize) -> Finish {
        let outer = options.planning.limits.cancellation.as_ref();
        let stop = outer.map_or_else(Cancellation::default, Cancellation::child);
        options.planning.limits.cancellation = Some(stop.clone());
        let winner = OnceLock::new();
        let run_lane = |lane: usize, prepared: &mut Prepared, options: &Options| {
            let end = if lane + 1 == lanes { Entrant::ALL.len() } else { lane + 1 };
            let finish = self.run_lane(prepared, options, &Entrant::ALL[lane..end], lane as u64);
            let gave_up = matches!(&finish, Ok((line, _)) if line.status == Status::Timeout);
            if !gave_up && winner.set(lane).is_ok() {
                stop.cancel();
            }
            (finish, std::mem::take(&mut prepared.traces))
        };
        // A store's filter can serve only one thread.
        let others = Options { lent_filter: None, ..options.clone() };
        let mut results = thread::scope(|scope| {
            let (run_lane, others) = (&run_lane, &others);
            let start = |lane| {
                let work = move || {
                    let mut prepared = Prepared::new(self.problem, others).ok()?;
                    Some((lane, run_lane(lane, &mut prepared, others)))
                };
                // A lane that can't be started leaves the race to the others.
                thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            let threads: Vec<_> = (1..lanes).filter_map(start).collect();
            let own = (0, run_lane(0, prepared, &options));
            let joined = threads.into_iter().filter_map(|thread| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            std::iter::once(own).chain(joined).collect::<Vec<_>>()
        });
        let won = results.iter().position(|(lane, _)| Some(lane) == winner.get());
        let (_, (finish, traces)) = results.swap_remove(won.unwrap_or(0));
        prepared.traces = traces;
        let (mut line, strategy) = finish?;
        for (other, _) in results.iter().filter_map(|(_, (finish, _))| finish.as_ref().ok()) {
            add_work(&mut line, other);
        }
        Ok((line, strategy))
    }

    fn run_lane(
        self,
        prepared: &mut Prepared,
        options: &Options,
        entrants: &[Entrant],
        lane: u64,
    ) -> Finish {
        let Self { name, problem, began } = self;
        let mut portfolio = options.strategies.portfolio(problem, prepared, entrants)?;
        let random = Random::from_seed(options.seed ^ lane.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let line = run(name, problem, prepared, &mut portfolio, options, random, began)?;
        let names = entrants.iter().map(|entrant| entrant.name());
        let strategy = names.into_iter().find(|&name| portfolio.solved_by() == Some(name));
        Ok((line, strategy))
    }
}

fn add_work(line: &mut ResultLine, other: &ResultLine) {
    let sum = |a: Option<u64>, b: Option<u64>| a.map(|a| a + b.unwrap_or(0));
    line.nodes = sum(line.nodes, other.nodes);
    line.samples = sum(line.samples, other.samples);
    line.checks = sum(line.checks, other.checks);
}
