//! The built-in arm, and scenes of any size around it.

use std::f64::consts::{PI, TAU};

use pathlore::Problem;
use pathlore::collision::{CheckerSettings, FastChecker, Mesh, Obstacle, Part, Scene, Shape};
use pathlore::cspace::{Random, Space};
use pathlore::kinematics::{Group, Pose, Quat, Vec3};

pub(crate) struct Arm {
    pub(crate) problem: Problem,
    pub(crate) group: Group,
}

impl Arm {
    pub(crate) fn new() -> Self {
        let problem = pathlore::scenes::build("shelf").expect("a built-in scene");
        let group = Group::new(problem.robot.tree(), &problem.joints, &problem.state, None);
        Self { problem, group: group.expect("a built-in group") }
    }

    pub(crate) fn checker(&self, scene: &Scene, settings: CheckerSettings) -> FastChecker {
        FastChecker::new(self.problem.robot.clone(), self.group.clone(), scene, settings)
            .expect("valid settings")
    }
}

pub(crate) fn configurations(space: &Space, count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut random = Random::from_seed(seed);
    let draw = |_: usize| {
        let mut q = vec![0.0; space.coordinate_count()];
        space.map_unit_cube(|| random.unit(), &mut q);
        q
    };
    (0..count).map(draw).collect()
}

/// Boxes strewn through the same two walls of clutter, smaller the more there are, so that about
/// the same share of motions is blocked.
pub(crate) fn clutter(count: usize) -> Scene {
    let mut random = Random::from_seed(1);
    let size = Vec3::splat(0.5 / (count as f64).sqrt());
    Scene::new((0..count).map(|index| {
        let side = if index % 2 == 0 { 1.0 } else { -1.0 };
        let place = Vec3::new(
            side * random.between(0.6, 1.0),
            random.between(-1.0, 1.0),
            random.between(0.0, 1.2),
        );
        let turn = Quat::from_scaled_axis(Vec3::from([(); 3].map(|()| random.between(-PI, PI))));
        let part = Part::new(Shape::Box { size }, Pose::from_parts(place, turn));
        Obstacle::new(format!("box{index}"), [part.expect("a valid box")])
    }))
}

/// A rippled ball around the origin, of about `count` triangles.
pub(crate) fn rippled_ball(radius: f64, count: usize) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let cells = (count / 2).isqrt() as u32;
    let side = cells + 1;
    let vertex = |index: u32| {
        let (around, down) = (TAU * f64::from(index % side), PI * f64::from(index / side));
        let (around, down) = (around / f64::from(cells), down / f64::from(cells));
        let direction = Vec3::new(down.sin() * around.cos(), down.sin() * around.sin(), down.cos());
        direction * radius * (1.0 + 0.1 * (5.0 * around).sin() * (4.0 * down).sin())
    };
    let corners = (0..side * cells).filter(|index| index % side < cells);
    let triangles = corners.flat_map(|i| [[i, i + 1, i + side], [i + 1, i + side + 1, i + side]]);
    ((0..side * side).map(vertex).collect(), triangles.collect())
}

/// The arm inside one such ball, which it can reach.
pub(crate) fn cave((vertices, triangles): &(Vec<Vec3>, Vec<[u32; 3]>)) -> Scene {
    let mesh = Shape::Mesh(Mesh::new(vertices, triangles).expect("a valid mesh"));
    let part = Part::new(mesh, Pose::translation(0.0, 0.0, 0.3)).expect("a valid pose");
    Scene::new([Obstacle::new("cave", [part])])
}
