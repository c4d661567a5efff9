use pathlore_cspace::{ConstraintSet, Path, Space};

/// Joins two configurations by a fixed route of straight motions, without looking at obstacles.
pub trait LocalPlanner {
    /// Replaces `route` by the waypoints from `from` to `to`: both ends, and the corners between.
    ///
    /// The same ends must always give the same route. The way back need not be its reverse.
    fn route(&self, space: &Space, from: &[f64], to: &[f64], route: &mut Path);
}

/// One straight motion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StraightLine;

impl LocalPlanner for StraightLine {
    #[inline]
    fn route(&self, _: &Space, from: &[f64], to: &[f64], route: &mut Path) {
        route.clear();
        route.push(from);
        route.push(to);
    }
}

/// Rotate-at-s (Amato et al., 2000): translates for the share `s` of the way, makes the whole
/// rotation there, and translates the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct RotateAtS {
    s: f64,
    positions: Vec<usize>,
}

impl RotateAtS {
    /// `positions` are the coordinates that translate, all of them intervals; the others rotate.
    /// `s` is clamped to `[0, 1]`.
    pub fn new(s: f64, positions: impl IntoIterator<Item = usize>) -> Self {
        let s = if s.is_nan() { 0.5 } else { s.clamp(0.0, 1.0) };
        Self { s, positions: positions.into_iter().collect() }
    }
}

impl LocalPlanner for RotateAtS {
    fn route(&self, _: &Space, from: &[f64], to: &[f64], route: &mut Path) {
        route.clear();
        route.push(from);
        let mut corner = smallvec::SmallVec::<[f64; 64]>::new();
        for orientation in [from, to] {
            corner.clear();
            corner.extend_from_slice(orientation);
            for &at in &self.positions {
                corner[at] = (1.0 - self.s) * from[at] + self.s * to[at];
            }
            if corner[..] != route[route.len() - 1] && corner[..] != *to {
                route.push(&corner);
            }
        }
        route.push(to);
    }
}

/// Another local planner, with each of its motions bent into a [bridge](ConstraintSet::bridge)
/// that keeps some constraints. If one has no bridge, the route is the other planner's.
#[derive(Clone, Debug)]
pub struct Bridging<L> {
    inner: L,
    constraints: ConstraintSet,
}

impl<L> Bridging<L> {
    /// `inner`, within `constraints`.
    pub fn new(inner: L, constraints: ConstraintSet) -> Self {
        Self { inner, constraints }
    }
}

impl<L: LocalPlanner> LocalPlanner for Bridging<L> {
    fn route(&self, space: &Space, from: &[f64], to: &[f64], route: &mut Path) {
        self.inner.route(space, from, to, route);
        let mut bent = Path::through(space, [from]);
        if route.motions(space).all(|motion| self.constraints.bridge(&motion, &mut bent)) {
            *route = bent;
        }
    }
}

impl<L: LocalPlanner + ?Sized> LocalPlanner for std::sync::Arc<L> {
    #[inline]
    fn route(&self, space: &Space, from: &[f64], to: &[f64], route: &mut Path) {
        (**self).route(space, from, to, route);
    }
}

#[cfg(test)]
mod tests {
    use pathlore_cspace::Component;

    use super::*;

    fn route(planner: &RotateAtS, from: [f64; 2], to: [f64; 2]) -> Vec<Vec<f64>> {
        let side = Component::Interval { lower: 0.0, upper: 8.0 };
        let space = Space::new([side, Component::Circle]).unwrap();
        let mut route = Path::new(&space);
        planner.route(&space, &from, &to, &mut route);
        route.waypoints().map(<[f64]>::to_vec).collect()
    }

    #[test]
    fn it_turns_on_the_spot_at_s() {
        let found = route(&RotateAtS::new(0.25, [0]), [0.0, 1.0], [8.0, 2.0]);
        assert_eq!(found, [[0.0, 1.0], [2.0, 1.0], [2.0, 2.0], [8.0, 2.0]]);
    }

    #[test]
    fn no_waypoint_is_repeated() {
        let (from, to) = ([0.0, 1.0], [8.0, 2.0]);
        assert_eq!(route(&RotateAtS::new(0.0, [0]), from, to), [from, [0.0, 2.0], to]);
        assert_eq!(route(&RotateAtS::new(1.0, [0]), from, to), [from, [8.0, 1.0], to]);
        assert_eq!(route(&RotateAtS::new(0.5, []), from, to), [from, to]);
    }
}
