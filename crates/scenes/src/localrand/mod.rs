//! The scenes of McMahon et al., "Local Randomization in Neighbor Selection Improves PRM Roadmap
//! Quality".

mod linkages;
mod rigid;

use rigid::{EASY, HARD, MEDIUM, cluttered, elbow, tunnel};

use crate::BuiltIn;

#[rustfmt::skip]
pub(crate) const SCENES: &[BuiltIn] = &[
    BuiltIn::new("localrand/free", "a cube in empty space", rigid::free),
    BuiltIn::new("localrand/tunnel-easy", "a brick that can tumble in a tunnel", || tunnel(EASY)),
    BuiltIn::new("localrand/tunnel-medium", "a brick that can only roll in a tunnel", || tunnel(MEDIUM)),
    BuiltIn::new("localrand/tunnel-hard", "a brick that can't turn in a tunnel", || tunnel(HARD)),
    BuiltIn::new("localrand/semi-cluttered", "a free 7-link chain among seven cubes", linkages::semi_cluttered),
    BuiltIn::new("localrand/elbow-easy", "the small brick in three tunnels with two elbows", || elbow(EASY)),
    BuiltIn::new("localrand/elbow-medium", "the medium brick in the same tunnels", || elbow(MEDIUM)),
    BuiltIn::new("localrand/elbow-hard", "the large brick in the same tunnels", || elbow(HARD)),
    BuiltIn::new("localrand/cluttered-easy", "the small brick in a grid of turned cubes", || cluttered(EASY)),
    BuiltIn::new("localrand/cluttered-medium", "the medium brick in the same grid", || cluttered(MEDIUM)),
    BuiltIn::new("localrand/cluttered-hard", "the large brick in the same grid", || cluttered(HARD)),
    BuiltIn::new("localrand/walls", "two hinged bars pass holes in thin walls", linkages::walls),
    BuiltIn::new("localrand/boxes", "a free 7-link chain crosses a field of small boxes", linkages::boxes),
    BuiltIn::new("localrand/forked", "a fixed chain of 32 joints with a forked end", linkages::forked),
];
