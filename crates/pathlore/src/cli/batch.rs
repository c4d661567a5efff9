//! `pathlore batch`.

use std::collections::{BTreeMap, HashSet};
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use clap::Args;
use pathlore_collision::Obstacle;
use pathlore_formats::{MoveItOptions, ProblemFiles, RobotDescription, find_moveit_problems};

use super::answer::Answer;
use super::clouds::{Clouds, add_clouds};
use super::exit::{Error, Exit, warn};
use super::moves::Moves;
use super::options::Planning;
use super::source::RobotFiles;
use crate::{Options, ResultLine, Solver, Status};

/// Workers may be this many lines ahead of the output, so that a slow reader bounds the memory.
const BACKLOG: usize = 32;

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Batch {
    #[command(flatten)]
    pub(crate) robot: RobotFiles,
    /// The folder to search for sceneNNNN.yaml and requestNNNN.yaml
    #[arg(long, value_name = "DIR", requires = "robot")]
    pub(crate) problems: PathBuf,
    #[command(flatten)]
    pub(crate) planning: Planning,
    /// The tool [default: the link that a pose goal places, or the last]
    #[arg(long, value_name = "NAME")]
    link: Option<String>,
    #[command(flatten)]
    moves: Moves,
    #[command(flatten)]
    clouds: Clouds,
}

pub(crate) fn run(arguments: &Batch, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    let options = arguments.planning.options(base)?;
    options.validate()?;
    let (robot, moveit) = (arguments.robot.load()?, arguments.robot.moveit());
    let clouds = arguments.clouds.load()?;
    let problems = find_moveit_problems(&arguments.problems)?;
    if problems.is_empty() {
        let folder = arguments.problems.display();
        return Err(Error::Usage(format!("{folder}: there is no sceneNNNN.yaml in or below it")));
    }
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    thread::scope(|scope| {
        for _ in 0..arguments.planning.threads.map_or(1, usize::from).min(problems.len()) {
            let (sender, mut solver) = (sender.clone(), Solver::new(options.clone()));
            let (robot, problems, next) = ((&robot, &moveit, &clouds[..]), &problems, &next);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(files) = problems.get(index) else { break };
                    // Written out here, so that a trajectory's memory serves the next one.
                    let (answer, warnings) = answer(&mut solver, robot, files, arguments);
                    let printable = (answer.to_string(), answer.line.status, warnings);
                    if sender.send((index, printable)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        print_in_order(receiver, out)
    })
}

/// One problem's answer, with its warnings.
fn answer(
    solver: &mut Solver,
    (robot, moveit, clouds): (&RobotDescription, &MoveItOptions, &[Obstacle]),
    files: &ProblemFiles,
    arguments: &Batch,
) -> (Answer, Vec<String>) {
    let mut warnings = Vec::new();
    let mut solve = || -> Result<Answer, Error> {
        let mut problem = moveit.load_problem(robot, &files.scene, &files.request)?;
        arguments.moves.apply(arguments.link.as_ref(), &mut problem)?;
        warnings = std::mem::take(&mut problem.warnings);
        warnings.extend(add_clouds(clouds, &mut problem)?);
        let line = solver.solve(&files.name, &problem)?;
        warnings.extend_from_slice(solver.warnings());
        Ok(Answer::new(line, solver))
    };
    let answer = solve().unwrap_or_else(|error| {
        eprintln!("error: {}: {error}", files.name);
        ResultLine::unsolved(&files.name, Status::Error, error.to_string()).into()
    });
    (answer, warnings)
}

/// A result line, its status and its warnings.
type Printed = (String, Status, Vec<String>);

/// A warning that many problems share is printed once.
fn print_in_order(
    lines: mpsc::Receiver<(usize, Printed)>,
    out: &mut dyn Write,
) -> Result<Exit, Error> {
    let (mut waiting, mut printed, mut exit) = (BTreeMap::new(), 0, Exit::Success);
    let mut warned = HashSet::new();
    for (index, (answer, status, mut warnings)) in lines {
        warnings.retain(|warning| warned.insert(warning.clone()));
        warn(&warnings);
        if status == Status::Error {
            exit = Exit::BadInput;
        }
        waiting.insert(index, answer);
        while let Some(line) = waiting.remove(&printed) {
            writeln!(out, "{line}")?;
            printed += 1;
        }
    }
    Ok(exit)
}
