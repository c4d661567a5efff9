use std::ops::Range;

use pathlore_cspace::lanes::{Simd, Wide};
use pathlore_kinematics::lanes::{ShortPose, WideVec};
use pathlore_kinematics::{Load, Vec3};

use super::cover::cover;
use super::primitive::squared_distance_to_box;
use crate::Shape;
use crate::ball::Ball;
use crate::bodies::Bodies;

/// The most spheres in a cluster. They are tested without a branch.
const CLUSTER_SIZE: usize = 6;

/// A [`Ball`] in `f32`.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortBall {
    center: [f32; 3],
    pub(super) radius: f32,
}

impl ShortBall {
    #[inline(always)]
    pub(super) fn center<S: Simd>(&self, simd: S) -> WideVec<S> {
        WideVec::splat(simd, self.center)
    }
}

impl From<Ball> for ShortBall {
    fn from(ball: Ball) -> Self {
        Self { center: ball.center.as_vec3().to_array(), radius: ball.radius as f32 }
    }
}

/// Either a few of a robot's own spheres, or the cover of one other part.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    pub(super) bound: ShortBall,
    pub(super) leaves: Vec<ShortBall>,
    /// The index among the robot's parts of each sphere, or of the one covered part.
    pub(super) parts: Vec<usize>,
    pub(super) is_cover: bool,
}

impl Cluster {
    /// Each part, with the range of the leaves that stand for it.
    #[inline(always)]
    pub(super) fn members(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let leaves =
            |index: usize| if self.is_cover { 0..self.leaves.len() } else { index..index + 1 };
        self.parts.iter().enumerate().map(move |(index, &part)| (part, leaves(index)))
    }
}

/// Three levels of balls around some links that share a frame: a root, clusters and leaves.
#[derive(Clone, Debug)]
pub(super) struct SphereTree {
    pub(super) frame: usize,
    pub(super) root: ShortBall,
    box_center: [f32; 3],
    box_half: [f32; 3],
    pub(super) clusters: Vec<Cluster>,
    /// Balls around the points whose movement can change a distance: of a sphere, only its centre.
    cores: Vec<(Vec3, f64)>,
}

impl SphereTree {
    /// The tree for these of the robot's `parts`, at least one, which all ride on one frame.
    pub(super) fn new(bodies: &Bodies, parts: &[usize]) -> Self {
        let (mut spheres, mut clusters, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
        let mut cores = Vec::new();
        let (mut lower, mut upper) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
        for &index in parts {
            let part = &bodies.robot_parts[index].part;
            let balls: Vec<Ball> = cover(&part.shape).iter().map(|b| b.moved(&part.pose)).collect();
            if matches!(part.shape, Shape::Sphere { .. }) {
                spheres.push((balls[0], index));
                cores.push((balls[0].center, 0.0));
            } else {
                clusters.push(cluster(&balls, vec![index], true));
                cores.extend(balls.iter().map(|ball| (ball.center, ball.radius)));
            }
            let (center, half) = part.bounding_box();
            (lower, upper) = (lower.min(center - half), upper.max(center + half));
            leaves.extend(balls);
        }
        group_spheres(&mut spheres, &mut clusters);
        Self {
            frame: bodies.robot_parts[parts[0]].frame,
            root: Ball::enclosing(&leaves).into(),
            box_center: lower.midpoint(upper).as_vec3().to_array(),
            box_half: (0.5 * (upper - lower)).as_vec3().to_array(),
            clusters,
            cores,
        }
    }

    /// The squared distance from `point`, in the tree's frame, to the box around its parts.
    #[inline(always)]
    pub(super) fn squared_distance_to_box<S: Simd>(&self, simd: S, point: WideVec<S>) -> Wide<S> {
        squared_distance_to_box(point.minus(WideVec::splat(simd, self.box_center)), self.box_half)
    }

    pub(super) fn load(&self) -> Load<'_> {
        Load { frame: self.frame, balls: &self.cores }
    }
}

/// The pose of each of the robot's parts in its frame.
pub(super) fn part_poses(bodies: &Bodies) -> Vec<ShortPose> {
    bodies.robot_parts.iter().map(|mounted| mounted.part.pose.into()).collect()
}

fn cluster(leaves: &[Ball], parts: Vec<usize>, is_cover: bool) -> Cluster {
    let bound = Ball::enclosing(leaves).into();
    Cluster { bound, leaves: leaves.iter().map(|&ball| ball.into()).collect(), parts, is_cover }
}

/// Cuts `spheres` across their widest spread until each piece makes a cluster.
fn group_spheres(spheres: &mut [(Ball, usize)], clusters: &mut Vec<Cluster>) {
    let (balls, parts): (Vec<Ball>, Vec<usize>) = spheres.iter().copied().unzip();
    match spheres.len() {
        0 => {}
        1..=CLUSTER_SIZE => clusters.push(cluster(&balls, parts, false)),
        count => {
            let (lower, upper) = Ball::bounds(&balls);
            let axis = (upper - lower).max_position();
            spheres.sort_by(|a, b| a.0.center[axis].total_cmp(&b.0.center[axis]));
            let pieces = count.div_ceil(CLUSTER_SIZE);
            let (first, second) = spheres.split_at_mut(count * (pieces / 2) / pieces);
            group_spheres(first, clusters);
            group_spheres(second, clusters);
        }
    }
}
