//! A task: several motions, with objects picked up and put down between them.

use pathlore_formats::{Problem, ResultLine, Rows, SampledTrajectory, Status};
use pathlore_view::Picture;

use crate::error::Error;
use crate::solver::Solver;

/// What came of one step of a task.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StepResult {
    /// The step as a problem of its own: its start, its goals, and what is held and stands around.
    pub problem: Problem,
    /// Its answer. A step that only picks up or puts down has a path of one waypoint.
    pub line: ResultLine,
    /// What was doubtful, and was not yet in an earlier step.
    pub warnings: Vec<String>,
}

impl Solver {
    /// Plans the [steps](Problem::with_steps) of `problem`'s task, each from where the last ended.
    ///
    /// It stops after the first step that is not solved. Each step has the whole time limit.
    ///
    /// ```
    /// let cell = pathlore::scenes::build("pick-and-place")?;
    /// let steps = pathlore::Solver::default().solve_task("cell", &cell)?;
    /// assert!(steps.len() == 5 && steps.iter().all(|step| step.line.certified));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_task(&mut self, name: &str, problem: &Problem) -> Result<Vec<StepResult>, Error> {
        if problem.steps.is_empty() {
            return Err(Error::problem("the problem has no task"));
        }
        // A sensor has seen the robot once. What it comes near in later steps is no part of it.
        let Some(padding) = self.options.over(problem)?.self_filter else {
            return self.solve_steps(name, problem);
        };
        let mut now = problem.clone();
        let removed = now.filter_self(padding).map_err(Error::problem)?;
        now.settings.retain(|(name, _)| name != "self-filter");
        let given = self.options.self_filter.take();
        let results = self.solve_steps(name, &now);
        self.options.self_filter = given;
        let mut results = results?;
        results[0].line.removed_points = Some(removed as u64);
        Ok(results)
    }

    fn solve_steps(&mut self, name: &str, problem: &Problem) -> Result<Vec<StepResult>, Error> {
        let (mut now, mut results) = (problem.clone(), Vec::<StepResult>::new());
        for step in &problem.steps {
            let in_step = |cause| Error::problem(format!("in step `{}`, {cause}", step.name));
            now.begin_step(step).map_err(in_step)?;
            let name =
                if name.is_empty() { step.name.clone() } else { format!("{name}:{}", step.name) };
            let line = if step.goals.is_empty() {
                self.stay(&name, &now)?
            } else {
                self.solve(&name, &now)?
            };
            let mut warnings = self.warnings().to_vec();
            warnings.retain(|new| results.iter().all(|earlier| !earlier.warnings.contains(new)));
            let end = line.path.last().filter(|_| line.status == Status::Solved).cloned();
            results.push(StepResult { problem: now.clone(), line, warnings });
            let Some(end) = end else { break };
            now.set_start(&end).map_err(in_step)?;
        }
        Ok(results)
    }

    /// The answer for a problem whose goal is its start.
    fn stay(&mut self, name: &str, problem: &Problem) -> Result<ResultLine, Error> {
        let began = std::time::Instant::now();
        let mut line = match self.check(problem, &problem.goals)? {
            Some(fault) => ResultLine::unsolved(
                name,
                Status::InvalidStart,
                format!("at the start, {}", fault.reason),
            ),
            None => {
                let mut line = ResultLine::new(name, Status::Solved);
                (line.certified, line.path, line.length) = (true, problem.goals.clone(), Some(0.0));
                line
            }
        };
        let joints = problem.joints.iter().map(|&joint| &problem.robot.tree().joints()[joint]);
        line.joint_names = joints.flat_map(|joint| joint.variable_names()).collect();
        if line.status == Status::Solved && self.options.over(problem)?.timing.step.is_some() {
            let (mut still, width) = (SampledTrajectory::default(), line.joint_names.len());
            (still.times, still.positions) = (vec![0.0], Rows::new(line.path.concat(), width));
            [still.velocities, still.accelerations] =
                [(); 2].map(|()| Rows::new(vec![0.0; width], width));
            (line.duration, line.trajectory) = (Some(0.0), Some(still));
        }
        line.contacts = self.contacts().to_vec();
        (line.nodes, line.samples, line.checks) = (Some(0), Some(0), Some(0));
        line.micros.certify = began.elapsed().as_nanos() as f64 / 1e3;
        Ok(line)
    }
}

/// One picture that plays all `steps`, which `solver` has solved.
pub fn task_picture(solver: &Solver, steps: &[StepResult]) -> Result<Picture, Error> {
    // A new solver, so that no step is drawn with the search of the last.
    let mut painter = Solver::new(solver.options.clone());
    painter.options.self_filter = None;
    let pictures = steps.iter().map(|step| painter.picture(&step.problem, &step.line));
    let mut pictures = pictures.collect::<Result<Vec<_>, _>>()?.into_iter();
    let mut first = pictures.next().ok_or_else(|| Error::problem("there is no step to draw"))?;
    first.sequels.extend(pictures);
    Ok(first)
}
