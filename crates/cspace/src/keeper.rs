use crate::{Buffer, ConstraintSet, Metric, Motion, Space};

/// A step is halved at most this many times.
const HALVINGS: usize = 6;
/// What the stride is multiplied by after a step of its full length, and after one that was too long.
const LENGTHEN: f64 = 1.25;
const SHORTEN: f64 = 0.7;
/// A step that projection shrinks below this share leads nowhere.
const LEAST_SHARE: f64 = 0.05;

/// The constraints of one search, with what it has learned of them.
#[derive(Clone, Debug)]
pub struct Keeper {
    constraints: ConstraintSet,
    /// The ends of the last motion that was proven to hold. Its steps are checked in several calls.
    proven: [Vec<f64>; 2],
    /// About the longest step that keeps them.
    stride: f64,
}

impl Keeper {
    pub(crate) fn new(constraints: ConstraintSet) -> Self {
        Self { constraints, proven: Default::default(), stride: f64::INFINITY }
    }

    /// Its constraints.
    #[must_use]
    pub fn constraints(&self) -> &ConstraintSet {
        &self.constraints
    }

    pub(crate) fn holds_along(&mut self, motion: &Motion<'_>) -> bool {
        self.is_proven(motion) || self.constraints.holds_along(motion) && self.remember(motion)
    }

    pub(crate) fn is_proven(&self, motion: &Motion<'_>) -> bool {
        self.proven[0] == motion.from && self.proven[1] == motion.to
    }

    pub(crate) fn remember(&mut self, motion: &Motion<'_>) -> bool {
        for (kept, end) in self.proven.iter_mut().zip([motion.from, motion.to]) {
            end.clone_into(kept);
        }
        true
    }

    /// See [`Context::steer`](crate::Context::steer).
    pub(crate) fn steer(&mut self, space: &Space, from: &[f64], new: &mut [f64]) -> bool {
        // A step that holds is left alone, so that every configuration that holds can be reached.
        if self.constraints.holds(new) && self.holds_along(&Motion::new(space, from, new)) {
            return true;
        }
        let (aim, whole) = (Buffer::from(&*new), space.distance(from, new));
        let mut length = whole.min(self.stride);
        for halvings in 0..=HALVINGS {
            space.interpolate(from, &aim, length / whole, new);
            if !self.constraints.project(space, new) {
                length *= 0.5;
                continue;
            } else if space.distance(from, new) < LEAST_SHARE * length {
                return false;
            } else if self.holds_along(&Motion::new(space, from, new)) {
                if halvings > 0 {
                    self.stride = SHORTEN * whole.min(self.stride);
                } else if length == self.stride {
                    self.stride *= LENGTHEN;
                }
                return true;
            }
            length *= 0.5;
        }
        false
    }
}
