use pathlore_collision::{
    Body, CONTACT_DISTANCE, Checker, CheckerError, CheckerSettings, PairChecker, Robot, Scene,
};
use pathlore_cspace::{Alarm, ConstraintSet, Motion, Path, Space, Validity};
use pathlore_kinematics::{Group, Pose, Vec3};
use pathlore_localplan::Verdict;

use crate::depth::shortest_shift;
use crate::error::{Contact, ContactError};
use crate::parting::{Breach, Parting, prove};
use crate::ways_out::{Push, ways_out};

/// No contact is measured beyond this depth, in metres.
const DEEPEST: f64 = 1e3;

/// A robot and a scene, with a rule for which of their bodies may rest on each other.
///
/// Its methods take a checker for the same robot, scene and settings, and leave it as they found it.
#[non_exhaustive]
pub struct Cell<'a> {
    /// Stops a long measurement or proof. By default it never rings.
    pub alarm: Alarm,
    /// What a [lift](Self::lift) must keep. By default there are none.
    pub constraints: ConstraintSet,
    robot: &'a Robot,
    scene: &'a Scene,
    settings: CheckerSettings,
    depth_allowed: &'a dyn Fn(&[Body; 2]) -> Option<f64>,
}

/// A proven straight motion out of contact.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lift {
    /// Where it ends: a valid configuration.
    pub free: Vec<f64>,
    /// What touches where it begins.
    pub contacts: Vec<Contact>,
}

/// The verdict on the pairs that rest at the ends of a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Passage {
    /// Those pairs. No others have been judged.
    pub contacts: Vec<Contact>,
    /// The first fault of any of them.
    pub breach: Option<Breach>,
}

/// A measured contact.
struct Rest {
    contact: Contact,
    pair: PairChecker,
    /// It parts the two, and is along the axes of the first.
    shift: Vec3,
}

impl<'a> Cell<'a> {
    /// `depth_allowed` says how deep two bodies may rest in each other, in metres, if they may at all.
    pub fn new(
        robot: &'a Robot,
        scene: &'a Scene,
        settings: CheckerSettings,
        depth_allowed: &'a dyn Fn(&[Body; 2]) -> Option<f64>,
    ) -> Self {
        Self {
            alarm: Alarm::default(),
            constraints: ConstraintSet::default(),
            robot,
            scene,
            settings,
            depth_allowed,
        }
    }

    /// How deep `bodies`, which are in contact at `q`, are in each other, whatever the rule.
    pub fn measure(
        &self,
        group: &Group,
        bodies: &[Body; 2],
        q: &[f64],
    ) -> Result<Contact, ContactError> {
        match self.rest(group, bodies, q, DEEPEST) {
            Err(ContactError::TooDeep(bodies)) => Ok(Contact { bodies, depth: f64::INFINITY }),
            rest => Ok(rest?.contact),
        }
    }

    /// Finds a short straight motion from `q` to a valid configuration within `limits`, and proves it.
    ///
    /// On it no pair that touches at `q` gets more than a micrometre deeper, each stays apart once it
    /// has parted by 10 µm, and nothing else touches. If `q` is valid, the motion is none.
    pub fn lift(
        &self,
        checker: &mut dyn Checker,
        limits: &Space,
        q: &[f64],
    ) -> Result<Lift, ContactError> {
        let lift = self.touching(checker, q).and_then(|pairs| {
            let rests = pairs.iter().map(|bodies| self.allowed_rest(checker.group(), bodies, q));
            let rests = rests.collect::<Result<Vec<_>, _>>()?;
            self.lift_off(checker, limits, q, rests)
        });
        checker.set_scene(self.scene);
        lift
    }

    /// Judges `path` for the pairs that touch at its first or last waypoint, by the rules of a
    /// [`lift`](Self::lift) and of one played backwards. Between those they must be apart.
    pub fn pass(
        &self,
        checker: &mut dyn Checker,
        path: &Path,
    ) -> Result<Passage, (usize, ContactError)> {
        let mut pairs: Vec<(Rest, [Option<Vec3>; 2])> = Vec::new();
        for (end, q) in
            path.waypoints().next().into_iter().chain(path.waypoints().next_back()).enumerate()
        {
            let (touching, waypoint) = (self.touching(checker, q), end * (path.len() - 1));
            checker.set_scene(self.scene);
            for bodies in touching.map_err(|error| (waypoint, error))? {
                let rest = self
                    .allowed_rest(checker.group(), &bodies, q)
                    .map_err(|error| (waypoint, error))?;
                let (shift, known) =
                    (rest.shift, pairs.iter().position(|(it, _)| it.contact.bodies == bodies));
                let at = known.unwrap_or_else(|| {
                    pairs.push((rest, [None; 2]));
                    pairs.len() - 1
                });
                pairs[at].1[end] = Some(shift);
            }
        }
        let space = checker.group().space();
        let breaches = pairs.iter_mut().filter_map(|(rest, shifts)| {
            let (place, kind) = self.parting(rest, space).prove(path, *shifts).err()?;
            Some(Breach { bodies: rest.contact.bodies.clone(), place, kind })
        });
        let breach = breaches.min_by(|a, b| a.place.total_cmp(&b.place));
        Ok(Passage { contacts: pairs.into_iter().map(|(rest, _)| rest.contact).collect(), breach })
    }

    /// All pairs in contact at `q`. It leaves the checker with a scene that allows them.
    fn touching(
        &self,
        checker: &mut dyn Checker,
        q: &[f64],
    ) -> Result<Vec<[Body; 2]>, ContactError> {
        let (mut scene, mut pairs) = (None::<Scene>, Vec::new());
        while let Some(contact) = checker.contact(q) {
            let bodies = contact.bodies;
            if contact.distance.is_nan()
                || (self.depth_allowed)(&bodies).is_none()
                || pairs.contains(&bodies)
            {
                return Err(ContactError::Forbidden(bodies));
            } else if self.alarm.is_ringing() {
                return Err(ContactError::Interrupted);
            }
            let scene = scene.get_or_insert_with(|| self.scene.clone());
            scene.allowed.allow(bodies[0].name(), bodies[1].name());
            checker.set_scene(scene);
            pairs.push(bodies);
        }
        Ok(pairs)
    }

    fn allowed_rest(
        &self,
        group: &Group,
        bodies: &[Body; 2],
        q: &[f64],
    ) -> Result<Rest, ContactError> {
        self.rest(group, bodies, q, (self.depth_allowed)(bodies).unwrap_or(0.0))
    }

    fn rest(
        &self,
        group: &Group,
        bodies: &[Body; 2],
        q: &[f64],
        deepest: f64,
    ) -> Result<Rest, ContactError> {
        let mut pair =
            PairChecker::new((self.robot, self.scene), group.clone(), self.settings, bodies)?;
        let link = self.link(&bodies[0])?;
        // The faces of things mostly lie along their own axes or the world's.
        let own = self.robot.parts(link).first().map_or(Pose::IDENTITY, |part| part.pose());
        let turns = [group.link_poses(q)[link].rotation.inverse(), own.rotation];
        let apart = self.margin(bodies) + self.padding(bodies) + CONTACT_DISTANCE;
        let most = deepest + apart + CONTACT_DISTANCE;
        match shortest_shift(&mut pair, q, (&turns, most), &self.alarm) {
            _ if self.alarm.is_ringing() => Err(ContactError::Interrupted),
            Some(shift) if shift.length() <= most => {
                let contact = Contact { bodies: bodies.clone(), depth: shift.length() - apart };
                Ok(Rest { contact, pair, shift })
            }
            _ => Err(ContactError::TooDeep(bodies.clone())),
        }
    }

    /// `others` allows the pairs of `rests` to touch.
    fn lift_off(
        &self,
        others: &mut dyn Checker,
        limits: &Space,
        q: &[f64],
        mut rests: Vec<Rest>,
    ) -> Result<Lift, ContactError> {
        let Some(first) = rests.first().map(|rest| rest.contact.clone()) else {
            return Ok(Lift { free: q.to_vec(), contacts: Vec::new() });
        };
        let whole = others.group().clone();
        let (group, poses) =
            (whole.narrowed(limits).unwrap_or_else(|| whole.clone()), whole.link_poses(q));
        let push = |rest: &Rest| {
            let link = self.link(&rest.contact.bodies[0])?;
            let point = self.robot.parts(link).first().map_or(Vec3::ZERO, |part| {
                let (lower, upper) = part.shape().bounds().unwrap_or_default();
                part.pose().transform_point(lower.midpoint(upper))
            });
            Ok(Push { link, point, shift: poses[link].rotation * rest.shift })
        };
        let pushes = rests.iter().map(push).collect::<Result<Vec<_>, CheckerError>>()?;
        let bodies = rests.iter().flat_map(|rest| &rest.contact.bodies);
        let movers = Vec::from_iter(bodies.filter_map(|body| self.link(body).ok()));
        let levers = others.levers().map_or_else(|| vec![1.0; q.len()], <[f64]>::to_vec);
        for mut free in ways_out(&group, q, &pushes, (&movers, levers)) {
            if self.alarm.is_ringing() {
                return Err(ContactError::Interrupted);
            }
            let keeps =
                |free: &[f64]| self.constraints.holds_along(&Motion::new(whole.space(), q, free));
            if !(keeps(&free)
                || self.constraints.project_to(group.space(), 0.9, &mut free) && keeps(&free))
            {
                continue;
            }
            let (space, path) = (whole.space(), Path::through(whole.space(), [q, &free]));
            let is_apart = |rest: &mut Rest| {
                rest.pair.set_shift(Vec3::ZERO);
                rest.pair.is_clear_by(&free, 20.0 * CONTACT_DISTANCE)
            };
            let parts = |rest: &mut Rest| {
                let shifts = [Some(rest.shift), None];
                self.parting(rest, space).prove(&path, shifts).is_ok()
            };
            if rests.iter_mut().all(is_apart)
                && others.is_valid(&free)
                && rests.iter_mut().all(parts)
                && prove(others as &mut dyn Validity, space, &self.alarm, q, &free) == Verdict::Free
            {
                return Ok(Lift {
                    free,
                    contacts: rests.into_iter().map(|it| it.contact).collect(),
                });
            }
        }
        Err(ContactError::Wedged(first))
    }

    fn parting<'b>(&'b self, rest: &'b mut Rest, space: &'b Space) -> Parting<'b> {
        let margin = self.margin(&rest.contact.bodies) + self.padding(&rest.contact.bodies);
        Parting { pair: &mut rest.pair, space, margin, alarm: &self.alarm }
    }

    fn link(&self, body: &Body) -> Result<usize, CheckerError> {
        let link =
            self.robot.tree().link_index(body.name()).filter(|_| matches!(body, Body::Link(_)));
        link.ok_or_else(|| CheckerError::UnknownBody(body.name().to_owned()))
    }

    fn margin(&self, bodies: &[Body; 2]) -> f64 {
        match bodies[1] {
            Body::Link(_) => self.settings.self_margin,
            _ => self.settings.margin,
        }
    }

    /// Padding is a margin by another name, so it adds nothing to a depth.
    fn padding(&self, bodies: &[Body; 2]) -> f64 {
        let link = self.link(&bodies[0]).ok().filter(|_| self.link(&bodies[1]).is_err());
        link.map_or(0.0, |link| self.robot.padding(link).distance())
    }
}
