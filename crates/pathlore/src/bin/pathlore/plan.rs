use std::io::{self, Write};

use pathlore::{ResultLine, SavedRoadmap, Solver, Status};

use crate::answer::Answer;
use crate::arguments::Plan;
use crate::roadmap::blame;
use crate::store::using_store;
use crate::{Error, Exit};

pub(crate) fn run(arguments: &Plan, out: &mut dyn Write) -> Result<Exit, Error> {
    let mut solver = Solver::new(arguments.planning.options_for_one_problem()?);
    solver.options.keep_search = arguments.outputs.has_picture();
    let (name, problem) = arguments.ends.load(&arguments.problem)?;
    arguments.outputs.check(&problem, arguments.roadmap.as_ref())?;
    let (mut line, stored) =
        using_store(&mut solver, &problem, arguments.store.as_deref(), |solver| {
            Ok(match &arguments.roadmap {
                Some(file) => solver
                    .solve_on(&name, &problem, &mut SavedRoadmap::load(file)?)
                    .map_err(|error| blame(Some(file), error))?,
                None => solver.solve(&name, &problem)?,
            })
        })?;
    arguments.outputs.resample(&problem, &mut line)?;
    // A closed pipe must not cost the file, nor a full disk the printed answer.
    let saved = arguments.outputs.write(&mut solver, &problem, &line);
    if arguments.json {
        writeln!(out, "{}", Answer::new(line.clone(), &solver))?;
    } else {
        describe(&line, solver.solved_by(), out)?;
        solver.choices().into_iter().try_for_each(|choices| writeln!(out, "\n{choices}"))?;
    }
    saved.and(stored)?;
    Ok(if line.status == Status::Solved { Exit::Success } else { Exit::NoPath })
}

fn describe(line: &ResultLine, strategy: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let ResultLine { problem, status, micros, .. } = line;
    if let Some(reason) = &line.reason {
        return writeln!(out, "{problem}: {status}: {reason}");
    }
    let proof = if line.certified { "proven free" } else { "NOT proven free" };
    let (waypoints, length) = (line.path.len(), line.length.unwrap_or_default());
    let by = strategy.map_or_else(String::new, |strategy| format!(", by {strategy}"));
    writeln!(out, "{problem}: {status}, {proof}; {waypoints} waypoints, length {length:.3}{by}")?;
    writeln!(
        out,
        "{:.0} µs: setup {:.0}, plan {:.0}, simplify {:.0}, certify {:.0}\n",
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
