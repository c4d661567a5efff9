//! Lower bounds on the distance between boxes and triangles, in every lane, by separating axes.
//!
//! The gap along any unit vector is such a bound, so an axis need not be computed well.

use glam::Vec3A;
use pathlore_cspace::lanes::{Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::{WidePose, WideVec};

use super::primitive::squared_distance_beyond;

/// A box aligned with its shape's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct WideBox<S: Simd> {
    center: WideVec<S>,
    half: WideVec<S>,
}

impl<S: Simd> WideBox<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, center: Vec3, half: Vec3) -> Self {
        Self { center: splat(simd, center.as_vec3a()), half: splat(simd, half.as_vec3a()) }
    }

    /// The gap from this box, placed by `pose`, to `other`, along the axes of both.
    #[inline(always)]
    pub(super) fn gap(&self, pose: &WidePose<S>, other: &Self) -> Wide<S> {
        let offset = pose.point(self.center).minus(other.center);
        let spans = pose.absolute();
        let along_other = offset.abs().minus(other.half).minus(spans.vector(self.half));
        let along_own = pose
            .inverse_vector(offset)
            .abs()
            .minus(self.half)
            .minus(spans.inverse_vector(other.half));
        squared_distance_beyond(along_other).max(squared_distance_beyond(along_own)).sqrt()
    }
}

/// A triangle of one shape, as each lane sees it from the frame of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct WideTriangle<S: Simd> {
    corners: [WideVec<S>; 3],
    bounds: WideBox<S>,
    /// Its normal, then the outward normals of its edges within its plane.
    normals: [WideVec<S>; 4],
    /// The least and the most that it reaches along each of those.
    extents: [(Wide<S>, Wide<S>); 4],
}

impl<S: Simd> WideTriangle<S> {
    /// `viewer` is the pose of the other shape in the frame that `corners` are given in.
    #[inline(always)]
    pub(super) fn new(simd: S, corners: [Vec3; 3], viewer: &WidePose<S>) -> Self {
        let [a, b, c] = corners.map(|corner| corner.as_vec3a());
        let normal = (b - a).cross(c - a);
        let axes = [normal, (b - a).cross(normal), (c - b).cross(normal), (a - c).cross(normal)];
        let corners = [
            viewer.inverse_point(splat(simd, a)),
            viewer.inverse_point(splat(simd, b)),
            viewer.inverse_point(splat(simd, c)),
        ];
        let (mut normals, mut extents) = ([corners[0]; 4], [(corners[0].x, corners[0].x); 4]);
        for (index, axis) in axes.into_iter().enumerate() {
            normals[index] = viewer.inverse_vector(splat(simd, unit_or_zero(axis)));
            extents[index] = extent(&corners, normals[index]);
        }
        let lower = corners[0].min(corners[1]).min(corners[2]);
        let half =
            corners[0].max(corners[1]).max(corners[2]).minus(lower).times(Wide::splat(simd, 0.5));
        let bounds = WideBox { center: half.times_plus(Wide::splat(simd, 1.0), lower), half };
        Self { corners, bounds, normals, extents }
    }

    #[inline(always)]
    pub(super) fn gap_to_box(&self, other: &WideBox<S>) -> Wide<S> {
        let beyond =
            self.bounds.center.minus(other.center).abs().minus(self.bounds.half).minus(other.half);
        let mut gap = squared_distance_beyond(beyond).sqrt();
        for (normal, &own) in self.normals.iter().zip(&self.extents) {
            let (middle, reach) = (normal.dot(other.center), normal.abs().dot(other.half));
            gap = gap.max(between(own, (middle - reach, middle + reach)));
        }
        gap
    }

    /// The gap along this triangle's own axes and the other's normal: cheap, and mostly enough.
    #[inline(always)]
    pub(super) fn first_gap_to_triangle(&self, simd: S, [a, b, c]: [Vec3A; 3]) -> Wide<S> {
        let other = [splat(simd, a), splat(simd, b), splat(simd, c)];
        let normal = splat(simd, unit_or_zero((b - a).cross(c - a)));
        let mut gap = between(extent(&self.corners, normal), extent(&other, normal));
        for (&normal, &own) in self.normals.iter().zip(&self.extents) {
            gap = gap.max(between(own, extent(&other, normal)));
        }
        gap
    }

    /// The gap along the axes across an edge of each triangle.
    #[inline(always)]
    pub(super) fn second_gap_to_triangle(&self, simd: S, [a, b, c]: [Vec3A; 3]) -> Wide<S> {
        let other = [splat(simd, a), splat(simd, b), splat(simd, c)];
        let mut gap = Wide::splat(simd, 0.0);
        for edge in [b - a, c - b, a - c] {
            let edge = splat(simd, unit_or_zero(edge));
            for corner in 0..3 {
                let axis = self.corners[(corner + 1) % 3].minus(self.corners[corner]).cross(edge);
                let apart = between(extent(&self.corners, axis), extent(&other, axis));
                gap = gap.max(apart / (axis.dot(axis) + 1e-30).sqrt());
            }
        }
        gap
    }
}

#[inline(always)]
fn splat<S: Simd>(simd: S, vector: Vec3A) -> WideVec<S> {
    WideVec::splat(simd, vector.to_array())
}

/// Zero also where the square of the length is too small or large to be exact.
#[inline(always)]
fn unit_or_zero(vector: Vec3A) -> Vec3A {
    let square = vector.length_squared();
    if (1e-35..1e38).contains(&square) { vector / square.sqrt() } else { Vec3A::ZERO }
}

#[inline(always)]
fn extent<S: Simd>([a, b, c]: &[WideVec<S>; 3], axis: WideVec<S>) -> (Wide<S>, Wide<S>) {
    let (a, b, c) = (a.dot(axis), b.dot(axis), c.dot(axis));
    (a.min(b).min(c), a.max(b).max(c))
}

#[inline(always)]
fn between<S: Simd>(a: (Wide<S>, Wide<S>), b: (Wide<S>, Wide<S>)) -> Wide<S> {
    (a.0 - b.1).max(b.0 - a.1)
}
