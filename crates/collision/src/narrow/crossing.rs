//! A quick guess at two triangles that cross, for two meshes whose hulls overlap.
//!
//! Deep in such an overlap most pairs of hulls meet though their surfaces don't, so a plain descent
//! of both trees is slow to find a contact.

use glam::DAffine3;
use pathlore_cspace::lanes::{LaneSet, Simd, SimdBase, Wide};
use pathlore_kinematics::Vec3;
use pathlore_kinematics::lanes::WideVec;

use super::piece::PieceId;
use crate::Mesh;
use crate::hull_tree::{EdgeBlock, MAX_DEPTH};

/// It gives up after so many nodes of the larger mesh, or so many blocks of the smaller one's edges.
const MOST_NODES: usize = 96;
const MOST_BLOCKS: usize = 256;

/// A triangle of `a`, placed by `pose`, that seems to pierce one of `b`, and that one.
#[inline(always)]
pub(super) fn crossing<S: Simd>(
    simd: S,
    a: &Mesh,
    pose: &DAffine3,
    b: &Mesh,
) -> Option<(PieceId, PieceId)> {
    let (own, tree) = (a.hull_tree(), b.hull_tree());
    let (root, center) = (&own.nodes[0], pose.transform_point3(own.nodes[0].center));
    let reach = pose.matrix3.abs() * root.half;
    let (mut stack, mut pending, mut blocks) = ([0; MAX_DEPTH + 1], 1_usize, 0);
    for _ in 0..MOST_NODES {
        pending = pending.checked_sub(1)?;
        let node = &tree.nodes[stack[pending] as usize];
        if ((node.center - center).abs() - node.half - reach).max_element() > 0.0 {
            continue;
        } else if node.children > 0 {
            stack[pending..pending + 2].copy_from_slice(&[node.children, node.children + 1]);
            pending += 2;
            continue;
        }
        for &triangle in tree.triangles(node) {
            let corners =
                b.corners(triangle).map(|it| pose.matrix3.mul_transpose_vec3(it - center));
            if !may_meet(corners, root.half) {
                continue;
            } else if let Some(piercer) = piercing(simd, &own.edges, corners) {
                return Some((PieceId::Triangle(piercer), PieceId::Triangle(triangle)));
            }
            blocks += own.edges.len();
        }
        if blocks > MOST_BLOCKS {
            break;
        }
    }
    None
}

/// Whether a triangle may meet the box with these `half` sides about the origin.
#[inline(always)]
fn may_meet([a, b, c]: [Vec3; 3], half: Vec3) -> bool {
    let normal = (b - a).cross(c - a);
    a.min(b).min(c).cmple(half).all()
        && a.max(b).max(c).cmpge(-half).all()
        && normal.dot(a).abs() < normal.abs().dot(half)
}

/// The triangle of an edge that passes through the one with these corners, by Möller and Trumbore's test.
#[inline(always)]
fn piercing<S: Simd>(simd: S, edges: &[EdgeBlock], [a, b, c]: [Vec3; 3]) -> Option<u32> {
    let [corner, u, v] = [a, b - a, c - a].map(|it| it.as_vec3().to_array());
    let (corner, u, v) =
        (WideVec::splat(simd, corner), WideVec::splat(simd, u), WideVec::splat(simd, v));
    let normal = u.cross(v);
    for block in edges {
        let (offset, way) =
            (WideVec::load(simd, &block.ends).minus(corner), WideVec::load(simd, &block.ways));
        let (scale, across) = (Wide::splat(simd, -1.0) / way.dot(normal), offset.cross(way));
        let (along, of_u, of_v) =
            (offset.dot(normal) * scale, v.dot(across) * scale, -u.dot(across) * scale);
        let inside = along.min(-along + 1.0).min(of_u.min(of_v)).min(-(of_u + of_v) + 1.0);
        if let Some(lane) = LaneSet::at_most(Wide::splat(simd, 1e-3), inside).next() {
            return Some(block.triangles[lane]);
        }
    }
    None
}
