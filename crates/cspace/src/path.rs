use std::ops::{Index, Range};

use crate::angle::{nearer_sign, wrap_angle};
use crate::{Buffer, Component, Metric, Motion, Space};

/// A turn this close to half a circle could be read either way round after rounding.
const AMBIGUOUS_TURN: f64 = 3.0;

/// Waypoints, joined by straight motions. `path[i]` is a waypoint.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    values: Vec<f64>,
    width: usize,
}

impl Path {
    /// A path through `space` with no waypoints yet.
    #[must_use]
    pub fn new(space: &Space) -> Self {
        let width = space.coordinate_count();
        Self { values: Vec::with_capacity(16 * width), width }
    }

    /// A path through `space` with these waypoints.
    ///
    /// # Panics
    /// As [`push`](Self::push).
    pub fn through<Q: AsRef<[f64]>>(space: &Space, waypoints: impl IntoIterator<Item = Q>) -> Self {
        let mut path = Self::new(space);
        waypoints.into_iter().for_each(|q| path.push(q.as_ref()));
        path
    }

    /// Appends a waypoint.
    ///
    /// # Panics
    /// If its length is not the space's number of coordinates.
    #[inline]
    pub fn push(&mut self, waypoint: &[f64]) {
        assert_eq!(waypoint.len(), self.width, "a waypoint of another space");
        self.values.extend_from_slice(waypoint);
    }

    /// Replaces the waypoints in `range` by all of `other`'s.
    ///
    /// # Panics
    /// If `range` is out of bounds, or `other`'s waypoints have another length.
    pub fn splice(&mut self, range: Range<usize>, other: &Self) {
        assert_eq!(other.width, self.width, "a path of another space");
        let values = range.start * self.width..range.end * self.width;
        self.values.splice(values, other.values.iter().copied());
    }

    /// Removes all waypoints.
    pub fn clear(&mut self) {
        self.values.clear();
    }

    /// The number of waypoints.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.values.len() / self.width
    }

    /// Whether there are no waypoints.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The waypoints in order.
    pub fn waypoints(&self) -> impl DoubleEndedIterator<Item = &[f64]> + ExactSizeIterator {
        self.values.chunks_exact(self.width)
    }

    /// The motions between the waypoints, in order.
    pub fn motions<'a>(&'a self, space: &'a Space) -> impl Iterator<Item = Motion<'a>> {
        self.waypoints().zip(self.waypoints().skip(1)).map(|(a, b)| Motion::new(space, a, b))
    }

    /// The sum of the distances between consecutive waypoints.
    #[must_use]
    pub fn length(&self, metric: &(impl Metric + ?Sized)) -> f64 {
        let pairs = self.waypoints().zip(self.waypoints().skip(1));
        pairs.fold(0.0, |sum, (a, b)| sum + metric.distance(a, b))
    }

    /// The same motions, written so that no angle jumps by 2π and no quaternion changes sign.
    ///
    /// A turn of nearly half a circle gains a waypoint in its middle, which fixes its direction.
    #[must_use]
    pub fn unwrapped(&self, space: &Space) -> Self {
        let mut path = Self::through(space, self.waypoints().take(1));
        let mut middle = Buffer::from_elem(0.0, self.width);
        for motion in self.motions(space) {
            let mut turns = space.components().zip(motion.travel());
            if turns
                .any(|((c, _), t)| t > AMBIGUOUS_TURN && !matches!(c, Component::Interval { .. }))
            {
                motion.at(0.5, &mut middle);
                path.push_unwrapped(space, &middle);
            }
            path.push_unwrapped(space, motion.to);
        }
        path
    }

    /// The same motions, each cut into equal pieces no longer than `step`.
    ///
    /// Every waypoint stays, so no corner is cut. A step that is not above zero adds none.
    #[must_use]
    pub fn resampled(&self, space: &Space, step: f64) -> Self {
        let mut path = Self::through(space, self.waypoints().take(1));
        let mut q = Buffer::from_elem(0.0, self.width);
        for motion in self.motions(space) {
            let length = space.distance(motion.from, motion.to);
            let pieces = if step > 0.0 { (length / step).ceil() as usize } else { 1 };
            for piece in 1..pieces {
                motion.at(piece as f64 / pieces as f64, &mut q);
                path.push(&q);
            }
            path.push(motion.to);
        }
        path
    }

    fn push_unwrapped(&mut self, space: &Space, waypoint: &[f64]) {
        self.push(waypoint);
        let last_two = self.values.len() - 2 * self.width;
        let (before, next) = self.values[last_two..].split_at_mut(self.width);
        for (component, at) in space.components() {
            match component {
                Component::Interval { .. } => {}
                Component::Circle => {
                    let turn = next[at] - before[at];
                    next[at] += wrap_angle(turn) - turn;
                }
                Component::Rotation => {
                    let sign = nearer_sign(&before[at..][..4], &next[at..][..4]);
                    next[at..][..4].iter_mut().for_each(|value| *value *= sign);
                }
            }
        }
    }
}

impl Index<usize> for Path {
    type Output = [f64];

    #[inline]
    fn index(&self, waypoint: usize) -> &[f64] {
        &self.values[waypoint * self.width..][..self.width]
    }
}
