//! The scenes of Röwekämper, Tipaldi and Burgard, "Learning to Guide Random Tree Planners in High
//! Dimensional Spaces".

mod floor;
mod maze;
mod office;
mod robot;
mod training;

use crate::BuiltIn;

#[rustfmt::skip]
pub(crate) const SCENES: &[BuiltIn] = &[
    BuiltIn::new("pbh/training", "a mobile robot with two arms in three cluttered halls, to learn in", training::problem),
    BuiltIn::new("pbh/office", "the robot in eight rooms along a corridor; 6 queries", office::problem),
    BuiltIn::new("pbh/office-ab", "from a corner room to the opposite one", || office::only("ab")),
    BuiltIn::new("pbh/office-ba", "the same way back", || office::only("ba")),
    BuiltIn::new("pbh/office-ac", "from the corner room to a rack, with both hands inside it", || office::only("ac")),
    BuiltIn::new("pbh/office-cb", "out of the rack, and to the far corner room", || office::only("cb")),
    BuiltIn::new("pbh/office-de", "along half of the corridor", || office::only("de")),
    BuiltIn::new("pbh/office-fg", "a turn, almost on the spot", || office::only("fg")),
    BuiltIn::new("pbh/maze", "the robot winds through five aisles with baffles; 2 queries", maze::problem),
    BuiltIn::new("pbh/maze-ba", "the same way back", maze::back),
];
