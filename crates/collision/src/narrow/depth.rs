//! How deep points of a mesh's surface lie in a primitive. It shows most contacts at once.

use glam::DAffine3;
use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::{ShortPose, WideVec};

use super::piece::{Core, Piece, PieceId};
use crate::Shape;
use crate::hull_tree::EdgeBlock;

/// At least the least signed distance to `solid` from the piece `id` of `shape`, placed by `pose`.
/// It may stop looking once that is down to `enough`.
///
/// It looks at the edges of a whole mesh, and at the vertices of a smaller hull. It is infinite for
/// other pieces, and unless `solid` is a box, sphere, capsule or cylinder.
#[inline(always)]
pub(super) fn least_distance<S: Simd>(
    simd: S,
    (shape, id, piece): (&Shape, PieceId, &Piece<'_>),
    pose: &DAffine3,
    (solid, enough): (&Piece<'_>, f64),
) -> f64 {
    let (Shape::Mesh(mesh), Core::Hull(blocks), Core::Box | Core::Cylinder, true) =
        (shape, piece.core, solid.core, solid.is_exact)
    else {
        return f64::INFINITY;
    };
    let (tree, origin) = (mesh.hull_tree(), pose.transform_point3(piece.center) - solid.center);
    let placed = ShortPose::from_axes(pose.matrix3, origin).splat(simd);
    let mut least = Wide::splat(simd, f32::INFINITY);
    let excess = 2e-6 * (origin.length() + 2.0 * piece.radius) - solid.rounding;
    if id == PieceId::WHOLE {
        for EdgeBlock { ends, ways, .. } in &tree.edges {
            let end = placed.point(WideVec::load(simd, ends));
            let way = placed.vector(WideVec::load(simd, ways));
            // Any point of an edge will do, so this need only be a good guess.
            let share = deepest_share(simd, end, way, solid).max_precise(0.0).min(1.0);
            least = least.min(signed_distance(simd, way.times_plus(share, end), solid));
            if !LaneSet::at_most(least, Wide::splat(simd, (enough - excess) as f32)).is_empty() {
                return f64::from(least.reduce_min()) + excess;
            }
        }
    }
    if id != PieceId::WHOLE || !tree.is_wrapped {
        for block in blocks {
            least =
                least.min(signed_distance(simd, placed.point(WideVec::load(simd, block)), solid));
        }
    }
    f64::from(least.reduce_min()) + excess
}

/// About where along each line it is deepest in `solid`, or passes closest. It may be NaN.
#[inline(always)]
fn deepest_share<S: Simd>(simd: S, end: WideVec<S>, way: WideVec<S>, solid: &Piece<'_>) -> Wide<S> {
    if matches!(solid.core, Core::Cylinder) || solid.rounding > 0.0 {
        return -end.x.mul_add(way.x, end.y * way.y) / way.x.mul_add(way.x, way.y * way.y);
    }
    let (mut enters, mut leaves) = (Wide::splat(simd, 0.0), Wide::splat(simd, 1.0));
    let half = solid.half.as_vec3();
    for (end, way, half) in [(end.x, way.x, half.x), (end.y, way.y, half.y), (end.z, way.z, half.z)]
    {
        let per_metre = Wide::splat(simd, 1.0) / way;
        let (middle, within) = (-end * per_metre, per_metre.abs() * half);
        (enters, leaves) = (enters.max(middle - within), leaves.min(middle + within));
    }
    (enters + leaves) * 0.5
}

#[inline(always)]
fn signed_distance<S: Simd>(simd: S, p: WideVec<S>, solid: &Piece<'_>) -> Wide<S> {
    let half = solid.half.as_vec3();
    let (x, y) = if matches!(solid.core, Core::Box) {
        (p.x.abs() - half.x, p.y.abs() - half.y)
    } else {
        (p.x.mul_add(p.x, p.y * p.y).sqrt() - half.x, Wide::splat(simd, f32::MIN))
    };
    let z = p.z.abs() - half.z;
    let outside = WideVec { x: x.max(0.0), y: y.max(0.0), z: z.max(0.0) };
    outside.dot(outside).sqrt() + x.max(y).max(z).min(0.0)
}
