use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use pathlore::formats::{
    ProblemFiles, RobotDescription, find_moveit_problems, load_moveit_problem,
};
use pathlore::{ResultLine, Solver, Status};

use crate::answer::Answer;
use crate::arguments::Batch;
use crate::{Error, Exit, warn};

/// Workers may be this many lines ahead of the output, so that a slow reader bounds the memory.
const BACKLOG: usize = 256;

pub(crate) fn run(arguments: &Batch, out: &mut dyn Write) -> Result<Exit, Error> {
    let options = arguments.planning.options()?;
    options.validate()?;
    let robot = arguments.robot.load()?;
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
            let (robot, problems, next) = (&robot, &problems, &next);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(files) = problems.get(index) else { break };
                    if sender.send((index, answer(&mut solver, robot, files))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        print_in_order(receiver, out)
    })
}

fn answer(solver: &mut Solver, robot: &RobotDescription, files: &ProblemFiles) -> Answer {
    let mut solve = || -> Result<Answer, Error> {
        let problem = load_moveit_problem(robot, &files.scene, &files.request)?;
        warn(&problem.warnings);
        Ok(Answer::new(solver.solve(&files.name, &problem)?, solver))
    };
    solve().unwrap_or_else(|error| {
        eprintln!("error: {}: {error}", files.name);
        ResultLine::unsolved(&files.name, Status::Error, error.to_string()).into()
    })
}

fn print_in_order(
    lines: mpsc::Receiver<(usize, Answer)>,
    out: &mut dyn Write,
) -> Result<Exit, Error> {
    let (mut waiting, mut printed, mut exit) = (BTreeMap::new(), 0, Exit::Success);
    for (index, answer) in lines {
        if answer.line.status == Status::Error {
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
