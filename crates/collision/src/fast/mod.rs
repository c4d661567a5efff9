//! The SIMD checker. `docs/architecture.md` explains why its verdicts are exact.

mod against_mesh;
mod against_scene;
mod against_self;
mod batch;
pub(crate) mod cover;
mod mesh_lanes;
mod primitive;
mod robot_model;
mod scene_model;
mod separating_axes;
mod sphere_tree;

use std::sync::Arc;

use glam::DAffine3;
use pathlore_cspace::lanes::{LANES, Lanes, Simd, dispatch};
use pathlore_cspace::{Motion, Prover, SimdLevel, Span, Validity};
use pathlore_kinematics::{Group, Pose};

use self::batch::{Batch, Hit, Scratch};
use self::robot_model::RobotModel;
use self::scene_model::SceneModel;
use crate::bodies::{Bodies, Pair, is_finite};
use crate::narrow::{Narrow, PieceId, Question};
use crate::{Checker, CheckerError, CheckerSettings, Proximity, Robot, Scene};

/// Checks 16 configurations at once, for robots and scenes of any shapes.
///
/// Its verdicts are the [`ReferenceChecker`](crate::ReferenceChecker)'s, and checking allocates no
/// memory. Give each thread its own clone.
#[derive(Clone, Debug)]
pub struct FastChecker {
    bodies: Bodies,
    model: Arc<RobotModel>,
    scene: SceneModel,
    scratch: Scratch,
    /// Whether links that move as one touch each other, whatever the configuration.
    jammed: bool,
    /// Whether `jammed`, or a link that never moves touches the scene.
    always_in_contact: bool,
}

/// Which pairs a pass looks at.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// Those that a configuration affects, with this much added to the scene's margin.
    Moving { cushion: f64 },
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
        let jammed = rigid.flat_map(|&links| bodies.pairs_between(links)).any(|pair| {
            let Scratch { narrow, frames, .. } = &mut scratch;
            distance(narrow, bodies.settings.simd, &pair, frames, pair.floor) <= pair.floor
        });
        let scene = SceneModel::default();
        let mut checker = Self { bodies, model, scene, scratch, jammed, always_in_contact: jammed };
        checker.index_scene();
        checker
    }

    fn index_scene(&mut self) {
        self.scene.rebuild(&self.bodies);
        let model = Arc::clone(&self.model);
        let still = Motion::new(&model.space, &model.anywhere, &model.anywhere);
        let touches =
            self.pass::<false>(Scope::Still, &still, &[0.0], &mut Lanes::default()).is_err();
        self.always_in_contact = self.jammed || touches;
    }

    /// Checks from 1 to 16 `fractions` of `motion`; with `PROVE`, shrinks their `radii` as well.
    fn pass<const PROVE: bool>(
        &mut self,
        scope: Scope,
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
        scope: Scope,
        motion: &Motion<'_>,
        fractions: &[f64],
        radii: &mut Lanes,
    ) -> Result<(), Hit> {
        let Self { bodies, model, scene, scratch, always_in_contact, .. } = self;
        let (trees, cushion) = match scope {
            Scope::Moving { .. } if *always_in_contact => return Err(Hit(0)),
            Scope::Moving { cushion } => (0..model.moving_trees, cushion),
            Scope::Still => (model.moving_trees..model.whole_trees, 0.0),
        };
        let mut batch = Batch::<S, PROVE> {
            simd,
            bodies,
            model,
            scene,
            scratch,
            motion,
            fractions,
            radii: radii.load(simd),
            pad: 0.0,
        };
        batch.place()?;
        batch.check_scene(trees, bodies.settings.scene_floor() + cushion)?;
        if scope != Scope::Still {
            batch.check_self()?;
        }
        radii.store(batch.radii);
        Ok(())
    }

    fn nearest(
        &mut self,
        q: &[f64],
        within: f64,
        limit: fn(&Pair<'_>) -> f64,
    ) -> Option<Proximity> {
        let Scratch { narrow, frames, .. } = &mut self.scratch;
        is_finite(q).then(|| self.bodies.group.place_frames(q, frames))?;
        let level = self.bodies.settings.simd;
        self.bodies
            .nearest(frames, within, limit, |pair, cap| distance(narrow, level, pair, frames, cap))
    }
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
        // Only the hulls' vertices are rounded here.
        pad: 2e-6 * (a.local_box().1.length() + b.local_box().1.length()),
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
        self.all_valid(&Motion::new(&model.space, q, q), &[0.0])
    }

    fn batch_size(&self) -> usize {
        LANES
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.all_clear(motion, fractions, 0.0)
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        let scope = Scope::Moving { cushion: cushion.max(0.0) };
        let mut batches = fractions.chunks(LANES);
        batches.all(|batch| self.pass::<false>(scope, motion, batch, &mut Lanes::default()).is_ok())
    }

    fn levers(&self) -> Option<&[f64]> {
        Some(&self.bodies.gauge_levers)
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(self)
    }

    fn explain(&mut self, q: &[f64]) -> Option<String> {
        self.contact(q).map(|contact| contact.to_string())
    }
}

impl Prover for FastChecker {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        for (batch, spans) in spans.chunks_mut(LANES).enumerate() {
            let (mut centers, mut radii) = ([0.0; LANES], Lanes::default());
            for (lane, span) in spans.iter().enumerate() {
                (centers[lane], radii.0[lane]) = (span.center, (span.radius as f32).next_up());
            }
            self.pass::<true>(
                Scope::Moving { cushion: 0.0 },
                motion,
                &centers[..spans.len()],
                &mut radii,
            )
            .map_err(|Hit(lane)| batch * LANES + lane)?;
            for (span, radius) in spans.iter_mut().zip(radii.0) {
                span.radius = span.radius.min(f64::from(radius));
            }
        }
        Ok(())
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
        self.nearest(q, 0.0, |pair| pair.floor)
    }

    fn clearance(&mut self, q: &[f64]) -> Option<Proximity> {
        self.nearest(q, f64::MAX, |_| 0.0)
    }
}
