//! The pieces that scenes are built from.

use std::sync::Arc;

use pathlore_collision::{Obstacle, Part, Robot, Scene, Shape, ShapeError};
use pathlore_cspace::Random;
use pathlore_kinematics::{Bounds, JointKind, Pose, Quat, Vec3};
use pathlore_problem::bodies::Chain;
use pathlore_problem::{NamedQuery, Problem};

pub(crate) type Point = [f64; 3];

/// The thickness of the walls around a world.
const SHELL: f64 = 0.5;

/// A box-shaped world with a corner at the origin, and the obstacles in it.
pub(crate) struct World {
    bounds: Bounds,
    obstacles: Vec<Obstacle>,
    /// Every world draws from the same stream, so that a scene never changes.
    random: Random,
}

impl World {
    /// A world whose sides only bound the origin of the robot's base.
    pub(crate) fn open(size: Point) -> Self {
        let bounds = Bounds { lower: Vec3::ZERO, upper: size.into() };
        Self { bounds, obstacles: Vec::new(), random: Random::from_seed(0) }
    }

    /// A world with a wall on all six sides.
    pub(crate) fn closed(size: Point) -> Result<Self, ShapeError> {
        Self::walled(size, 3)
    }

    /// A world with four walls, for a robot that stays on the floor.
    pub(crate) fn fenced(size: Point) -> Result<Self, ShapeError> {
        Self::walled(size, 2)
    }

    fn walled(size: Point, axes: usize) -> Result<Self, ShapeError> {
        let mut world = Self::open(size);
        for axis in 0..axes {
            for from in [-SHELL, size[axis]] {
                let (mut lower, mut upper) = ([-SHELL; 3], size.map(|side| side + SHELL));
                (lower[axis], upper[axis]) = (from, from + SHELL);
                world.solid("boundary", lower, upper)?;
            }
        }
        Ok(world)
    }

    /// Adds an obstacle, and numbers its name.
    pub(crate) fn add(&mut self, name: &str, part: Part) {
        self.obstacles.push(Obstacle::new(format!("{name}{}", self.obstacles.len()), [part]));
    }

    /// Fills the box between two corners, unless it is empty.
    pub(crate) fn solid(
        &mut self,
        name: &str,
        lower: Point,
        upper: Point,
    ) -> Result<(), ShapeError> {
        let (lower, upper) = (Vec3::from(lower), Vec3::from(upper));
        if lower.cmplt(upper).all() {
            self.add(name, block((upper - lower).into(), lower.midpoint(upper).into())?);
        }
        Ok(())
    }

    /// A wall across the whole world between two values of x, with a hole between two `[y, z]`.
    pub(crate) fn wall_with_hole(
        &mut self,
        [front, back]: [f64; 2],
        [left, bottom]: [f64; 2],
        [right, top]: [f64; 2],
    ) -> Result<(), ShapeError> {
        let Bounds { lower, upper } = self.bounds;
        self.solid("wall", [front, lower.y, lower.z], [back, left, upper.z])?;
        self.solid("wall", [front, right, lower.z], [back, upper.y, upper.z])?;
        self.solid("wall", [front, left, lower.z], [back, right, bottom])?;
        self.solid("wall", [front, left, top], [back, right, upper.z])
    }

    /// Boxes of one size about each of `centers`, each turned at random.
    pub(crate) fn tumbled_boxes(
        &mut self,
        size: Point,
        centers: impl IntoIterator<Item = Vec3>,
    ) -> Result<(), ShapeError> {
        for center in centers {
            let pose = Pose::from_parts(center, self.any_rotation());
            self.add("box", Part::new(Shape::Box { size: size.into() }, pose)?);
        }
        Ok(())
    }

    /// Boxes of one size about each of `centers`, each turned at random about z.
    pub(crate) fn upright_boxes(
        &mut self,
        size: Point,
        centers: impl IntoIterator<Item = Vec3>,
    ) -> Result<(), ShapeError> {
        for center in centers {
            let turn = Quat::from_rotation_z(self.random.between(0.0, std::f64::consts::PI));
            let shape = Shape::Box { size: size.into() };
            self.add("box", Part::new(shape, Pose::from_parts(center, turn))?);
        }
        Ok(())
    }

    /// A uniform rotation: the direction of a point in the ball of quaternions.
    fn any_rotation(&mut self) -> Quat {
        loop {
            let point = Quat::from_array([(); 4].map(|()| self.random.between(-1.0, 1.0)));
            if (0.01..1.0).contains(&point.length_squared()) {
                return point.normalize();
            }
        }
    }

    /// The problem of moving all of `robot`'s joints from `start` to `goal`.
    pub(crate) fn problem(self, robot: Robot, start: Vec<f64>, goal: Vec<f64>) -> Problem {
        let tree = robot.tree();
        let joints = (0..tree.joints().len()).filter(|&joint| tree.is_free(joint)).collect();
        let scene = Scene::new(self.obstacles);
        let mut problem = Problem::new(Arc::new(robot), scene, start, joints, vec![goal]);
        problem.bounds = Some(self.bounds);
        problem
    }

    /// A query between each pair of `stops`, which are lettered: `a-h` first, and `g-h` last.
    pub(crate) fn tour(self, robot: Robot, stops: &[Vec<f64>]) -> Problem {
        let lettered: Vec<_> = ('a'..).zip(stops).collect();
        let mut queries = Vec::new();
        for (index, &(from, start)) in lettered.iter().enumerate() {
            for &(to, goal) in lettered[index + 1..].iter().rev() {
                let name = format!("{from}-{to}");
                queries.push(NamedQuery::new(name, start.clone(), vec![goal.clone()]));
            }
        }
        self.problem(robot, Vec::new(), Vec::new()).with_queries(queries)
    }
}

/// The points of a grid that begins at `first`.
pub(crate) fn grid(first: Point, pitch: f64, [nx, ny, nz]: [u32; 3]) -> impl Iterator<Item = Vec3> {
    (0..nx * ny * nz).map(move |index| {
        let cell = [index % nx, index / nx % ny, index / (nx * ny)];
        Vec3::from(first) + pitch * Vec3::from(cell.map(f64::from))
    })
}

pub(crate) fn block(size: Point, center: Point) -> Result<Part, ShapeError> {
    Part::new(Shape::Box { size: size.into() }, Pose::from_translation(center.into()))
}

pub(crate) fn ball(radius: f64, center: Point) -> Result<Part, ShapeError> {
    Part::new(Shape::Sphere { radius }, Pose::from_translation(center.into()))
}

/// `count` square bars along x, whose joints bend by up to `limit` about z and y in turn.
pub(crate) fn bars(count: usize, length: f64, width: f64, limit: f64) -> Result<Chain, ShapeError> {
    let bar = block([length, width, width], [0.5 * length, 0.0, 0.0])?;
    Ok(Chain::new(count, JointKind::Revolute { lower: -limit, upper: limit }, length, vec![bar]))
}

/// The configuration of a floating base at `position`, turned by `yaw` about z, with `joints`.
pub(crate) fn floating(position: Point, yaw: f64, joints: &[f64]) -> Vec<f64> {
    [&position[..], &Quat::from_rotation_z(yaw).to_array(), joints].concat()
}
