//! One query under a limit on counted work.

use std::error::Error;

use pathlore::cspace::{Context, Path};
use pathlore::localplan::MotionCheck;
use pathlore::planners::{Cancellation, Failure, Planner, Prm, Query};
use pathlore::roadmap::Builder;
use pathlore::{Problem, Solver, Status};
use pathlore_bench::Outcome;

/// Grows `builder`'s roadmap until the query is solved, and hands it back. The metric `work` is
/// `limit` if that came first.
pub(super) fn solve(
    solver: &mut Solver,
    (name, problem): (&str, &Problem),
    builder: Builder,
    limit: f64,
) -> Result<(Outcome, Builder), Box<dyn Error>> {
    let stop = Cancellation::default();
    solver.options.planning.limits.cancellation = Some(stop.clone());
    let mut metered = Metered { prm: Prm::new(builder), work: 0.0, limit, stop };
    let line = solver.solve_with(name, problem, &mut metered)?;
    solver.options.planning.limits.cancellation = None;
    let work = if line.status == Status::Solved { metered.work.min(limit) } else { limit };
    Ok((Outcome::from(line).with_metric("work", work), metered.prm.into_builder()))
}

/// A PRM that sums the work of its search, and stops the run at a limit.
struct Metered {
    prm: Prm,
    work: f64,
    limit: f64,
    stop: Cancellation,
}

impl Planner for Metered {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        self.prm.begin(context, query)
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        if self.work >= self.limit {
            self.stop.cancel();
            return None;
        }
        let before = context.work;
        let path = self.prm.iterate(context, motions);
        self.work += (context.work - before).cost();
        path
    }

    fn discard(&mut self, motion: usize) {
        self.prm.discard(motion);
    }

    fn node_count(&self) -> usize {
        self.prm.node_count()
    }
}
