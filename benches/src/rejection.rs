//! The contender `rejection`: path constraints are checked and proven, but nothing is projected onto them.

use pathlore::bench::runner;
use pathlore::cspace::{Context, Motion, Prover, Validity};
use pathlore::kinematics::Group;
use pathlore::planners::{Query, solve};
use pathlore_bench::{Contender, ProblemSet, Refusal, Runner, Settings};

use crate::study::result_line;

pub(crate) struct Rejection;

/// Hides the constraints' keeper, through which planners project.
struct Rejecting<'a>(&'a mut dyn Validity);

impl Validity for Rejecting<'_> {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.0.is_valid(q)
    }

    fn batch_size(&self) -> usize {
        self.0.batch_size()
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.0.all_valid(motion, fractions)
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        self.0.all_clear(motion, fractions, cushion)
    }

    fn levers(&self) -> Option<&[f64]> {
        self.0.levers()
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        self.0.prover()
    }
}

impl Contender for Rejection {
    fn name(&self) -> &str {
        "rejection"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, |solver, name, problem| {
            let group =
                Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds)?;
            let query = Query::to_any(group.configuration(&problem.state), problem.goals.clone());
            let (mut planner, settings) =
                (solver.planner(problem)?, solver.options.planning.clone());
            let outcome = solver.using_context(problem, |outer, _| {
                let mut validity = Rejecting(outer.validity);
                solve(
                    &mut Context::new(outer.space, &mut validity, outer.random),
                    &mut *planner,
                    &query,
                    &settings,
                )
            })?;
            Ok(result_line(name, &outcome)?.into())
        })
    }
}
