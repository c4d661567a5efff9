//! The contact that ended a pass, as a plane among configurations.

use glam::DAffine3;
use pathlore_cspace::lanes::{LaneSet, dispatch};
use pathlore_cspace::{Component, Motion, SimdLevel, Wall, wrap_angle};
use pathlore_kinematics::Pose;

use super::exact_frames::ExactFrames;
use crate::Shape;
use crate::bodies::{Bodies, Pair};
use crate::narrow::{PieceId, approach};

/// Two parts that touch somewhere on a motion.
#[derive(Clone, Copy, Debug)]
pub(super) struct Culprit {
    /// Among the robot's parts.
    pub(super) a: usize,
    /// Among the robot's parts and then the scene's.
    pub(super) b: usize,
    pub(super) pieces: (PieceId, PieceId),
    /// A fraction at which they touch, and the one that was tested before it.
    pub(super) fractions: [f64; 2],
}

impl Culprit {
    /// The parts `a` and `b`, which touch in `lanes`. Checks list their `fractions` from the end back.
    #[inline(always)]
    pub(super) fn new((a, b): (usize, usize), lanes: LaneSet, fractions: &[f64]) -> Self {
        let lane = lanes.0.checked_ilog2().unwrap_or(0) as usize;
        let fractions = [fractions[lane], fractions.get(lane + 1).copied().unwrap_or(0.0)];
        Self { a, b, pieces: (PieceId::WHOLE, PieceId::WHOLE), fractions }
    }

    /// See [`Validity::wall`](pathlore_cspace::Validity::wall).
    pub(super) fn wall(
        self,
        (bodies, exact): (&Bodies, &mut ExactFrames),
        motion: &Motion<'_>,
        slopes: &mut [f64],
    ) -> Option<Wall> {
        let (a, settings) = (bodies.robot_parts.get(self.a)?, &bodies.settings);
        let pair = match self.b.checked_sub(bodies.robot_parts.len()) {
            Some(b) => Pair { a, b: bodies.scene_parts.get(b)?, floor: settings.scene_floor() },
            None => Pair { a, b: &bodies.robot_parts[self.b], floor: settings.self_floor() },
        };
        let [touching, before] = self.fractions;
        // A sphere has a direction even while it overlaps something, unless that is one point of many.
        let first = usize::from(
            !matches!(a.part.shape, Shape::Sphere { .. }) || pair.b.part.shape.cloud().is_some(),
        );
        for fraction in [touching, before, 0.5 * before, 0.0].into_iter().skip(first) {
            let frames = exact.roughly(&bodies.group, motion, fraction);
            if let Some(distance) = self.measure((bodies, settings.simd), pair, frames, slopes) {
                let clearance = distance - pair.floor - fraction * rise(motion, slopes)?;
                return Some(Wall { fraction: touching, clearance });
            }
        }
        None
    }

    /// Writes the slopes of the pair's distance at `frames`, and returns that distance.
    fn measure(
        self,
        (bodies, level): (&Bodies, SimdLevel),
        pair: Pair<'_>,
        frames: &[Pose],
        slopes: &mut [f64],
    ) -> Option<f64> {
        let viewer = frames[pair.b.frame] * pair.b.part.pose;
        let pose = viewer.inv_mul(&(frames[pair.a.frame] * pair.a.part.pose));
        let pose = DAffine3::from_rotation_translation(pose.rotation, pose.translation);
        let between = |(a, b): (PieceId, PieceId)| {
            let pieces = ((&pair.a.part.shape, a), &pose, (&pair.b.part.shape, b));
            dispatch!(level, simd => approach(simd, pieces))
        };
        // The whole hulls give the better plane, but one that isn't convex may hold the other.
        let whole = (PieceId::WHOLE, PieceId::WHOLE);
        let found =
            between(whole).or_else(|| between(Some(self.pieces).filter(|&it| it != whole)?))?;
        let (point, away) =
            (viewer.transform_point(found.point), viewer.rotation * found.direction);
        slopes.fill(0.0);
        bodies.group.add_slopes((frames, pair.a.frame), (point, away), slopes);
        bodies.group.add_slopes((frames, pair.b.frame), (point, -away), slopes);
        Some(found.distance)
    }
}

/// What `slopes` add up to over `motion`, unless it has a rotation.
fn rise(motion: &Motion<'_>, slopes: &[f64]) -> Option<f64> {
    let of_component = |(component, at): (Component, usize)| match component {
        Component::Interval { .. } => Some(slopes[at] * (motion.to[at] - motion.from[at])),
        Component::Circle => Some(slopes[at] * wrap_angle(motion.to[at] - motion.from[at])),
        _ => None,
    };
    motion.space.components().map(of_component).sum()
}
