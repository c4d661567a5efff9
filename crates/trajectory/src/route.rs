//! The chain of straight motions that a trajectory is built on.

use pathlore_cspace::Path;

use crate::chart::Vector;
use crate::limits::Limits;
use crate::ramp::Standing;

/// A motion that takes less time than this, in seconds, is a repeated waypoint.
const NO_MOTION: f64 = 1e-40;

/// A waypoint, with what is known of the straight motion that leads to it.
#[derive(Clone, Debug)]
pub(crate) struct Waypoint {
    pub(crate) q: Vector,
    pub(crate) standing: Standing,
}

/// The waypoints of `path`, which is free and unwrapped.
pub(crate) fn route_along(path: &Path, limits: &Limits) -> Vec<Waypoint> {
    let waypoint = |q| Waypoint { q: Vector::from_slice(q), standing: Standing::Free };
    let mut route = Vec::from_iter(path.waypoints().map(waypoint));
    drop_repeats(&mut route, limits);
    route
}

pub(crate) fn drop_repeats(route: &mut Vec<Waypoint>, limits: &Limits) {
    route.dedup_by(|next, kept| {
        limits.travel_time(&limits.chart.difference(&kept.q, &next.q)) < NO_MOTION
    });
}
