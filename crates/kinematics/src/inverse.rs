//! Numerical inverse kinematics: damped least squares within the joints' limits.

use crate::drivers::Driver;
use crate::jacobian::Chain;
use crate::least_squares::LeastSquares;
use crate::pose_goal::Deviation;
use crate::{Group, Pose, PoseGoal, Twist, Vec3};

const MAX_STEPS: usize = 100;
/// The search gives up after this many steps in a row that miss [`PROGRESS`].
const PATIENCE: usize = 4;
/// A step makes progress if it brings the squared error below this share of the least so far.
const PROGRESS: f64 = 0.8;
/// Damping per squared error (Sugihara's rule): far from the goal steps are short, and near it
/// they are Newton's.
const DAMPING: f64 = 0.25;
/// A search aims this far out in each tolerance, so that it ends inside after a few steps. It goes
/// on to the next share if it stalls no further away than the rest of a tolerance explains.
const AIMS: [f64; 3] = [0.7, 0.97, 0.999];
/// An error that is within its tolerance is held where it is while the others together exceed
/// this share of that tolerance. From then on it is free, which a short chain needs.
const HELD_ABOVE: f64 = 0.5;

/// Moves one link of a [`Group`], or several at once, to a place, from a configuration that the caller picks.
///
/// The search is local: if it fails, try again from another configuration. It changes only the
/// joints that carry the links, keeps them within their limits, and allocates nothing.
///
/// ```
/// use pathlore_kinematics::{Group, InverseKinematics, Joint, JointKind, Pose, Tree, Vec3};
///
/// let elbow = Joint::new("elbow", JointKind::Continuous, "upper", "lower");
/// let tree = Tree::new(
///     ["base", "upper", "lower"],
///     [
///         Joint::new("shoulder", JointKind::Continuous, "base", "upper"),
///         elbow.with_origin(Pose::from_translation(Vec3::X)),
///     ],
/// )?;
/// let group = Group::new(&tree, &tree.free_joints(), &tree.default_state(), None)?;
/// let mut q = [0.3, 0.5];
/// assert!(InverseKinematics::new(&group, 2).reach_point(Vec3::X, Vec3::Y, 1e-6, &mut q));
/// assert!(group.link_poses(&q)[2].transform_point(Vec3::X).distance(Vec3::Y) <= 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct InverseKinematics {
    limbs: Vec<Limb>,
    /// The components that move the links.
    drivers: Vec<Driver>,
    /// The length of the longest chain from its first joint on, which makes metres comparable to
    /// radians.
    length: f64,
    rows: Vec<Row>,
    /// For each degree of freedom: 0 if it is held, and else the change that counts as one.
    scales: Vec<f64>,
    step: Box<LeastSquares>,
    way: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Limb {
    link: usize,
    chain: Chain,
    /// Where its point was last placed.
    point: Vec3,
    columns: Vec<Twist>,
}

/// One number that a goal bounds, in units that make all comparable.
#[derive(Clone, Copy, Debug)]
struct Row {
    limb: usize,
    /// The velocity that raises it.
    twist: Twist,
    value: f64,
    tolerance: f64,
}

impl Row {
    fn error(&self, aim: f64) -> f64 {
        self.value.clamp(-aim * self.tolerance, aim * self.tolerance) - self.value
    }
}

impl InverseKinematics {
    /// A solver for `link`.
    ///
    /// # Panics
    /// If there is no such link.
    #[must_use]
    pub fn new(group: &Group, link: usize) -> Self {
        Self::for_links(group, &[link])
    }

    /// A solver that places all of `links` at once. A link may be listed twice, for two goals.
    ///
    /// # Panics
    /// If there is no such link.
    #[must_use]
    pub fn for_links(group: &Group, links: &[usize]) -> Self {
        let dimension = group.space().dimension();
        let limb = |&link: &usize| {
            let (chain, columns) = (Chain::new(group, link), vec![Twist::default(); dimension]);
            Limb { link, chain, point: Vec3::ZERO, columns }
        };
        let limbs: Vec<Limb> = links.iter().map(limb).collect();
        let length = |Limb { chain, .. }: &Limb| {
            let offsets = chain.frames.iter().skip(1).map(|(frame, _)| frame.origin);
            offsets.chain([chain.mount]).map(|pose| pose.translation.length()).sum::<f64>()
        };
        Self {
            drivers: Driver::of(group, limbs.iter().map(|limb| &limb.chain)),
            length: limbs.iter().map(length).fold(0.0, f64::max),
            rows: Vec::with_capacity(6 * links.len()),
            scales: vec![0.0; dimension],
            step: Box::new(LeastSquares::new(dimension, 6 * links.len())),
            way: vec![0.0; dimension],
            limbs,
        }
    }

    /// The coordinates that move the links. A search changes no others.
    pub fn coordinates(&self) -> impl Iterator<Item = usize> {
        self.drivers
            .iter()
            .flat_map(|d| d.coordinate..d.coordinate + d.component.coordinate_count())
    }

    /// From now on leaves the component that has this coordinate as it is given.
    pub fn hold(&mut self, coordinate: usize) {
        self.drivers.retain(|d| {
            !(d.coordinate..d.coordinate + d.component.coordinate_count()).contains(&coordinate)
        });
    }

    /// Changes `q` until `point`, given in the link's frame, is within `tolerance` of `target`.
    ///
    /// Returns whether it got there. If not, `q` is where the search ended.
    ///
    /// # Panics
    /// If `q` is too short.
    pub fn reach_point(
        &mut self,
        point: Vec3,
        target: Vec3,
        tolerance: f64,
        q: &mut [f64],
    ) -> bool {
        let unit = self.unit(point.length());
        self.search(unit, q, |limbs, rows, q| {
            let limb = &mut limbs[0];
            limb.point = limb.chain.place(q).transform_point(point);
            let offset = limb.point - target;
            rows.extend((0..3).map(|axis| {
                let twist = Twist { linear: Vec3::AXES[axis] / unit, angular: Vec3::ZERO };
                Row { limb: 0, twist, value: offset[axis] / unit, tolerance: 0.0 }
            }));
            offset.length() <= tolerance
        })
    }

    /// Changes `q` until the link meets `goal`.
    ///
    /// Returns whether it does. If not, `q` is where the search ended.
    ///
    /// # Panics
    /// If `q` is too short, or `goal` is for another link.
    pub fn reach_pose(&mut self, goal: &PoseGoal, q: &mut [f64]) -> bool {
        self.reach_poses(std::slice::from_ref(goal), q)
    }

    /// As [`reach_pose`](Self::reach_pose), with one goal for each link, in their order.
    ///
    /// # Panics
    /// If `q` is too short, or the goals are for other links.
    pub fn reach_poses(&mut self, goals: &[PoseGoal], q: &mut [f64]) -> bool {
        let unit = self.unit_for(goals);
        self.search(unit, q, |limbs, rows, q| measure(limbs, rows, (goals, unit), q))
    }

    /// Moves `q`, which meets `goals`, by `share` of the way towards `target` that leaves the links
    /// in place. Only an arm with joints to spare, or a goal with wide tolerances, has such a way.
    ///
    /// Returns whether it has moved by more than `least` and meets the goals again. If not, `q` is
    /// of no use.
    ///
    /// # Panics
    /// As [`reach_poses`](Self::reach_poses).
    pub fn slide_toward(
        &mut self,
        goals: &[PoseGoal],
        target: &[f64],
        (share, least): (f64, f64),
        q: &mut [f64],
    ) -> bool {
        let unit = self.unit_for(goals);
        self.set_scales(unit);
        self.way.fill(0.0);
        for driver in &self.drivers {
            driver.way(q, target, &mut self.way[driver.freedom..]);
            driver.freedoms().for_each(|at| self.way[at] *= share / self.scales[at]);
        }
        self.rows.clear();
        measure(&mut self.limbs, &mut self.rows, (goals, unit), q);
        let length = |way: &[f64]| way.iter().map(|value| value * value).sum::<f64>().sqrt();
        self.differentiate(AIMS[0], length(&self.way));
        self.step.undo(&self.way);
        self.step.solve(1e-9);
        self.step.change.iter_mut().zip(&self.way).for_each(|(change, way)| *change += way);
        self.advance(q);
        length(&self.step.change) > least && self.reach_poses(goals, q)
    }

    /// Adds whole turns to the joints that carry the links, so that each is as near its value in
    /// `target` as its limits allow. No link moves by that.
    pub fn turn_toward(&self, target: &[f64], q: &mut [f64]) {
        self.drivers.iter().for_each(|driver| driver.turn_toward(q, target));
    }

    fn unit_for(&self, goals: &[PoseGoal]) -> f64 {
        let links = self.limbs.iter().map(|limb| limb.link);
        assert!(links.eq(goals.iter().map(|goal| goal.link)), "the goal is for another link");
        self.unit(goals.iter().map(|goal| goal.point.length()).fold(0.0, f64::max))
    }

    /// The length that counts as one radian, for a point this far from its link's origin.
    fn unit(&self, offset: f64) -> f64 {
        let length = self.length + offset;
        if length > 1e-6 { 0.5 * length } else { 1.0 }
    }

    fn set_scales(&mut self, unit: f64) {
        self.scales.fill(0.0);
        for driver in &self.drivers {
            self.scales[driver.freedoms()].fill(if driver.slides { unit } else { 1.0 });
        }
    }

    /// `measure` places the limbs, adds their rows, and says whether the goal is met.
    fn search(
        &mut self,
        unit: f64,
        q: &mut [f64],
        measure: impl Fn(&mut [Limb], &mut Vec<Row>, &[f64]) -> bool,
    ) -> bool {
        self.set_scales(unit);
        self.step.change.fill(0.0);
        self.advance(q);
        let (mut least, mut stalls, mut stage) = (f64::INFINITY, 0, 0);
        for _ in 0..MAX_STEPS {
            self.rows.clear();
            if measure(&mut self.limbs, &mut self.rows, q) {
                return true;
            }
            let squared_at =
                |aim: f64| self.rows.iter().map(|row| row.error(aim).powi(2)).sum::<f64>();
            let mut squared = squared_at(AIMS[stage]);
            (least, stalls) =
                if squared < PROGRESS * least { (squared, 0) } else { (least, stalls + 1) };
            if stalls == PATIENCE {
                let rests =
                    self.rows.iter().map(|row| ((1.0 - AIMS[stage]) * row.tolerance).powi(2));
                if stage + 1 == AIMS.len() || squared > rests.sum() {
                    return false;
                }
                stage += 1;
                squared = squared_at(AIMS[stage]);
                (least, stalls) = (squared, 0);
            }
            if !squared.is_finite() {
                return false;
            }
            self.differentiate(AIMS[stage], squared.sqrt());
            // A base that slides far gains nothing from more damping.
            let damping = DAMPING * squared.min(1.0) + 1e-12;
            self.step.solve(damping);
            while self.hold_at_limits(q) {
                self.step.solve(damping);
            }
            self.advance(q);
        }
        false
    }

    /// Sets up a step for the rows that count, if it is to be about as long as `size`.
    fn differentiate(&mut self, aim: f64, size: f64) {
        self.step.clear();
        self.limbs
            .iter_mut()
            .for_each(|limb| limb.chain.differentiate(limb.point, &mut limb.columns));
        for row in &self.rows {
            let (error, Twist { linear, angular }) = (row.error(aim), row.twist);
            if error != 0.0 || size > HELD_ABOVE * row.tolerance {
                let columns = self.limbs[row.limb].columns.iter().zip(&self.scales);
                let slope = |(column, scale): (&Twist, &f64)| {
                    scale * (linear.dot(column.linear) + angular.dot(column.angular))
                };
                self.step.push(error, columns.map(slope));
            }
        }
    }

    /// Takes the joints that the step presses against a limit out of it, if there are any.
    fn hold_at_limits(&mut self, q: &[f64]) -> bool {
        let mut held = false;
        for driver in &self.drivers {
            if driver.is_stopped(q, self.step.change[driver.freedom]) {
                self.step.hold(driver.freedom);
                held = true;
            }
        }
        held
    }

    fn advance(&self, q: &mut [f64]) {
        for driver in &self.drivers {
            driver.advance(q, &self.step.change[driver.freedom..], self.scales[driver.freedom]);
        }
    }
}

/// Places each limb at `q`, adds a row for all that its goal bounds, and says whether all are met.
fn measure(
    limbs: &mut [Limb],
    rows: &mut Vec<Row>,
    (goals, unit): (&[PoseGoal], f64),
    q: &[f64],
) -> bool {
    let mut is_met = true;
    for (index, (limb, goal)) in limbs.iter_mut().zip(goals).enumerate() {
        let pose: Pose = limb.chain.place(q);
        limb.point = pose.transform_point(goal.point);
        let mut add = |deviation: Deviation, unit: f64, twist: fn(Vec3) -> Twist| {
            is_met &= deviation.is_tolerated();
            if deviation.direction != Vec3::ZERO && deviation.tolerance.is_finite() {
                let (value, tolerance) = (deviation.value / unit, deviation.tolerance / unit);
                rows.push(Row {
                    limb: index,
                    twist: twist(deviation.direction / unit),
                    value,
                    tolerance,
                });
            }
        };
        for shift in goal.shifts(limb.point) {
            add(shift, unit, |linear| Twist { linear, angular: Vec3::ZERO });
        }
        for turn in goal.turns(pose.rotation) {
            add(turn, 2.0, |angular| Twist { linear: Vec3::ZERO, angular });
        }
    }
    is_met
}
