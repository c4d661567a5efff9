use glam::DAffine3;
use pathlore_cspace::lanes::Simd;
use pathlore_kinematics::{Pose, Vec3};

use super::crossing::crossing;
use super::depth::least_distance;
use super::gjk::{Stop, gap};
use super::piece::{Piece, PieceId};
use crate::Shape;
use crate::cloud::pieces::Within;
use crate::convex::Convex;
use crate::hull_tree::MAX_DEPTH;

/// The most that two meshes can put on the stack, and more than a cloud does from any sensor.
const STACK_ROOM: usize = 2 * MAX_DEPTH + 256;
/// After this many pairs of pieces a search goes on at the exact pose. Two faces that are within
/// the pad of each other would else be parted triangle by triangle.
const ROUGH_VISITS: usize = 128;

/// How far apart two shapes are, as far as the asker cares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question<'a> {
    pub(crate) a: &'a Shape,
    pub(crate) b: &'a Shape,
    /// The pieces of the two that are asked about.
    pub(crate) pieces: (PieceId, PieceId),
    /// Roughly the pose of `a` in `b`'s frame.
    pub(crate) pose: DAffine3,
    /// How far `pose` may have put any point from its true place.
    pub(crate) pad: f64,
    /// A distance at or below this is contact.
    pub(crate) floor: f64,
    /// Distances above this need not be told apart.
    pub(crate) cap: f64,
    /// The answer may be as little as this share of the true excess over `floor`.
    pub(crate) share: f64,
}

/// A search down two hull trees, with the memory that it needs.
#[derive(Debug)]
pub(crate) struct Narrow {
    /// Pairs of pieces to visit, each with a lower bound on its distance.
    pub(super) stack: Vec<(PieceId, PieceId, f64)>,
    /// The way from `b` to `a` at the last roots. It often parts the next lane's as well.
    pub(crate) direction: Option<Vec3>,
    /// The pieces that the last contact was found between.
    pub(crate) touching: (PieceId, PieceId),
}

impl Default for Narrow {
    fn default() -> Self {
        let touching = (PieceId::WHOLE, PieceId::WHOLE);
        Self { stack: Vec::with_capacity(STACK_ROOM), direction: None, touching }
    }
}

impl Clone for Narrow {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Narrow {
    /// Forgets the last direction, before a question about other shapes.
    #[inline(always)]
    pub(crate) fn reset(&mut self) {
        self.direction = None;
    }

    /// A lower bound on the distance, above `floor`; or `None` on contact.
    ///
    /// `exact_pose` is called only if `pose` is too rough to decide.
    #[inline(never)]
    pub(crate) fn separation<S: Simd>(
        &mut self,
        simd: S,
        question: &Question<'_>,
        exact_pose: &mut dyn FnMut() -> Pose,
    ) -> Option<f64> {
        simd.vectorize(
            #[inline(always)]
            || self.search(simd, question, exact_pose),
        )
    }

    #[inline(always)]
    fn search<S: Simd>(
        &mut self,
        simd: S,
        question: &Question<'_>,
        exact_pose: &mut dyn FnMut() -> Pose,
    ) -> Option<f64> {
        let &Question { mut pad, floor, mut cap, share, mut pose, .. } = question;
        let mut visits = 0;
        let mut least = f64::INFINITY;
        let mut known_pose: Option<Pose> = None;
        let mut vertices_unseen = true;
        let mut at_roots = true;
        self.stack.clear();
        self.stack.push((question.pieces.0, question.pieces.1, f64::NEG_INFINITY));
        while let Some((id_a, id_b, bound)) = self.stack.pop() {
            if bound - pad > cap {
                least = least.min(bound - pad);
                continue;
            }
            visits += 1;
            if visits == ROUGH_VISITS {
                let exact = known_pose.get_or_insert_with(&mut *exact_pose);
                pose = DAffine3::from_rotation_translation(exact.rotation, exact.translation);
                self.stack.iter_mut().for_each(|(.., bound)| *bound -= pad);
                pad = 0.0;
            }
            let pose = &pose;
            let (a, b) = (Piece::new(question.a, id_a), Piece::new(question.b, id_b));
            let (exact, pad) = (a.is_exact && b.is_exact, pad + a.error() + b.error());
            // The first lane that a check asks about is mostly in contact, and this shows that soonest.
            if visits == 1 && cap == floor && self.direction.is_none() {
                let depth = least_distance(simd, (question.a, id_a, &a), pose, (&b, floor - pad));
                if depth + pad <= floor {
                    self.touching = (id_a, id_b);
                    return None;
                }
            }
            let enough = floor + share * (cap - floor);
            let near = if exact { floor } else { enough } + pad;
            let stop = Stop { far: cap + pad, near, tolerance: 0.5 * (1.0 - share) + 1e-9 };
            let mut direction = match self.direction {
                Some(direction) if at_roots => direction,
                _ => first_direction(&a, pose, &b),
            };
            let gap = gap(simd, (&a, pose, &b), None, &mut direction, stop);
            if std::mem::take(&mut at_roots) {
                self.direction = Some(direction);
            }
            let lower = gap.lower - pad;
            // An exact pair's bound is of use only if the pad has not eaten most of it.
            if lower > enough || (exact && share < 1.0 && lower > floor + 2.0 * pad) {
                least = least.min(lower);
                if exact {
                    cap = cap.min(gap.upper.max(lower));
                }
            } else if exact {
                let pose = known_pose.get_or_insert_with(&mut *exact_pose);
                let (a, b) = (convex(question.a, id_a), convex(question.b, id_b));
                let distance = b.distance(pose, &a);
                if distance <= floor {
                    self.touching = (id_a, id_b);
                    return None;
                }
                (least, cap) = (least.min(distance), cap.min(distance));
            } else {
                if vertices_unseen {
                    let depth =
                        least_distance(simd, (question.a, id_a, &a), pose, (&b, floor - pad));
                    if depth + pad <= floor {
                        self.touching = (id_a, id_b);
                        return None;
                    }
                    cap = cap.min(depth + pad);
                    // A wrapped root shows only some edges.
                    vertices_unseen = depth == f64::INFINITY
                        || id_a == PieceId::WHOLE
                            && question.a.mesh().is_some_and(|it| it.hull_tree().is_wrapped);
                }
                self.split((question.a, pose, question.b), (id_a, &a), (id_b, &b));
                if (id_a, id_b) == (PieceId::WHOLE, PieceId::WHOLE)
                    && gap.lower < 0.0
                    && let (Shape::Mesh(a), Shape::Mesh(b)) = (question.a, question.b)
                    && let Some((of_a, of_b)) = crossing(simd, a, pose, b)
                {
                    self.stack.push((of_a, of_b, f64::NEG_INFINITY));
                }
            }
        }
        Some(least)
    }

    /// Stacks the children of the larger piece against the other, with the nearest on top.
    #[inline(always)]
    pub(super) fn split(
        &mut self,
        (shape_a, pose, shape_b): (&Shape, &DAffine3, &Shape),
        (id_a, a): (PieceId, &Piece<'_>),
        (id_b, b): (PieceId, &Piece<'_>),
    ) {
        let split_a = !a.is_exact && (b.is_exact || a.radius >= b.radius);
        let (shape, id) = if split_a { (shape_a, id_a) } else { (shape_b, id_b) };
        let PieceId::Node(node) = id else { return };
        let first = self.stack.len();
        let mut push = |child: PieceId| {
            let piece = Piece::new(shape, child);
            self.stack.push(if split_a {
                (child, id_b, rough_gap(&piece, pose, b))
            } else {
                (id_a, child, rough_gap(a, pose, &piece))
            });
        };
        match shape {
            Shape::Mesh(mesh) => {
                let tree = mesh.hull_tree();
                let node = &tree.nodes[node as usize];
                if node.children == 0 {
                    tree.triangles(node).iter().for_each(|&it| push(PieceId::Triangle(it)));
                } else {
                    [node.children, node.children + 1]
                        .into_iter()
                        .for_each(|it| push(PieceId::Node(it)));
                }
            }
            Shape::Cloud(cloud) => cloud.open(node, |within| match within {
                Within::Box(number) => push(PieceId::Node(number)),
                Within::Point(point) => push(PieceId::Triangle(point)),
            }),
            _ => {}
        }
        self.stack[first..].sort_unstable_by(|a, b| b.2.total_cmp(&a.2));
    }
}

/// The gap from the ball around the smaller piece to the box around the larger.
#[inline(always)]
fn rough_gap(a: &Piece<'_>, pose: &DAffine3, b: &Piece<'_>) -> f64 {
    let (small, large) = if a.radius <= b.radius { (a, b) } else { (b, a) };
    ball_to_box(a, pose, b).length() - small.radius - large.rounding
}

#[inline(always)]
pub(super) fn first_direction(a: &Piece<'_>, pose: &DAffine3, b: &Piece<'_>) -> Vec3 {
    let between_centers = || (pose.transform_point3(a.center) - b.center).normalize_or(Vec3::X);
    ball_to_box(a, pose, b).try_normalize().unwrap_or_else(between_centers)
}

/// The way from `b` to `a`, between the smaller piece's centre and the larger piece's box.
#[inline(always)]
fn ball_to_box(a: &Piece<'_>, pose: &DAffine3, b: &Piece<'_>) -> Vec3 {
    if a.radius <= b.radius {
        b.offset_from_box(pose.transform_point3(a.center))
    } else {
        let center = pose.matrix3.mul_transpose_vec3(b.center - pose.translation);
        -pose.transform_vector3(a.offset_from_box(center))
    }
}

pub(super) fn convex(shape: &Shape, id: PieceId) -> Convex {
    let (PieceId::Node(index) | PieceId::Triangle(index)) = id;
    Convex::of(shape, index)
}
