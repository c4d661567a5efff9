//! How fast a link moves as each degree of freedom changes.

use crate::frame::{Frame, Movement};
use crate::{Group, Pose, Vec3};

/// The velocity of a point on a link, in the world.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Twist {
    /// The velocity of the point.
    pub linear: Vec3,
    /// The angular velocity of the link.
    pub angular: Vec3,
}

impl Group {
    /// The velocity of `point`, given in `link`'s frame, per unit of each degree of freedom.
    ///
    /// A floating joint's rotation has three, for turns about its child's x, y and z axes. A mimic
    /// joint adds to its leader's column.
    ///
    /// # Panics
    /// If `q` is too short, or there is no such link.
    #[must_use]
    pub fn jacobian(&self, q: &[f64], link: usize, point: Vec3) -> Vec<Twist> {
        let mut chain = Chain::new(self, link);
        let point = chain.place(q).transform_point(point);
        let mut columns = vec![Twist::default(); self.space().dimension()];
        chain.differentiate(point, &mut columns);
        columns
    }

    /// As [`place_frames`](Self::place_frames), but three times as fast and good to six digits only.
    #[doc(hidden)]
    pub fn place_frames_roughly(&self, q: &[f64], poses: &mut [Pose]) {
        poses[0] = Pose::IDENTITY;
        for (index, frame) in self.frames.iter().enumerate() {
            poses[index + 1] = poses[frame.parent] * frame.rough_pose(q);
        }
    }

    /// Adds to `slopes`, for each coordinate, how fast the point of `frame` that is at `point` moves
    /// along `direction`. The frames have `poses`. Rotations are left out.
    #[doc(hidden)]
    #[inline]
    pub fn add_slopes(
        &self,
        (poses, mut frame): (&[Pose], usize),
        (point, direction): (Vec3, Vec3),
        slopes: &mut [f64],
    ) {
        while frame > 0 {
            let (Frame { parent, movement, source, .. }, pose) =
                (&self.frames[frame - 1], &poses[frame]);
            let pull = match movement {
                Movement::Turn => (point - pose.translation).cross(direction),
                Movement::Slide { .. } => direction,
                Movement::Rotate => Vec3::ZERO,
            };
            slopes[source.coordinate] += source.multiplier * pull.dot(pose.rotation * Vec3::Z);
            frame = *parent;
        }
    }
}

/// The frames from the world to one link.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    /// Each frame, with the index of its first degree of freedom.
    pub(crate) frames: Vec<(Frame, usize)>,
    /// The link's pose in the last frame.
    pub(crate) mount: Pose,
    /// Where [`place`](Self::place) last put each frame.
    poses: Vec<Pose>,
}

impl Chain {
    pub(crate) fn new(group: &Group, link: usize) -> Self {
        let (last, mount) = group.mount(link);
        let first_freedom = |frame: &Frame| {
            let earlier = group.space().components().take(frame.source.component);
            earlier.map(|(component, _)| component.dimension()).sum()
        };
        let mut frames: Vec<_> =
            group.frames_up_to(last, 0).map(|frame| (*frame, first_freedom(frame))).collect();
        frames.reverse();
        Self { poses: vec![Pose::IDENTITY; frames.len()], frames, mount }
    }

    /// The link's pose in the world at `q`.
    pub(crate) fn place(&mut self, q: &[f64]) -> Pose {
        let mut pose = Pose::IDENTITY;
        for ((frame, _), placed) in self.frames.iter().zip(&mut self.poses) {
            pose *= frame.close_pose(q);
            *placed = pose;
        }
        pose * self.mount
    }

    /// Writes the Jacobian of the link's point that the last placing put at `point`.
    pub(crate) fn differentiate(&self, point: Vec3, columns: &mut [Twist]) {
        columns.fill(Twist::default());
        for (&(frame, first), pose) in self.frames.iter().zip(&self.poses) {
            let mut turn = |column: usize, axis: Vec3| {
                columns[column].angular += axis;
                columns[column].linear += axis.cross(point - pose.translation);
            };
            let axis = pose.rotation * Vec3::Z * frame.source.multiplier;
            match frame.movement {
                Movement::Turn => turn(first, axis),
                Movement::Rotate => {
                    (0..3).for_each(|i| turn(first + i, pose.rotation * Vec3::AXES[i]))
                }
                Movement::Slide { .. } => columns[first].linear += axis,
            }
        }
    }
}
