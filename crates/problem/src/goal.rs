//! Goals that are more than one configuration or one pose.

use pathlore_kinematics::PoseGoal;

/// A goal that is met when all its parts are at once: two hands in place, say, or one hand in
/// place with the torso at a given height.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CombinedGoal {
    /// Poses of links.
    pub poses: Vec<PoseGoal>,
    /// Values of planned joints. The others may end anywhere, and move only if they must.
    pub joints: Vec<JointRange>,
}

impl CombinedGoal {
    /// The goal with all these parts.
    #[must_use]
    pub fn new(poses: Vec<PoseGoal>, joints: Vec<JointRange>) -> Self {
        Self { poses, joints }
    }
}

/// Where one coordinate of a configuration may end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointRange {
    /// Its place among the variables of the planned joints.
    pub coordinate: usize,
    /// The value that it should have.
    pub value: f64,
    /// How much less will do.
    pub below: f64,
    /// How much more will do.
    pub above: f64,
}

impl JointRange {
    /// Exactly `value`.
    #[must_use]
    pub fn new(coordinate: usize, value: f64) -> Self {
        Self { coordinate, value, below: 0.0, above: 0.0 }
    }

    /// The same, with room on either side.
    #[must_use]
    pub fn with_tolerance(self, below: f64, above: f64) -> Self {
        Self { below, above, ..self }
    }
}

/// The room around a goal of joint values. A path ends elsewhere in it if the goal itself is blocked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GoalRegion {
    /// One for each coordinate, in order. The region counts only while their values are one of the
    /// problem's `goals`, so it goes when that goal does.
    pub ranges: Vec<JointRange>,
}

impl GoalRegion {
    /// Around `goal`, with the room below and above that `tolerance` gives for each coordinate.
    pub fn new(goal: &[f64], tolerance: impl Fn(usize) -> (f64, f64)) -> Self {
        let range = |(coordinate, &value): (usize, &f64)| {
            let (below, above) = tolerance(coordinate);
            JointRange { coordinate, value, below, above }
        };
        Self { ranges: goal.iter().enumerate().map(range).collect() }
    }

    /// Whether it lies around `goal`.
    #[must_use]
    pub fn is_around(&self, goal: &[f64]) -> bool {
        self.ranges.iter().map(|range| &range.value).eq(goal)
    }
}
