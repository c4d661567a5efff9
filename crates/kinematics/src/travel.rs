//! Bounds on how far points of a link move, which proofs of motions rest on.

use crate::frame::{Frame, Movement};
use crate::{Group, Vec3};

impl Group {
    /// Bounds the speed of a ball that `frame` carries, as seen from frame `observer`.
    ///
    /// Returns one lever per component of the space. If each component travels `t[c]`, no point of
    /// the ball travels further than the sum of `lever[c] * t[c]`. Only the joints between `frame`
    /// and its common ancestor with `observer` count; for the change in distance between two balls,
    /// add the levers of each as seen from the other.
    ///
    /// The bound holds while sliding joints are within their limits. Beyond them, add
    /// [`overshoot`](Self::overshoot) times [`turn_rates`](Self::turn_rates).
    #[must_use]
    pub fn levers(&self, frame: usize, observer: usize, center: Vec3, radius: f64) -> Vec<f64> {
        let mut levers = vec![0.0; self.space().components().len()];
        // The ball grows at each joint, to hold all that the joint can sweep it through.
        let (mut center, mut radius) = (center, radius);
        for frame in self.frames_up_to(frame, self.common_ancestor(frame, observer)) {
            let lever = match frame.movement {
                Movement::Turn => {
                    radius += center.truncate().length();
                    center = Vec3::Z * center.z;
                    radius
                }
                Movement::Rotate => {
                    radius += center.length();
                    center = Vec3::ZERO;
                    radius
                }
                Movement::Slide { lower, upper } => {
                    radius += 0.5 * (upper - lower);
                    center.z += lower.midpoint(upper);
                    1.0
                }
            };
            levers[frame.source.component] += lever * frame.source.multiplier.abs();
            center = frame.origin.transform_point(center);
        }
        levers
    }

    /// Bounds the distance of `frame`'s origin from the world's, within the joints' limits.
    #[must_use]
    pub fn reach(&self, frame: usize) -> f64 {
        let stretch = |frame: &Frame| match frame.movement {
            Movement::Slide { lower, upper } => lower.abs().max(upper.abs()),
            Movement::Turn | Movement::Rotate => 0.0,
        };
        self.frames_up_to(frame, 0).map(|f| f.origin.translation.length() + stretch(f)).sum()
    }

    /// How far the sliding joints are beyond their limits at `q`, in sum.
    #[inline]
    #[must_use]
    pub fn overshoot(&self, q: &[f64]) -> f64 {
        let overshoots = self.frames.iter().map(|frame| match frame.movement {
            Movement::Slide { lower, upper } => {
                let value = frame.source.value(q[frame.source.coordinate]);
                (lower - value).max(value - upper).max(0.0)
            }
            Movement::Turn | Movement::Rotate => 0.0,
        });
        overshoots.sum()
    }

    /// For each component, the radians that all joints together turn per unit of its travel.
    #[must_use]
    pub fn turn_rates(&self) -> Vec<f64> {
        let mut rates = vec![0.0; self.space().components().len()];
        for frame in self.frames.iter().filter(|f| !matches!(f.movement, Movement::Slide { .. })) {
            rates[frame.source.component] += frame.source.multiplier.abs();
        }
        rates
    }

    /// The frames from `frame` up to `ancestor`, which is left out.
    pub(crate) fn frames_up_to(
        &self,
        mut frame: usize,
        ancestor: usize,
    ) -> impl Iterator<Item = &Frame> {
        std::iter::from_fn(move || {
            let current = (frame != ancestor).then(|| &self.frames[frame - 1])?;
            frame = current.parent;
            Some(current)
        })
    }

    fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (a.min(b), self.frames[a.max(b) - 1].parent);
        }
        a
    }
}
