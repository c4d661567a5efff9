//! Bounds on how far points of a link move, which proofs of motions rest on.

use pathlore_cspace::lanes::nearer_sign;
use pathlore_cspace::{Component, Motion, wrap_angle};

use crate::frame::{Frame, Movement, Slide};
use crate::{Extent, Group, Pose, Quat, Vec3};

/// Some balls that ride on one frame of a [`Group`].
#[derive(Clone, Copy, Debug)]
pub struct Load<'a> {
    /// The frame.
    pub frame: usize,
    /// Each ball's centre, in the frame, and its radius.
    pub balls: &'a [(Vec3, f64)],
}

/// Bounds on how fast a distance can change. If each component travels `t[c]`, it changes by no
/// more than the sum of `lever[c] * t[c]`.
#[derive(Clone, Debug)]
pub struct Levers {
    /// One for each component, while all slides are at home: within their limits, or at zero if
    /// those are very wide.
    pub at_home: Vec<f64>,
    /// What slides add to them by leaving home.
    pub growths: Vec<Growth>,
}

/// The lever of `component` grows by `rate` times the [overshoot](Group::overshoots) of `slide`.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Growth {
    pub slide: usize,
    pub component: usize,
    pub rate: f64,
}

impl Levers {
    /// The levers when each slide has this overshoot.
    #[must_use]
    pub fn grown(mut self, overshoots: &[f64]) -> Vec<f64> {
        for Growth { slide, component, rate } in self.growths {
            self.at_home[component] += rate * overshoots[slide];
        }
        self.at_home
    }
}

/// How one joint moves at an instant of a motion.
#[derive(Clone, Copy, Debug, Default)]
pub struct Screw {
    /// A unit vector.
    pub axis: Vec3,
    /// A point of the axis if the joint turns about it, and none if it slides.
    pub pivot: Option<Vec3>,
    /// Radians or metres per unit fraction of the motion, with a sign. It is the same throughout.
    pub rate: f64,
}

#[doc(hidden)]
impl Group {
    /// The levers of `load` in the world, with all slides at home.
    #[must_use]
    pub fn levers(&self, load: Load<'_>) -> Vec<f64> {
        self.all_levers(load, None).at_home
    }

    /// The levers between `a` and `b`, with all slides at home.
    #[must_use]
    pub fn levers_between(&self, a: Load<'_>, b: Load<'_>) -> Vec<f64> {
        self.all_levers(a, Some(b)).at_home
    }

    /// The levers for the distance between any point of `a` and any of `b`, or of the world.
    ///
    /// Only the joints between the two count. Each can be seen as moving either one, so either of
    /// its two levers holds. The one across fewer wide slides is taken, or else the shorter.
    #[must_use]
    pub fn all_levers(&self, a: Load<'_>, b: Option<Load<'_>>) -> Levers {
        let chain = self.chain(a.frame, b.map_or(0, |b| b.frame));
        let of_a = levers_along(&chain, &self.slides, a);
        let of_b = b.map(|b| levers_along(&self.chain(b.frame, a.frame), &self.slides, b));
        let wide = |side| slides_among(side).filter(|&slide| self.slides[slide].is_wide()).count();
        let mut at_home = vec![0.0; self.space().components().len()];
        let mut growths = Vec::new();
        for (index, Crossing { frame, .. }) in chain.iter().enumerate() {
            let (mut side, mut lever) = (&chain[..index], of_a[index]);
            if let Some(of_b) = &of_b {
                let other = (&chain[index + 1..], of_b[chain.len() - 1 - index]);
                if (wide(other.0), other.1) < (wide(side), lever) {
                    (side, lever) = other;
                }
            }
            let (component, rate) = (frame.source.component, frame.source.multiplier.abs());
            at_home[component] += lever * rate;
            if !matches!(frame.movement, Movement::Slide { .. }) {
                growths.extend(slides_among(side).map(|slide| Growth { slide, component, rate }));
            }
        }
        Levers { at_home, growths }
    }

    /// Bounds the distance of `frame`'s origin from the world's, with all slides at home.
    #[must_use]
    pub fn reach(&self, frame: usize) -> f64 {
        let stretch = |frame: &Frame| match frame.movement {
            Movement::Slide { index } => {
                self.slides[index].lower.abs().max(self.slides[index].upper.abs())
            }
            Movement::Turn | Movement::Rotate => 0.0,
        };
        self.frames_up_to(frame, 0).map(|f| f.origin.translation.length() + stretch(f)).sum()
    }

    /// How far each slide goes beyond its home during `motion`.
    #[inline]
    pub fn overshoots(&self, motion: &Motion<'_>) -> impl Iterator<Item = f64> {
        self.slides.iter().map(|&Slide { source, lower, upper, .. }| {
            let ends = [motion.from, motion.to].map(|q| source.value(q[source.coordinate]));
            (lower - ends[0].min(ends[1])).max(ends[0].max(ends[1]) - upper).max(0.0)
        })
    }

    /// The overshoots to expect near the state that the group was made with.
    #[must_use]
    pub fn usual_overshoots(&self) -> Vec<f64> {
        self.slides.iter().map(|slide| slide.usual_overshoot).collect()
    }

    /// The extent of `motion`, for points up to `size` from the origins of their frames.
    #[inline]
    #[must_use]
    pub fn extent(&self, motion: &Motion<'_>, size: f64) -> Extent {
        self.scales.extent(motion, size)
    }

    /// Writes how frame `a` moves against frame `b`, joint by joint from `b` to `a`, when the
    /// frames have `poses` on `motion`. Axes are in the world. Returns the screws written.
    ///
    /// # Panics
    /// If there is less room in `screws` than one for each frame.
    pub fn screws<'a>(
        &self,
        motion: &Motion<'_>,
        poses: &[Pose],
        (a, b): (usize, usize),
        screws: &'a mut [Screw],
    ) -> &'a mut [Screw] {
        let (top, mut count) = (self.common_ancestor(a, b), 0);
        for (mut frame, sign) in [(b, -1.0), (a, 1.0)] {
            let first = count;
            while frame != top {
                let screw = self.screw(&self.frames[frame - 1], &poses[frame], motion);
                screws[count] = Screw { rate: sign * screw.rate, ..screw };
                (frame, count) = (self.frames[frame - 1].parent, count + 1);
            }
            if sign > 0.0 {
                screws[first..count].reverse();
            }
        }
        &mut screws[..count]
    }

    fn screw(&self, frame: &Frame, pose: &Pose, motion: &Motion<'_>) -> Screw {
        let at = frame.source.coordinate;
        let (from, to) = (&motion.from[at..], &motion.to[at..]);
        let (axis, change) = match motion.space.components().nth(frame.source.component) {
            Some((kind @ Component::Rotation, _)) => {
                let end = Quat::from_slice(to) * nearer_sign(&from[..4], &to[..4]);
                let turn = Quat::from_slice(from).conjugate() * end;
                (turn.xyz().normalize_or(Vec3::Z), kind.distance(from, to))
            }
            Some((Component::Circle, _)) => (Vec3::Z, wrap_angle(to[0] - from[0])),
            _ => (Vec3::Z, to[0] - from[0]),
        };
        let turns = !matches!(frame.movement, Movement::Slide { .. });
        Screw {
            axis: pose.rotation * axis,
            pivot: turns.then_some(pose.translation),
            rate: frame.source.multiplier * change,
        }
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

fn slides_among<'a>(chain: &'a [Crossing<'_>]) -> impl Iterator<Item = usize> + 'a {
    chain.iter().filter_map(|crossing| match crossing.frame.movement {
        Movement::Slide { index } => Some(index),
        Movement::Turn | Movement::Rotate => None,
    })
}

/// For each joint of a chain that begins at `load`, the furthest that the load can be from its axis.
fn levers_along(chain: &[Crossing<'_>], slides: &[Slide], load: Load<'_>) -> Vec<f64> {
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
                Movement::Slide { index } => {
                    let Slide { lower, upper, .. } = slides[index];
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
