//! Progress, and its pace.
//!
//! Amounts of progress don't compare: a tree has ten nodes where a roadmap has one, and a roadmap
//! joins its parts to the ends late. So each planner is measured against its own past.

use pathlore_cspace::{Context, Random, TreeRoot};
use pathlore_nn::{BoxTree, NeighborIndex};

use crate::meeting::{GOAL, START};
use crate::{Planner, Query};

/// Few enough that a tree which is stuck soon has all the regions on its side of the passage.
const REGIONS: usize = 256;
/// What is left of the past after each review.
const MEMORY: f64 = 0.7;
/// Before there is evidence a pace is 1, and that counts like this much effort.
const PRIOR: f64 = 0.3;

/// The space, divided by which of some landmarks is nearest in the gauge.
pub(super) struct Regions(BoxTree);

impl Regions {
    pub(super) fn new(context: &Context<'_>) -> Self {
        // Any landmarks will do, and the run's own randomness stays as it is.
        let mut random = Random::from_seed(0);
        let mut landmarks = BoxTree::with_simd(&context.gauge, context.simd);
        let mut q = vec![0.0; context.space.coordinate_count()];
        for _ in 0..REGIONS {
            context.space.map_unit_cube(|| random.unit(), &mut q);
            landmarks.insert(&q);
        }
        Self(landmarks)
    }

    /// The regions that `planner` has joined to the start, and those joined to a goal. `None` if
    /// it doesn't tell.
    pub(super) fn joined(&self, planner: &dyn Planner, query: &Query) -> Option<[f64; 2]> {
        let (mut seen, mut told) = ([[false; REGIONS]; 2], false);
        planner.reached(&mut |root, q| {
            told = true;
            let (side, ends) = match root {
                TreeRoot::Start => (START, std::slice::from_ref(&query.start)),
                TreeRoot::Goals => (GOAL, &query.goals[..]),
            };
            if let Some(landmark) = self.0.nearest(q).filter(|_| ends.iter().all(|end| end != q)) {
                seen[side][landmark.id] = true;
            }
        });
        told.then(|| seen.map(|side| side.iter().filter(|&&seen| seen).count() as f64))
    }
}

/// How a planner is getting on.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// Zero while it has joined nothing to one of the ends.
    pub(super) pace: f64,
    /// The regions that it has joined to the end which has fewer.
    pub(super) escape: f64,
}

/// The power of its work that a planner's progress has lately grown by: 1 if it doubles when the
/// work does, and 0 if it stands still.
#[derive(Default)]
pub(super) struct Pace {
    /// The work and the progress at the last review.
    last: Option<(f64, f64)>,
    /// Fading sums of the logarithms of their growth.
    effort: f64,
    gain: f64,
}

impl Pace {
    pub(super) fn update(&mut self, work: f64, progress: f64) -> f64 {
        if progress == 0.0 {
            return 0.0;
        }
        if let Some((old_work, old_progress)) = self.last.replace((work, progress)) {
            self.effort = MEMORY * self.effort + (work / old_work).ln();
            self.gain = MEMORY * self.gain + (progress / old_progress).ln().max(0.0);
        }
        (self.gain + PRIOR) / (self.effort + PRIOR)
    }
}
