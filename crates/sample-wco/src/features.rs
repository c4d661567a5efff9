//! Feature points: where on the robot the workspace is watched.

use std::f64::consts::PI;

use pathlore_collision::Robot;
use pathlore_kinematics::{Group, Pose, Vec3};

use crate::shapes::{Piece, box_around};

/// A hull's vertices are sought in this many directions.
const DIRECTIONS: u32 = 48;
/// Vertices are at least this share of the hull's diameter apart.
const SPACING: f64 = 0.15;

/// A point on a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// The link's index in the robot's tree.
    pub link: usize,
    /// The point, in the link's frame.
    pub point: Vec3,
}

/// Links that move as one. Its points are in their common frame.
pub(crate) struct Body {
    pub(crate) frame: usize,
    pub(crate) links: Vec<usize>,
    /// Whether it carries no other body.
    pub(crate) is_tip: bool,
    /// How many links lie above it.
    pub(crate) depth: usize,
}

/// The shape of a [`Body`].
pub(crate) struct Outline {
    pub(crate) middle: Vec3,
    /// Vertices of the convex hull, the most distinct first.
    pub(crate) hull: Vec<Vec3>,
    /// About the width of the thinnest passage that it could pass.
    pub(crate) thickness: f64,
}

impl Body {
    /// The bodies that move and have shapes.
    pub(crate) fn all(robot: &Robot, group: &Group) -> Vec<Self> {
        let tree = robot.tree();
        let parent = |link: usize| Some(tree.joint_links(tree.parent_joint(link)?).0);
        let mut bodies: Vec<Self> = Vec::new();
        let mut carries = vec![false; group.frame_count()];
        for link in (0..group.link_count()).filter(|&link| !robot.parts(link).is_empty()) {
            let frame = group.mount(link).0;
            let mut depth = 0;
            for above in std::iter::successors(parent(link), |&link| parent(link)) {
                carries[group.mount(above).0] |= group.mount(above).0 != frame;
                depth += 1;
            }
            match bodies.iter_mut().find(|body| body.frame == frame) {
                Some(body) => body.links.push(link),
                None => bodies.push(Self { frame, links: vec![link], is_tip: false, depth }),
            }
        }
        bodies.retain(|body| body.frame != 0);
        bodies.iter_mut().for_each(|body| body.is_tip = !carries[body.frame]);
        bodies
    }

    /// Its outline with at most `most` vertices. `normal` is that of the plane which it moves in,
    /// or zero; the hull is then that of its shadow, at the height of its middle.
    pub(crate) fn outline(
        &self,
        robot: &Robot,
        group: &Group,
        normal: Vec3,
        most: usize,
    ) -> Outline {
        let placed = |&link: &usize| {
            let mount: Pose = group.mount(link).1;
            robot.parts(link).iter().flat_map(move |part| Piece::of(part, mount))
        };
        let pieces: Vec<Piece> = self.links.iter().flat_map(placed).collect();
        let (solids, vertices) = solids_and_vertices(&pieces);
        let furthest = |direction: Vec3| {
            let tips = solids.iter().map(|solid| solid.furthest(direction));
            let points = tips.chain(vertices.iter().copied()).map(|p| (p.dot(direction), p));
            points.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
        };
        let [lower, upper] = box_around(furthest);
        let middle = within(&pieces, lower.midpoint(upper), lower.distance(upper));
        let level = |point: Vec3| point - normal * normal.dot(point - middle);
        let across = |direction: Vec3| (direction - normal * normal.dot(direction)).try_normalize();
        let extremes: Vec<Vec3> =
            directions().filter_map(across).map(furthest).map(level).collect();
        let width = |direction: Vec3| (furthest(direction) - furthest(-direction)).dot(direction);
        let thickness =
            Vec3::AXES.into_iter().filter_map(across).map(width).fold(f64::MAX, f64::min);
        Outline { middle, hull: spread_out(extremes, middle, most), thickness }
    }
}

/// What the hull rests on. A mesh's vertices are searched faster than its triangles.
fn solids_and_vertices(pieces: &[Piece]) -> (Vec<&Piece>, Vec<Vec3>) {
    let (mut solids, mut vertices) = (Vec::new(), Vec::new());
    for piece in pieces {
        match piece {
            Piece::Solid(..) => solids.push(piece),
            Piece::Facet(triangle, _) => vertices.extend(triangle.vertices()),
            Piece::Rim(segment) => vertices.extend([segment.a, segment.b]),
        }
    }
    (solids, vertices)
}

/// A Fibonacci spiral on the sphere, off the axes so that a box's face is never a tie.
fn directions() -> impl Iterator<Item = Vec3> {
    (0..DIRECTIONS).map(|index| {
        let z = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(DIRECTIONS);
        let (sin, cos) = (0.3 + f64::from(index) * PI * (3.0 - 5.0_f64.sqrt())).sin_cos();
        (1.0 - z * z).sqrt() * Vec3::new(cos, sin, 0.0) + z * Vec3::Z
    })
}

/// `point` if the pieces hold or surround it, and else the nearest point on them. A point beside
/// a bent body could pass through walls. No piece is further than `size` from it.
fn within(pieces: &[Piece], point: Vec3, size: f64) -> Vec3 {
    let distances = pieces.iter().map(|piece| (piece.distance(point), piece));
    let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1.nearest(point));
    let Some((surface, false)) = nearest else { return point };
    let hidden = |ray: Vec3| pieces.iter().any(|piece| piece.hides(point, point + size * ray));
    if Vec3::AXES.into_iter().all(|axis| hidden(axis) && hidden(-axis)) { point } else { surface }
}

/// Picks points one by one, each the furthest from `middle` and those picked before.
fn spread_out(points: Vec<Vec3>, middle: Vec3, most: usize) -> Vec<Vec3> {
    let mut gaps: Vec<(Vec3, f64)> = points.iter().map(|&p| (p, p.distance(middle))).collect();
    let diameter = 2.0 * gaps.iter().map(|gap| gap.1).fold(0.0, f64::max);
    let mut picked = Vec::new();
    while picked.len() < most
        && let Some(&(point, gap)) = gaps.iter().max_by(|a, b| a.1.total_cmp(&b.1))
        && (gap > SPACING * diameter || picked.is_empty())
    {
        picked.push(point);
        gaps.iter_mut().for_each(|(other, gap)| *gap = gap.min(other.distance(point)));
    }
    picked
}
