//! `pathlore check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use pathlore_formats::{Waypoints, load_path};

use super::answer::describe_contacts;
use super::exit::{Error, Exit, warn};
use super::options::Checking;
use super::outputs::positive;
use super::source::{ProblemSource, RobotFiles, problem_name};
use crate::{Options, PathConstraint, Solver};

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// The path: a result line, a JSON array of rows, CSV, rows of numbers, OMPL.app's .path,
    /// or a ROS JointTrajectory; with times, the limits on rates are checked too
    #[arg(long, value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Give up, and call the path unproven, after this long [default: no limit]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<String>,
    /// Check too that --link stays within this angle of the tilt that it starts with
    #[arg(long, value_name = "RADIANS", value_parser = positive)]
    level: Option<f64>,
    /// The link for --level [default: the last]
    #[arg(long, value_name = "NAME", requires = "level")]
    link: Option<String>,
    #[command(flatten)]
    pub(crate) checking: Checking,
}

pub(crate) fn run(arguments: &Check, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    let mut options = arguments.checking.options(base)?;
    arguments.time_limit.iter().try_for_each(|limit| options.set("time-limit", limit))?;
    let path = load_path(&arguments.path)?;
    let columns = path.joint_names.as_deref().unwrap_or_default();
    let (name, mut problem) = match &arguments.problem {
        ProblemSource {
            robot: files @ RobotFiles { robot: Some(urdf), .. }, scene: None, ..
        } => {
            let mut problem = files.load()?.problem();
            arguments.problem.add_clouds(&mut problem)?;
            if arguments.problem.clouds.is_empty() {
                warn(&["there is no --scene, so the robot is checked only against itself".into()]);
            }
            // Named columns say which joints move.
            problem.joints.retain(|_| columns.is_empty());
            (problem_name(urdf), problem)
        }
        source => source.load(Some(columns), base)?,
    };
    let Waypoints { joints, rows, times, warnings, .. } =
        path.waypoints(&arguments.path, &problem)?;
    warn(&warnings);
    problem.joints = joints;
    problem.manner.link = arguments.link.clone().or(problem.manner.link);
    problem.manner.constraints.extend(arguments.level.map(PathConstraint::level_tool));

    let mut solver = Solver::new(options);
    let verdict = match &times {
        Some(times) => solver.check_trajectory(&problem, times, &rows),
        None => solver.check(&problem, &rows),
    };
    warn(solver.warnings());
    match verdict {
        Ok(None) => {
            writeln!(out, "{name}: the path is proven free ({} waypoints)", rows.len())?;
            if let Some(times) = &times {
                writeln!(
                    out,
                    "it takes {:.3} s, and breaks no known limit",
                    times[times.len() - 1] - times[0]
                )?;
            }
            describe_contacts(solver.contacts(), out)?;
            Ok(Exit::Success)
        }
        Ok(Some(fault)) => {
            let when =
                times.map_or_else(String::new, |it| format!("at {:.4} s, ", fault.time(&it)));
            writeln!(out, "{name}: the path fails {when}{fault}")?;
            writeln!(out, "the configuration there is {:.6?}", fault.configuration)?;
            Ok(Exit::NoPath)
        }
        Err(crate::Error::Path(cause)) => {
            Err(Error::Usage(format!("{}: {cause}", arguments.path.display())))
        }
        Err(error) => Err(error.into()),
    }
}
