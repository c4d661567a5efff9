//! Feature points: where on the robot the workspace is watched.

use std::f64::consts::PI;

use pathlore_collision::Robot;
use pathlore_kinematics::{Group, Vec3};

use crate::WcoError;
use crate::shapes::Piece;
use crate::spine::{Moments, Spine};
use crate::stop::Stop;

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
    pub(crate) spine: Option<Spine>,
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
        stop: &Stop<'_>,
    ) -> Result<Outline, WcoError> {
        let mut pieces = Vec::new();
        for &link in &self.links {
            for part in robot.parts(link) {
                pieces.push(Piece::of(part, group.mount(link).1, stop)?);
            }
        }
        let across = |direction: Vec3| (direction - normal * normal.dot(direction)).try_normalize();
        let furthest = |direction: Vec3| furthest(&pieces, direction, stop);
        let (mut lower, mut upper, mut thickness) = (Vec3::ZERO, Vec3::ZERO, f64::MAX);
        for (axis, direction) in Vec3::AXES.into_iter().enumerate() {
            (lower[axis], upper[axis]) = (furthest(-direction)?[axis], furthest(direction)?[axis]);
            if let Some(level) = across(direction) {
                thickness = thickness.min((furthest(level)? - furthest(-level)?).dot(level));
            }
        }
        let middle = within(&pieces, lower.midpoint(upper), lower.distance(upper), stop)?;
        let level = |point: Vec3| point - normal * normal.dot(point - middle);
        let extremes = directions().filter_map(across).map(|towards| furthest(towards).map(level));
        let hull = spread_out(extremes.collect::<Result<_, _>>()?, middle, most);
        let mut moments = Moments::default();
        for_each(&pieces, stop, |piece| moments.add(piece))?;
        Ok(Outline { middle, hull, thickness, spine: moments.spine(normal) })
    }
}

/// Calls `visit` with each piece of each part.
fn for_each(
    parts: &[Vec<Piece>],
    stop: &Stop<'_>,
    mut visit: impl FnMut(&Piece),
) -> Result<(), WcoError> {
    parts.iter().flat_map(|pieces| pieces.chunks(256)).try_for_each(|some| {
        some.iter().for_each(&mut visit);
        stop.after(some.len())
    })
}

/// A point of the parts that lies furthest along `direction`.
fn furthest(parts: &[Vec<Piece>], direction: Vec3, stop: &Stop<'_>) -> Result<Vec3, WcoError> {
    let mut best = (f64::NEG_INFINITY, Vec3::ZERO);
    let mut weigh = |point: Vec3| {
        if point.dot(direction) >= best.0 {
            best = (point.dot(direction), point);
        }
    };
    for_each(parts, stop, |piece| match piece {
        Piece::Facet(triangle, _) => triangle.vertices().iter().copied().for_each(&mut weigh),
        other => weigh(other.furthest(direction)),
    })?;
    Ok(best.1)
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
fn within(parts: &[Vec<Piece>], point: Vec3, size: f64, stop: &Stop<'_>) -> Result<Vec3, WcoError> {
    let (mut least, mut nearest, mut hidden) = (f64::INFINITY, None, [false; 6]);
    let rays = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::NEG_X, Vec3::NEG_Y, Vec3::NEG_Z];
    for_each(parts, stop, |piece| {
        let distance = piece.distance(point);
        if distance < least {
            (least, nearest) = (distance, Some(piece.nearest(point)));
        }
        for (hidden, ray) in hidden.iter_mut().zip(rays) {
            *hidden = *hidden || piece.hides(point, point + size * ray);
        }
    })?;
    Ok(match nearest {
        Some((surface, false)) if hidden.contains(&false) => surface,
        _ => point,
    })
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
