//! `pathlore plan`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::answer::{Answer, FilterNote, describe_contacts};
use super::exit::{Error, Exit, warn};
use super::options::Planning;
use super::outputs::Outputs;
use super::query::Ends;
use super::source::ProblemSource;
use super::store::using_store;
use super::targets::blame;
use crate::{Options, Problem, ResultLine, SavedRoadmap, Solver, Status};

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Plan {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// Print the result as one line of JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Plan on this saved roadmap; the file is not changed
    #[arg(long, value_name = "FILE")]
    pub(crate) roadmap: Option<PathBuf>,
    /// Where `--filter ibl` keeps its checks; the file is read if it exists, and then saved
    #[arg(long, value_name = "FILE")]
    pub(crate) store: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) ends: Ends,
    #[command(flatten)]
    pub(crate) outputs: Outputs,
    #[command(flatten)]
    pub(crate) planning: Planning,
}

pub(crate) fn run(arguments: &Plan, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    let mut solver = Solver::new(arguments.planning.options_for_one_problem(base)?);
    solver.options.keep_search = arguments.outputs.has_picture();
    let (name, problem) =
        arguments.ends.load(&arguments.problem, base, solver.options.is_given("tool-speed"))?;
    arguments.outputs.check(&problem, arguments.roadmap.as_ref())?;
    arguments.outputs.check_timed(solver.options.is_timed(&problem))?;
    if !problem.steps.is_empty() {
        return run_task(arguments, &mut solver, (&name, &problem), out);
    }
    let (mut line, stored) =
        using_store(&mut solver, &problem, arguments.store.as_deref(), |solver| {
            Ok(match &arguments.roadmap {
                Some(file) => solver
                    .solve_on(&name, &problem, &mut SavedRoadmap::load(file)?)
                    .map_err(|error| blame(Some(file), error))?,
                None => solver.solve(&name, &problem)?,
            })
        })?;
    warn(solver.warnings());
    arguments.outputs.resample(&problem, &mut line)?;
    // A closed pipe must not cost the file, nor a full disk the printed answer.
    let saved = arguments.outputs.write(&mut solver, &problem, &line);
    if arguments.json {
        writeln!(out, "{}", Answer::new(line.clone(), &solver))?;
    } else {
        describe(&line, solver.solved_by(), out)?;
        solver.choices().into_iter().try_for_each(|choices| writeln!(out, "\n{choices}"))?;
        FilterNote::of(&solver).into_iter().try_for_each(|note| writeln!(out, "\n{note}"))?;
    }
    saved.and(stored)?;
    Ok(if line.status == Status::Solved { Exit::Success } else { Exit::NoPath })
}

fn run_task(
    arguments: &Plan,
    solver: &mut Solver,
    (name, problem): (&str, &Problem),
    out: &mut dyn Write,
) -> Result<Exit, Error> {
    if arguments.roadmap.is_some() || arguments.store.is_some() {
        return Err(Error::Usage(
            "--roadmap and --store hold for one scene, and a task changes its scene".into(),
        ));
    }
    let mut steps = solver.solve_task(name, problem)?;
    for step in &mut steps {
        warn(&step.warnings);
        arguments.outputs.resample(&step.problem, &mut step.line)?;
    }
    let saved = arguments.outputs.write_task(solver, &steps);
    for (index, step) in steps.iter().enumerate() {
        if arguments.json {
            writeln!(out, "{}", step.line)?;
        } else {
            write!(out, "{}", if index > 0 { "\n" } else { "" })?;
            describe(&step.line, None, out)?;
        }
    }
    saved?;
    let is_solved = steps.iter().all(|step| step.line.status == Status::Solved);
    Ok(if is_solved { Exit::Success } else { Exit::NoPath })
}

fn describe(line: &ResultLine, strategy: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let ResultLine { problem, status, micros, .. } = line;
    if let Some(count) = line.removed_points {
        writeln!(out, "{count} points were taken for the robot, and removed")?;
    }
    if let Some(reason) = &line.reason {
        return writeln!(out, "{problem}: {status}: {reason}");
    }
    let proof = if line.certified { "proven free" } else { "NOT proven free" };
    let (waypoints, length) = (line.path.len(), line.length.unwrap_or_default());
    let by = strategy.map_or_else(String::new, |strategy| format!(", by {strategy}"));
    writeln!(out, "{problem}: {status}, {proof}; {waypoints} waypoints, length {length:.3}{by}")?;
    describe_contacts(&line.contacts, out)?;
    let mut timing = String::new();
    if let Some((duration, trajectory)) = line.duration.zip(line.trajectory.as_ref()) {
        let count = trajectory.times.len();
        writeln!(
            out,
            "the trajectory takes {duration:.3} s; --out or --json gives its {count} samples"
        )?;
        timing = format!(", timing {:.0}", micros.timing);
    }
    writeln!(
        out,
        "{:.0} µs: setup {:.0}, plan {:.0}, simplify {:.0}, certify {:.0}{timing}\n",
        micros.total(),
        micros.setup,
        micros.plan,
        micros.simplify,
        micros.certify
    )?;
    let widths: Vec<usize> =
        line.joint_names.iter().map(|name| name.chars().count().max(10)).collect();
    let names = line.joint_names.iter().zip(&widths).map(|(name, width)| format!("{name:>width$}"));
    writeln!(out, "{}", names.collect::<Vec<_>>().join(" "))?;
    for row in &line.path {
        let values = row.iter().zip(&widths).map(|(value, width)| format!("{value:>width$.6}"));
        writeln!(out, "{}", values.collect::<Vec<_>>().join(" "))?;
    }
    Ok(())
}
