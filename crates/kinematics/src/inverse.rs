//! Numerical inverse kinematics: damped least squares within the joints' limits.

use pathlore_cspace::{Component, wrap_angle};

use crate::frame::Movement;
use crate::jacobian::{Chain, freedoms};
use crate::pose_goal::Deviation;
use crate::{Group, PoseGoal, Quat, Twist, Vec3};

const MAX_STEPS: usize = 100;
/// The search gives up after this many steps in a row that miss [`PROGRESS`].
const PATIENCE: usize = 4;
/// A step makes progress if it brings the squared error below this share of the least so far.
const PROGRESS: f64 = 0.95;
/// Damping per squared error (Sugihara's rule): far from the goal steps are short, and near it
/// they are Newton's.
const DAMPING: f64 = 0.25;

/// Moves one link of a [`Group`] to a place, from a configuration that the caller picks.
///
/// The search is local: if it fails, try again from another configuration. It changes only the
/// joints that carry the link, keeps them within their limits, and allocates nothing.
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
    link: usize,
    chain: Chain,
    /// The components that move the link.
    drivers: Vec<Driver>,
    /// The length of the chain from its first joint on, which makes metres comparable to radians.
    length: f64,
    columns: Vec<Twist>,
    /// The gradient of each error, per degree of freedom.
    gradients: Vec<[f64; 6]>,
}

#[derive(Clone, Copy, Debug)]
struct Driver {
    component: Component,
    coordinate: usize,
    freedom: usize,
    slides: bool,
}

impl InverseKinematics {
    /// A solver for `link`.
    ///
    /// # Panics
    /// If there is no such link.
    #[must_use]
    pub fn new(group: &Group, link: usize) -> Self {
        let chain = Chain::new(group, link);
        let components = group.space().components().enumerate();
        let drivers = components.filter_map(|(index, (component, coordinate))| {
            let &(frame, freedom) = chain.frames.iter().find(|f| f.0.source.component == index)?;
            let slides = matches!(frame.movement, Movement::Slide { .. });
            Some(Driver { component, coordinate, freedom, slides })
        });
        let offsets = chain.frames.iter().skip(1).map(|(frame, _)| frame.origin);
        let dimension = group.space().dimension();
        Self {
            link,
            drivers: drivers.collect(),
            length: offsets.chain([chain.mount]).map(|pose| pose.translation.length()).sum(),
            columns: vec![Twist::default(); dimension],
            gradients: vec![[0.0; 6]; dimension],
            chain,
        }
    }

    /// The coordinates that move the link. A search changes no others.
    pub fn coordinates(&self) -> impl Iterator<Item = usize> {
        self.drivers
            .iter()
            .flat_map(|d| d.coordinate..d.coordinate + d.component.coordinate_count())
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
        let unit = self.unit(point);
        self.search(unit, q, |chain, q| {
            let placed = chain.place(q).transform_point(point);
            let error = target - placed;
            let row = |axis: usize| {
                (Twist { linear: Vec3::AXES[axis] / unit, angular: Vec3::ZERO }, error[axis] / unit)
            };
            let reached = error.length() <= tolerance;
            (!reached).then(|| (placed, [row(0), row(1), row(2)]))
        })
    }

    /// Changes `q` until the link meets `goal`.
    ///
    /// Returns whether it does. If not, `q` is where the search ended.
    ///
    /// # Panics
    /// If `q` is too short, or `goal` is for another link.
    pub fn reach_pose(&mut self, goal: &PoseGoal, q: &mut [f64]) -> bool {
        assert_eq!(goal.link, self.link, "the goal is for another link");
        let unit = self.unit(goal.point);
        // What is well within its tolerance is left free, which a short chain needs.
        let pull = |deviation: Deviation, unit: f64| {
            let slack = 0.5 * deviation.tolerance;
            if deviation.value.abs() <= slack {
                return (Vec3::ZERO, 0.0);
            }
            let aim = deviation.value.clamp(-0.5 * slack, 0.5 * slack);
            (deviation.direction / unit, (aim - deviation.value) / unit)
        };
        self.search(unit, q, |chain, q| {
            let pose = chain.place(q);
            if goal.is_met(&pose) {
                return None;
            }
            let placed = pose.transform_point(goal.point);
            let [a, b, c] = goal.shifts(placed).map(|shift| {
                let (linear, error) = pull(shift, unit);
                (Twist { linear, angular: Vec3::ZERO }, error)
            });
            let [d, e, f] = goal.turns(pose.rotation).map(|turn| {
                let (angular, error) = pull(turn, 2.0);
                (Twist { linear: Vec3::ZERO, angular }, error)
            });
            Some((placed, [a, b, c, d, e, f]))
        })
    }

    /// The length that counts as one radian.
    fn unit(&self, point: Vec3) -> f64 {
        let length = self.length + point.length();
        if length > 1e-6 { 0.5 * length } else { 1.0 }
    }

    /// `errors` gives `None` at the goal. Elsewhere it gives the placed point and `N` errors, each
    /// with the velocity that mends it.
    fn search<const N: usize>(
        &mut self,
        unit: f64,
        q: &mut [f64],
        errors: impl Fn(&mut Chain, &[f64]) -> Option<(Vec3, [(Twist, f64); N])>,
    ) -> bool {
        self.advance(&[0.0; N], unit, q);
        let (mut least, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..MAX_STEPS {
            let Some((point, rows)) = errors(&mut self.chain, q) else { return true };
            let error = rows.map(|(_, error)| error);
            let squared = dot(&error, &error);
            (least, stalls) =
                if squared < PROGRESS * least { (squared, 0) } else { (least, stalls + 1) };
            if stalls == PATIENCE || !squared.is_finite() {
                return false;
            }
            self.differentiate(point, &rows, unit);
            // A base that slides far gains nothing from more damping.
            let damping = DAMPING * squared.min(1.0) + 1e-12;
            let mut force = self.solve(error, damping);
            while self.hold_at_limits(&force, q) {
                force = self.solve(error, damping);
            }
            self.advance(&force, unit, q);
        }
        false
    }

    fn differentiate(&mut self, point: Vec3, rows: &[(Twist, f64)], unit: f64) {
        self.chain.differentiate(point, &mut self.columns);
        for driver in &self.drivers {
            let scale = if driver.slides { unit } else { 1.0 };
            for freedom in driver.freedom..driver.freedom + freedoms(driver.component) {
                let Twist { linear, angular } = self.columns[freedom];
                for (entry, (row, _)) in self.gradients[freedom].iter_mut().zip(rows) {
                    *entry = scale * (row.linear.dot(linear) + row.angular.dot(angular));
                }
            }
        }
    }

    /// Solves `(J Jᵀ + damping) force = error` by elimination; the matrix is positive definite.
    fn solve<const N: usize>(&self, mut error: [f64; N], damping: f64) -> [f64; N] {
        let mut matrix = [[0.0; N]; N];
        for gradient in &self.gradients {
            for (row, factor) in matrix.iter_mut().zip(gradient) {
                row.iter_mut().zip(gradient).for_each(|(entry, other)| *entry += factor * other);
            }
        }
        for pivot in 0..N {
            matrix[pivot][pivot] = (matrix[pivot][pivot] + damping).max(damping);
            let top = matrix[pivot];
            for row in pivot + 1..N {
                let factor = matrix[row][pivot] / top[pivot];
                matrix[row].iter_mut().zip(top).for_each(|(entry, top)| *entry -= factor * top);
                error[row] -= factor * error[pivot];
            }
        }
        for row in (0..N).rev() {
            let known = dot(&matrix[row][row + 1..], &error[row + 1..]);
            error[row] = (error[row] - known) / matrix[row][row];
        }
        error
    }

    /// Takes the joints that `force` presses against a limit out of this step, if there are any.
    fn hold_at_limits(&mut self, force: &[f64], q: &[f64]) -> bool {
        let mut held = false;
        for driver in &self.drivers {
            let Component::Interval { lower, upper } = driver.component else { continue };
            let (value, change) =
                (q[driver.coordinate], dot(&self.gradients[driver.freedom], force));
            if (value <= lower && change < 0.0) || (value >= upper && change > 0.0) {
                self.gradients[driver.freedom] = [0.0; 6];
                held = true;
            }
        }
        held
    }

    /// Adds `Jᵀ force` to `q`, and brings it within the limits.
    fn advance(&self, force: &[f64], unit: f64, q: &mut [f64]) {
        for driver in &self.drivers {
            let change = |offset: usize| {
                let change = dot(&self.gradients[driver.freedom + offset], force);
                if change.is_finite() { change } else { 0.0 }
            };
            let values = &mut q[driver.coordinate..];
            match driver.component {
                Component::Interval { lower, upper } => {
                    let scale = if driver.slides { unit } else { 1.0 };
                    values[0] = (values[0] + scale * change(0)).clamp(lower, upper);
                }
                Component::Rotation => {
                    let turn = Quat::from_scaled_axis(Vec3::new(change(0), change(1), change(2)));
                    (Quat::from_slice(values) * turn).normalize().write_to_slice(values);
                }
                _ => values[0] = wrap_angle(values[0] + change(0)),
            }
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
