use std::any::Any;
use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use pathlore_cspace::{Alarm, SimdLevel, Space};
use pathlore_formats::Problem;
use pathlore_kinematics::{Group, JointKind};

use crate::fingerprints::robot_fingerprint;

/// Which collision checker a [`Solver`](crate::Solver) uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckerKind {
    /// The SIMD checker.
    #[default]
    Fast,
    /// Plain parry.
    Reference,
}

/// What strategies have left for [`Solver::kept`](crate::Solver::kept).
pub(crate) type Kept = Vec<Arc<dyn Any + Send + Sync>>;

/// Where a strategy is about to work: all that it may need to build itself.
#[non_exhaustive]
pub struct Site<'a> {
    /// The robot and the scene.
    pub problem: &'a Problem,
    /// The planned joints, with the limits within which the search runs.
    pub group: &'a Group,
    /// The checker that will judge configurations.
    pub checker: CheckerKind,
    /// The instructions that strategies may use.
    pub simd: SimdLevel,
    /// Rings when the run is to stop. A strategy that is slow to build listens, and gives up with
    /// [`Error::Interrupted`](crate::Error::Interrupted).
    pub alarm: Alarm,
    /// Whether the planner has a thread of its own, so that slow preparations hold up no other.
    pub is_apart: bool,
    /// Whether a roadmap is to have short ways, as one that is saved or has a set size, and not
    /// just any way for one query.
    pub wants_short_ways: bool,
    pub(crate) fingerprint: Arc<OnceLock<u64>>,
    kept: RefCell<Kept>,
}

impl<'a> Site<'a> {
    /// A site with the default checker and no alarm. `group` holds the problem's planned joints.
    #[must_use]
    pub fn new(problem: &'a Problem, group: &'a Group) -> Self {
        let (checker, simd, alarm, fingerprint, kept) = Default::default();
        let (is_apart, wants_short_ways) = (false, false);
        Self { problem, group, checker, simd, alarm, is_apart, wants_short_ways, fingerprint, kept }
    }

    /// The space that is searched.
    #[must_use]
    pub fn space(&self) -> &'a Space {
        self.group.space()
    }

    /// The coordinates that translate. All others turn.
    #[must_use]
    pub fn positions(&self) -> Vec<usize> {
        let (mut positions, mut first) = (Vec::new(), 0);
        for &joint in &self.problem.joints {
            let kind = self.problem.robot.tree().joints()[joint].kind;
            let count = match kind {
                JointKind::Prismatic { .. } => 1,
                JointKind::Planar => 2,
                JointKind::Floating => 3,
                _ => 0,
            };
            positions.extend(first..first + count);
            first += kind.variable_count();
        }
        positions
    }

    /// A number that changes with the robot's links, shapes, limits and allowed contacts, by which
    /// a learned model can know its robot.
    #[must_use]
    pub fn robot_fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| robot_fingerprint(&self.problem.robot))
    }

    /// Leaves `value` with the solver, where [`Solver::kept`](crate::Solver::kept) finds it by its
    /// type after the run.
    pub fn keep(&self, value: Arc<dyn Any + Send + Sync>) {
        self.kept.borrow_mut().push(value);
    }

    pub(crate) fn take_kept(&self) -> Kept {
        self.kept.take()
    }
}
