//! Taking the robot out of what a sensor has seen.

use glam::DAffine3;
use pathlore_cspace::SimdLevel;
use pathlore_cspace::lanes::dispatch;
use pathlore_kinematics::{Pose, Vec3};

use crate::narrow::{Narrow, PieceId, Question};
use crate::{CONTACT_DISTANCE, Cloud, Obstacle, Part, Robot, Shape};

impl Obstacle {
    /// Removes the points and voxels of its clouds that are within `padding` metres of `robot` at
    /// `state`, or inside a closed mesh of it. Returns how many went.
    ///
    /// A voxel larger than the obstacle's smallest is cut up, so that no more goes than must.
    ///
    /// # Panics
    /// If `state` is no state of the robot's tree.
    pub fn carve_out(&mut self, robot: &Robot, state: &[f64], padding: f64) -> usize {
        let poses = robot.tree().link_poses(state).into_iter().enumerate();
        let placed = |(link, pose): (usize, Pose)| {
            robot
                .padded_parts(link)
                .iter()
                .map(move |it| Part { shape: it.shape.clone(), pose: pose * it.pose })
        };
        let bodies = Vec::from_iter(poses.flat_map(placed));
        let sizes = self.clouds().map(Cloud::voxel_size);
        let finest = sizes.filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min);
        let (mut removed, mut index) = (0, 0);
        while let Some(Part { shape, pose }) = self.parts.get_mut(index) {
            index += 1;
            let (Shape::Cloud(cloud), pose) = (shape, *pose) else { continue };
            let mut carver = Carver::new(cloud, pose, &bodies, padding + 2.0 * CONTACT_DISTANCE);
            let points = cloud.points().iter().map(|&point| glam::Vec3::from(point).as_dvec3());
            let (gone, kept): (Vec<_>, Vec<_>) = points.partition(|&point| carver.takes(point));
            if gone.is_empty() {
                continue;
            }
            *cloud = cloud.with_points(kept.into_iter(), 1.0);
            let size = cloud.voxel_size();
            if size > 1.5 * finest {
                let corner =
                    |bits: u32| Vec3::from([0, 1, 2].map(|axis| f64::from(bits >> axis & 1) - 0.5));
                let eighths = gone
                    .iter()
                    .flat_map(|&it| (0..8).map(move |bits| it + 0.5 * size * corner(bits)));
                let shape = Shape::Cloud(cloud.with_points(eighths, 0.5));
                self.parts.push(Part { shape, pose });
            } else {
                removed += gone.len();
            }
        }
        removed
    }
}

/// The robot's parts as one cloud sees them.
struct Carver {
    /// Each in the cloud's frame, with the centre and half sides of the box that a point must be in.
    bodies: Vec<(Part, Vec3, Vec3)>,
    /// The corners of the box around all those.
    bounds: (Vec3, Vec3),
    grain: Shape,
    reach: f64,
    narrow: Narrow,
    level: SimdLevel,
}

impl Carver {
    fn new(cloud: &Cloud, pose: Pose, bodies: &[Part], padding: f64) -> Self {
        let (half, radius) = cloud.grain();
        let seen = |body: &Part| {
            let part = Part { shape: body.shape.clone(), pose: pose.inv_mul(&body.pose) };
            let (center, sides) = part.bounding_box();
            (part, center, sides + half + radius + padding)
        };
        let bodies = Vec::from_iter(bodies.iter().map(seen));
        let grow = |(lower, upper): (Vec3, Vec3), (_, center, half): &(Part, Vec3, Vec3)| {
            (lower.min(center - half), upper.max(center + half))
        };
        let bounds = bodies.iter().fold((Vec3::INFINITY, Vec3::NEG_INFINITY), grow);
        let grain = Shape::Box { size: Vec3::splat(2.0 * half) };
        Self {
            bodies,
            bounds,
            grain,
            reach: radius + padding,
            narrow: Narrow::default(),
            level: SimdLevel::best(),
        }
    }

    fn takes(&mut self, point: Vec3) -> bool {
        if !(point.cmpge(self.bounds.0).all() && point.cmple(self.bounds.1).all()) {
            return false;
        }
        let mut near = self
            .bodies
            .iter()
            .filter(|(_, center, half)| (point - center).abs().cmple(*half).all());
        near.any(|(part, ..)| {
            let pose = Pose::from_parts(part.pose.translation - point, part.pose.rotation);
            let question = Question {
                a: &part.shape,
                b: &self.grain,
                pieces: (PieceId::WHOLE, PieceId::WHOLE),
                pose: DAffine3::from_rotation_translation(pose.rotation, pose.translation),
                pad: 0.0,
                floor: self.reach,
                cap: self.reach,
                share: 1.0,
            };
            self.narrow.reset();
            dispatch!(self.level, simd => self.narrow.separation(simd, &question, &mut || pose))
                .is_none()
                || part
                    .shape
                    .mesh()
                    .is_some_and(|mesh| mesh.encloses(part.pose.inverse_transform_point(point)))
        })
    }
}
