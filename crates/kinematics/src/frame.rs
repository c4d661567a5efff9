use crate::{Pose, Quat, Vec3};

/// How a frame moves against its origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Movement {
    /// About z.
    Turn,
    /// Along z. It is the slide with this index in its group.
    Slide { index: usize },
    /// By a quaternion.
    Rotate,
}

/// One elementary movement of a group, with all fixed and held joints before it folded in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// The frame that carries it; 0 is the world.
    pub(crate) parent: usize,
    pub(crate) origin: Pose,
    pub(crate) movement: Movement,
    pub(crate) source: Source,
}

/// The part of a configuration that moves a frame: `multiplier * q[coordinate] + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source {
    pub(crate) component: usize,
    pub(crate) coordinate: usize,
    pub(crate) multiplier: f64,
    pub(crate) offset: f64,
}

/// A sliding frame, as bounds on motions see it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slide {
    pub(crate) source: Source,
    /// The positions that levers allow for in advance: its *home*. What a motion goes beyond them
    /// is added for that motion alone.
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    /// How far beyond its home it is likely to be. Zero if that is all within its limits.
    pub(crate) usual_overshoot: f64,
}

impl Slide {
    /// Limits further apart than this, in metres, say nothing of where a slide will be.
    const WIDE: f64 = 64.0;

    /// The slide whose coordinate runs between `limits`, and is now at `coordinate`.
    pub(crate) fn new(source: Source, limits: [f64; 2], coordinate: f64) -> Self {
        let [a, b] = limits.map(|limit| source.value(limit));
        if (a - b).abs() <= Self::WIDE {
            return Self { source, lower: a.min(b), upper: a.max(b), usual_overshoot: 0.0 };
        }
        let usual_overshoot = 1.0 + source.value(coordinate).abs();
        Self { source, lower: 0.0, upper: 0.0, usual_overshoot }
    }

    pub(crate) fn is_wide(&self) -> bool {
        self.usual_overshoot != 0.0
    }
}

impl Source {
    pub(crate) fn value(&self, coordinate: f64) -> f64 {
        self.multiplier * coordinate + self.offset
    }
}

impl Frame {
    /// Its pose in its parent at configuration `q`.
    pub(crate) fn pose(&self, q: &[f64]) -> Pose {
        let values = &q[self.source.coordinate..];
        let value = self.source.value(values[0]);
        self.origin
            * match self.movement {
                Movement::Turn => Pose::from_rotation(Quat::from_rotation_z(value)),
                Movement::Slide { .. } => Pose::from_translation(Vec3::Z * value),
                Movement::Rotate => Pose::from_rotation(Quat::from_slice(values).normalize()),
            }
    }

    /// The same to six digits, by a series in place of the sine and cosine.
    #[inline]
    pub(crate) fn rough_pose(&self, q: &[f64]) -> Pose {
        self.pose_by_series::<5>(q)
    }

    /// The same to fourteen digits.
    #[inline]
    pub(crate) fn close_pose(&self, q: &[f64]) -> Pose {
        self.pose_by_series::<10>(q)
    }

    #[inline(always)]
    fn pose_by_series<const TERMS: usize>(&self, q: &[f64]) -> Pose {
        let quarter = 0.25 * self.source.value(q[self.source.coordinate]);
        if self.movement != Movement::Turn || quarter.abs() > 1.6 {
            return self.pose(q);
        }
        let square = quarter * quarter;
        let (mut sin, mut cos) = (1.0, 1.0);
        for term in 0..TERMS {
            let power = (2 * (TERMS - term)) as f64;
            sin = 1.0 - sin * (square * (power * (power + 1.0)).recip());
            cos = 1.0 - cos * (square * (power * (power - 1.0)).recip());
        }
        sin *= quarter;
        let (sin, cos, Quat { x, y, z, w }) =
            (2.0 * sin * cos, cos * cos - sin * sin, self.origin.rotation);
        let turned = [x * cos + y * sin, y * cos - x * sin, z * cos + w * sin, w * cos - z * sin];
        Pose::from_parts(self.origin.translation, Quat::from_array(turned))
    }
}

/// The shortest turn that takes the z axis onto the unit vector `axis`.
#[doc(hidden)]
#[must_use]
pub fn z_onto(axis: Vec3) -> Quat {
    let across = axis.x.hypot(axis.y);
    if across == 0.0 || across > 0.1 {
        return Quat::from_rotation_arc(Vec3::Z, axis);
    }
    // Near either pole glam's shortcuts are off by up to 1e-7 radians.
    Quat::from_axis_angle(Vec3::new(-axis.y, axis.x, 0.0) / across, across.atan2(axis.z))
        .normalize()
}
