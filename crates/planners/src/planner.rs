use pathlore_cspace::{Context, Overlay, Path, TreeRoot};
use pathlore_localplan::MotionCheck;

use crate::Failure;

/// Where a path must begin, and where it may end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// The first configuration.
    pub start: Vec<f64>,
    /// The path ends at any one of these. Invalid ones are passed over.
    pub goals: Vec<Vec<f64>>,
}

impl Query {
    /// From `start` to `goal`.
    pub fn new(start: impl Into<Vec<f64>>, goal: impl Into<Vec<f64>>) -> Self {
        Self::to_any(start, [goal])
    }

    /// From `start` to any of `goals`.
    pub fn to_any(
        start: impl Into<Vec<f64>>,
        goals: impl IntoIterator<Item = impl Into<Vec<f64>>>,
    ) -> Self {
        Self { start: start.into(), goals: goals.into_iter().map(Into::into).collect() }
    }
}

/// A search for paths, which [`solve`](crate::solve) drives one iteration at a time.
///
/// `solve` sees to limits, simplification and proof. A planner only proposes paths, and must be
/// able to search on when one of their motions turns out to be blocked.
pub trait Planner {
    /// Begins a query whose start and goals are all valid.
    ///
    /// # Errors
    /// [`Failure::BadSetting`], if the planner can't work as it is set.
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure>;

    /// Does a small, bounded amount of work, testing motions with `motions`.
    ///
    /// Returns a path from the start to a goal when it has one.
    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path>;

    /// Takes one more valid goal in the midst of a query, and says whether it did. If it can't, it
    /// is begun anew with all the goals.
    fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) -> bool {
        let _ = (context, goal);
        false
    }

    /// A path that it has but was holding back for a better one. It is asked when a limit ends the
    /// search.
    fn best_so_far(&mut self, context: &mut Context<'_>) -> Option<Path> {
        let _ = context;
        None
    }

    /// Hears that the last path is blocked between waypoints `motion` and `motion + 1`.
    fn discard(&mut self, motion: usize);

    /// The size of its trees or roadmap.
    fn node_count(&self) -> usize;

    /// Calls `visit` with the ends of the query, and the configurations that it has joined to
    /// each. A [`Portfolio`](crate::Portfolio) judges its progress by them. A planner that searches
    /// from one end alone should tell of none, and then keeps its full share.
    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        let _ = visit;
    }

    /// What it has to show in a picture, such as its trees or roadmap.
    fn overlays(&self) -> Vec<Overlay> {
        Vec::new()
    }
}
