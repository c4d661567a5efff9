use std::sync::Arc;

use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};
use pathlore_cspace::{Motion, Prover, Span, Validity};
use pathlore_kinematics::{Group, Load, Pose};

use crate::bodies::{Bodies, Owner, Pair};
use crate::checker::{check_rates, radius_within_motion, usable_cushion};
use crate::convex::Convex;
use crate::{
    Checker, CheckerError, CheckerSettings, Cloud, Enclosure, Proximity, Robot, Scene, Shape,
};

/// Checks one configuration at a time, pair by pair, in `f64`.
///
/// It is simple enough to trust, and is what the [`FastChecker`](crate::FastChecker) is tested
/// against.
#[derive(Clone, Debug)]
pub struct ReferenceChecker {
    pub(crate) bodies: Bodies,
    frames: Vec<Pose>,
}

impl ReferenceChecker {
    /// A checker for `robot` in `scene`. `group` must come from the robot's tree.
    pub fn new(
        robot: Arc<Robot>,
        group: Group,
        scene: &Scene,
        settings: CheckerSettings,
    ) -> Result<Self, CheckerError> {
        let frames = vec![Pose::IDENTITY; group.frame_count()];
        let mut checker = Self { bodies: Bodies::new(robot, group, settings)?, frames };
        checker.set_scene(scene);
        Ok(checker)
    }

    /// Places the frames, and bounds their rounding; or fails if `q` can't be judged.
    fn place(&mut self, q: &[f64]) -> Option<f64> {
        let rounding = self.bodies.rounding_at(q)?;
        self.bodies.group.place_frames(q, &mut self.frames);
        Some(rounding)
    }

    fn touching(&mut self, q: &[f64]) -> Option<Proximity> {
        self.nearest(q, 0.0, |pair| pair.floor)
    }

    fn nearest(
        &mut self,
        q: &[f64],
        within: f64,
        limit: impl Fn(&Pair<'_>) -> f64,
    ) -> Option<Proximity> {
        let rounding = self.place(q);
        self.bodies.nearest((&self.frames, rounding), within, limit, |pair, mut cap| {
            let mut least = f64::INFINITY;
            while let Some(distance) = distance_within(pair, &self.frames, cap) {
                (least, cap) = (distance, distance.next_down() - 1e-9);
            }
            least
        })
    }

    /// Bounds how much the pair's distance changes over a motion with this `travel`.
    fn closing_speed(&self, pair: &Pair<'_>, travel: &[f64], overshoots: &[f64]) -> f64 {
        let a = Load { frame: pair.a.frame, balls: &[pair.a.ball()] };
        let b = Load { frame: pair.b.frame, balls: &[pair.b.ball()] };
        // A plane has no ball around it.
        let b = Some(b).filter(|_| !matches!(pair.b.part.shape, Shape::Plane));
        let levers = self.bodies.group.all_levers(a, b).grown(overshoots);
        levers.iter().zip(travel).map(|(lever, travel)| lever * travel).sum()
    }

    /// From now on checks only those of its pairs of links that touch at `q`, and returns them.
    pub(crate) fn keep_touching_links(&mut self, q: &[f64]) -> &[(usize, usize)] {
        // Where nothing can be told, no pair is known to touch.
        let Some(rounding) = self.place(q) else {
            self.bodies.link_pairs.clear();
            return &[];
        };
        let mut links = std::mem::take(&mut self.bodies.link_pairs);
        let touches = |pair: Pair<'_>| distance_within(&pair, &self.frames, pair.floor).is_some();
        links.retain(|&links| self.bodies.pairs_between(links, rounding).any(touches));
        self.bodies.link_pairs = links;
        &self.bodies.link_pairs
    }

    /// Bounds how much any distance changes over `motion`.
    pub(crate) fn greatest_speed(&self, motion: &Motion<'_>) -> f64 {
        self.speeds(motion, &Vec::from_iter(motion.travel())).into_iter().fold(0.0, f64::max)
    }

    fn speeds(&self, motion: &Motion<'_>, travel: &[f64]) -> Vec<f64> {
        let overshoots: Vec<f64> = self.bodies.group.overshoots(motion).collect();
        self.bodies.pairs(0.0).map(|pair| self.closing_speed(&pair, travel, &overshoots)).collect()
    }

    fn is_clear(&mut self, q: &[f64], cushion: f64) -> bool {
        let cushioned =
            |pair: &Pair<'_>| pair.a.frame > 0 && matches!(pair.b.owner, Owner::Obstacle(_));
        self.is_beyond(q, |pair| pair.floor + if cushioned(pair) { cushion } else { 0.0 })
    }

    /// Whether the surfaces of each pair are further apart than its `limit`.
    pub(crate) fn is_beyond(&mut self, q: &[f64], limit: impl Fn(&Pair<'_>) -> f64) -> bool {
        self.place(q).is_some_and(|rounding| {
            self.bodies
                .pairs(rounding)
                .all(|pair| distance_within(&pair, &self.frames, limit(&pair)).is_none())
        })
    }
}

impl Validity for ReferenceChecker {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.is_clear(q, 0.0) && self.bodies.is_outside_solids(q)
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        let mut q = motion.from.to_vec();
        fractions.iter().all(|&fraction| {
            motion.at(fraction, &mut q);
            self.is_clear(&q, 0.0)
        })
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        let mut q = motion.from.to_vec();
        let can_judge = self.bodies.extent(motion).is_some();
        fractions.iter().all(|&fraction| {
            motion.at(fraction, &mut q);
            can_judge && self.is_clear(&q, usable_cushion(cushion))
        })
    }

    fn levers(&self) -> Option<&[f64]> {
        Some(&self.bodies.gauge_levers)
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(self)
    }

    fn explain(&mut self, q: &[f64]) -> Option<String> {
        let touching = self.bodies.refusal(q).or_else(|| Some(self.touching(q)?.to_string()));
        touching.or_else(|| Some(self.bodies.enclosure(q, true)?.to_string()))
    }
}

impl Prover for ReferenceChecker {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        self.shrink(motion, &Vec::from_iter(motion.travel()), spans)
    }

    fn shrink_to_free_boxes(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        check_rates(motion, rates, spans)?;
        self.shrink(motion, rates, spans)
    }
}

impl ReferenceChecker {
    /// Shrinks `spans` until they are free while each component moves any way at up to its rate.
    fn shrink(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        let Some(extent) = self.bodies.extent(motion) else {
            return if spans.is_empty() { Ok(()) } else { Err(0) };
        };
        let speeds = self.speeds(motion, rates);
        let mut q = motion.from.to_vec();
        for (index, span) in spans.iter_mut().enumerate() {
            span.radius = radius_within_motion(span).ok_or(index)?;
            motion.at(span.center, &mut q);
            self.bodies.group.place_frames(&q, &mut self.frames);
            for (pair, speed) in self.bodies.pairs(extent.rounding).zip(&speeds) {
                let limit = |radius: f64| pair.floor + speed * radius;
                while let Some(distance) = distance_within(&pair, &self.frames, limit(span.radius))
                {
                    if distance <= pair.floor {
                        return Err(index);
                    }
                    // It must shrink even where the distance is the floor's neighbour in `f64`.
                    span.radius = 0.7 * span.radius.min((distance - pair.floor) / speed);
                }
            }
        }
        Ok(())
    }
}

impl Checker for ReferenceChecker {
    fn group(&self) -> &Group {
        &self.bodies.group
    }

    fn set_scene(&mut self, scene: &Scene) {
        self.bodies.set_scene(scene);
        // Build the trees now, so that no check pays for them.
        for mounted in self.bodies.robot_parts.iter().chain(&self.bodies.scene_parts) {
            if let Shape::Mesh(mesh) = &mounted.part.shape {
                mesh.parry_tree();
            }
            mounted.part.shape.cloud().into_iter().for_each(Cloud::index);
        }
    }

    fn contact(&mut self, q: &[f64]) -> Option<Proximity> {
        self.touching(q).or_else(|| self.bodies.contact_within_solid(q))
    }

    fn clearance(&mut self, q: &[f64]) -> Option<Proximity> {
        self.nearest(q, f64::MAX, |_| 0.0)
    }

    fn fixed_contacts(&mut self) -> Vec<Proximity> {
        self.bodies.fixed_contacts(|pair, frames| distance_within(pair, frames, pair.floor))
    }

    fn enclosure(&mut self, q: &[f64]) -> Option<Enclosure> {
        self.bodies.enclosure(q, false)
    }
}

/// The distance between some two convex pieces of the pair that are within `limit`.
fn distance_within(pair: &Pair<'_>, frames: &[Pose], limit: f64) -> Option<f64> {
    if limit < 0.0 || pair.rough_gap(frames) > limit {
        return None;
    }
    let (a, b) = (&pair.a.part.shape, &pair.b.part.shape);
    let a_in_b = pair.relative_pose(frames);
    let around_b = piece_box(b, None, &a_in_b.inverse()).loosened(limit);
    find_piece(a, &around_b, |piece_a| {
        let around_piece = piece_box(a, Some(piece_a), &a_in_b).loosened(limit);
        find_piece(b, &around_piece, |piece_b| {
            let distance = Convex::of(b, piece_b).distance(&a_in_b, &Convex::of(a, piece_a));
            (distance <= limit).then_some(distance)
        })
    })
}

/// Offers `test` each triangle of a mesh or point of a cloud that may meet `region`, or a primitive as piece 0.
fn find_piece(
    shape: &Shape,
    region: &Aabb,
    mut test: impl FnMut(u32) -> Option<f64>,
) -> Option<f64> {
    match shape {
        Shape::Mesh(mesh) => mesh.parry_tree().intersect_aabb(region).find_map(test),
        Shape::Cloud(cloud) => cloud.find_point([region.mins, region.maxs], test),
        _ => piece_box(shape, None, &Pose::IDENTITY).intersects(region).then(|| test(0))?,
    }
}

/// A box around `shape` at `pose`, or only around one of its triangles.
fn piece_box(shape: &Shape, triangle: Option<u32>, pose: &Pose) -> Aabb {
    if let (Shape::Mesh(mesh), Some(triangle)) = (shape, triangle) {
        return Aabb::from_points(mesh.corners(triangle).map(|p| pose.transform_point(p)));
    }
    let (center, half) = shape.local_box();
    Aabb::from_half_extents(center, half).transform_by(pose)
}
