//! A random robot of any size and place, one motion of it, and a thin obstacle in or beside its way.

use std::sync::Arc;

use pathlore_collision::*;
use pathlore_cspace::{Component, Motion, Random, SimdLevel};
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Quat, Tree, Vec3};

use super::oracle::{distance, furthest};

/// The motion is looked at in this many even steps.
pub(super) const STEPS: usize = 96;

pub(super) struct Case {
    robot: Arc<Robot>,
    group: Group,
    /// The tree's state, and where each coordinate lies in it.
    state: (Vec<f64>, Vec<usize>),
    from: Vec<f64>,
    to: Vec<f64>,
    scene: Scene,
    settings: CheckerSettings,
    /// The two links that may not touch each other, if any.
    rivals: Option<(usize, usize)>,
    /// The way from the robot to the obstacle.
    normal: Vec3,
    /// A fraction at which the obstacle is touched or nearly so.
    pub(super) aim: f64,
}

/// Draws numbers that are mostly ordinary, and now and then of any magnitude.
struct Dice<'a> {
    random: &'a mut Random,
    /// The length of a link.
    scale: f64,
    /// One in this many numbers is wild.
    rarity: usize,
}

impl Dice<'_> {
    fn power(&mut self, least: f64, most: f64) -> f64 {
        10_f64.powf(self.random.between(least, most))
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.below(count) == 0
    }

    /// Up to `usual` either way, or else of a magnitude from 1e-6 to 1e18.
    fn number(&mut self, usual: f64) -> f64 {
        let most = if self.one_in(2) { 18.0 } else { 7.0 };
        let size = if self.one_in(self.rarity) { self.power(-6.0, most) } else { usual };
        self.random.between(-size, size)
    }

    fn vector(&mut self, size: f64) -> Vec3 {
        Vec3::from([(); 3].map(|()| self.random.between(-size, size)))
    }

    fn direction(&mut self) -> Vec3 {
        let askew = self.power(-10.0, -2.0);
        let ways = [Vec3::Z, Vec3::X, self.vector(askew) - Vec3::Z, self.vector(1.0)];
        ways[self.random.below(4)].normalize()
    }

    fn rotation(&mut self) -> Quat {
        if self.one_in(2) { Quat::IDENTITY } else { Quat::from_scaled_axis(self.vector(2.0)) }
    }

    fn joint(&mut self, child: usize, earlier: &[Joint]) -> Joint {
        let limit = if self.one_in(2) { 1e18 } else { self.power(0.0, 18.0) };
        let slide = if self.one_in(3) { self.scale } else { limit };
        let kind = match self.random.below(if child == 1 { 9 } else { 11 }) {
            0 | 1 => JointKind::Prismatic { lower: -slide, upper: slide },
            2 => JointKind::Continuous,
            3 => JointKind::Planar,
            4 => JointKind::Floating,
            5..9 => JointKind::Revolute { lower: -limit, upper: limit },
            // As a held object hangs on a link.
            _ => JointKind::Fixed,
        };
        let parent = if self.one_in(4) { self.random.below(child) } else { child - 1 };
        let place = self.vector(self.scale) + self.direction() * self.number(0.0);
        let joint =
            Joint::new(format!("j{child}"), kind, format!("l{parent}"), format!("l{child}"))
                .with_origin(Pose::from_parts(place, self.rotation()))
                .with_axis(self.direction());
        let leader = earlier.iter().find(|other| other.kind.variable_count() == 1);
        match leader.filter(|_| kind.variable_count() == 1 && self.one_in(3)) {
            Some(leader) => joint.mimicking(&leader.name, self.number(3.0), self.number(0.5)),
            None => joint,
        }
    }

    fn part(&mut self) -> Part {
        let [radius, length, depth] = [(); 3].map(|()| self.scale * self.power(-3.0, -0.3));
        let shape = match self.random.below(8) {
            0..3 => Shape::Sphere { radius },
            3 => Shape::Box { size: Vec3::new(radius, length, depth) },
            4 => Shape::Cylinder { radius, length },
            5 => Shape::Capsule { radius, length },
            6 => Shape::Cone { radius, length },
            _ => {
                let vertices = [(); 9].map(|()| self.vector(radius));
                let triangles = [0, 1, 2, 3, 4, 5, 6].map(|first| [first, first + 1, first + 2]);
                Shape::Mesh(Mesh::new(&vertices, &triangles).unwrap())
            }
        };
        Part::new(shape, Pose::from_parts(self.vector(self.scale), self.rotation())).unwrap()
    }

    /// Two configurations, often with only a few joints between them.
    fn ends(&mut self, group: &Group) -> [Vec<f64>; 2] {
        let (mut from, mut to) = (Vec::new(), Vec::new());
        let still = [0, 2, 3][self.random.below(3)];
        for ((kind, _), turn) in group.space().components().zip(group.turn_rates()) {
            let moves = self.random.below(4) >= still;
            if kind == Component::Rotation {
                let start = self.rotation();
                let half_turn = self.direction() * std::f64::consts::PI;
                let turn = if self.one_in(3) { half_turn } else { self.vector(1.0) };
                from.extend(start.to_array());
                to.extend(
                    if moves { start * Quat::from_scaled_axis(turn) } else { start }.to_array(),
                );
            } else {
                let usual = if turn > 0.0 { 2.0 } else { 3.0 * self.scale };
                let start = self.number(usual);
                from.push(start);
                to.push(if moves { start + self.number(usual) } else { start });
            }
        }
        [from, to]
    }

    /// A shape with no or next to no thickness, whose face is the plane z = 0 around the origin.
    fn sheet(&mut self) -> (Shape, f64) {
        let width = if self.one_in(4) {
            self.power(-6.0, 11.5)
        } else {
            self.scale * self.power(-3.0, 2.0)
        };
        let thickness = if self.one_in(2) { 0.0 } else { 1e-6 };
        let shape = match self.random.below(6) {
            0 => Shape::Box { size: Vec3::new(width, width, thickness) },
            1 => Shape::Cylinder { radius: width, length: thickness },
            2 => return (Shape::Sphere { radius: width }, width),
            3 => return (Shape::Plane, 0.0),
            _ => {
                let corner = |index: u32| {
                    let angle = f64::from(index) * std::f64::consts::TAU / 9.0;
                    width * Vec3::new(angle.cos(), angle.sin(), 0.0)
                };
                let vertices: Vec<Vec3> = (0..9).map(corner).collect();
                let fan: Vec<_> = (1..8).map(|index| [0, index, index + 1]).collect();
                return (Shape::Mesh(Mesh::new(&vertices, &fan).unwrap()), 0.0);
            }
        };
        (shape, 0.5 * thickness)
    }
}

impl Case {
    pub(super) fn new(random: &mut Random) -> Self {
        let rarity = [8, 30, 1000][random.below(3)];
        let mut dice = Dice { random, scale: 1.0, rarity };
        if dice.one_in(3) {
            dice.scale = dice.power(-6.0, 7.0);
        }
        let links = 2 + dice.random.below(5);
        let mut joints = Vec::new();
        for child in 1..links {
            joints.push(dice.joint(child, &joints));
        }
        let tree = Tree::new((0..links).map(|link| format!("l{link}")), joints).unwrap();
        let mut state = tree.default_state();
        let mut planned = tree.free_joints();
        planned.retain(|&joint| joint == 0 || !dice.one_in(5));
        for joint in tree.free_joints().into_iter().filter(|joint| !planned.contains(joint)) {
            state[tree.variables(joint).start] = dice.number(dice.scale.min(1.0));
        }
        let side = if dice.one_in(3) { dice.scale } else { dice.power(0.0, 18.0) };
        let bounds = Bounds { lower: Vec3::splat(-side), upper: Vec3::splat(side) };
        let group = Group::new(&tree, &planned, &state, Some(bounds)).unwrap();
        let variables = planned.iter().flat_map(|&joint| tree.variables(joint)).collect();

        let mut robot = Robot::new(tree);
        let (tip, other) = (links - 1, dice.random.below(links - 1));
        robot.add_part(tip, dice.part());
        if dice.one_in(4) {
            robot.set_padding(tip, Padding::new(1.2, 0.01 * dice.scale).unwrap());
        }
        let mut settings = CheckerSettings::default();
        let levels: Vec<SimdLevel> = SimdLevel::available().collect();
        settings.simd = levels[dice.random.below(levels.len())];
        if dice.one_in(3) {
            settings.margin = dice.scale * dice.power(-4.0, -1.0);
            settings.self_margin = dice.scale * dice.power(-4.0, -1.0);
        }
        let [from, to] = dice.ends(&group);
        let mut case = Self {
            robot: Arc::new(robot),
            group,
            state: (state, variables),
            from,
            to,
            scene: Scene::default(),
            settings,
            rivals: None,
            normal: dice.direction() * if dice.one_in(2) { 1.0 } else { -1.0 },
            aim: dice.random.unit(),
        };
        let moves = case.group.mount(other).0 != case.group.mount(tip).0;
        case.rivals = Some((tip, other)).filter(|_| moves && dice.one_in(3));
        case.lay_obstacle(&mut dice);
        case
    }

    /// Lays a sheet against the tip link: in the scene, or on its rival.
    fn lay_obstacle(&mut self, dice: &mut Dice<'_>) {
        let point = |case: &Self, fraction: f64| {
            let (part, pose) = case.tip_at(fraction);
            furthest(part, pose, case.normal)
        };
        let margin =
            if self.rivals.is_some() { self.settings.self_margin } else { self.settings.margin };
        let mut gap = margin * dice.random.unit();
        if !dice.one_in(3) {
            // Where it goes furthest, it only just touches the sheet or only just clears it.
            let height = |fraction: &f64| self.normal.dot(point(self, *fraction));
            let fractions = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
            self.aim = fractions.max_by(|a, b| height(a).total_cmp(&height(b))).unwrap();
            gap = margin
                + dice.scale * dice.power(-6.0, -2.0) * if dice.one_in(2) { 1.0 } else { -1.0 };
        }
        let (shape, depth) = dice.sheet();
        let place = point(self, self.aim) + self.normal * (gap + depth);
        let turn = Quat::from_rotation_arc(Vec3::Z, self.normal).normalize();
        // Past 1e12 m there can be no obstacle, but the case still counts.
        let Ok(sheet) = Part::new(shape, Pose::from_parts(place, turn)) else { return };
        match self.rivals {
            Some((_, other)) if sheet.shape().bounds().is_some() => {
                Arc::make_mut(&mut self.robot).add_part(other, sheet);
            }
            _ => self.scene.obstacles.push(Obstacle::new("sheet", [sheet])),
        }
    }

    fn link_poses(&self, fraction: f64) -> Vec<Pose> {
        let (mut state, mut q) = (self.state.0.clone(), self.from.clone());
        self.motion().at(fraction, &mut q);
        self.state.1.iter().zip(q).for_each(|(&variable, value)| state[variable] = value);
        self.robot.tree().link_poses(&state)
    }

    /// The tip link's part, and its pose as the sheet's carrier sees it.
    fn tip_at(&self, fraction: f64) -> (&Part, Pose) {
        let poses = self.link_poses(fraction);
        let tip = poses.len() - 1;
        match self.rivals {
            Some((_, other)) => (&self.robot.parts(tip)[0], poses[other].inv_mul(&poses[tip])),
            None => (&self.robot.padded_parts(tip)[0], poses[tip]),
        }
    }

    pub(super) fn motion(&self) -> Motion<'_> {
        Motion::new(self.group.space(), &self.from, &self.to)
    }

    pub(super) fn checkers(&self) -> [Box<dyn Checker>; 2] {
        let (robot, group) = (|| self.robot.clone(), || self.group.clone());
        [
            Box::new(FastChecker::new(robot(), group(), &self.scene, self.settings).unwrap()),
            Box::new(ReferenceChecker::new(robot(), group(), &self.scene, self.settings).unwrap()),
        ]
    }

    /// Whether the oracle finds the tip link within its margin of the sheet.
    pub(super) fn touches(&self, fraction: f64) -> bool {
        let poses = self.link_poses(fraction);
        let tip = poses.len() - 1;
        let within = |part: &Part, pose: Pose, sheet: &Part, margin: f64| {
            let ways = [self.normal, -self.normal, Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y];
            ways.into_iter().any(|way| {
                let point = furthest(part, pose, way);
                distance(point, sheet, Pose::IDENTITY) <= margin + 0.9 * CONTACT_DISTANCE
            })
        };
        let mut obstacles = self.scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts);
        let outer = &self.robot.padded_parts(tip)[0];
        obstacles.any(|sheet| within(outer, poses[tip], sheet, self.settings.margin))
            || self.rivals.is_some_and(|(_, other)| {
                let (own, pose) = (&self.robot.parts(tip)[0], poses[other].inv_mul(&poses[tip]));
                let mut sheets = self.robot.parts(other).iter();
                sheets.any(|sheet| within(own, pose, sheet, self.settings.self_margin))
            })
    }

    /// Whether the tip link goes where `f64` can't tell a micrometre from nothing.
    pub(super) fn is_beyond_resolution(&self, fraction: f64) -> bool {
        self.link_poses(fraction).last().is_some_and(|tip| tip.translation.length() > 1e13)
    }
}
