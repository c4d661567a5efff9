//! Forward kinematics for 16 configurations at once, in `f32`.
//!
//! Pathlore's own crates share this module. It is not part of the public interface.

use glam::DMat3;
use pathlore_cspace::lanes::{Lanes, Simd, SimdBase, SimdFloat, Wide, nearer_sign, sin_cos};
use pathlore_cspace::{Component, Motion, wrap_angle};

use crate::extent::LANE_OFFSET;
use crate::frame::Movement;
use crate::{Group, Pose, Quat};

/// One pose in `f32`, for use in every lane.
#[derive(Clone, Copy, Debug)]
pub struct ShortPose {
    axes: [[f32; 3]; 3],
    origin: [f32; 3],
}

impl From<Pose> for ShortPose {
    fn from(pose: Pose) -> Self {
        Self::from_axes(DMat3::from_quat(pose.rotation), pose.translation)
    }
}

impl ShortPose {
    #[inline]
    pub fn from_axes(axes: DMat3, origin: glam::DVec3) -> Self {
        let axes = axes.as_mat3().to_cols_array_2d();
        // Residues such as cos(π/2) would multiply into subnormal numbers, which are slow.
        let axes = axes.map(|axis| axis.map(|value| if value.abs() < 1e-9 { 0.0 } else { value }));
        Self { axes, origin: origin.as_vec3().to_array() }
    }

    /// Writes it to one lane of `poses`.
    pub fn store(&self, poses: &mut PoseLanes, lane: usize) {
        for (lanes, vector) in poses.iter_mut().zip(self.axes.iter().chain([&self.origin])) {
            lanes.iter_mut().zip(vector).for_each(|(lanes, &value)| lanes.0[lane] = value);
        }
    }

    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S) -> WidePose<S> {
        WidePose {
            x: WideVec::splat(simd, self.axes[0]),
            y: WideVec::splat(simd, self.axes[1]),
            z: WideVec::splat(simd, self.axes[2]),
            origin: WideVec::splat(simd, self.origin),
        }
    }
}

/// One vector per lane.
#[derive(Clone, Copy, Debug)]
pub struct WideVec<S: Simd> {
    pub x: Wide<S>,
    pub y: Wide<S>,
    pub z: Wide<S>,
}

impl<S: Simd> WideVec<S> {
    #[inline(always)]
    pub fn splat(simd: S, [x, y, z]: [f32; 3]) -> Self {
        Self { x: Wide::splat(simd, x), y: Wide::splat(simd, y), z: Wide::splat(simd, z) }
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[Lanes; 3]) -> Self {
        Self { x: x.load(simd), y: y.load(simd), z: z.load(simd) }
    }

    #[inline(always)]
    pub fn store(self, [x, y, z]: &mut [Lanes; 3]) {
        x.store(self.x);
        y.store(self.y);
        z.store(self.z);
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { x: self.x.abs(), y: self.y.abs(), z: self.z.abs() }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { x: self.x.min(other.x), y: self.y.min(other.y), z: self.z.min(other.z) }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { x: self.x.max(other.x), y: self.y.max(other.y), z: self.z.max(other.z) }
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y.mul_sub(other.z, self.z * other.y),
            y: self.z.mul_sub(other.x, self.x * other.z),
            z: self.x.mul_sub(other.y, self.y * other.x),
        }
    }

    #[inline(always)]
    pub fn times(self, factor: Wide<S>) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }

    /// `self * factor + sum`.
    #[inline(always)]
    pub fn times_plus(self, factor: Wide<S>, sum: Self) -> Self {
        Self {
            x: self.x.mul_add(factor, sum.x),
            y: self.y.mul_add(factor, sum.y),
            z: self.z.mul_add(factor, sum.z),
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Wide<S> {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }
}

/// One pose per lane, in memory: the three axes, then the origin.
pub type PoseLanes = [[Lanes; 3]; 4];

/// One pose per lane.
#[derive(Clone, Copy, Debug)]
pub struct WidePose<S: Simd> {
    x: WideVec<S>,
    y: WideVec<S>,
    z: WideVec<S>,
    origin: WideVec<S>,
}

impl<S: Simd> WidePose<S> {
    #[inline(always)]
    pub fn load(simd: S, [x, y, z, origin]: &PoseLanes) -> Self {
        Self {
            x: WideVec::load(simd, x),
            y: WideVec::load(simd, y),
            z: WideVec::load(simd, z),
            origin: WideVec::load(simd, origin),
        }
    }

    #[inline(always)]
    pub fn store(&self, [x, y, z, origin]: &mut PoseLanes) {
        self.x.store(x);
        self.y.store(y);
        self.z.store(z);
        self.origin.store(origin);
    }

    /// The pose of one lane, in all.
    #[inline(always)]
    pub fn of_lane(simd: S, poses: &PoseLanes, lane: usize) -> Self {
        let of = |[x, y, z]: &[Lanes; 3]| [x.0[lane], y.0[lane], z.0[lane]];
        ShortPose { axes: [of(&poses[0]), of(&poses[1]), of(&poses[2])], origin: of(&poses[3]) }
            .splat(simd)
    }

    #[inline(always)]
    pub fn origin(&self) -> WideVec<S> {
        self.origin
    }

    #[inline(always)]
    pub fn point(&self, p: WideVec<S>) -> WideVec<S> {
        self.x.times_plus(p.x, self.y.times_plus(p.y, self.z.times_plus(p.z, self.origin)))
    }

    #[inline(always)]
    pub fn inverse_point(&self, p: WideVec<S>) -> WideVec<S> {
        self.inverse_vector(p.minus(self.origin))
    }

    /// `self * other`.
    #[inline(always)]
    pub fn then(&self, other: &Self) -> Self {
        Self {
            x: self.vector(other.x),
            y: self.vector(other.y),
            z: self.vector(other.z),
            origin: self.point(other.origin),
        }
    }

    /// `other` as seen from `self`.
    #[inline(always)]
    pub fn view_of(&self, other: &Self) -> Self {
        Self {
            x: self.inverse_vector(other.x),
            y: self.inverse_vector(other.y),
            z: self.inverse_vector(other.z),
            origin: self.inverse_point(other.origin),
        }
    }

    /// Without signs, so that it turns the half sides of a box into those of a box around it.
    #[inline(always)]
    pub fn absolute(&self) -> Self {
        Self { x: self.x.abs(), y: self.y.abs(), z: self.z.abs(), origin: self.origin }
    }

    #[inline(always)]
    pub fn vector(&self, v: WideVec<S>) -> WideVec<S> {
        self.x.times_plus(v.x, self.y.times_plus(v.y, self.z.times(v.z)))
    }

    #[inline(always)]
    pub fn inverse_vector(&self, v: WideVec<S>) -> WideVec<S> {
        WideVec { x: self.x.dot(v), y: self.y.dot(v), z: self.z.dot(v) }
    }

    #[inline(always)]
    fn rotated(&self, [x, y, z, w]: [Wide<S>; 4]) -> Self {
        let (x2, y2, z2) = (x + x, y + y, z + z);
        let (xx, yy, zz) = (x * x2, y * y2, z * z2);
        let (xy, xz, yz, wx, wy, wz) = (x * y2, x * z2, y * z2, w * x2, w * y2, w * z2);
        Self {
            x: self.vector(WideVec { x: -(yy + zz) + 1.0, y: xy + wz, z: xz - wy }),
            y: self.vector(WideVec { x: xy - wz, y: -(xx + zz) + 1.0, z: yz + wx }),
            z: self.vector(WideVec { x: xz + wy, y: yz - wx, z: -(xx + yy) + 1.0 }),
            origin: self.origin,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct ShortFrame {
    parent: usize,
    origin: ShortPose,
    movement: Movement,
    coordinate: usize,
    multiplier: f32,
    offset: f32,
}

/// A [`Group`]'s frames, ready for the lanes.
#[derive(Clone, Debug)]
pub struct LaneKinematics {
    frames: Vec<ShortFrame>,
    rounding: f64,
}

impl LaneKinematics {
    pub fn new(group: &Group) -> Self {
        let frames = group.frames.iter().map(|frame| ShortFrame {
            parent: frame.parent,
            origin: frame.origin.into(),
            movement: frame.movement,
            coordinate: frame.source.coordinate,
            multiplier: frame.source.multiplier as f32,
            offset: frame.source.offset as f32,
        });
        let chain = |frame: usize| {
            group.frames_up_to(frame, 0).map(|f| 1.0 + f.source.offset.abs().min(LANE_OFFSET))
        };
        let longest = (0..group.frame_count()).map(|f| chain(f).sum()).fold(0.0, f64::max);
        Self { frames: frames.collect(), rounding: 1e-6 * (longest + 2.0) }
    }

    /// Bounds the rounding error of a placed point, per metre of [`Group::reach`].
    ///
    /// Each coordinate also errs by up to [`COORDINATE_ROUNDING`] times its magnitude.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// Room for the pose of every frame, with the world's filled in.
    pub fn poses(&self) -> Vec<PoseLanes> {
        let mut world = PoseLanes::default();
        (0..3).for_each(|axis| world[axis][axis].0.fill(1.0));
        vec![world; self.frames.len() + 1]
    }

    /// Writes the pose of every moving frame, given one entry of `q` per coordinate.
    ///
    /// The motion must [fit the lanes](crate::Extent::fits_lanes).
    #[inline(always)]
    pub fn place<S: Simd>(&self, simd: S, q: &[Lanes], poses: &mut [PoseLanes]) {
        let mut pose = WidePose::load(simd, &poses[0]);
        for (index, frame) in self.frames.iter().enumerate() {
            let origin = frame.origin.splat(simd);
            // Along a chain the parent's pose is still in registers.
            pose = match frame.parent {
                0 => origin,
                parent if parent == index => pose.then(&origin),
                parent => WidePose::load(simd, &poses[parent]).then(&origin),
            };
            let value = q[frame.coordinate].load(simd).mul_add(frame.multiplier, frame.offset);
            match frame.movement {
                Movement::Turn => {
                    let (sin, cos) = sin_cos(simd, value);
                    (pose.x, pose.y) = (
                        pose.x.times_plus(cos, pose.y.times(sin)),
                        pose.x.times_plus(-sin, pose.y.times(cos)),
                    );
                }
                Movement::Slide { .. } => pose.origin = pose.z.times_plus(value, pose.origin),
                Movement::Rotate => {
                    let q = &q[frame.coordinate..][..4];
                    pose = pose.rotated([value, q[1].load(simd), q[2].load(simd), q[3].load(simd)]);
                }
            }
            pose.store(&mut poses[index + 1]);
        }
    }
}

/// The relative error of a coordinate after [`spread`] and the sine and cosine of it.
pub const COORDINATE_ROUNDING: f64 = 6e-7;

/// Writes the configurations at `fractions` of `motion`, one entry of `q` per coordinate.
///
/// Returns the sum, over the components, of `weights` times the magnitude of the numbers used.
#[inline(always)]
pub fn spread<S: Simd>(
    simd: S,
    motion: &Motion<'_>,
    fractions: Wide<S>,
    weights: &[f64],
    q: &mut [Lanes],
) -> f64 {
    let mut magnitude = 0.0;
    for ((component, at), weight) in motion.space.components().zip(weights) {
        let (from, to) = (motion.from[at], motion.to[at]);
        let (from, change) = match component {
            Component::Rotation => {
                spread_rotation(
                    simd,
                    &motion.from[at..],
                    &motion.to[at..],
                    fractions,
                    &mut q[at..],
                );
                magnitude += weight * (10.0 + f64::from(q[at].0[0].abs()));
                continue;
            }
            Component::Circle => (wrap_angle(from), wrap_angle(to - from)),
            _ => (from, to - from),
        };
        q[at].store(fractions.mul_add(change as f32, from as f32));
        magnitude += weight * (from.abs() + change.abs());
    }
    magnitude
}

#[inline(always)]
fn spread_rotation<S: Simd>(
    simd: S,
    from: &[f64],
    to: &[f64],
    fractions: Wide<S>,
    q: &mut [Lanes],
) {
    // Half a turn may go either way, so the very sum that `Motion::at` goes by must decide.
    let sign = nearer_sign(&from[..4], &to[..4]);
    let (from, to) = (Quat::from_slice(from).normalize(), Quat::from_slice(to).normalize() * sign);
    // The great circle is `from * cos + across * sin`.
    let across = to - from * from.dot(to);
    let arc = across.length().atan2(from.dot(to));
    let across = across / across.length().max(1e-12);
    let (sin, cos) = sin_cos(simd, fractions * arc as f32);
    for ((q, from), across) in q.iter_mut().zip(from.to_array()).zip(across.to_array()) {
        q.store(cos.mul_add(from as f32, sin * across as f32));
    }
}
