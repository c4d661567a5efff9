//! A measure of progress that means the same for every planner.

use pathlore_cspace::{Context, Random, TreeRoot};
use pathlore_nn::{BoxTree, NeighborIndex};

use crate::Planner;

/// Few enough that a sparse roadmap fills the regions of a room as a dense tree does.
const REGIONS: usize = 256;

/// The space, divided by which of some landmarks is nearest in the gauge.
pub(super) struct Regions(BoxTree);

impl Regions {
    pub(super) fn new(context: &Context<'_>) -> Self {
        // Any landmarks will do, and the run's own randomness stays as it is.
        let mut random = Random::from_seed(0);
        let mut landmarks = BoxTree::with_simd(&context.gauge, context.simd);
        let mut q = vec![0.0; context.space.coordinate_count()];
        for _ in 0..super::tune("REG", REGIONS as f64) as usize {
            context.space.map_unit_cube(|| random.unit(), &mut q);
            landmarks.insert(&q);
        }
        Self(landmarks)
    }

    /// The regions that `planner` has joined to the start, times those joined to a goal. An end
    /// that is shut in thus counts for as much as one that roams. `None` if it tells of none.
    pub(super) fn progress(&self, planner: &dyn Planner) -> Option<f64> {
        let mut seen = [[false; 4096]; 2];
        planner.reached(&mut |end, q| {
            if let Some(landmark) = self.0.nearest(q) {
                seen[usize::from(end == TreeRoot::Goals)][landmark.id] = true;
            }
        });
        let [start, goal] = seen.map(|side| side.iter().filter(|&&seen| seen).count());
        (start + goal > 0).then(|| (start.max(1) * goal.max(1)) as f64)
    }
}
