//! One pass over 16 configurations of a motion, and what it does with the lanes that come close.

use glam::{DAffine3, DMat3};
use pathlore_cspace::Motion;
use pathlore_cspace::lanes::{LANES, LaneSet, Lanes, Select, Simd, SimdBase, SimdFloat, Wide};
use pathlore_kinematics::lanes::{COORDINATE_ROUNDING, PoseLanes, ShortPose, WidePose, spread};
use pathlore_kinematics::{Extent, Pose, Screw};

use super::exact_frames::ExactFrames;
use super::robot_model::RobotModel;
use super::scene_model::SceneModel;
use super::wall::Culprit;
use crate::bodies::{Bodies, Pair};
use crate::hull_tree::MAX_DEPTH;
use crate::narrow::{Narrow, PieceId, Question, Sweep, gaps_along};

/// A proof accepts this share of a true distance, where finding the rest would take work.
const PROOF_SHARE: f32 = 0.5;
/// Rates are rounded up by this factor, which outweighs all rounding in their use.
const RATE_SAFETY: f32 = 1.0001;

/// A lane whose configuration is in contact.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit(pub(super) usize);

/// The memory of a pass, so that it allocates none.
#[derive(Clone, Debug)]
pub(super) struct Scratch {
    coordinates: Vec<Lanes>,
    pub(super) poses: Vec<PoseLanes>,
    /// The centre of each tree's root, in the world.
    pub(super) centers: Vec<[Lanes; 3]>,
    /// How fast each item's distance can change, per unit fraction of the motion.
    rates: Vec<Lanes>,
    /// Nodes of the scene's tree that are still to visit.
    pub(super) pending: [u32; 8 * LANES],
    /// Nodes of a robot's and a scene's mesh that are still to visit, together and alone.
    pub(super) node_pairs: [(u32, u32, LaneSet); 2 * MAX_DEPTH],
    pub(super) robot_nodes: [(u32, LaneSet); MAX_DEPTH],
    /// Nodes of a cloud's tree that are still to visit.
    pub(super) cloud_nodes: Vec<(u32, LaneSet)>,
    pub(super) narrow: Narrow,
    pub(super) exact: ExactFrames,
    /// What ended the last pass, if a contact did.
    pub(super) culprit: Option<Culprit>,
    travel: Vec<f64>,
    overshoots: Vec<f64>,
    screws: Vec<Screw>,
    tilts: Vec<f64>,
    /// For a pass that sweeps, the radius that each lane has to beat...
    pub(super) known_radii: [f64; LANES],
    /// ...and how many more pairs of pieces it may visit.
    pub(super) sweep_budget: usize,
}

impl Scratch {
    pub(super) fn new(bodies: &Bodies, model: &RobotModel) -> Self {
        let coordinates = bodies.group.space().coordinate_count();
        let items = model.whole_trees + model.tree_pairs.len();
        Self {
            coordinates: vec![Lanes::default(); coordinates],
            poses: model.kinematics.poses(),
            centers: vec![Default::default(); model.trees.len()],
            rates: vec![Lanes::default(); items.div_ceil(LANES)],
            pending: [0; _],
            node_pairs: [Default::default(); _],
            robot_nodes: [Default::default(); _],
            cloud_nodes: Vec::with_capacity(16 * LANES),
            narrow: Narrow::default(),
            exact: ExactFrames::new(&bodies.group),
            culprit: None,
            travel: vec![0.0; bodies.group.space().components().len()],
            overshoots: bodies.group.usual_overshoots(),
            screws: vec![Screw::default(); bodies.group.frame_count()],
            tilts: vec![0.0; bodies.group.frame_count()],
            known_radii: [0.0; _],
            sweep_budget: 0,
        }
    }

    /// Places the frames in `f64`, lane by lane, where the angles are too large for the lanes.
    #[cold]
    fn place_exactly(&mut self, bodies: &Bodies, motion: &Motion<'_>, fractions: &[f64]) {
        for lane in 0..LANES {
            let source = if lane < fractions.len() { lane } else { 0 };
            let frames = self.exact.of_lane(&bodies.group, motion, fractions, source);
            for (poses, &frame) in self.poses.iter_mut().zip(frames) {
                ShortPose::from(frame).store(poses, lane);
            }
        }
    }
}

/// What one tree must keep between itself and the scene, or another tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    /// A distance at or below this is contact.
    pub(super) floor: f64,
    /// Bounds the rounding in the lanes' distances.
    pub(super) pad: f32,
    /// How fast the distance can change along the motion.
    pub(super) rate: f32,
}

impl Demand {
    /// The distance above which one configuration is certainly free.
    #[inline(always)]
    pub(super) fn still_slack(self) -> f32 {
        self.floor as f32 + self.pad
    }
}

/// With `PROVE` a pass also finds how far along the motion each lane's verdict holds.
pub(super) struct Batch<'a, S: Simd, const PROVE: bool> {
    pub(super) simd: S,
    pub(super) bodies: &'a Bodies,
    pub(super) model: &'a RobotModel,
    pub(super) scene: &'a SceneModel,
    pub(super) scratch: &'a mut Scratch,
    pub(super) motion: &'a Motion<'a>,
    /// Where on the motion each lane in use lies.
    pub(super) fractions: &'a [f64],
    /// For each lane, the radius of the span that is still believed free.
    pub(super) radii: Wide<S>,
    pub(super) extent: Extent,
    pub(super) pad: f32,
    /// Whether a proof follows close pairs along the motion, in place of measuring them.
    pub(super) sweeps: bool,
    /// For a proof of boxes, what stands in for the motion's travel. No bound may then go by the
    /// motion's direction, or by the range of values that it has.
    pub(super) box_rates: Option<&'a [f64]>,
}

impl<S: Simd, const PROVE: bool> Batch<'_, S, PROVE> {
    /// Places every frame in every lane, and sets `pad`.
    #[inline(always)]
    pub(super) fn place(&mut self) {
        let (simd, model, motion) = (self.simd, self.model, self.motion);
        self.scratch.exact.forget();
        let mut overshoot = 0.0;
        for (slot, own) in
            self.scratch.overshoots.iter_mut().zip(self.bodies.group.overshoots(motion))
        {
            (*slot, overshoot) = (own, overshoot + own);
        }
        let mut pad = model.kinematics.rounding() * (model.reach + overshoot);
        if self.extent.fits_lanes {
            // Spare lanes repeat the first, so that they can never be the only ones in contact.
            let first = &self.fractions[0];
            let of_lane = |lane: usize| *self.fractions.get(lane).unwrap_or(first) as f32;
            let fractions = Lanes(std::array::from_fn(of_lane));
            let q = &mut self.scratch.coordinates;
            pad += spread(simd, motion, fractions.load(simd), &model.coordinate_pads, q);
            model.kinematics.place(simd, q, &mut self.scratch.poses);
            if overshoot > 0.0 {
                // A slide that leaves home lengthens the levers that those pads go by.
                pad += 2.0 * COORDINATE_ROUNDING * self.extent.swing;
            }
        } else {
            self.scratch.place_exactly(self.bodies, motion, self.fractions);
        }
        // Two links err each on their own.
        self.pad = (2.0 * pad) as f32;
        if PROVE {
            self.find_rates(overshoot > 0.0);
        }
    }

    #[inline(always)]
    fn find_rates(&mut self, leaves_home: bool) {
        let (simd, Scratch { rates, travel, overshoots, .. }) = (self.simd, &mut *self.scratch);
        let components = travel.len();
        rates.fill(Lanes::default());
        for (component, own) in self.motion.travel().enumerate() {
            let own = self.box_rates.map_or(own, |rates| rates[component]);
            travel[component] = own;
            for (block, rates) in rates.iter_mut().enumerate() {
                let levers = self.model.levers[block * components + component].load(simd);
                rates.store(levers.mul_add(own as f32 * RATE_SAFETY, rates.load(simd)));
            }
        }
        if leaves_home {
            for ((slide, component), growths) in &self.model.growths {
                let factor = (overshoots[*slide] * travel[*component]) as f32 * RATE_SAFETY;
                for (rates, growths) in rates.iter_mut().zip(growths) {
                    rates.store(growths.load(simd).mul_add(factor, rates.load(simd)));
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_sweeping(&self) -> bool {
        PROVE && self.sweeps
    }

    /// Whether the lanes' poses are too rough for anything but balls.
    #[inline(always)]
    pub(super) fn is_coarse(&self, demand: Demand) -> bool {
        demand.pad > self.model.coarse_pad
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> LaneSet {
        LaneSet::first(self.fractions.len())
    }

    #[inline(always)]
    pub(super) fn pose(&self, frame: usize) -> WidePose<S> {
        WidePose::load(self.simd, &self.scratch.poses[frame])
    }

    #[inline(always)]
    pub(super) fn demand(&self, item: usize, floor: f64) -> Demand {
        let rate = if PROVE { self.scratch.rates[item / LANES].0[item % LANES] } else { 0.0 };
        // The floor is rounded too. The tiny rate spares a division by zero.
        Demand { floor, pad: self.pad + 1e-6 * floor as f32, rate: rate + 1e-20 }
    }

    /// In each lane, the distance above which nothing matters.
    #[inline(always)]
    pub(super) fn slack(&self, demand: Demand) -> Wide<S> {
        let still = Wide::splat(self.simd, demand.still_slack());
        if PROVE { self.radii.mul_add(demand.rate, still) } else { still }
    }

    /// Draws what conclusions it can from `gaps` between balls, and returns the lanes left in doubt.
    ///
    /// The gaps are true distances if `exact`, and else lower bounds.
    #[inline(always)]
    pub(super) fn judge(
        &mut self,
        gaps: Wide<S>,
        demand: Demand,
        exact: bool,
    ) -> Result<LaneSet, Hit> {
        let excess = gaps - demand.still_slack();
        if exact {
            let certain = Wide::splat(self.simd, -2.0 * demand.pad);
            if let Some(lane) = LaneSet::at_most(excess, certain).next() {
                return Err(Hit(lane));
            }
        }
        let mut useful = Wide::splat(self.simd, 0.0);
        if PROVE {
            useful = self.radii * (PROOF_SHARE * demand.rate);
            if exact {
                useful = useful.min(2.0 * demand.pad);
            }
            let shrunk = self.radii.min(excess * demand.rate.recip());
            self.radii = excess.simd_gt(useful).select(shrunk, self.radii);
        }
        Ok(self.lanes().without(LaneSet::from_mask(excess.simd_gt(useful))))
    }

    /// Notes that two spheres are in contact wherever their `gaps` say so, if they are so earlier on
    /// the motion than those that were noted before.
    #[inline(always)]
    pub(super) fn suspect(&mut self, parts: (usize, usize), gaps: Wide<S>, demand: Demand) {
        let floor = Wide::splat(self.simd, demand.floor as f32);
        let lanes = LaneSet::at_most(gaps, floor).and(self.lanes());
        let own = Culprit::new(parts, lanes, self.fractions);
        let is_earlier = self.scratch.culprit.is_none_or(|it| own.fractions[0] < it.fractions[0]);
        if !lanes.is_empty() && is_earlier {
            self.scratch.culprit = Some(own);
        }
    }

    /// Settles `lanes` for two parts, one lane at a time. `a_in_b` places one shape in the other's frame.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        pair: Pair<'_>,
        a_in_b: &WidePose<S>,
        demand: Demand,
        (lanes, gaps): (LaneSet, Wide<S>),
    ) -> Result<(), Hit> {
        if self.is_sweeping() {
            self.scratch.narrow.reset();
            for lane in lanes {
                self.sweep_lane(pair, demand, lane);
            }
            return Ok(());
        }
        let mut poses = PoseLanes::default();
        a_in_b.store(&mut poses);
        // The lane whose balls overlap most is the likeliest to end the pass.
        self.scratch.narrow.reset();
        let (mut lanes, mut gaps) = (lanes, gaps);
        while !lanes.is_empty() {
            gaps = lanes.mask(self.simd).select(gaps, Wide::splat(self.simd, f32::MAX));
            let deepest = LaneSet::at_most(gaps, Wide::splat(self.simd, gaps.reduce_min()));
            let Some(lane) = deepest.and(lanes).chain(lanes).next() else { break };
            self.settle_lane(pair, (PieceId::WHOLE, PieceId::WHOLE), &poses, demand, lane)?;
            lanes = lanes.without(LaneSet(1 << lane));
            // The plane that parts one lane mostly parts its neighbours.
            let shapes = (&pair.a.part.shape, a_in_b, &pair.b.part.shape);
            if let Some(direction) = self.scratch.narrow.direction
                && !lanes.is_empty()
                && !self.is_coarse(demand)
                && let Some(apart) =
                    gaps_along(self.simd, shapes, direction, lanes.0.count_ones() as usize)
            {
                let apart = lanes.mask(self.simd).select(apart, Wide::splat(self.simd, f32::MAX));
                (lanes, gaps) = (self.judge(apart, demand, false)?.and(lanes), apart.max(gaps));
            }
        }
        Ok(())
    }

    /// Settles one lane for a piece of each of two parts. `poses` places one in the other's frame.
    #[inline(always)]
    pub(super) fn settle_lane(
        &mut self,
        pair: Pair<'_>,
        pieces: (PieceId, PieceId),
        poses: &PoseLanes,
        demand: Demand,
        lane: usize,
    ) -> Result<(), Hit> {
        let is_coarse = self.is_coarse(demand);
        let Scratch { narrow, exact, .. } = self.scratch;
        let mut exact_pose = || {
            pair.relative_pose(exact.of_lane(&self.bodies.group, self.motion, self.fractions, lane))
        };
        let (pose, pad) = if is_coarse {
            let Pose { rotation, translation, .. } = exact_pose();
            (DAffine3::from_rotation_translation(rotation, translation), 0.0)
        } else {
            (pose_in_lane(poses, lane), f64::from(demand.pad))
        };
        let travel = if PROVE { f64::from(self.radii[lane] * demand.rate) } else { 0.0 };
        let question = Question {
            a: &pair.a.part.shape,
            b: &pair.b.part.shape,
            pieces,
            pose,
            pad,
            floor: pair.floor,
            cap: pair.floor + travel,
            share: f64::from(PROOF_SHARE),
        };
        let Some(distance) = narrow.separation(self.simd, &question, &mut exact_pose) else {
            self.scratch.culprit = self.bodies.indices_of(&pair).map(|parts| Culprit {
                pieces: narrow.touching,
                ..Culprit::new(parts, LaneSet(1 << lane), self.fractions)
            });
            return Err(Hit(lane));
        };
        if distance < question.cap {
            // A little less than is proven, so that a neighbouring triangle no nearer asks nothing.
            self.radii[lane] = 0.95 * (distance - pair.floor) as f32 / demand.rate;
        }
        Ok(())
    }

    /// Shrinks one lane's radius until two parts stay apart within it, going by how they move.
    #[inline(always)]
    fn sweep_lane(&mut self, pair: Pair<'_>, demand: Demand, lane: usize) {
        let Scratch { narrow, exact, screws, tilts, known_radii, sweep_budget, .. } = self.scratch;
        let (group, radius) = (&self.bodies.group, f64::from(self.radii[lane]));
        if radius <= known_radii[lane] {
            self.radii[lane] = 0.0;
            return;
        }
        let frames = exact.of_lane(group, self.motion, self.fractions, lane);
        let screws = group.screws(self.motion, frames, (pair.a.frame, pair.b.frame), screws);
        let viewer = frames[pair.b.frame] * pair.b.part.pose;
        for screw in &mut *screws {
            screw.axis = viewer.rotation.conjugate() * screw.axis;
            screw.pivot = screw.pivot.map(|pivot| viewer.inverse_transform_point(pivot));
        }
        let sweep = Sweep {
            a: &pair.a.part.shape,
            b: &pair.b.part.shape,
            pose: pair.relative_pose(frames),
            screws,
            tilts,
            floor: pair.floor,
            rounding: self.extent.rounding + pair.b.rounding,
            rate: f64::from(demand.rate),
            useless: known_radii[lane],
            budget: sweep_budget,
        };
        let free = narrow.free_radius(self.simd, sweep, radius);
        if free < radius {
            self.radii[lane] = (free as f32).next_down().max(0.0);
        }
    }
}

#[inline(always)]
fn pose_in_lane(poses: &PoseLanes, lane: usize) -> DAffine3 {
    let column = |index: usize| {
        let [x, y, z] = &poses[index];
        glam::Vec3::new(x.0[lane], y.0[lane], z.0[lane]).as_dvec3()
    };
    DAffine3 { matrix3: DMat3::from_cols(column(0), column(1), column(2)), translation: column(3) }
}
