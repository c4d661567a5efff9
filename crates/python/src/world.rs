//! A robot in a scene, which is never changed and so can serve many threads.

use std::sync::Arc;

use pathlore::cspace::Component;
use pathlore::kinematics::Group;
use pathlore::{Options, Problem, Solver};
use pyo3::prelude::*;

use crate::errors::invalid;
use crate::keywords::DEFAULTS;
use crate::obstacle::Obstacle;
use crate::pool::Pool;

#[pyclass(frozen, module = "pathlore._native")]
pub(crate) struct World {
    pub(crate) problem: Problem,
    /// Copies of it, whose queries a call may set.
    copies: Pool<Problem>,
    solvers: Arc<Pool<Solver>>,
}

impl World {
    pub(crate) fn new(problem: Problem, solvers: Arc<Pool<Solver>>) -> Self {
        Self { problem, copies: Pool::default(), solvers }
    }

    pub(crate) fn width(&self) -> usize {
        self.problem
            .joints
            .iter()
            .map(|&joint| self.problem.robot.tree().variables(joint).len())
            .sum()
    }

    /// Calls `work` with a solver that has `options`, and with the problem, whose query it may change.
    pub(crate) fn lend<T>(
        &self,
        options: Options,
        work: impl FnOnce(&mut Solver, &mut Problem) -> T,
    ) -> T {
        let own = &self.problem;
        self.copies.lend(
            || own.clone(),
            |copy| {
                copy.state.clone_from(&own.state);
                copy.goals.clone_from(&own.goals);
                copy.pose_goals.clone_from(&own.pose_goals);
                copy.combined_goals.clone_from(&own.combined_goals);
                copy.goal_regions.clone_from(&own.goal_regions);
                copy.manner.clone_from(&own.manner);
                self.solvers.lend(
                    || Solver::new(DEFAULTS.clone()),
                    |solver| {
                        let idle = std::mem::replace(&mut solver.options, options);
                        let result = work(solver, copy);
                        // This lets go of the call's functions.
                        solver.options = idle;
                        result
                    },
                )
            },
        )
    }
}

#[pymethods]
impl World {
    fn warnings(&self) -> Vec<String> {
        self.problem.warnings.clone()
    }

    fn joint_names(&self) -> Vec<String> {
        let joints = self.problem.robot.tree().joints();
        self.problem.joints.iter().flat_map(|&joint| joints[joint].variable_names()).collect()
    }

    fn link_names(&self) -> Vec<String> {
        self.problem.robot.tree().links().to_vec()
    }

    fn limits(&self) -> PyResult<Vec<[f64; 2]>> {
        let Problem { robot, joints, state, bounds, .. } = &self.problem;
        let group = Group::new(robot.tree(), joints, state, *bounds).map_err(invalid)?;
        let ranges = |(component, _): (Component, usize)| match component {
            Component::Interval { lower, upper } => vec![[lower, upper]],
            Component::Circle => vec![[-std::f64::consts::PI, std::f64::consts::PI]],
            _ => vec![[-1.0, 1.0]; component.coordinate_count()],
        };
        Ok(group.space().components().flat_map(ranges).collect())
    }

    fn obstacle(&self, name: &str) -> PyResult<Obstacle> {
        Ok(Obstacle(self.problem.clone().remove_obstacle(name).map_err(invalid)?.parts))
    }

    /// The same without the obstacles `gone`, and with these objects held: each by a link, with what it may touch.
    fn holding(
        &self,
        gone: Vec<String>,
        held: Vec<(String, Obstacle, String, Vec<String>)>,
    ) -> PyResult<Self> {
        let mut problem = self.problem.clone();
        gone.iter()
            .try_for_each(|name| problem.remove_obstacle(name).map(drop))
            .map_err(invalid)?;
        let solvers = if held.is_empty() { self.solvers.clone() } else { Arc::default() };
        for (name, object, link, touch) in held {
            let (object, touch) =
                (object.named(&name), Vec::from_iter(touch.iter().map(String::as_str)));
            problem.hold(&object, &link, &touch).map_err(invalid)?;
            object
                .parts
                .iter()
                .take(1)
                .try_for_each(|it| problem.set_frame(&name, &name, it.pose()))
                .map_err(invalid)?;
        }
        Ok(Self::new(problem, solvers))
    }

    /// The same with these obstacles in place of their namesakes, the file's own moved by these motions,
    /// and these pairs allowed to touch. Its solvers are shared, so the robot stays prepared.
    fn furnished(
        &self,
        obstacles: Vec<(String, Obstacle)>,
        motions: Vec<(String, Vec<f64>)>,
        pairs: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let mut problem = self.problem.clone();
        problem.warnings.clear();
        for (name, motion) in motions {
            problem.move_obstacle(&name, crate::arrays::pose(&motion)?).map_err(invalid)?;
        }
        obstacles
            .into_iter()
            .try_for_each(|(name, it)| problem.set_obstacle(it.named(&name)))
            .map_err(invalid)?;
        pairs.iter().try_for_each(|(a, b)| problem.allow(a, b)).map_err(invalid)?;
        problem
            .warnings
            .extend(problem.length_doubt().filter(|_| self.problem.length_doubt().is_none()));
        Ok(Self::new(problem, self.solvers.clone()))
    }
}
