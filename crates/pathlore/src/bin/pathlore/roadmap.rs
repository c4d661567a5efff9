use std::io::Write;
use std::path::Path;
use std::time::Instant;

use pathlore::{SavedRoadmap, Solver};

use crate::arguments::{Build, Roadmap};
use crate::{Error, Exit};

/// How many nodes are added when nothing says how many.
const DEFAULT_NODES: usize = 1000;

pub(crate) fn run(command: &Roadmap, out: &mut dyn Write) -> Result<Exit, Error> {
    match command {
        Roadmap::Build(arguments) => build(arguments, out),
        Roadmap::Export { file, graphml } => {
            check_apart(file, graphml)?;
            SavedRoadmap::load(file)?.save_graphml(graphml)?;
            Ok(Exit::Success)
        }
    }
}

fn build(arguments: &Build, out: &mut dyn Write) -> Result<Exit, Error> {
    let Build { from, nodes, graphml, planning, .. } = arguments;
    let mut solver = Solver::new(planning.options_for_one_problem()?);
    if planning.planner.as_ref().is_some_and(|planner| planner.contains("nodes")) {
        return Err(Error::Usage(
            "here the number of nodes is set by --nodes, not --planner".into(),
        ));
    }
    check_target(&arguments.out)?;
    if let Some(graphml) = graphml {
        check_target(graphml)?;
        from.iter().chain([&arguments.out]).try_for_each(|file| check_apart(file, graphml))?;
    }
    let (name, problem) = arguments.problem.load(Some(&[]))?;
    let mut saved = match from {
        Some(file) => SavedRoadmap::load(file)?,
        None => solver.new_roadmap(&problem)?,
    };
    let (had, began) = (saved.roadmap().node_count(), Instant::now());
    let until_limit = nodes.is_none() && planning.has_limit();
    let wanted = nodes.unwrap_or(if until_limit { usize::MAX } else { had + DEFAULT_NODES });
    let growth = solver.grow_roadmap(&problem, &mut saved, wanted);
    let growth = growth.map_err(|error| blame(from.as_deref(), error))?;
    let seconds = began.elapsed().as_secs_f64();
    saved.save(&arguments.out)?;
    graphml.iter().try_for_each(|file| saved.save_graphml(file))?;

    let map = saved.roadmap();
    let (nodes, edges, components) = (map.node_count(), map.edge_count(), map.component_count());
    writeln!(
        out,
        "{name}: {nodes} nodes, {edges} edges, {components} components, {:.1}% in the largest",
        100.0 * map.largest_share()
    )?;
    writeln!(
        out,
        "added {} nodes in {seconds:.3} s: {} checks, {} attempts to connect, {:.1}% of them free",
        nodes - had,
        growth.work.checks,
        growth.tally.attempts,
        100.0 * growth.tally.success_rate()
    )?;
    solver.choices().into_iter().try_for_each(|choices| writeln!(out, "\n{choices}"))?;
    if growth.limit.is_some() && (!until_limit || nodes == had) {
        eprintln!(
            "warning: a limit came first, or the sampler finds no more; the roadmap is saved"
        );
        return Ok(Exit::NoPath);
    }
    Ok(Exit::Success)
}

/// Names the roadmap's file in an error that is about it.
pub(crate) fn blame(file: Option<&Path>, error: pathlore::Error) -> Error {
    match (file, error) {
        (Some(file), pathlore::Error::Roadmap(cause)) => {
            Error::Usage(format!("{}: {cause}", file.display()))
        }
        (_, error) => error.into(),
    }
}

/// Finds the likely reasons why a file can't be written, before a long build is lost to them.
pub(crate) fn check_target(file: &Path) -> Result<(), Error> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    let cause = match folder {
        _ if file.is_dir() => "it is a folder",
        Some(folder) if !folder.is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Error::Usage(format!("{}: {cause}", file.display())))
}

/// Refuses to write `output` over the roadmap.
pub(crate) fn check_apart(roadmap: &Path, output: &Path) -> Result<(), Error> {
    let place = |file: &Path| file.canonicalize().or_else(|_| std::path::absolute(file)).ok();
    if place(roadmap) == place(output) {
        return Err(Error::Usage(format!(
            "{}: this would overwrite the roadmap",
            output.display()
        )));
    }
    Ok(())
}
