use pathlore_cspace::{Random, Space};

use crate::model::check_joints;
use crate::projection::check_layout;
use crate::trial::Arrival;
use crate::{
    Distance, Interval, LearnSettings, Model, ModelError, ModelJoint, Projection, Surroundings,
    TrialSolver,
};

/// Algorithm 3 goes no further than this down the ranking. Then all joints are active.
const PROJECTIONS_TRIED: usize = 6;

/// Why no model was learned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LearnError {
    /// A setting is out of range, or the arguments don't fit each other.
    #[error("{0}")]
    BadSetting(String),
    /// The joints are unusable.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// No random configuration was free.
    #[error("no free configuration was found to learn from")]
    NothingFree,
    /// The trial solver failed.
    #[error("{0}")]
    Solver(String),
}

/// A part of learning one interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Algorithm 2: ranking projections in free space.
    Projections,
    /// Algorithm 3: trying random biases among obstacles.
    Biases,
    /// Searching about the best of them.
    Refinement,
}

/// A round of trials that is about to begin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The least distance of the interval. The farthest is learned first.
    pub from: f64,
    /// What is being chosen.
    pub stage: Stage,
    /// How many candidates are left.
    pub candidates: usize,
    /// How many trials each will have had after it.
    pub trials: usize,
}

/// The work on one interval.
pub(crate) struct Lesson<'a, S> {
    pub(crate) space: &'a Space,
    pub(crate) joints: &'a [ModelJoint],
    pub(crate) settings: &'a LearnSettings,
    pub(crate) solvers: &'a mut [S],
    pub(crate) random: &'a mut Random,
    pub(crate) progress: &'a mut dyn FnMut(&Progress),
    /// Its `within` is where the interval begins.
    pub(crate) arrival: Arrival,
    /// Where the interval ends.
    pub(crate) until: f64,
}

/// Learns a model for `joints`, which make up `space`, with a thread for each of `solvers`.
///
/// In the nearest interval all joints are active, since the goal must be met in all of them. So
/// they are wherever no projection solves the trials.
pub fn learn<S: TrialSolver>(
    space: &Space,
    joints: &[ModelJoint],
    distance: &Distance,
    solvers: &mut [S],
    settings: &LearnSettings,
    progress: &mut dyn FnMut(&Progress),
) -> Result<Model, LearnError> {
    check_joints(joints)?;
    settings.check().and(check_layout(joints, space)).map_err(LearnError::BadSetting)?;
    if solvers.is_empty() {
        return Err(LearnError::BadSetting("learning needs at least one trial solver".into()));
    }
    let full = |from| Interval::new(from, Projection::new(joints, |_| true), []);
    let random = &mut Random::from_seed(settings.seed);
    let mut intervals: Vec<Interval> = Vec::new();
    for index in (1..settings.intervals).rev() {
        let (within, farther) = (settings.lower_end(index), intervals.last());
        let arrival = Arrival { distance: distance.clone(), within, max_steps: settings.max_steps };
        let until = farther.map_or(f64::INFINITY, |interval| interval.from);
        let mut lesson =
            Lesson { space, joints, settings, solvers, random, progress, arrival, until };
        intervals.push(lesson.learn(farther)?.unwrap_or_else(|| full(within)));
    }
    intervals.push(full(0.0));
    intervals.reverse();
    Ok(Model::new(joints.to_vec(), intervals)?)
}

impl<S: TrialSolver> Lesson<'_, S> {
    fn learn(&mut self, farther: Option<&Interval>) -> Result<Option<Interval>, LearnError> {
        let LearnSettings { problems, approach, .. } = *self.settings;
        // A few starts would say too little about which biases can be reached.
        let starts = if approach { self.settings.trials() } else { problems };
        let in_free_space = self.draw_problems(problems, Surroundings::Empty)?;
        let among_obstacles = self.draw_problems(starts, Surroundings::Obstacles)?;
        let (Some(in_free_space), Some(among_obstacles)) = (in_free_space, among_obstacles) else {
            return Ok(None);
        };
        let farther = farther.filter(|far| self.settings.inherit && !far.projection.is_full());
        let ranking = self.rank_projections(&in_free_space, farther.map(|far| &far.projection))?;
        for projection in ranking.iter().take(PROJECTIONS_TRIED).take_while(|p| !p.is_full()) {
            if let Some(interval) = self.choose_bias(projection, &among_obstacles, farther)? {
                return Ok(Some(interval));
            }
        }
        Ok(None)
    }

    /// A uniform configuration.
    pub(crate) fn draw(&mut self) -> Vec<f64> {
        let mut q = vec![0.0; self.space.coordinate_count()];
        self.space.map_unit_cube(|| self.random.unit(), &mut q);
        q
    }
}
