//! Bounds on how far points of a link move, which proofs of motions rest on.

use pathlore_cspace::Motion;

use crate::frame::{Frame, Movement};
use crate::{Group, Vec3};

/// Some balls that ride on one frame of a [`Group`].
#[derive(Clone, Copy, Debug)]
pub struct Load<'a> {
    /// The frame.
    pub frame: usize,
    /// Each ball's centre, in the frame, and its radius.
    pub balls: &'a [(Vec3, f64)],
}

#[doc(hidden)]
impl Group {
    /// Bounds how fast the points of `load` move in the world.
    ///
    /// Returns one lever per component of the space. If each component travels `t[c]`, no point
    /// travels further than the sum of `lever[c] * t[c]`.
    ///
    /// The bound holds while sliding joints are within their limits. Beyond them, add
    /// [`overshoot`](Self::overshoot) times [`turn_rates`](Self::turn_rates).
    #[must_use]
    pub fn levers(&self, load: Load<'_>) -> Vec<f64> {
        let chain = self.chain(load.frame, 0);
        self.by_component(&chain, levers_along(&chain, load))
    }

    /// As [`levers`](Self::levers), for the distance between any point of `a` and any of `b`.
    ///
    /// Only the joints between the two count. Each can be seen as moving either one, so the shorter
    /// of its two levers holds.
    #[must_use]
    pub fn levers_between(&self, a: Load<'_>, b: Load<'_>) -> Vec<f64> {
        let chain = self.chain(a.frame, b.frame);
        let of_b = levers_along(&self.chain(b.frame, a.frame), b).into_iter().rev();
        self.by_component(
            &chain,
            levers_along(&chain, a).into_iter().zip(of_b).map(|(a, b)| a.min(b)),
        )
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

    /// How far the sliding joints go beyond their limits during `motion`, in sum.
    #[inline]
    #[must_use]
    pub fn overshoot(&self, motion: &Motion<'_>) -> f64 {
        let overshoots = self.slides.iter().map(|&(source, lower, upper)| {
            let ends = [motion.from, motion.to].map(|q| source.value(q[source.coordinate]));
            (lower - ends[0].min(ends[1])).max(ends[0].max(ends[1]) - upper).max(0.0)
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

    /// The joints on the way from one frame to another.
    fn chain(&self, from: usize, to: usize) -> Vec<Crossing<'_>> {
        let top = self.common_ancestor(from, to);
        let up = self.frames_up_to(from, top).map(|frame| Crossing { frame, upward: true });
        let down: Vec<&Frame> = self.frames_up_to(to, top).collect();
        up.chain(down.into_iter().rev().map(|frame| Crossing { frame, upward: false })).collect()
    }

    fn by_component(
        &self,
        chain: &[Crossing<'_>],
        levers: impl IntoIterator<Item = f64>,
    ) -> Vec<f64> {
        let mut sums = vec![0.0; self.space().components().len()];
        for (Crossing { frame, .. }, lever) in chain.iter().zip(levers) {
            sums[frame.source.component] += lever * frame.source.multiplier.abs();
        }
        sums
    }

    fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (a.min(b), self.frames[a.max(b) - 1].parent);
        }
        a
    }
}

/// A joint, and the direction in which a chain passes it.
struct Crossing<'a> {
    frame: &'a Frame,
    upward: bool,
}

/// For each joint of a chain that begins at `load`, the furthest that the load can be from its axis.
fn levers_along(chain: &[Crossing<'_>], load: Load<'_>) -> Vec<f64> {
    let mut levers = vec![0.0_f64; chain.len()];
    for &(mut center, mut radius) in load.balls {
        // The ball grows at each joint, to hold all that the joint can sweep it through.
        for (&Crossing { frame, upward }, longest) in chain.iter().zip(&mut levers) {
            if !upward {
                center = frame.origin.inverse_transform_point(center);
            }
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
                    center.z += lower.midpoint(upper) * if upward { 1.0 } else { -1.0 };
                    1.0
                }
            };
            *longest = longest.max(lever);
            if upward {
                center = frame.origin.transform_point(center);
            }
        }
    }
    levers
}
