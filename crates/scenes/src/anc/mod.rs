//! The scenes of Ekenna et al., "Improved Roadmap Connection via Local Learning for Sampling Based
//! Planners".

mod jellyfish;
mod rooms;
mod youbot;

use crate::BuiltIn;

#[rustfmt::skip]
pub(crate) const SCENES: &[BuiltIn] = &[
    BuiltIn::new("anc/mix-2d", "a long bar crosses eight unlike rooms in the plane", rooms::mix_2d),
    BuiltIn::new("anc/two-robots", "two bodies swap rooms through a tunnel", rooms::two_robots),
    BuiltIn::new("anc/maze-3d", "a ball in four unlike rooms; 28 queries", rooms::maze_3d),
    BuiltIn::new("anc/jellyfish", "a free ball with three arms of 10 joints; 28 queries", jellyfish::problem),
    BuiltIn::new("anc/youbot-fixed", "a 5-joint arm reaches through a narrow window", youbot::fixed),
    BuiltIn::new("anc/youbot-mobile", "the arm drives through three rooms to a cabinet", youbot::mobile),
];
