//! The SIMD checker. `docs/architecture.md` explains why its verdicts are exact.

mod against_cloud;
mod against_mesh;
mod against_scene;
mod against_self;
mod batch;
mod cover;
mod exact_frames;
mod mesh_lanes;
mod near_shape;
mod primitive;
mod robot_model;
mod scene_model;
mod separating_axes;
mod sphere_tree;
mod wall;

use std::sync::Arc;

use glam::DAffine3;
use pathlore_cspace::lanes::{LANES, Lanes, Simd, dispatch};
use pathlore_cspace::{Motion, Prover, SimdLevel, Span, Validity, Wall};
use pathlore_kinematics::{Group, Pose};

use self::batch::{Batch, Hit, Scratch};
use self::robot_model::RobotModel;
use self::scene_model::SceneModel;
use crate::bodies::{Bodies, Pair};
use crate::checker::{check_rates, radius_within_motion, usable_cushion};
use crate::narrow::{Narrow, PieceId, Question};
use crate::{Checker, CheckerError, CheckerSettings, Enclosure, Proximity, Robot, Scene};

/// A span *grazes* if its clearance proves less than this share of it.
const GRAZING_SHARE: f64 = 1.0 / 32.0;
/// Fewer spans than this that graze are a near miss, which finer spans soon get past.
const GRAZING_SPANS: usize = 4;
/// The most pairs of convex pieces that one pass follows along a motion, which bounds its time.
const SWEEP_BUDGET: usize = 4096;

/// Checks 16 configurations at once, for robots and scenes of any shapes.
///
/// Its verdicts are the [`ReferenceChecker`](crate::ReferenceChecker)'s, and checking allocates no
/// memory unless there are solid meshes. Give each thread its own clone.
#[derive(Clone, Debug)]
pub struct FastChecker {
    bodies: Bodies,
    model: Arc<RobotModel>,
    scene: SceneModel,
    scratch: Scratch,
    /// Whether links that move as one touch each other, whatever the configuration.
    jammed: bool,
    /// Whether `jammed`, or a link that never moves touches the scene.
    has_fixed_contact: bool,
}

/// Which pairs a pass looks at.
#[derive(Clone, Copy, PartialEq)]
enum Scope<'a> {
    /// Those that a configuration affects, with this much added to the scene's margin.
    Moving { cushion: f64 },
    /// The same with no cushion, followed along the motion from centres that are known to be free.
    Sweep,
    /// The same with no cushion, while each component moves any way at up to its rate.
    Boxes { rates: &'a [f64] },
    /// The links that never move, against the scene.
    Still,
}

impl FastChecker {
    /// A checker for `robot` in `scene`. `group` must come from the robot's tree.
    pub fn new(
        robot: Arc<Robot>,
        group: Group,
        scene: &Scene,
        settings: CheckerSettings,
    ) -> Result<Self, CheckerError> {
        let mut bodies = Bodies::new(robot, group, settings)?;
        bodies.set_scene(scene);
        Ok(Self::compile(bodies))
    }

    fn compile(bodies: Bodies) -> Self {
        let model = Arc::new(RobotModel::new(&bodies));
        let mut scratch = Scratch::new(&bodies, &model);
        let frame = |link: usize| bodies.group.mount(link).0;
        let rigid = bodies.link_pairs.iter().filter(|&&(a, b)| frame(a) == frame(b));
        let jammed = bodies.rounding_at(&bodies.anywhere).is_none_or(|rounding| {
            let Scratch { narrow, exact, .. } = &mut scratch;
            let frames = exact.at(&bodies.group, &bodies.anywhere);
            rigid.flat_map(|&links| bodies.pairs_between(links, rounding)).any(|pair| {
                distance(narrow, bodies.settings.simd, &pair, frames, pair.floor) <= pair.floor
            })
        });
        let scene = SceneModel::default();
        let mut checker = Self { bodies, model, scene, scratch, jammed, has_fixed_contact: jammed };
        checker.index_scene();
        checker
    }

    fn index_scene(&mut self) {
        self.scene.rebuild(&self.bodies);
        let model = Arc::clone(&self.model);
        let still = Motion::new(&model.space, &model.anywhere, &model.anywhere);
        let touches =
            self.pass::<false>(Scope::Still, &still, &[0.0], &mut Lanes::default()).is_err();
        self.has_fixed_contact = self.jammed || touches;
    }

    /// Checks from 1 to 16 `fractions` of `motion`; with `PROVE`, shrinks their `radii` as well.
    fn pass<const PROVE: bool>(
        &mut self,
        scope: Scope<'_>,
        motion: &Motion<'_>,
        fractions: &[f64],
        radii: &mut Lanes,
    ) -> Result<(), Hit> {
        let level = self.bodies.settings.simd;
        dispatch!(level, simd => self.pass_with::<_, PROVE>(simd, scope, motion, fractions, radii))
    }

    #[inline(always)]
    fn pass_with<S: Simd, const PROVE: bool>(
        &mut self,
        simd: S,
        scope: Scope<'_>,
        motion: &Motion<'_>,
        fractions: &[f64],
        radii: &mut Lanes,
    ) -> Result<(), Hit> {
        let Self { bodies, model, scene, scratch, has_fixed_contact, .. } = self;
        scratch.culprit = None;
        let (trees, cushion) = match scope {
            Scope::Moving { .. } | Scope::Boxes { .. }
                if *has_fixed_contact && !bodies.settings.pass_fixed_pairs =>
            {
                return Err(Hit(0));
            }
            Scope::Moving { cushion } => (0..model.moving_trees, cushion),
            Scope::Sweep | Scope::Boxes { .. } => (0..model.moving_trees, 0.0),
            Scope::Still => (model.moving_trees..model.whole_trees, 0.0),
        };
        let extent = bodies.extent(motion).ok_or(Hit(0))?;
        let mut batch = Batch::<S, PROVE> {
            simd,
            bodies,
            model,
            scene,
            scratch,
            motion,
            fractions,
            radii: radii.load(simd),
            extent,
            pad: 0.0,
            sweeps: scope == Scope::Sweep,
            box_rates: if let Scope::Boxes { rates } = scope { Some(rates) } else { None },
        };
        batch.place();
        batch.check_scene(trees, bodies.settings.scene_floor() + cushion + extent.rounding)?;
        if scope != Scope::Still {
            batch.check_self()?;
        }
        radii.store(batch.radii);
        Ok(())
    }

    fn touching(&mut self, q: &[f64]) -> Option<Proximity> {
        self.nearest(q, 0.0, |pair| pair.floor)
    }

    fn nearest(
        &mut self,
        q: &[f64],
        within: f64,
        limit: fn(&Pair<'_>) -> f64,
    ) -> Option<Proximity> {
        let Scratch { narrow, exact, .. } = &mut self.scratch;
        let (frames, level) = (exact.at(&self.bodies.group, q), self.bodies.settings.simd);
        self.bodies.nearest((frames, self.bodies.rounding_at(q)), within, limit, |pair, cap| {
            distance(narrow, level, pair, frames, cap)
        })
    }

    /// Checks configurations of `motion` that may lie beyond its ends, where its pads don't hold.
    #[cold]
    fn all_clear_alone(
        &mut self,
        scope: Scope<'_>,
        motion: &Motion<'_>,
        fractions: &[f64],
    ) -> bool {
        let mut q = motion.from.to_vec();
        self.bodies.extent(motion).is_some()
            && fractions.iter().all(|&fraction| {
                motion.at(fraction, &mut q);
                let still = Motion::new(motion.space, &q, &q);
                self.pass::<false>(scope, &still, &[0.0], &mut Lanes::default()).is_ok()
            })
    }

    /// Shrinks `spans` until all that `scope` looks at is free.
    fn shrink_all(
        &mut self,
        scope: Scope<'_>,
        motion: &Motion<'_>,
        spans: &mut [Span],
    ) -> Result<(), usize> {
        for (batch, spans) in spans.chunks_mut(LANES).enumerate() {
            self.shrink(scope, motion, spans).map_err(|Hit(lane)| batch * LANES + lane)?;
        }
        Ok(())
    }

    /// Does so for from 1 to 16 `spans`.
    fn shrink(
        &mut self,
        scope: Scope<'_>,
        motion: &Motion<'_>,
        spans: &mut [Span],
    ) -> Result<(), Hit> {
        let (mut centers, mut wanted, mut radii) = ([0.0; LANES], [0.0; LANES], Lanes::default());
        for (lane, span) in spans.iter().enumerate() {
            (centers[lane], wanted[lane]) =
                (span.center, radius_within_motion(span).ok_or(Hit(lane))?);
            radii.0[lane] = (wanted[lane] as f32).next_up();
        }
        self.pass::<true>(scope, motion, &centers[..spans.len()], &mut radii)?;
        let (mut grazing, mut count) = ([0; LANES], 0);
        for (lane, span) in spans.iter_mut().enumerate() {
            span.radius = proven(radii.0[lane], wanted[lane]);
            grazing[count] = lane;
            count += usize::from(span.radius < GRAZING_SHARE * wanted[lane]);
        }
        // A sweep follows the motion, and says nothing of the room beside it.
        if count < GRAZING_SPANS.min(spans.len()) || matches!(scope, Scope::Boxes { .. }) {
            return Ok(());
        }

        let (grazing, mut radii) = (&grazing[..count], Lanes::default());
        for (lane, &index) in grazing.iter().enumerate() {
            (centers[lane], radii.0[lane]) =
                (spans[index].center, (wanted[index] as f32).next_up());
            self.scratch.known_radii[lane] = spans[index].radius;
        }
        self.scratch.sweep_budget = SWEEP_BUDGET;
        if self.pass::<true>(Scope::Sweep, motion, &centers[..count], &mut radii).is_ok() {
            for (&index, radius) in grazing.iter().zip(radii.0) {
                spans[index].radius = spans[index].radius.max(proven(radius, wanted[index]));
            }
        }
        Ok(())
    }
}

/// What a lane's `radius` proves of the one that was `wanted`. A NaN proves nothing.
fn proven(radius: f32, wanted: f64) -> f64 {
    if radius > 0.0 { wanted.min(f64::from(radius)) } else { 0.0 }
}

/// The pair's distance if that is within `cap`, and else anything above `cap`.
fn distance(
    narrow: &mut Narrow,
    level: SimdLevel,
    pair: &Pair<'_>,
    frames: &[Pose],
    cap: f64,
) -> f64 {
    let pose = pair.relative_pose(frames);
    let (a, b) = (&pair.a.part.shape, &pair.b.part.shape);
    let question = Question {
        a,
        b,
        pieces: (PieceId::WHOLE, PieceId::WHOLE),
        pose: DAffine3::from_rotation_translation(pose.rotation, pose.translation),
        pad: 0.0,
        floor: 0.0,
        cap,
        share: 1.0,
    };
    narrow.reset();
    dispatch!(level, simd => narrow.separation(simd, &question, &mut || pose)).unwrap_or(0.0)
}

impl Validity for FastChecker {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        let model = Arc::clone(&self.model);
        self.all_valid(&Motion::new(&model.space, q, q), &[0.0]) && self.bodies.is_outside_solids(q)
    }

    fn batch_size(&self) -> usize {
        LANES
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.all_clear(motion, fractions, 0.0)
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        let scope = Scope::Moving { cushion: usable_cushion(cushion) };
        // As bits, the negative numbers and NaN all come after one.
        if fractions.iter().any(|fraction| fraction.to_bits() > 1_f64.to_bits()) {
            return self.all_clear_alone(scope, motion, fractions);
        }
        let mut batches = fractions.chunks(LANES);
        batches.all(|batch| self.pass::<false>(scope, motion, batch, &mut Lanes::default()).is_ok())
    }

    fn wall(&mut self, motion: &Motion<'_>, slopes: &mut [f64]) -> Option<Wall> {
        let Scratch { culprit, exact, .. } = &mut self.scratch;
        culprit.take()?.wall((&self.bodies, exact), motion, slopes)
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

impl Prover for FastChecker {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        self.shrink_all(Scope::Moving { cushion: 0.0 }, motion, spans)
    }

    fn shrink_to_free_boxes(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        check_rates(motion, rates, spans)?;
        self.shrink_all(Scope::Boxes { rates }, motion, spans)
    }
}

impl Checker for FastChecker {
    fn group(&self) -> &Group {
        &self.bodies.group
    }

    fn set_scene(&mut self, scene: &Scene) {
        if self.bodies.set_scene(scene) {
            *self = Self::compile(self.bodies.clone());
        } else {
            self.index_scene();
        }
    }

    fn contact(&mut self, q: &[f64]) -> Option<Proximity> {
        self.touching(q).or_else(|| self.bodies.contact_within_solid(q))
    }

    fn clearance(&mut self, q: &[f64]) -> Option<Proximity> {
        self.nearest(q, f64::MAX, |_| 0.0)
    }

    fn fixed_contacts(&mut self) -> Vec<Proximity> {
        if !self.has_fixed_contact {
            return Vec::new();
        }
        let (narrow, level) = (&mut self.scratch.narrow, self.bodies.settings.simd);
        self.bodies.fixed_contacts(|pair, frames| {
            Some(distance(narrow, level, pair, frames, pair.floor)).filter(|&it| it <= pair.floor)
        })
    }

    fn enclosure(&mut self, q: &[f64]) -> Option<Enclosure> {
        self.bodies.enclosure(q, false)
    }
}
