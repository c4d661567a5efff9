//! One pair of bodies by itself, for measuring and proving a contact.

use std::sync::Arc;

use pathlore_cspace::{Motion, Prover, Validity};
use pathlore_kinematics::{Group, Vec3};

use crate::{Body, CheckerError, CheckerSettings, ReferenceChecker, Robot, Scene};

/// Judges a link and one other body, and nothing else. The link can be shifted from its place.
///
/// Two bodies that overlap are no deeper in each other than the length of any shift that parts them.
/// So a motion that is proven free with a shift is proven never to go deeper than that.
#[derive(Clone, Debug)]
pub struct PairChecker {
    checker: ReferenceChecker,
    link: usize,
    /// Where the link's parts are without a shift, by their indices among the robot's.
    homes: Vec<(usize, Vec3)>,
}

impl PairChecker {
    /// A checker for `bodies`: a link of `robot`, and another link or an obstacle of `scene`. It
    /// judges them even if they are allowed to touch.
    pub fn new(
        (robot, scene): (&Robot, &Scene),
        group: Group,
        settings: CheckerSettings,
        bodies: &[Body; 2],
    ) -> Result<Self, CheckerError> {
        let unknown = |body: &Body| CheckerError::UnknownBody(body.name().to_owned());
        let mut alone = Robot::new(robot.tree().clone());
        let mut keep = |body: &Body| {
            let is_link = matches!(body, Body::Link(_));
            let link = robot.tree().link_index(body.name()).filter(|_| is_link);
            let link = link.ok_or_else(|| unknown(body))?;
            // Padding counts only against the scene.
            let parts = match bodies[1] {
                Body::Link(_) => robot.parts(link),
                Body::Obstacle(_) => robot.padded_parts(link),
            };
            parts.iter().for_each(|part| alone.add_part(link, part.clone()));
            Ok(link)
        };
        let link = keep(&bodies[0])?;
        let scene = match &bodies[1] {
            Body::Link(_) => keep(&bodies[1]).map(|_| Scene::default())?,
            Body::Obstacle(name) => {
                Some(Scene::new(scene.obstacles.iter().filter(|it| it.name == *name).cloned()))
                    .filter(|scene| !scene.obstacles.is_empty())
                    .ok_or_else(|| unknown(&bodies[1]))?
            }
        };
        let checker = ReferenceChecker::new(Arc::new(alone), group, &scene, settings)?;
        let home = |at: usize| (at, checker.bodies.robot_parts[at].part.pose.translation);
        let homes = checker.bodies.link_parts[link].clone().map(home).collect();
        Ok(Self { checker, link, homes })
    }

    /// From now on the first body lies this far from its place, along its own axes.
    pub fn set_shift(&mut self, shift: Vec3) {
        let bodies = &mut self.checker.bodies;
        let shift = bodies.group.mount(self.link).1.rotation * shift;
        for &(at, home) in &self.homes {
            bodies.robot_parts[at].part.pose.translation = home + shift;
        }
    }

    /// Whether the two are valid at `q` with `extra` metres to spare.
    pub fn is_clear_by(&mut self, q: &[f64], extra: f64) -> bool {
        self.checker.is_beyond(q, |pair| pair.floor + extra)
            && self.checker.bodies.is_outside_solids(q)
    }

    /// Bounds how much their distance changes over the whole of `motion`, in metres.
    #[must_use]
    pub fn travel(&self, motion: &Motion<'_>) -> f64 {
        self.checker.greatest_speed(motion)
    }
}

impl Validity for PairChecker {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.is_clear_by(q, 0.0)
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(&mut self.checker)
    }
}
