//! How large the numbers of a motion are, and so what rounding can do to them.

use pathlore_cspace::{Component, Motion, Space};

use crate::frame::{Frame, Movement};
use crate::{Pose, Tree};

/// The lanes' sine and cosine are given no larger angle than twice this, plus an offset.
const LANE_ANGLE: f64 = 128.0;
/// A mimic joint with a larger offset, or a larger multiplier, keeps a group out of the lanes.
pub(crate) const LANE_OFFSET: f64 = 16.0;
const LANE_MULTIPLIER: f64 = 1e6;
/// Past these, a lever or a change of a coordinate could overflow an `f32`.
const MAX_MULTIPLIER: f64 = 1e12;
const MAX_COORDINATES: f64 = 1e20;
/// Bounds the relative error that one product of poses adds, with quaternions as [`trued`] leaves them.
const STEP_ROUNDING: f64 = 5e-15;
/// Motions whose coordinates add up to no more than this may share one bound on their rounding...
const USUAL_SUM: f64 = 128.0;
/// ...if that is less than this many metres, and so costs nothing.
const USUAL_ROUNDING: f64 = 1e-10;

/// What the size of a motion's numbers means for checks of it.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// Bounds how far a point that is placed in `f64` can be from its true place, in metres. It is
    /// infinite or NaN if the motion can't be judged at all.
    pub rounding: f64,
    /// Whether the `f32` lanes may compute the poses, and not merely hold them.
    pub fits_lanes: bool,
    /// Bounds the sum of all angles, times the length of the slides that turning joints carry.
    pub swing: f64,
}

/// Sums of magnitudes: of angles, of all lengths, and of the slides that a turning joint carries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Sizes {
    angle: f64,
    length: f64,
    carried: f64,
}

/// What a group knows in advance of the extent of its motions.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scales {
    /// For each coordinate, what a unit of it adds, and the most that the lanes take.
    gains: Vec<(Sizes, f64)>,
    /// What mimic offsets and held joints add.
    constant: Sizes,
    /// The longest chain of origins and held slides.
    fixed_length: f64,
    per_metre: f64,
    /// The first coordinate of each quaternion.
    rotations: Vec<usize>,
    /// For a usual motion: its rounding, and what each metre of the robot's size adds to that.
    usual: Option<(f64, f64)>,
}

impl Scales {
    /// `is_held` says which of the tree's joints stay as they are in `state`.
    pub(crate) fn new(
        (space, frames): (&Space, &[Frame]),
        tree: &Tree,
        state: &[f64],
        is_held: impl Fn(usize) -> bool,
    ) -> Self {
        let rotations = space.components().filter(|&(kind, _)| kind == Component::Rotation);
        let mut scales = Self {
            gains: vec![Default::default(); space.coordinate_count()],
            rotations: rotations.map(|(_, at)| at).collect(),
            ..Self::default()
        };
        scales.add_chains(tree, state, is_held);
        scales.add_frames(frames);
        scales.usual = scales.bound_usual_motions();
        scales
    }

    /// Each check needs an extent, and nearly all motions are small enough to share this one.
    fn bound_usual_motions(&self) -> Option<(f64, f64)> {
        let is_plain =
            |(gain, lane_limit): &(Sizes, f64)| gain.carried == 0.0 && *lane_limit >= USUAL_SUM;
        let most = |of: fn(&Sizes) -> f64| {
            of(&self.constant)
                + USUAL_SUM * self.gains.iter().map(|(gain, _)| of(gain)).fold(0.0, f64::max)
        };
        let per_metre = self.per_metre + 4.0 * f64::EPSILON * most(|it| it.angle);
        let rounding = per_metre * self.fixed_length + self.per_metre * most(|it| it.length);
        let applies = self.rotations.is_empty()
            && self.constant.carried == 0.0
            && self.gains.iter().all(is_plain);
        (applies && rounding + per_metre < USUAL_ROUNDING).then_some((rounding, per_metre))
    }

    fn add_chains(&mut self, tree: &Tree, state: &[f64], is_held: impl Fn(usize) -> bool) {
        // For each link, the length of the chain up to it, and the products of poses in that.
        let mut chains = vec![(0.0, 2.0); tree.links().len()];
        for &index in tree.joints_from_root() {
            let (joint, drive) = (&tree.joints()[index], tree.drive(index));
            let mut length = joint.origin.translation.length();
            if is_held(index) && joint.kind.variable_count() > 0 {
                length +=
                    tree.joint_pose(index, state).translation.distance(joint.origin.translation);
                if drive.leader != index {
                    let leader = state[tree.variables(drive.leader)].first().unwrap_or(&0.0);
                    let size = (drive.multiplier * leader).abs() + drive.offset.abs();
                    self.constant.angle += size;
                    self.constant.length += size;
                }
            }
            let (parent, child) = tree.joint_links(index);
            let steps = joint.kind.variable_count().clamp(1, 4) as f64;
            chains[child] = (chains[parent].0 + length, chains[parent].1 + steps);
            self.fixed_length = self.fixed_length.max(chains[child].0);
            self.per_metre = self.per_metre.max(STEP_ROUNDING * chains[child].1);
        }
    }

    fn add_frames(&mut self, frames: &[Frame]) {
        let mut turned = vec![false];
        for Frame { parent, movement, source, .. } in frames {
            let slides = matches!(movement, Movement::Slide { .. });
            turned.push(turned[*parent] || !slides);
            let gain = &mut self.gains[source.coordinate].0;
            for (sizes, size) in [(gain, source.multiplier), (&mut self.constant, source.offset)] {
                *if slides { &mut sizes.length } else { &mut sizes.angle } += size.abs();
                if slides && turned[*parent] {
                    sizes.carried += size.abs();
                }
            }
        }
        // The lanes' work on a quaternion errs as much as an angle of this size does.
        self.constant.angle += 11.0 * self.rotations.len() as f64;
        let within = |multiplier: f64, offset: f64| {
            let mut sources = frames.iter().map(|frame| frame.source);
            sources.all(|s| s.multiplier.abs() <= multiplier && s.offset.abs() <= offset)
        };
        let largest = if within(LANE_MULTIPLIER, LANE_OFFSET) { MAX_COORDINATES } else { -1.0 };
        for (gain, lane_limit) in &mut self.gains {
            *lane_limit = largest.min(LANE_ANGLE / gain.angle);
        }
        if !within(MAX_MULTIPLIER, f64::MAX) {
            self.per_metre = f64::INFINITY;
        }
    }

    #[inline]
    pub(crate) fn extent(&self, motion: &Motion<'_>, size: f64) -> Extent {
        let sum = || motion.from.iter().zip(motion.to).map(|(a, b)| a.abs() + b.abs()).sum::<f64>();
        match self.usual {
            Some((rounding, per_metre)) if sum() <= USUAL_SUM && size <= USUAL_SUM => {
                Extent { rounding: rounding + per_metre * size, fits_lanes: true, swing: 0.0 }
            }
            _ => self.own_extent(motion, size),
        }
    }

    #[inline(never)]
    fn own_extent(&self, motion: &Motion<'_>, size: f64) -> Extent {
        let Sizes { mut angle, mut length, mut carried } = self.constant;
        let (mut all, mut fits_lanes) = (0.0, true);
        for ((from, to), (gain, lane_limit)) in motion.from.iter().zip(motion.to).zip(&self.gains) {
            let size = from.abs() + to.abs();
            angle += gain.angle * size;
            length += gain.length * size;
            carried += gain.carried * size;
            all += size;
            fits_lanes &= size <= *lane_limit;
        }
        let mut skew = if all <= MAX_COORDINATES { 0.0 } else { f64::INFINITY };
        for &at in &self.rotations {
            let ends = [motion.from, motion.to].map(|q| &q[at..at + 4]);
            for end in ends {
                let square: f64 = end.iter().map(|value| value * value).sum();
                if square < 1e-100 {
                    skew = f64::INFINITY;
                } else if ends[0] != ends[1] {
                    // Between quaternions that are no units, the turn is not quite steady.
                    skew += 4.0 * (square - 1.0).abs();
                }
            }
        }
        let fixed = self.fixed_length + size;
        let turning = (4.0 * f64::EPSILON * angle + skew) * (fixed + carried);
        let rounding = self.per_metre * (fixed + length) + turning;
        Extent { rounding, fits_lanes, swing: angle * carried }
    }
}

/// `pose` with a quaternion that is a unit to the last few bits. Any other stretches what it turns.
pub(crate) fn trued(pose: Pose) -> Pose {
    if (pose.rotation.length_squared() - 1.0).abs() <= 2e-15 {
        return pose;
    }
    Pose::from_parts(pose.translation, pose.rotation.normalize())
}
