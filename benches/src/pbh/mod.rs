//! The study of PBH: tree planners, with their paths' lengths before simplification as well, and
//! the paper's figures beside ours.

mod paper;

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use pathlore::cspace::{self, Context};
use pathlore::formats::RobotOptions;
use pathlore::localplan::MotionCheck;
use pathlore::planners::{Failure, Planner, Query};
use pathlore::{Options, Problem, Solver, Status, load_pbh, load_problem};
use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings, Source};

/// The contender `pbh`. Beyond the options of `pathlore plan`, its settings are:
///
/// - `model`: the set's model, in `benches/pbh/`. It is used where `guided` is `true`.
/// - `world`: a problem file there, whose robot is the URDF that the set names as its file.
/// - `paper`: the planner's name in the paper's tables.
pub(crate) struct Study;

impl Contender for Study {
    fn name(&self) -> &str {
        "pbh"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        runner(set, settings.clone()).map_err(|cause| Refusal::Invalid(cause.to_string()))
    }
}

fn runner(set: &ProblemSet, mut settings: Settings) -> Result<Runner<'static>, Box<dyn Error>> {
    let [model, guided, world, in_paper] =
        ["model", "guided", "world", "paper"].map(|name| settings.remove(name));
    let mut options = Options::default();
    settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
    if guided.map_or(Ok(false), |flag| flag.parse())? {
        options.set_pbh(load_pbh(own_file(&model.ok_or("`guided` needs a `model`")?))?);
    }
    let [only] = &set.problems[..] else { return Err("a set holds just one problem".into()) };
    let problem = match (&only.source, world) {
        (Source::File(urdf), Some(world)) => with_robot(&own_file(&world), urdf)?,
        (Source::File(file), None) => load_problem(file, &RobotOptions::default())?,
        _ => pathlore::scenes::build(&only.name)?,
    };
    let figures = in_paper.and_then(|planner| paper::figures(&set.name, &planner));
    let mut solver = Solver::new(options);
    // This also prepares the robot, so that no run pays for it.
    solver.planner(&problem)?;

    Ok(Box::new(move |trial| {
        solver.options.seed = trial.seed;
        let limits = &mut solver.options.planning.limits;
        (limits.time, limits.iterations) = (trial.time_limit, trial.work_limit);
        let planner = solver.planner(&problem)?;
        let mut measured = Measured { planner, length: f64::NAN };
        let line = solver.solve_with(&trial.problem.name, &problem, &mut measured)?;
        let length = if line.status == Status::Solved { measured.length } else { f64::NAN };
        let mut outcome = Outcome::from(line).with_metric("length as found", length);
        let names = ["paper: seconds", "paper: solved %", "paper: length"];
        for (name, value) in names.into_iter().zip(figures.into_iter().flatten()) {
            outcome = outcome.with_metric(name, value);
        }
        Ok(outcome)
    }))
}

pub(crate) fn own_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("pbh").join(name)
}

/// Loads `world`, which looks for its robot in `fetch/` beside it, with the folder of `urdf` instead.
fn with_robot(world: &Path, urdf: &Path) -> Result<Problem, Box<dyn Error>> {
    let folder = urdf.canonicalize()?.with_file_name("");
    let text = fs::read_to_string(world)?.replace("'fetch/", &format!("'{}", folder.display()));
    let copy = std::env::temp_dir().join(format!("pathlore-world-{}.toml", std::process::id()));
    File::create_new(&copy)?.write_all(text.as_bytes())?;
    let problem = load_problem(&copy, &RobotOptions::default());
    fs::remove_file(&copy)?;
    Ok(problem?)
}

/// A planner, and the length of the last path that it found.
struct Measured<'a> {
    planner: Box<dyn Planner + 'a>,
    length: f64,
}

impl Measured<'_> {
    fn note(&mut self, context: &Context<'_>, path: Option<cspace::Path>) -> Option<cspace::Path> {
        path.inspect(|path| self.length = path.length(context.space))
    }
}

impl Planner for Measured<'_> {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        self.planner.begin(context, query)
    }

    fn iterate(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
    ) -> Option<cspace::Path> {
        let path = self.planner.iterate(context, motions);
        self.note(context, path)
    }

    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<cspace::Path> {
        let path = self.planner.best_so_far(context);
        self.note(context, path)
    }

    fn discard(&mut self, motion: usize) {
        self.planner.discard(motion);
    }

    fn node_count(&self) -> usize {
        self.planner.node_count()
    }
}
