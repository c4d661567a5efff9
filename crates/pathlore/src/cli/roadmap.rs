//! `pathlore roadmap`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, Subcommand};

use super::exit::{Error, Exit};
use super::options::Planning;
use super::source::ProblemSource;
use super::targets::{blame, check_apart, check_target};
use crate::{Options, SavedRoadmap, Solver};

/// How many nodes are added when nothing says how many.
const DEFAULT_NODES: usize = 1000;

#[derive(Debug, Subcommand)]
pub(crate) enum Roadmap {
    /// Build a roadmap for `plan --roadmap`, or grow a saved one
    Build(Box<Build>),
    /// Write a saved roadmap as GraphML
    Export {
        /// The saved roadmap
        file: PathBuf,
        /// Where to write it
        #[arg(long, value_name = "FILE")]
        graphml: PathBuf,
    },
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Build {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// Where to save the roadmap
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Grow this saved roadmap; it may be the same file as --out
    #[arg(long, value_name = "FILE")]
    pub(crate) from: Option<PathBuf>,
    /// The number of nodes in all [default: until a limit, if one is given; else 1000 more]
    #[arg(long, value_name = "N")]
    pub(crate) nodes: Option<usize>,
    /// Also write it as GraphML
    #[arg(long, value_name = "FILE")]
    pub(crate) graphml: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) planning: Planning,
}

pub(crate) fn run(command: &Roadmap, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    match command {
        Roadmap::Build(arguments) => build(arguments, base, out),
        Roadmap::Export { file, graphml } => {
            check_apart(file, graphml)?;
            SavedRoadmap::load(file)?.save_graphml(graphml)?;
            Ok(Exit::Success)
        }
    }
}

fn build(arguments: &Build, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    let Build { from, nodes, graphml, planning, .. } = arguments;
    let mut solver = Solver::new(planning.options_for_one_problem(base)?);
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
    let (name, problem) = arguments.problem.load(Some(&[]), base)?;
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
