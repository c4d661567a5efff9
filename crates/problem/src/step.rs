//! The steps of a task, such as a pick and place.

use pathlore_kinematics::{Pose, PoseGoal, Vec3};

use crate::constraint::PathConstraint;
use crate::goal::JointRange;
use crate::manner::Manner;

/// One step of a task. It begins where the step before it ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The name in its result line.
    pub name: String,
    /// What changes hands before the robot moves.
    pub grasp: Option<Grasp>,
    /// Where the robot then goes. Any one will do, and with none it stays.
    pub goals: Vec<StepGoal>,
    /// How it goes there.
    pub manner: Manner,
}

/// A change to what the robot holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grasp {
    /// An obstacle becomes a held object. Its frame, which a pose goal on it places, is that of its
    /// first shape.
    #[non_exhaustive]
    PickUp {
        /// The obstacle's name.
        object: String,
        /// The link that holds it.
        link: String,
        /// Other links that may touch it while it is held.
        touch: Vec<String>,
    },
    /// The held object with this name becomes an obstacle.
    PutDown(String),
}

/// A goal that is written down before it is known where its step begins, and what is held then.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StepGoal {
    /// Names of links or held objects, each with the pose that it must have. The poses' own `link`
    /// plays no part.
    pub poses: Vec<(String, PoseGoal)>,
    /// Values of planned joints. If there are no poses, the other joints end where they begin.
    pub joints: Vec<JointRange>,
}

impl Step {
    /// A step to any of `goals`.
    pub fn new(name: impl Into<String>, goals: Vec<StepGoal>) -> Self {
        Self { name: name.into(), grasp: None, goals, manner: Manner::default() }
    }

    /// The same step, beginning with this straight move of the tool.
    #[must_use]
    pub fn with_retreat(mut self, shift: Vec3) -> Self {
        self.manner.retreat = Some(shift);
        self
    }

    /// The same step, ending with this straight move of the tool.
    #[must_use]
    pub fn with_approach(mut self, shift: Vec3) -> Self {
        self.manner.approach = Some(shift);
        self
    }

    /// The same step, with one more constraint on its path.
    #[must_use]
    pub fn with_constraint(mut self, constraint: PathConstraint) -> Self {
        self.manner.constraints.push(constraint);
        self
    }

    /// A step to these values of all planned joints.
    pub fn to_joints(name: impl Into<String>, values: &[f64]) -> Self {
        let joints = values.iter().enumerate().map(|(at, &value)| JointRange::new(at, value));
        Self::new(name, vec![StepGoal { poses: Vec::new(), joints: joints.collect() }])
    }

    /// A step that brings a link or a held object to `pose` in the world.
    pub fn to_pose(name: impl Into<String>, link: impl Into<String>, pose: Pose) -> Self {
        let poses = vec![(link.into(), PoseGoal::new(0, pose))];
        Self::new(name, vec![StepGoal { poses, joints: Vec::new() }])
    }

    /// A step in which `link` takes hold of the obstacle `object`, which the links in `touch` may touch.
    pub fn pick_up(name: impl Into<String>, object: &str, link: &str, touch: &[&str]) -> Self {
        let touch = touch.iter().map(|&name| name.to_owned()).collect();
        let grasp = Grasp::PickUp { object: object.into(), link: link.into(), touch };
        Self { grasp: Some(grasp), ..Self::new(name, Vec::new()) }
    }

    /// A step that lets go of `object`.
    pub fn put_down(name: impl Into<String>, object: &str) -> Self {
        Self { grasp: Some(Grasp::PutDown(object.into())), ..Self::new(name, Vec::new()) }
    }
}
