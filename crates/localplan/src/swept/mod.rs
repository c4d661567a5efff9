//! The swept-volume metric.

mod solid;

use pathlore_collision::Robot;
use pathlore_cspace::{Metric, Path};
use pathlore_kinematics::{Group, Pose};
use smallvec::SmallVec;

use crate::LocalPlanner;
use solid::Solid;

/// The default turn per step, in radians. A chord is then 4% shorter than its arc.
const STEP: f64 = 1.0;
/// Bounds the work for one motion, whatever the coordinates are.
const MAX_STEPS: f64 = 256.0;

/// The volume that a robot's links sweep on a local planner's route, summed over the links.
///
/// It is the volume that the links' surfaces advance into, in cubic metres. What they fill at the
/// start doesn't count, and space that a link leaves and enters again counts again. Balls and
/// boxes are taken as they are, and cones as cylinders. A mesh, or a link of several shapes, is
/// taken as its bounding box.
///
/// If the way back is another route, the distance is the mean of the two. It doesn't obey the
/// triangle inequality, so search for neighbours by a scan.
///
/// ```
/// use pathlore_collision::{Part, Robot, Shape};
/// use pathlore_cspace::Metric;
/// use pathlore_kinematics::{Group, Joint, JointKind, Pose, Tree, Vec3};
/// use pathlore_localplan::{StraightLine, SweptVolume};
///
/// let rail = JointKind::Prismatic { lower: 0.0, upper: 9.0 };
/// let tree = Tree::new(["floor", "cart"], [Joint::new("lift", rail, "floor", "cart")])?;
/// let group = Group::new(&tree, &[0], &[0.0], None)?;
/// let mut robot = Robot::new(tree);
/// robot.add_part(1, Part::new(Shape::Box { size: Vec3::splat(2.0) }, Pose::IDENTITY)?);
///
/// let swept = SweptVolume::new(&robot, &group, StraightLine::default());
/// assert!((swept.distance(&[0.0], &[3.0]) - 2.0 * 2.0 * 3.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SweptVolume<L> {
    group: Group,
    local_planner: L,
    /// Each moving link that has a shape, with the frame that carries it.
    solids: Vec<(usize, Solid)>,
    turn_rates: Vec<f64>,
    step: f64,
}

impl<L: LocalPlanner> SweptVolume<L> {
    /// The metric for `group`'s configurations of `robot`, on `local_planner`'s routes.
    ///
    /// # Panics
    /// If `group` was made from a tree with fewer links than `robot`'s.
    #[must_use]
    pub fn new(robot: &Robot, group: &Group, local_planner: L) -> Self {
        let solids = (0..robot.tree().links().len()).filter_map(|link| {
            let (frame, pose) = group.mount(link);
            Some((frame, Solid::of(robot.parts(link), pose).filter(|_| frame != 0)?))
        });
        let (solids, turn_rates) = (solids.collect(), group.turn_rates());
        Self { group: group.clone(), local_planner, solids, turn_rates, step: STEP }
    }

    /// The same metric, in steps over which the joints turn by `radians`, as a Euclidean norm.
    ///
    /// The default is 1. Shorter steps are more exact and cost more; translation needs none.
    #[must_use]
    pub fn with_step(self, radians: f64) -> Self {
        Self { step: radians, ..self }
    }

    fn route(&self, from: &[f64], to: &[f64]) -> Path {
        let mut route = Path::new(self.group.space());
        self.local_planner.route(self.group.space(), from, to, &mut route);
        route
    }

    fn along(&self, route: &Path) -> f64 {
        let frames = self.group.frame_count();
        let mut poses = SmallVec::<[Pose; 32]>::from_elem(Pose::IDENTITY, 2 * frames);
        let (mut before, mut after) = poses.split_at_mut(frames);
        let mut q = SmallVec::<[f64; 64]>::from_slice(&route[0]);
        self.group.place_frames(&q, before);
        let mut volume = 0.0;
        for (from, to) in route.waypoints().zip(route.waypoints().skip(1)) {
            let steps = self.steps(from, to);
            for step in 1..=steps {
                let fraction = f64::from(step) / f64::from(steps);
                let reached = if step == steps {
                    to
                } else {
                    self.group.space().interpolate(from, to, fraction, &mut q);
                    &q
                };
                self.group.place_frames(reached, after);
                for (frame, solid) in &self.solids {
                    volume += solid.sweep(&before[*frame], &after[*frame]);
                }
                std::mem::swap(&mut before, &mut after);
            }
        }
        volume
    }

    fn steps(&self, from: &[f64], to: &[f64]) -> u32 {
        let components = self.group.space().components().zip(&self.turn_rates);
        let turns =
            components.map(|((kind, at), rate)| rate * kind.distance(&from[at..], &to[at..]));
        let turn = turns.map(|turn| turn * turn).sum::<f64>().sqrt();
        ((turn / self.step).ceil().clamp(1.0, MAX_STEPS) as u32).max(1)
    }
}

impl<L: LocalPlanner> Metric for SweptVolume<L> {
    /// A link takes about as long as two checks of the fast checker.
    fn cost(&self) -> u64 {
        8 * self.solids.len().max(1) as u64
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        if a == b {
            return 0.0;
        }
        // One order for both ways, so that even the rounding is symmetric.
        let (a, b) = if a < b { (a, b) } else { (b, a) };
        let (there, back) = (self.route(a, b), self.route(b, a));
        if there.waypoints().eq(back.waypoints().rev()) {
            self.along(&there)
        } else {
            self.along(&there).midpoint(self.along(&back))
        }
    }
}
