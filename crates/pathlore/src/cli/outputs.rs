//! The files that `plan` writes.

use std::path::PathBuf;

use clap::Args;
use pathlore_cspace::Path;
use pathlore_formats::{PathFormat, save_path_for};
use pathlore_kinematics::Group;
use pathlore_roadmap::write_atomically;
use pathlore_view::Picture;

use super::exit::Error;
use super::targets::{check_apart, check_target};
use crate::{Problem, ResultLine, Solver, Status, StepResult, task_picture};

const MOST_WAYPOINTS: f64 = 1e6;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Outputs {
    /// Save the path, if there is one, as .path (OMPL.app), .json or .csv, or a trajectory as
    /// .json, .csv or .yaml (ROS 2); a task's steps get numbered files
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Add waypoints along the same motions, so that none is further than this from the next
    #[arg(long, value_name = "STEP", value_parser = positive)]
    resample: Option<f64>,
    /// Write a page that shows the scene and the motion in 3-D, and needs no network
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Draw a planar problem
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Outputs {
    pub(crate) fn has_picture(&self) -> bool {
        self.html.is_some() || self.svg.is_some()
    }

    /// Finds what would go wrong, before a long search is lost to it.
    pub(crate) fn check(&self, problem: &Problem, roadmap: Option<&PathBuf>) -> Result<(), Error> {
        self.out.as_deref().map(PathFormat::of).transpose()?;
        for file in self.html.iter().chain(&self.svg) {
            check_target(file)?;
            roadmap.into_iter().try_for_each(|roadmap| check_apart(roadmap, file))?;
        }
        let files: Vec<_> = [&self.out, &self.html, &self.svg].into_iter().flatten().collect();
        if let Some(at) = (0..files.len()).find(|&at| files[..at].contains(&files[at])) {
            return Err(Error::Usage(format!(
                "{}: it is named for two outputs",
                files[at].display()
            )));
        }
        if self.svg.is_some() && !problem.steps.is_empty() {
            return Err(Error::Usage(
                "--svg draws one motion, and a task has several; use --html".into(),
            ));
        } else if self.svg.is_some() {
            let (group, scene) = (group(problem)?, Default::default());
            let start = group.configuration(&problem.state);
            if !Picture::new("", problem.robot.clone(), group, scene, &start).is_planar() {
                let cause =
                    "--svg draws planar problems, and this robot leaves its plane; use --html";
                return Err(Error::Usage(cause.into()));
            }
        }
        Ok(())
    }

    pub(crate) fn check_timed(&self, is_timed: bool) -> Result<(), Error> {
        let cause = match self.out.as_deref().map(PathFormat::of).transpose()? {
            Some(PathFormat::JointTrajectory) if !is_timed => "--out as YAML needs --trajectory",
            Some(PathFormat::OmplApp) if is_timed => {
                "a .path file has no times; save a trajectory as .csv, .yaml or .json"
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(cause.into()))
    }

    pub(crate) fn resample(&self, problem: &Problem, line: &mut ResultLine) -> Result<(), Error> {
        let Some((step, length)) = self.resample.zip(line.length) else { return Ok(()) };
        if length / step > MOST_WAYPOINTS {
            return Err(Error::Usage(format!(
                "--resample {step} would cut a path of length {length:.3} into over a million steps"
            )));
        }
        let group = group(problem)?;
        let path = Path::through(group.space(), &line.path).resampled(group.space(), step);
        line.path = path.waypoints().map(<[f64]>::to_vec).collect();
        Ok(())
    }

    pub(crate) fn write(
        &self,
        solver: &mut Solver,
        problem: &Problem,
        line: &ResultLine,
    ) -> Result<(), Error> {
        if let Some(file) = self.out.as_ref().filter(|_| line.status == Status::Solved) {
            save_path_for(file, line, problem)?;
        }
        if !self.has_picture() {
            return Ok(());
        }
        let picture = solver.picture(problem, line)?;
        let html = self.html.as_ref().map(|file| (file, picture.html()));
        let svg = self.svg.as_ref().and_then(|file| Some((file, picture.svg()?)));
        for (file, text) in html.into_iter().chain(svg) {
            write_atomically(file, |out| out.write_all(text.as_bytes()))?;
        }
        Ok(())
    }

    /// One page for all steps, and for each a path with the step's number in its name.
    pub(crate) fn write_task(&self, solver: &Solver, steps: &[StepResult]) -> Result<(), Error> {
        for (number, step) in (1..).zip(steps).filter(|(_, it)| it.line.status == Status::Solved) {
            let Some(file) = &self.out else { break };
            let mut name = file.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}."));
            name.push(file.extension().unwrap_or_default());
            save_path_for(file.with_file_name(name), &step.line, &step.problem)?;
        }
        if let Some(file) = &self.html {
            let page = task_picture(solver, steps)?.html();
            write_atomically(file, |out| out.write_all(page.as_bytes()))?;
        }
        Ok(())
    }
}

fn group(problem: &Problem) -> Result<Group, crate::Error> {
    Ok(Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds)?)
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|&value: &f64| value.is_finite() && value > 0.0);
    number.ok_or_else(|| "expected a number above zero".into())
}
