//! What can be learned of a robot's motion by placing it a few hundred times.

use pathlore_cspace::{Component, Random, wrap_angle};
use pathlore_kinematics::{Bounds, Group, Pose, Quat, Vec3};

const PLACINGS: usize = 256;
/// Lengths and cosines this small, relative to what they are compared with, are rounding.
const ROUNDING: f64 = 1e-7;

/// The poses of all frames at configurations that span the space.
pub(crate) struct Placings<'a> {
    group: &'a Group,
    configurations: Vec<f64>,
    poses: Vec<Pose>,
}

/// A coordinate that moves a frame along a fixed direction, whatever the others are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slide {
    pub(crate) coordinate: usize,
    /// The frame's shift per unit of the coordinate.
    pub(crate) direction: Vec3,
    pub(crate) limits: (f64, f64),
}

/// Coordinates that turn a frame about fixed axes of the world, whatever the others are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Swivel {
    /// An angle without limits, about this unit axis.
    Angle(usize, Vec3),
    /// A quaternion in the world's own axes.
    Rotation(usize),
}

impl Swivel {
    /// Changes `q` so that the direction `from` turns into `to`, or as near to it as it can.
    pub(crate) fn turn(self, from: Vec3, to: Vec3, q: &mut [f64]) {
        match self {
            Self::Angle(at, axis) => {
                let along = from.dot(to) - from.dot(axis) * to.dot(axis);
                q[at] = wrap_angle(q[at] + from.cross(to).dot(axis).atan2(along));
            }
            Self::Rotation(at) => {
                if let (Some(from), Some(to)) = (from.try_normalize(), to.try_normalize()) {
                    let turned = Quat::from_rotation_arc(from, to) * Quat::from_slice(&q[at..]);
                    turned.normalize().write_to_slice(&mut q[at..]);
                }
            }
        }
    }
}

impl<'a> Placings<'a> {
    pub(crate) fn new(group: &'a Group) -> Self {
        // A fixed stream, so that the cells depend on the problem alone.
        let mut random = Random::from_seed(0);
        let (space, frames) = (group.space(), group.frame_count());
        let mut configurations = vec![0.0; PLACINGS * space.coordinate_count()];
        let mut poses = vec![Pose::IDENTITY; PLACINGS * frames];
        let rows = configurations.chunks_mut(space.coordinate_count());
        for (q, poses) in rows.zip(poses.chunks_mut(frames)) {
            // Some values go to their limits, which bound the reach of a slide.
            space.map_unit_cube(|| random.between(-0.1, 1.1).clamp(0.0, 1.0), q);
            group.place_frames(q, poses);
        }
        Self { group, configurations, poses }
    }

    /// The box around the places of these points, each given in a frame.
    pub(crate) fn span(&self, points: impl IntoIterator<Item = (usize, Vec3)>) -> Bounds {
        let (mut lower, mut upper) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
        for (frame, point) in points {
            for poses in self.poses.chunks(self.group.frame_count()) {
                let place = poses[frame].transform_point(point);
                (lower, upper) = (lower.min(place), upper.max(place));
            }
        }
        Bounds { lower, upper }
    }

    /// One on each axis of the world along which no point of `frame` ever moves, and else zero.
    pub(crate) fn flat_axes(&self, frame: usize) -> Vec3 {
        let spans =
            [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z].map(|point| self.span([(frame, point)]));
        let size = spans.iter().fold(Vec3::ZERO, |size, span| size.max(span.upper - span.lower));
        Vec3::select(size.cmple(Vec3::splat(ROUNDING * size.length())), Vec3::ONE, Vec3::ZERO)
    }

    /// The pose of `frame` in one of the placings.
    pub(crate) fn pose(&self, frame: usize) -> Pose {
        self.poses[frame]
    }

    /// Slides at right angles that together take `frame` wherever it can go, if it has them.
    pub(crate) fn free_base(&self, frame: usize) -> Option<Vec<Slide>> {
        let mut slides: Vec<Slide> = Vec::new();
        for (component, coordinate) in self.group.space().components() {
            if let Component::Interval { lower, upper } = component
                && lower < upper
                && let Some(direction) = self.steady_shift(frame, coordinate)
                && slides.iter().all(|slide| slide.direction.dot(direction).abs() < ROUNDING)
            {
                slides.push(Slide { coordinate, direction, limits: (lower, upper) });
            }
        }
        let dimension = 3 - self.flat_axes(frame).element_sum() as usize;
        (slides.len() == dimension && dimension > 0).then_some(slides)
    }

    /// The first coordinates that turn `frame` freely about the world's axes, if any do.
    pub(crate) fn swivel(&self, frame: usize) -> Option<Swivel> {
        let flat = self.flat_axes(frame);
        let mut candidates = self.group.space().components().filter_map(|(kind, at)| match kind {
            Component::Rotation => Some(Swivel::Rotation(at)),
            Component::Circle if flat.element_sum() == 1.0 => Some(Swivel::Angle(at, flat)),
            _ => None,
        });
        let (from, to) = flat.try_normalize().unwrap_or(Vec3::Z).any_orthonormal_pair();
        let turn = Quat::from_rotation_arc(from, to);
        candidates.find(|swivel| {
            let mut moves = self.moves(frame, |q| swivel.turn(from, to, q));
            moves.all(|(old, new)| (turn * old.rotation).dot(new.rotation).abs() > 1.0 - ROUNDING)
        })
    }

    /// The pose of `frame` before and after `change`, in a few placings.
    fn moves(
        &self,
        frame: usize,
        change: impl Fn(&mut [f64]),
    ) -> impl Iterator<Item = (Pose, Pose)> {
        const TRIALS: usize = 4;
        let mut moved = vec![Pose::IDENTITY; self.group.frame_count()];
        let rows = self.configurations.chunks(self.group.space().coordinate_count());
        rows.zip(self.poses.chunks(moved.len())).take(TRIALS).map(move |(q, poses)| {
            let mut q = q.to_vec();
            change(&mut q);
            self.group.place_frames(&q, &mut moved);
            (poses[frame], moved[frame])
        })
    }

    /// How `frame` shifts when `coordinate` grows by one, if always alike and without turning.
    fn steady_shift(&self, frame: usize, coordinate: usize) -> Option<Vec3> {
        let mut first = None;
        for (old, new) in self.moves(frame, |q| q[coordinate] += 1.0) {
            let shift = new.translation - old.translation;
            if !new.rotation.abs_diff_eq(old.rotation, ROUNDING)
                || !first.get_or_insert(shift).abs_diff_eq(shift, ROUNDING)
            {
                return None;
            }
        }
        first.filter(|shift| shift.length() > ROUNDING)
    }
}
