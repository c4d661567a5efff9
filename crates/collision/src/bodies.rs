//! Which parts there are, and which pairs of them must stay apart. Both checkers build on this.

use std::ops::Range;
use std::sync::Arc;

use pathlore_cspace::{Component, Motion};
use pathlore_kinematics::{Extent, Group, Load, Pose, Vec3};

use crate::ball::Ball;
use crate::{
    AllowedPairs, Body, CheckerError, CheckerSettings, Padding, Part, Proximity, Robot, Scene,
    Shape,
};

/// A motion is not judged if rounding in `f64` could move a link further than this, in metres.
const MAX_ROUNDING: f64 = 1e-4;
/// Bounds what `f64` loses in a distance to an obstacle, per metre of the obstacle's magnitude.
const PART_ROUNDING: f64 = 8e-15;

/// A part of a link or an obstacle, with its pose given in one of the group's frames.
#[derive(Clone, Debug)]
pub(crate) struct Mounted {
    pub(crate) part: Part,
    pub(crate) frame: usize,
    pub(crate) owner: Owner,
    /// Bounds what its own size and place add to the rounding of a distance.
    pub(crate) rounding: f64,
    bound: Ball,
}

impl Mounted {
    /// Mounts `part`, whose carrier has `pose` in `frame`.
    fn new(part: &Part, (frame, pose): (usize, Pose), owner: Owner) -> Self {
        let mut part = Part { shape: part.shape.clone(), pose: pose * part.pose };
        // A quaternion that is off by a billionth stretches a kilometre by a micrometre.
        part.pose.rotation = part.pose.rotation.normalize();
        let rounding = PART_ROUNDING * part.magnitude();
        if matches!(part.shape, Shape::Plane) {
            part.pose = part.slid_towards(Vec3::ZERO);
        }
        Self { bound: part.ball(), part, frame, owner, rounding }
    }

    /// The centre and radius of a ball around it.
    pub(crate) fn ball(&self) -> (Vec3, f64) {
        (self.bound.center, self.bound.radius)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Link(usize),
    Obstacle(usize),
}

/// Two parts that must stay further apart than `floor`.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(crate) a: &'a Mounted,
    pub(crate) b: &'a Mounted,
    pub(crate) floor: f64,
}

impl Pair<'_> {
    /// The pose of `a`'s shape in the frame of `b`'s, given the poses of the group's frames.
    pub(crate) fn relative_pose(&self, frames: &[Pose]) -> Pose {
        let place = |mounted: &Mounted| frames[mounted.frame] * mounted.part.pose;
        place(self.b).inv_mul(&place(self.a))
    }

    /// A cheap lower bound on their distance.
    pub(crate) fn rough_gap(&self, frames: &[Pose]) -> f64 {
        let place = |mounted: &Mounted| mounted.bound.moved(&frames[mounted.frame]);
        place(self.a).gap(place(self.b))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Bodies {
    robot: Arc<Robot>,
    pub(crate) group: Group,
    pub(crate) settings: CheckerSettings,
    pub(crate) robot_parts: Vec<Mounted>,
    /// Each link's stretch of `robot_parts`.
    pub(crate) link_parts: Vec<Range<usize>>,
    /// The same for the shapes that it has against the scene, which differ if it is padded.
    pub(crate) outer_parts: Vec<Range<usize>>,
    /// For each component, the most that a unit of it can move any point of the robot, while
    /// all slides are at home.
    pub(crate) longest_levers: Vec<f64>,
    /// The same where the slides usually are, and none so short that a planner would take wild
    /// steps in its joint.
    pub(crate) gauge_levers: Vec<f64>,
    /// The greatest magnitude of a part of the robot.
    size: f64,
    /// The configuration nearest zero, for checks that none affects.
    pub(crate) anywhere: Vec<f64>,
    /// The links with shapes that must not touch.
    pub(crate) link_pairs: Vec<(usize, usize)>,
    /// The scene's allowed pairs when `link_pairs` was drawn up.
    allowed: Option<AllowedPairs>,
    pub(crate) scene_parts: Vec<Mounted>,
    obstacle_names: Vec<String>,
    /// The obstacles that are solid by their own choice, in order.
    solid_obstacles: Vec<usize>,
    /// The obstacles and links that may touch, sorted.
    exemptions: Vec<(usize, usize)>,
}

impl Bodies {
    /// Mounts the robot's parts. There is no scene yet, and no pair.
    pub(crate) fn new(
        robot: Arc<Robot>,
        group: Group,
        settings: CheckerSettings,
    ) -> Result<Self, CheckerError> {
        settings.validate()?;
        if group.link_count() != robot.tree().links().len() {
            return Err(CheckerError::ForeignGroup);
        }
        let (mut robot_parts, mut link_parts, mut outer_parts) =
            (Vec::new(), Vec::new(), Vec::new());
        for (link, name) in robot.tree().links().iter().enumerate() {
            if robot.parts(link).iter().any(|part| matches!(part.shape, Shape::Plane)) {
                return Err(CheckerError::EndlessLink(name.clone()));
            } else if robot.parts(link).iter().any(|part| part.shape.cloud().is_some()) {
                return Err(CheckerError::CloudOnLink(name.clone()));
            }
            let mut mount = |parts: &[Part]| {
                let first = robot_parts.len();
                let mounted = |part| Mounted::new(part, group.mount(link), Owner::Link(link));
                robot_parts.extend(parts.iter().map(mounted));
                first..robot_parts.len()
            };
            let own = mount(robot.parts(link));
            let is_padded = robot.padding(link) != Padding::default();
            outer_parts.push(if is_padded { mount(robot.padded_parts(link)) } else { own.clone() });
            link_parts.push(own);
        }
        let mut longest_levers = vec![0.0_f64; group.space().components().len()];
        let (mut usual_levers, overshoots) = (longest_levers.clone(), group.usual_overshoots());
        let lengthen = |longest: &mut [f64], levers: &[f64]| {
            longest.iter_mut().zip(levers).for_each(|(longest, l)| *longest = longest.max(*l));
        };
        for mounted in &robot_parts {
            let load = Load { frame: mounted.frame, balls: &[mounted.ball()] };
            let levers = group.all_levers(load, None);
            lengthen(&mut longest_levers, &levers.at_home);
            lengthen(&mut usual_levers, &levers.grown(&overshoots));
        }
        Ok(Self {
            gauge_levers: evened(&usual_levers, &group),
            size: robot_parts.iter().map(|mounted| mounted.part.magnitude()).fold(0.0, f64::max),
            anywhere: nearest_zero(&group),
            longest_levers,
            robot,
            group,
            settings,
            robot_parts,
            link_parts,
            outer_parts,
            link_pairs: Vec::new(),
            allowed: None,
            scene_parts: Vec::new(),
            obstacle_names: Vec::new(),
            solid_obstacles: Vec::new(),
            exemptions: Vec::new(),
        })
    }

    /// Takes in `scene`, and says whether that changed `link_pairs`.
    pub(crate) fn set_scene(&mut self, scene: &Scene) -> bool {
        self.scene_parts.clear();
        self.exemptions.clear();
        self.solid_obstacles.clear();
        self.obstacle_names.resize(scene.obstacles.len(), String::new());
        for (index, obstacle) in scene.obstacles.iter().enumerate() {
            self.obstacle_names[index].clone_from(&obstacle.name);
            let owner = Owner::Obstacle(index);
            let is_empty =
                |part: &&Part| part.shape.cloud().is_some_and(|it| it.points().is_empty());
            let parts = obstacle
                .parts
                .iter()
                .filter(|part| !is_empty(part))
                .map(|p| Mounted::new(p, (0, Pose::IDENTITY), owner));
            self.scene_parts.extend(parts);
            self.solid_obstacles.extend(obstacle.solid.then_some(index));
            if scene.allowed.mentions(&obstacle.name) {
                let links = self.robot.tree().links().iter().enumerate();
                let exempt = links.filter(|(_, link)| scene.allowed.allows(link, &obstacle.name));
                self.exemptions.extend(exempt.map(|(link, _)| (index, link)));
            }
        }
        if self.allowed.as_ref() == Some(&scene.allowed) {
            return false;
        }
        let first_scene = self.allowed.replace(scene.allowed.clone()).is_none();
        let link_pairs = self.find_link_pairs(&scene.allowed);
        let changed = first_scene || link_pairs != self.link_pairs;
        self.link_pairs = link_pairs;
        changed
    }

    fn find_link_pairs(&self, allowed: &AllowedPairs) -> Vec<(usize, usize)> {
        let (names, rigid_bodies) = (self.robot.tree().links(), self.robot.rigid_bodies());
        let shaped = (0..names.len()).filter(|&link| !self.link_parts[link].is_empty());
        let pairs = shaped.clone().flat_map(|a| shaped.clone().map(move |b| (a, b)));
        let must_part = |&(a, b): &(usize, usize)| {
            a > b
                && rigid_bodies[a] != rigid_bodies[b]
                && ![self.robot.allowed(), allowed].iter().any(|p| p.allows(&names[a], &names[b]))
        };
        pairs.filter(must_part).collect()
    }

    /// The extent of `motion`, unless its numbers are too large to judge or are no numbers.
    #[inline]
    pub(crate) fn extent(&self, motion: &Motion<'_>) -> Option<Extent> {
        Some(self.group.extent(motion, self.size)).filter(|extent| extent.rounding <= MAX_ROUNDING)
    }

    /// Bounds what rounding does to a distance at `q`, if that can be judged.
    pub(crate) fn rounding_at(&self, q: &[f64]) -> Option<f64> {
        Some(self.extent(&Motion::new(self.group.space(), q, q))?.rounding)
    }

    /// Why `q` can't be judged, if it can't.
    pub(crate) fn refusal(&self, q: &[f64]) -> Option<String> {
        if self.rounding_at(q).is_some() {
            return None;
        }
        let names = self.group.coordinate_names();
        if let Some(at) = q.iter().position(|value| !value.is_finite()) {
            return Some(format!("`{}` is {}, which is no finite number", names[at], q[at]));
        }
        let cause = "too large to check: rounding could move a link by over 0.1 mm";
        if self.rounding_at(&self.anywhere).is_none() {
            return Some(format!(
                "the robot's origins, sizes, limits, mimics or held joints are {cause}"
            ));
        }
        // The coordinates are let in from the smallest up, until one is too many.
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by(|&a, &b| q[a].abs().total_cmp(&q[b].abs()));
        let mut trial = self.anywhere.clone();
        let is_quaternion = |at: usize| {
            let mut components = self.group.space().components();
            components.any(|(kind, first)| {
                kind == Component::Rotation && (first..first + 4).contains(&at)
            })
        };
        let culprit = order.into_iter().filter(|&at| !is_quaternion(at)).find(|&at| {
            trial[at] = q[at];
            self.rounding_at(&trial).is_none()
        });
        Some(match culprit {
            Some(at) => format!("`{}` is {:e}, which is {cause}", names[at], q[at]),
            None => "a quaternion is too far from unit length to give a rotation".into(),
        })
    }

    pub(crate) fn parts_of(&self, link: usize) -> &[Mounted] {
        &self.robot_parts[self.link_parts[link].clone()]
    }

    /// The places of `pair`'s two among the robot's parts and then the scene's.
    pub(crate) fn indices_of(&self, pair: &Pair<'_>) -> Option<(usize, usize)> {
        let in_scene = || Some(self.robot_parts.len() + self.scene_parts.element_offset(pair.b)?);
        let [a, b] = [pair.a, pair.b].map(|part| self.robot_parts.element_offset(part));
        a.zip(b.or_else(in_scene))
    }

    /// Whether the scene lets these two touch.
    #[inline]
    pub(crate) fn exempts(&self, link: Owner, obstacle: Owner) -> bool {
        let (Owner::Link(link), Owner::Obstacle(obstacle)) = (link, obstacle) else { return false };
        self.exemptions.binary_search(&(obstacle, link)).is_ok()
    }

    /// Whether any link may touch `obstacle`.
    pub(crate) fn exempts_any(&self, obstacle: Owner) -> bool {
        let Owner::Obstacle(obstacle) = obstacle else { return false };
        self.exemptions.binary_search_by_key(&obstacle, |&(obstacle, _)| obstacle).is_ok()
    }

    /// Every pair of parts that must stay apart, with its floor raised by the robot's `rounding`.
    pub(crate) fn pairs(&self, rounding: f64) -> impl Iterator<Item = Pair<'_>> {
        self.all_pairs(rounding).filter(|pair| !self.passes(pair))
    }

    /// The pairs of bodies that are let pass because they can't move, and of which `touching` gives
    /// the distance of some two parts.
    pub(crate) fn fixed_contacts(
        &self,
        mut touching: impl FnMut(&Pair<'_>, &[Pose]) -> Option<f64>,
    ) -> Vec<Proximity> {
        let Some(rounding) = self.rounding_at(&self.anywhere) else { return Vec::new() };
        let mut frames = vec![Pose::IDENTITY; self.group.frame_count()];
        self.group.place_frames(&self.anywhere, &mut frames);
        let (mut owners, mut contacts) = (Vec::new(), Vec::new());
        for pair in self.all_pairs(rounding).filter(|pair| self.passes(pair)) {
            if pair.rough_gap(&frames) <= pair.floor
                && !owners.contains(&(pair.a.owner, pair.b.owner))
                && let Some(distance) = touching(&pair, &frames)
            {
                owners.push((pair.a.owner, pair.b.owner));
                contacts.push(self.proximity(&pair, distance));
            }
        }
        contacts
    }

    fn passes(&self, pair: &Pair<'_>) -> bool {
        self.settings.pass_fixed_pairs && pair.a.frame == pair.b.frame
    }

    pub(crate) fn has_solids(&self) -> bool {
        self.settings.solid || !self.solid_obstacles.is_empty()
    }

    pub(crate) fn is_solid(&self, owner: Owner) -> bool {
        self.settings.solid
            || matches!(owner, Owner::Obstacle(at) if self.solid_obstacles.binary_search(&at).is_ok())
    }

    pub(crate) fn body(&self, owner: Owner) -> Body {
        match owner {
            Owner::Link(link) => Body::Link(self.robot.tree().links()[link].clone()),
            Owner::Obstacle(obstacle) => Body::Obstacle(self.obstacle_names[obstacle].clone()),
        }
    }

    pub(crate) fn proximity(&self, pair: &Pair<'_>, distance: f64) -> Proximity {
        Proximity { bodies: [self.body(pair.a.owner), self.body(pair.b.owner)], distance }
    }

    fn all_pairs(&self, rounding: f64) -> impl Iterator<Item = Pair<'_>> {
        let floor = self.settings.scene_floor() + rounding;
        let outer = self.outer_parts.iter().map(|parts| &self.robot_parts[parts.clone()]);
        let with_scene = outer
            .flat_map(move |parts| product(parts, &self.scene_parts, floor))
            .filter(|pair| !self.exempts(pair.a.owner, pair.b.owner))
            .map(|pair| Pair { floor: pair.floor + pair.b.rounding, ..pair });
        with_scene.chain(
            self.link_pairs.iter().flat_map(move |&links| self.pairs_between(links, rounding)),
        )
    }

    pub(crate) fn pairs_between(
        &self,
        (a, b): (usize, usize),
        rounding: f64,
    ) -> impl Iterator<Item = Pair<'_>> {
        product(self.parts_of(a), self.parts_of(b), self.settings.self_floor() + rounding)
    }

    /// The pair that is least far beyond `limit(pair)`, if any is within `within` of that.
    ///
    /// `distance(pair, cap)` may return anything above `cap` for a pair further apart than that.
    /// With no `rounding` the frames are unknown, and any pair may be in contact.
    pub(crate) fn nearest(
        &self,
        (frames, rounding): (&[Pose], Option<f64>),
        mut within: f64,
        limit: impl Fn(&Pair<'_>) -> f64,
        mut distance: impl FnMut(&Pair<'_>, f64) -> f64,
    ) -> Option<Proximity> {
        let mut nearest = None;
        for pair in self.pairs(rounding.unwrap_or(0.0)) {
            if rounding.is_none() {
                nearest = Some((pair, f64::NAN));
                break;
            }
            let cap = limit(&pair) + within;
            if pair.rough_gap(frames) <= cap {
                let distance = distance(&pair, cap);
                if distance <= cap {
                    (within, nearest) = (distance - limit(&pair), Some((pair, distance)));
                }
                if distance <= 0.0 {
                    break;
                }
            }
        }
        nearest.map(|(pair, distance)| self.proximity(&pair, distance))
    }
}

/// `levers`, each lengthened by a twentieth of the longest that turns. Sliding ones are a pure
/// number, so they can't be compared with those.
fn evened(levers: &[f64], group: &Group) -> Vec<f64> {
    let turning =
        || levers.iter().zip(group.turn_rates()).map(|(&lever, rate)| (lever, rate > 0.0));
    let longest =
        turning().filter(|&(_, turns)| turns).fold(0.0, |most, (lever, _)| lever.max(most));
    let evened = turning().map(|(lever, turns)| if turns { lever + 0.05 * longest } else { lever });
    evened.map(|lever| if lever > 0.0 { lever } else { 1.0 }).collect()
}

fn product<'a>(a: &'a [Mounted], b: &'a [Mounted], floor: f64) -> impl Iterator<Item = Pair<'a>> {
    a.iter().flat_map(move |a| b.iter().map(move |b| Pair { a, b, floor }))
}

fn nearest_zero(group: &Group) -> Vec<f64> {
    let mut q = vec![0.0; group.space().coordinate_count()];
    for (_, at) in group.space().components().filter(|&(kind, _)| kind == Component::Rotation) {
        q[at + 3] = 1.0;
    }
    group.space().clamp(&mut q);
    q
}
