use std::sync::Arc;

use pathlore_collision::{AllowedPairs, Robot, Scene};
use pathlore_kinematics::{Bounds, Pose, PoseGoal};

use crate::Error;
use crate::constraint::PathConstraint;
use crate::goal::{CombinedGoal, GoalRegion};
use crate::manner::Manner;
use crate::step::Step;

/// A robot in a scene, with a start and goals. Limits and collisions are not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The robot.
    pub robot: Arc<Robot>,
    /// What surrounds it, in the frame of its root link.
    pub scene: Scene,
    /// The start: a state of the whole tree.
    pub state: Vec<f64>,
    /// The joints to plan, as indices into the tree's.
    pub joints: Vec<usize>,
    /// Configurations, any one of which is to be reached. Each lists the variables of `joints`.
    pub goals: Vec<Vec<f64>>,
    /// Poses of links. Reaching any one of them will do as well as reaching one of `goals`.
    pub pose_goals: Vec<PoseGoal>,
    /// Goals with several parts. Reaching any one of them will do as well.
    pub combined_goals: Vec<CombinedGoal>,
    /// The room around some of `goals`.
    pub goal_regions: Vec<GoalRegion>,
    /// The box within which planar and floating joints translate.
    pub bounds: Option<Bounds>,
    /// What was doubtful in the problem's files. The robot's own warnings are not repeated.
    pub warnings: Vec<String>,
    /// The problem's own options, by their names on the command line, which overrides them.
    pub settings: Vec<(String, String)>,
    /// Every query that has a name. `state` and `goals` are the first until another is selected.
    pub queries: Vec<NamedQuery>,
    /// The robot's named states.
    pub states: Vec<NamedState>,
    /// The steps of a task that begins at `state`. The goals above are then those of its first step.
    pub steps: Vec<Step>,
    /// Pairs that may rest on each other at the start or the goal, as a held object may on anything.
    pub resting: AllowedPairs,
    /// What must hold all along the path of every query and step.
    pub constraints: Vec<PathConstraint>,
    /// How the robot is to move in the present query or step.
    pub manner: Manner,
    pub(crate) held: Vec<String>,
    pub(crate) held_frames: Vec<HeldFrame>,
}

/// A held object's own frame, or one of its subframes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HeldFrame {
    pub(crate) name: String,
    pub(crate) object: String,
    /// In the frame of the link that holds the object.
    pub(crate) pose: Pose,
}

/// One of several queries in the same scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedQuery {
    /// The name that [`Problem::select_query`] takes.
    pub name: String,
    /// The start: a state of the whole tree.
    pub state: Vec<f64>,
    /// Configurations, any one of which is to be reached.
    pub goals: Vec<Vec<f64>>,
    /// Poses of links, any one of which will do as well.
    pub pose_goals: Vec<PoseGoal>,
    /// Goals with several parts, any one of which will do as well.
    pub combined_goals: Vec<CombinedGoal>,
    /// The room around some of `goals`.
    pub goal_regions: Vec<GoalRegion>,
    /// How the robot is to move.
    pub manner: Manner,
}

impl NamedQuery {
    /// A query from `state` to any of `goals`.
    pub fn new(name: impl Into<String>, state: Vec<f64>, goals: Vec<Vec<f64>>) -> Self {
        let (pose_goals, combined_goals, goal_regions, manner) = Default::default();
        Self { name: name.into(), state, goals, pose_goals, combined_goals, goal_regions, manner }
    }
}

/// Values for some joints, under a name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedState {
    /// Its name. States of different groups may share one.
    pub name: String,
    /// The group that it is for.
    pub group: String,
    /// Each joint's name and values.
    pub values: Vec<(String, Vec<f64>)>,
}

impl NamedState {
    /// The state `name` of `group`, with each joint's name and values.
    pub fn new(
        name: impl Into<String>,
        group: impl Into<String>,
        values: Vec<(String, Vec<f64>)>,
    ) -> Self {
        Self { name: name.into(), group: group.into(), values }
    }
}

impl Problem {
    /// A problem with no bounds, warnings, settings or named queries.
    #[must_use]
    pub fn new(
        robot: Arc<Robot>,
        scene: Scene,
        state: Vec<f64>,
        joints: Vec<usize>,
        goals: Vec<Vec<f64>>,
    ) -> Self {
        let (pose_goals, warnings, settings, queries, states, held) = Default::default();
        Self {
            robot,
            scene,
            state,
            joints,
            goals,
            pose_goals,
            combined_goals: Vec::new(),
            goal_regions: Vec::new(),
            bounds: None,
            warnings,
            settings,
            queries,
            states,
            steps: Vec::new(),
            resting: AllowedPairs::default(),
            constraints: Vec::new(),
            manner: Manner::default(),
            held,
            held_frames: Vec::new(),
        }
    }

    /// The same problem with these named queries. The first gives its start and goals.
    #[must_use]
    pub fn with_queries(mut self, queries: Vec<NamedQuery>) -> Self {
        if let Some(first) = queries.first() {
            self.set_query(first.clone());
        }
        Self { queries, ..self }
    }

    /// Refuses a problem that plans a joint with a motion model, such as `diff_drive`. The planners
    /// would move it in ways that it can't follow.
    pub fn check_motion_models(&self) -> Result<(), Error> {
        let mut planned = self.joints.iter().filter_map(|&j| self.robot.tree().joints().get(j));
        match planned.find_map(|joint| Some((&joint.name, joint.motion_model.as_ref()?))) {
            None => Ok(()),
            Some((joint, model)) => Err(Error::edit(format!(
                "joint `{joint}` has the motion model `{model}`, which is not supported: a path \
                 would slide it sideways; plan a group without that joint"
            ))),
        }
    }

    /// Takes the start and goals from the query with this name.
    pub fn select_query(&mut self, name: &str) -> Result<(), Error> {
        let Some(query) = self.queries.iter().find(|query| query.name == name) else {
            let known = self.queries.iter().map(|query| query.name.clone()).collect();
            return Err(Error::unknown_query(name, known));
        };
        self.set_query(query.clone());
        Ok(())
    }

    /// Takes the start, the goals of every kind and the manner from `query`, in place of any task.
    pub fn set_query(&mut self, query: NamedQuery) {
        self.steps.clear();
        let NamedQuery { name: _, state, goals, pose_goals, combined_goals, goal_regions, manner } =
            query;
        self.manner = manner;
        (self.state, self.goals, self.pose_goals) = (state, goals, pose_goals);
        (self.combined_goals, self.goal_regions) = (combined_goals, goal_regions);
    }

    /// Removes the goals of every kind, and any task. The constraints stay.
    pub fn clear_goals(&mut self) {
        let state = std::mem::take(&mut self.state);
        let manner = std::mem::take(&mut self.manner);
        self.set_query(NamedQuery { manner, ..NamedQuery::new("", state, Vec::new()) });
    }

    /// Each pose that a goal asks for, alone or as a part.
    pub fn all_poses(&self) -> impl Iterator<Item = &PoseGoal> {
        self.pose_goals.iter().chain(self.combined_goals.iter().flat_map(|goal| &goal.poses))
    }
}
