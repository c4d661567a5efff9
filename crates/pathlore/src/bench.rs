//! Pathlore's planners as a contender for [`pathlore_bench`].
//!
//! To benchmark strategies that you have [registered](crate::registry), give
//! [`Pathlore::with_registry`] to [`pathlore_bench::main`]. For a run that you put together
//! yourself, write a contender. A suite picks this one with `contender = "mine"`.
//!
//! ```no_run
//! use pathlore::bench::{Pathlore, runner};
//! use pathlore_bench::{Contender, ProblemSet, Refusal, Runner, Settings};
//! # use pathlore::planners::RrtConnect as MyPlanner;
//!
//! struct Mine;
//!
//! impl Contender for Mine {
//!     fn name(&self) -> &str {
//!         "mine"
//!     }
//!
//!     fn version(&self) -> &str {
//!         env!("CARGO_PKG_VERSION")
//!     }
//!
//!     fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
//!         runner(set, settings, |solver, name, problem| {
//!             Ok(solver.solve_with(name, problem, &mut MyPlanner::default())?.into())
//!         })
//!     }
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     pathlore_bench::main(&[&Pathlore, &Mine], "suites")
//! }
//! ```

use std::error::Error;
use std::path::PathBuf;

use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings, Source};
use pathlore_cspace::SimdLevel;
use pathlore_formats::{RobotDescription, RobotOptions, load_moveit_problem, load_robot};

use crate::{Options, Problem, Registry, Solver, load_problem_for};

// Its types appear in this module's signatures.
pub use pathlore_bench as harness;

/// Levels that some processors lack. Any other unknown level is a mistake.
const SIMD_LEVELS: [&str; 3] = ["avx512", "avx2", "neon"];

/// The contender `pathlore`. Its settings are the options of `pathlore plan`.
#[derive(Clone, Copy, Debug)]
pub struct Pathlore;

impl Pathlore {
    /// The same contender, whose settings may name the strategies of `registry`.
    #[must_use]
    pub fn with_registry(registry: Registry) -> impl Contender {
        Registered(Options::new(registry))
    }
}

/// It holds the default options.
struct Registered(Options);

impl Contender for Pathlore {
    fn name(&self) -> &str {
        "pathlore"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        interpret(&Options::default(), settings).map(drop)
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings, solve)
    }
}

impl Contender for Registered {
    fn name(&self) -> &str {
        Pathlore.name()
    }

    fn version(&self) -> &str {
        Pathlore.version()
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        interpret(&self.0, settings).map(drop)
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner_from(&self.0, set, settings, solve)
    }
}

fn solve(solver: &mut Solver, name: &str, problem: &Problem) -> Result<Outcome, Box<dyn Error>> {
    Ok(solver.solve(name, problem)?.into())
}

/// A runner that loads each problem, untimed, and calls `solve` with its name and a solver that
/// has the settings, and the run's seed and limits. An error is recorded as the run's result.
pub fn runner<'a>(
    set: &ProblemSet,
    settings: &Settings,
    solve: impl FnMut(&mut Solver, &str, &Problem) -> Result<Outcome, Box<dyn Error>> + 'a,
) -> Result<Runner<'a>, Refusal> {
    runner_from(&Options::default(), set, settings, solve)
}

fn runner_from<'a>(
    base: &Options,
    set: &ProblemSet,
    settings: &Settings,
    mut solve: impl FnMut(&mut Solver, &str, &Problem) -> Result<Outcome, Box<dyn Error>> + 'a,
) -> Result<Runner<'a>, Refusal> {
    let (options, mut robot_options) = interpret(base, settings)?;
    robot_options.srdf.clone_from(&set.srdf);
    let robot = set.robot.as_ref().map(|urdf| load_robot(urdf, &robot_options));
    let robot = robot.transpose().map_err(invalid)?;
    let mut loader = Loader { robot, robot_options, base: base.clone(), last: None };
    // A misspelt scene is a mistake in the suite, not a result.
    for problem in set.problems.iter().filter(|problem| problem.source == Source::BuiltIn) {
        loader.load(problem).map_err(invalid)?;
    }

    let own_limit = options.planning.limits.iterations;
    let mut solver = Solver::new(options);
    Ok(Box::new(move |trial| {
        let problem = loader.load(trial.problem)?;
        solver.options.seed = trial.seed;
        let limits = &mut solver.options.planning.limits;
        limits.time = trial.time_limit;
        limits.iterations = own_limit.into_iter().chain(trial.work_limit).min();
        solve(&mut solver, &trial.problem.name, problem)
    }))
}

fn interpret(base: &Options, settings: &Settings) -> Result<(Options, RobotOptions), Refusal> {
    let (mut options, mut robot) = (base.clone(), RobotOptions::default());
    for (name, value) in settings {
        match name.as_str() {
            "seed" | "time-limit" => {
                return Err(invalid(format!("`{name}` is the suite's to set, for all planners")));
            }
            "package" => {
                robot.packages = value.split(',').map(package).collect::<Result<_, _>>()?
            }
            "simd" if SIMD_LEVELS.contains(&value.as_str()) => {
                let level = value.parse::<SimdLevel>();
                options.collision.simd = level.map_err(|e| Refusal::Unavailable(e.to_string()))?;
            }
            _ => options.set(name, value).map_err(invalid)?,
        }
    }
    options.validate().map_err(invalid)?;
    // No problem's own settings may replace the suite's.
    options.given.extend(["seed", "time-limit"]);
    Ok((options, robot))
}

fn package(text: &str) -> Result<(String, PathBuf), Refusal> {
    match text.trim().split_once('=') {
        Some((name, folder)) => Ok((name.into(), folder.into())),
        None => Err(invalid(format!("option `package`: `{text}` is not NAME=DIR"))),
    }
}

fn invalid(cause: impl ToString) -> Refusal {
    Refusal::Invalid(cause.to_string())
}

/// Loads a set's problems. It keeps the last, so that the solver meets the same robot again.
struct Loader {
    robot: Option<RobotDescription>,
    robot_options: RobotOptions,
    base: Options,
    last: Option<(String, Problem)>,
}

impl Loader {
    fn load(&mut self, wanted: &pathlore_bench::Problem) -> Result<&Problem, Box<dyn Error>> {
        let problem = match (self.last.take(), &wanted.source, &self.robot) {
            (Some((name, problem)), ..) if name == wanted.name => problem,
            (_, Source::BuiltIn, _) => pathlore_scenes::build(&wanted.name)?,
            (_, Source::File(file), _) => load_problem_for(file, &self.robot_options, &self.base)?,
            (_, Source::MoveIt { scene, request, .. }, Some(robot)) => {
                load_moveit_problem(robot, scene, request)?
            }
            _ => return Err("the problem has no robot, or is of an unknown kind".into()),
        };
        Ok(&self.last.insert((wanted.name.clone(), problem)).1)
    }
}
