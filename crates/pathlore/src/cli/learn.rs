//! `pathlore learn`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, Subcommand};
use pathlore_learn_pbh::{LearnSettings, Progress, Stage};

use super::exit::{Error, Exit};
use super::options::Checking;
use super::source::ProblemSource;
use super::targets::check_target;
use crate::{Options, PbhLearning, Solver, save_pbh};

#[derive(Debug, Subcommand)]
pub(crate) enum Learn {
    /// Learn which joints to move at each distance from the goal, for `plan --pbh`
    Pbh(Box<Pbh>),
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Pbh {
    #[command(flatten)]
    problem: ProblemSource,
    /// Where to save the model
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The link whose distance from its goal counts [default: the one that most joints carry]
    #[arg(long, value_name = "LINK")]
    end_effector: Option<String>,
    /// The model is the same for any number [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    checking: Checking,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Learning")]
struct Method {
    /// The same seed gives the same model
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().seed)]
    seed: u64,
    /// The number of intervals of distance
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().intervals)]
    intervals: usize,
    /// Where the first interval ends; each later one ends twice as far
    #[arg(long, value_name = "METRES", default_value_t = LearnSettings::default().first_interval)]
    first_interval: f64,
    /// Random problems for each interval
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().problems)]
    problems: usize,
    /// Trials on each problem
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().runs)]
    runs: usize,
    /// Random biases to try
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().biases)]
    biases: usize,
    /// Give a trial up after this many expansions
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().max_steps)]
    max_steps: u64,
    /// In ranking sets of joints, count each joint as this share more steps
    #[arg(long, value_name = "SHARE", default_value_t = LearnSettings::default().parsimony)]
    parsimony: f64,
    /// Rounds of local search about the best bias
    #[arg(long, value_name = "N", default_value_t = LearnSettings::default().refinements)]
    refinements: usize,
    /// Give every candidate all trials, as the paper does; this is far slower
    #[arg(long)]
    no_halving: bool,
    /// Begin each trial at the bias, as the paper does, so that it need not be reached
    #[arg(long)]
    no_approach: bool,
    /// Learn each interval by itself, as the paper does
    #[arg(long)]
    no_inherit: bool,
}

pub(crate) fn run(
    Learn::Pbh(arguments): &Learn,
    base: &Options,
    out: &mut dyn Write,
) -> Result<Exit, Error> {
    let solver = Solver::new(arguments.checking.options(base)?);
    arguments.check_out()?;
    let (name, problem) = arguments.problem.load(Some(&[]), base)?;
    let learning = PbhLearning {
        settings: arguments.method.settings(),
        end_effector: arguments.end_effector.clone(),
        threads: arguments.threads,
    };

    let (began, mut last) = (Instant::now(), None);
    let model = solver.learn_pbh(&problem, &learning, &mut |progress| {
        // Refinement has many short rounds, and one line does for them all.
        let stage = (progress.from, progress.stage);
        if last.replace(stage) != Some(stage) || progress.stage != Stage::Refinement {
            report(progress, began);
        }
    })?;
    save_pbh(&arguments.out, &model)?;
    writeln!(out, "{name}: learned in {:.1} s, {model}", began.elapsed().as_secs_f64())?;
    Ok(Exit::Success)
}

fn report(Progress { from, stage, candidates, trials, .. }: &Progress, began: Instant) {
    let work = match stage {
        Stage::Projections => format!("{candidates} sets of joints, {trials} trials each"),
        Stage::Biases => format!("{candidates} biases, {trials} trials each"),
        _ => "refining the best bias".into(),
    };
    // A closed pipe must not cost the model.
    let seconds = began.elapsed().as_secs_f64();
    let _ = writeln!(std::io::stderr(), "{seconds:6.1} s  from {from} m: {work}");
}

impl Pbh {
    /// Problems are TOML files too, so a slip of the hand could put a model in place of one.
    fn check_out(&self) -> Result<(), Error> {
        check_target(&self.out)?;
        let ProblemSource { problem, robot, scene, request, .. } = &self.problem;
        let problem = problem.as_ref().map(PathBuf::from);
        let inputs = [&problem, &robot.robot, &robot.srdf, scene, request].into_iter().flatten();
        let mut inputs = inputs.filter_map(|file| file.canonicalize().ok());
        match self.out.canonicalize() {
            Ok(out) if inputs.any(|input| input == out) => {
                Err(Error::Usage(format!("{}: this would overwrite an input", self.out.display())))
            }
            _ => Ok(()),
        }
    }
}

impl Method {
    fn settings(&self) -> LearnSettings {
        let mut settings = LearnSettings::default();
        (settings.intervals, settings.first_interval) = (self.intervals, self.first_interval);
        (settings.problems, settings.runs) = (self.problems, self.runs);
        (settings.biases, settings.refinements) = (self.biases, self.refinements);
        (settings.max_steps, settings.halving) = (self.max_steps, !self.no_halving);
        (settings.parsimony, settings.seed) = (self.parsimony, self.seed);
        (settings.approach, settings.inherit) = (!self.no_approach, !self.no_inherit);
        settings
    }
}
