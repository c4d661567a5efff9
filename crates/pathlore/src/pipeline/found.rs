use std::ops::Range;
use std::time::Duration;

use pathlore_constraint::Line;
use pathlore_cspace::{Overlay, Path, Work};
use pathlore_formats::SampledTrajectory;
use pathlore_kinematics::Group;
use pathlore_learn_ibl::IblTally;
use pathlore_planners::{Failure, Outcome, Solution, Timings};

use pathlore_trajectory::Trajectory;

use crate::choices::Choices;
use crate::registry::Kept;

/// What came of a search, or of the stage that ended the query before one.
pub(super) struct Found {
    pub(super) result: Result<Solution, Failure>,
    /// Words that say more than the failure's own.
    pub(super) reason: Option<String>,
    /// `None` if there was no search.
    pub(super) effort: Option<Effort>,
    pub(super) notes: Notes,
    /// The limits that the search kept to, if they were its own choice and improving needs them.
    pub(super) within: Option<Group>,
    /// The path before it was improved, if that may still give the quicker trajectory.
    pub(super) rival: Option<Path>,
    /// The parts of the path, if some of them are lines.
    pub(super) pieces: Vec<Piece>,
    /// The trajectory, and the time that making it took.
    pub(super) timed: Option<(SampledTrajectory, Duration)>,
}

/// A part of a path, at whose ends a trajectory stops.
pub(super) struct Piece {
    pub(super) waypoints: Range<usize>,
    pub(super) line: Option<Line>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub(super) work: Work,
    pub(super) iterations: u64,
    pub(super) nodes: usize,
    pub(super) timings: Timings,
}

/// What a run tells besides its result line.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) failure: Option<Failure>,
    pub(crate) warnings: Vec<String>,
    /// The pairs that touch and were let pass.
    pub(crate) contacts: Vec<[String; 2]>,
    pub(crate) solved_by: Option<String>,
    pub(crate) choices: Option<Choices>,
    pub(crate) trajectory: Option<Trajectory>,
    pub(crate) filter_tally: Option<IblTally>,
    /// `None` if the run built no strategy that could have left anything.
    pub(crate) kept: Option<Kept>,
    pub(super) overlays: Vec<Overlay>,
    /// For a pose that can't be had, the configuration that came nearest.
    pub(super) nearest: Option<Vec<f64>>,
}

impl Found {
    pub(super) fn failed(failure: Failure) -> Self {
        Self {
            result: Err(failure),
            reason: None,
            effort: None,
            notes: Notes::default(),
            within: None,
            rival: None,
            pieces: Vec::new(),
            timed: None,
        }
    }

    pub(super) fn solved(solution: Solution) -> Self {
        Self { result: Ok(solution), ..Self::failed(Failure::NoGoal) }
    }

    /// Whether a limit of time or work, or a cancel, ended it.
    pub(super) fn gave_up(&self) -> bool {
        matches!(self.result, Err(Failure::TimeLimit | Failure::WorkLimit | Failure::Cancelled))
    }

    /// Adds the effort of a search that led nowhere.
    pub(super) fn add_wasted(&mut self, wasted: Effort) {
        let own = self.effort.get_or_insert_default();
        own.work += wasted.work;
        own.iterations += wasted.iterations;
        own.nodes += wasted.nodes;
        own.timings.plan += wasted.timings.plan + wasted.timings.simplify + wasted.timings.certify;
    }
}

impl From<Outcome> for Found {
    fn from(Outcome { result, work, iterations, nodes, timings, .. }: Outcome) -> Self {
        let effort = Some(Effort { work, iterations, nodes, timings });
        Self { result, effort, ..Self::failed(Failure::NoGoal) }
    }
}
