//! From the steps of a task to one problem after another.

use crate::goal::{CombinedGoal, GoalRegion};
use crate::step::{Grasp, Step, StepGoal};
use crate::{Error, Problem};

impl Problem {
    /// The same problem with a task in place of its goals. It fails if a step names what won't be
    /// there when its turn comes.
    ///
    /// The links that are to hold an object may [rest](Self::resting) on it before they do.
    pub fn with_steps(mut self, steps: Vec<Step>) -> Result<Self, Error> {
        let mut trial = self.clone();
        for step in &steps {
            let in_step = |cause| Error::edit(format!("in step `{}`, {cause}", step.name));
            trial.begin_step(step).map_err(in_step)?;
            if let Some(Grasp::PickUp { object, .. }) = &step.grasp {
                trial.grippers(object).iter().for_each(|link| self.resting.allow(link, object));
            }
        }
        self.clear_goals();
        // Whatever plans one query plans the first step.
        match steps.first() {
            Some(first) if first.grasp.is_none() => self.begin_step(first)?,
            _ => self.goals.push(self.start()),
        }
        self.queries.clear();
        Ok(Self { steps, ..self })
    }

    /// Makes `step`'s change to what is held, with the robot at the start, and takes its goals and manner. A step
    /// without any has the start as its goal. The problem then has no task of its own.
    pub fn begin_step(&mut self, step: &Step) -> Result<(), Error> {
        self.clear_goals();
        self.manner = step.manner.clone();
        match &step.grasp {
            Some(Grasp::PickUp { object, link, touch }) => {
                let shapes = self.scene.obstacles.iter().find(|obstacle| obstacle.name == *object);
                let has_shapes = shapes.is_some_and(|obstacle| !obstacle.parts.is_empty());
                touch.iter().try_for_each(|name| self.link(name).map(drop))?;
                self.pick_up(object, link, &Vec::from_iter(touch.iter().map(String::as_str)))?;
                if has_shapes {
                    self.set_frame(object, object, self.robot.parts(self.link(object)?)[0].pose())?;
                }
            }
            Some(Grasp::PutDown(object)) => {
                for link in self.grippers(object) {
                    self.resting.allow(&link, object);
                }
                self.put_down(object)?;
            }
            None => {}
        }
        if step.goals.is_empty() {
            self.goals.push(self.start());
        }
        step.goals.iter().try_for_each(|goal| self.add_goal(goal))
    }

    /// Makes `q`, which lists the variables of the planned joints, the start.
    pub fn set_start(&mut self, q: &[f64]) -> Result<(), Error> {
        let variables = self.planned_variables();
        if variables.len() != q.len() {
            return Err(Error::edit(format!(
                "the start has {} values, but needs {}",
                q.len(),
                variables.len()
            )));
        }
        variables.into_iter().zip(q).for_each(|(at, &value)| self.state[at] = value);
        Ok(())
    }

    fn start(&self) -> Vec<f64> {
        self.planned_variables().into_iter().map(|at| self.state[at]).collect()
    }

    fn planned_variables(&self) -> Vec<usize> {
        let tree = self.robot.tree();
        let joints = self.joints.iter().filter(|&&joint| joint < tree.joints().len());
        joints
            .flat_map(|&joint| tree.variables(joint))
            .filter(|&at| at < self.state.len())
            .collect()
    }

    /// The links that may touch the held `object`: its touch links, and those that are fixed to it.
    fn grippers(&self, object: &str) -> Vec<String> {
        let tree = self.robot.tree();
        let body = |link: usize| {
            let mut above = std::iter::successors(tree.parent_joint(link), |&joint| {
                tree.parent_joint(tree.joint_links(joint).0)
            });
            above.find(|&joint| tree.joints()[joint].kind.variable_count() > 0)
        };
        let Some(own) = tree.link_index(object) else { return Vec::new() };
        let grips = |&(link, name): &(usize, &String)| {
            link != own && (body(link) == body(own) || self.robot.allowed().allows(name, object))
        };
        tree.links().iter().enumerate().filter(grips).map(|(_, name)| name.clone()).collect()
    }

    fn add_goal(&mut self, StepGoal { poses, joints }: &StepGoal) -> Result<(), Error> {
        let mut values = self.start();
        if let Some(range) = joints.iter().find(|range| range.coordinate >= values.len()) {
            let (place, count) = (range.coordinate + 1, values.len());
            return Err(Error::edit(format!(
                "a goal gives value number {place}, but only {count} are planned"
            )));
        }
        if poses.is_empty() {
            let mut room = vec![(0.0, 0.0); values.len()];
            for range in joints {
                (values[range.coordinate], room[range.coordinate]) =
                    (range.value, (range.below, range.above));
            }
            if room.iter().any(|&sides| sides != (0.0, 0.0)) {
                self.goal_regions.push(GoalRegion::new(&values, |at| room[at]));
            }
            self.goals.push(values);
            return Ok(());
        }
        let mut combined = CombinedGoal::new(Vec::new(), joints.clone());
        for (name, pose) in poses {
            let (mut pose, (link, frame)) = (*pose, self.frame(name)?);
            pose.link = link;
            combined.poses.push(pose.for_frame(frame));
        }
        match combined.poses[..] {
            [only] if joints.is_empty() => self.pose_goals.push(only),
            _ => self.combined_goals.push(combined),
        }
        Ok(())
    }
}
