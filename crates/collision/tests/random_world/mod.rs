//! Random robots and scenes of every shape. The tests of crates above this one include it too.

use std::sync::Arc;

use pathlore_collision::*;
use pathlore_cspace::{Random, SimdLevel};
use pathlore_kinematics::{Group, Vec3};

#[path = "../../../kinematics/tests/random_tree/mod.rs"]
mod random_tree;
use random_tree::{random_group, random_pose, random_tree, random_vector};

#[derive(Clone)]
pub(crate) struct World {
    robot: Arc<Robot>,
    pub(crate) group: Group,
    scene: Scene,
    pub(crate) settings: CheckerSettings,
}

impl World {
    pub(crate) fn new(random: &mut Random) -> Self {
        let tree = random_tree(random);
        let (group, ..) = random_group(&tree, random);
        let links = tree.links().to_vec();
        let mut robot = Robot::new(tree);
        let only_spheres = random.below(3) == 0;
        for link in 0..links.len() {
            for _ in 0..random.below(if only_spheres { 12 } else { 3 }) {
                let sphere = Shape::Sphere { radius: random.between(0.001, 0.05) };
                let shape = if only_spheres { sphere } else { random_shape(random, 0.1) };
                robot.add_part(link, Part::new(shape, random_pose(random, 0.15)).unwrap());
            }
        }
        if random.below(2) == 0 {
            robot.allow_adjacent();
        }
        let (count, size) = [(0, 0.0), (3, 0.4), (8, 0.25), (50, 0.06)][random.below(4)];
        let mut scene = Scene::new((0..count).map(|index| {
            let part = Part::new(random_shape(random, size), random_pose(random, 0.9)).unwrap();
            Obstacle::new(format!("obstacle{index}"), [part])
        }));
        if random.below(3) == 0 {
            scene.obstacles.push(random_cloud(random));
        }
        for other in ["cloud", "obstacle0", "obstacle1", "link1", "link3"] {
            scene.allowed.allow(&links[random.below(links.len())], other);
        }
        let mut settings = CheckerSettings::default();
        settings.margin = [0.0, 0.0, 0.02][random.below(3)];
        settings.self_margin = [0.0, 0.0, 0.005][random.below(3)];
        Self { robot: Arc::new(robot), group, scene, settings }
    }

    /// The same with only a new cloud, and with only that cloud's balls or cubes as parts.
    #[allow(dead_code, reason = "not all who include this need it")]
    pub(crate) fn with_cloud_and_its_grains(&self, random: &mut Random) -> [Self; 2] {
        let whole = random_cloud(random);
        let (cloud, pose) = (whole.parts[0].shape().cloud().unwrap(), whole.parts[0].pose());
        let grain = match cloud.voxel_size() {
            0.0 => Shape::Sphere { radius: cloud.radius() },
            size => Shape::Box { size: Vec3::splat(size) },
        };
        let at = |point: &[f32; 3]| {
            pose * kinematics::Pose::from_translation(point.map(f64::from).into())
        };
        let grains = Obstacle::new(
            "cloud",
            cloud.points().iter().map(|it| Part::new(grain.clone(), at(it)).unwrap()),
        );
        [whole.clone(), grains].map(|it| Self { scene: Scene::new([it]), ..self.clone() })
    }

    pub(crate) fn reference(&self) -> ReferenceChecker {
        ReferenceChecker::new(self.robot.clone(), self.group.clone(), &self.scene, self.settings)
            .unwrap()
    }

    /// One for each SIMD level. Each has seen another scene first.
    pub(crate) fn fast(&self) -> Vec<FastChecker> {
        let at_level = |level| {
            let mut settings = self.settings;
            settings.simd = level;
            let mut checker = FastChecker::new(
                self.robot.clone(),
                self.group.clone(),
                &Scene::default(),
                settings,
            )
            .unwrap();
            checker.set_scene(&self.scene);
            checker
        };
        SimdLevel::available().map(at_level).collect()
    }

    pub(crate) fn configuration(&self, random: &mut Random) -> Vec<f64> {
        random_tree::random_configuration(&self.group, random)
    }
}

/// A few clumps of points or voxels, some of them flat or all in one place.
fn random_cloud(random: &mut Random) -> Obstacle {
    let mut points = Vec::new();
    for _ in 0..=random.below(5) {
        let (center, spread) = (random_vector(random, 0.9), random_vector(random, 0.3));
        let spread = spread * [Vec3::ONE, Vec3::new(1.0, 1.0, 0.0), Vec3::ZERO][random.below(3)];
        let count = [1, 17, 200][random.below(3)];
        points.extend(
            (0..count).map(|_| (center + spread * random_vector(random, 1.0)).as_vec3().as_dvec3()),
        );
    }
    let size = [1e-4, 0.005, 0.06][random.below(3)];
    let cloud =
        if random.below(2) == 0 { Cloud::new(points, size) } else { Cloud::voxels(points, size) };
    Obstacle::new(
        "cloud",
        [Part::new(Shape::Cloud(cloud.unwrap()), random_pose(random, 0.2)).unwrap()],
    )
}

fn random_shape(random: &mut Random, size: f64) -> Shape {
    // A fifth of all sizes are thin or nothing at all.
    let mut side = || match random.below(10) {
        0 => 0.0,
        1 => 1e-4,
        _ => random.between(0.1, 1.0) * size,
    };
    let (radius, length, depth) = (side(), 3.0 * side(), side());
    match random.below(8) {
        0 => Shape::Sphere { radius },
        1 | 2 => Shape::Box { size: Vec3::new(2.0 * radius, length, 2.0 * depth) },
        3 => Shape::Cylinder { radius, length },
        4 => Shape::Capsule { radius, length },
        5 => Shape::Cone { radius, length },
        6 => Shape::Mesh(triangle_soup(random, size)),
        _ => Shape::Mesh(bumpy_tube(random, size)),
    }
}

/// Its triangles cross each other, and some have repeated corners.
fn triangle_soup(random: &mut Random, size: f64) -> Mesh {
    let vertices: Vec<Vec3> = (0..12).map(|_| random_vector(random, size)).collect();
    let triangles: Vec<_> =
        (0..=random.below(12)).map(|_| [(); 3].map(|()| random.below(12) as u32)).collect();
    Mesh::new(&vertices, &triangles).unwrap()
}

fn bumpy_tube(random: &mut Random, size: f64) -> Mesh {
    let side = [4, 7, 12, 32][random.below(4)];
    let vertex = |index: u32| {
        let angle = f64::from(index % side) / f64::from(side - 1) * 6.0;
        let radius = size * random.between(0.7, 0.8);
        Vec3::new(
            radius * angle.cos(),
            radius * angle.sin(),
            2.0 * size * f64::from(index / side) / f64::from(side),
        )
    };
    let vertices: Vec<Vec3> = (0..side * side).map(vertex).collect();
    let cells = (0..side * (side - 1)).filter(|index| index % side != side - 1);
    let triangles: Vec<_> =
        cells.flat_map(|i| [[i, i + 1, i + side], [i + 1, i + side + 1, i + side]]).collect();
    Mesh::new(&vertices, &triangles).unwrap()
}
