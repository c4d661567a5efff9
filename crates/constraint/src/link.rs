use std::f64::consts::FRAC_PI_2;

use pathlore_cspace::{Constraint, Deviations, Motion, Space, Span};
use pathlore_kinematics::{
    Angles, Deviation, Group, Pose, PoseGoal, Region, Track, Twist, Vec3, is_rigid,
};
use smallvec::SmallVec;

use crate::ConstraintError;
use crate::margins::{Gauge, Instant, Reach, Slack};

/// Keeps a link level, or within the tolerances of a pose.
#[derive(Clone, Debug)]
pub struct LinkConstraint {
    name: String,
    track: Track,
    demand: Demand,
    /// The furthest from the link's origin that a point is bounded, if any is.
    offset: Option<f64>,
}

#[derive(Clone, Debug)]
enum Demand {
    /// Any one of these.
    Poses(Vec<PoseGoal>),
    Level {
        up: Vec3,
        tolerance: f64,
    },
}

impl LinkConstraint {
    /// The least tolerance that [`new`](Self::new) and [`level`](Self::level) take, in metres or radians.
    pub const LEAST_TOLERANCE: f64 = 1e-5;

    /// At every moment the link, given by a name for messages and its index, meets at least one of
    /// `poses`. Their own `link` plays no part.
    pub fn new(
        group: &Group,
        link: (&str, usize),
        poses: &[PoseGoal],
    ) -> Result<Self, ConstraintError> {
        let is_sound = |pose: &PoseGoal| {
            let mut turns = pose.orientation.into_iter().chain(pose.angle_axes);
            let is_placed = match pose.region {
                Some(Region::Ball { center, radius }) => center.is_finite() && radius.is_finite(),
                Some(Region::Box { pose, half_extents }) => {
                    is_rigid(&pose) && !half_extents.is_nan()
                }
                other => other.is_none(),
            };
            is_placed
                && pose.point.is_finite()
                && !pose.angle_tolerances.is_nan()
                && turns.all(|turn| is_rigid(&Pose::from_rotation(turn)))
        };
        if poses.is_empty() || !poses.iter().all(is_sound) {
            return Err(ConstraintError::Malformed(link.0.into()));
        }
        Self::of(group, link, Demand::Poses(poses.to_vec()))?.wide_enough()
    }

    /// The direction `up`, which is given in the link's frame, stays within `tolerance` radians of
    /// the world's z axis.
    pub fn level(
        group: &Group,
        link: (&str, usize),
        up: Vec3,
        tolerance: f64,
    ) -> Result<Self, ConstraintError> {
        let up = up.try_normalize().filter(|_| !tolerance.is_nan());
        let up = up.ok_or_else(|| ConstraintError::Malformed(link.0.into()))?;
        Self::of(group, link, Demand::Level { up, tolerance })?.wide_enough()
    }

    /// The link meets `goal`, however narrow that is. It is for projection, and not for paths.
    #[doc(hidden)]
    pub fn goal(group: &Group, goal: PoseGoal) -> Result<Self, ConstraintError> {
        Self::of(group, ("", goal.link), Demand::Poses(vec![goal]))
    }

    fn of(
        group: &Group,
        (name, link): (&str, usize),
        demand: Demand,
    ) -> Result<Self, ConstraintError> {
        if link >= group.link_count() {
            return Err(ConstraintError::NoSuchLink(name.into()));
        }
        let offset = match &demand {
            Demand::Poses(poses) => {
                poses.iter().filter_map(|it| it.region.map(|_| it.point.length())).reduce(f64::max)
            }
            Demand::Level { .. } => None,
        };
        Ok(Self { name: name.into(), track: Track::new(group, link), demand, offset })
    }

    fn wide_enough(self) -> Result<Self, ConstraintError> {
        match self.tolerance() >= Self::LEAST_TOLERANCE {
            true => Ok(self),
            false => Err(ConstraintError::TooNarrow(self.name)),
        }
    }

    #[inline]
    fn measure(&self, instant: &Instant, gauge: &impl Gauge) -> f64 {
        // `min` and `max` would pass over a NaN.
        if !instant.pose.is_finite() {
            return -1.0;
        }
        match &self.demand {
            Demand::Poses(poses) => poses
                .iter()
                .map(|goal| instant.of_goal(goal, gauge))
                .fold(f64::NEG_INFINITY, f64::max),
            Demand::Level { up, tolerance } => instant.of_tilt(*up, *tolerance, gauge),
        }
    }
}

impl Constraint for LinkConstraint {
    fn slack(&self, q: &[f64]) -> f64 {
        self.measure(&Instant::at_rest(self.track.pose(q)), &Slack)
    }

    fn tolerance(&self) -> f64 {
        let narrowest = |pose: &PoseGoal| {
            let turn =
                pose.orientation.map_or(f64::INFINITY, |_| pose.angle_tolerances.min_element());
            match pose.region {
                Some(Region::Ball { radius, .. }) => turn.min(radius),
                Some(Region::Box { half_extents, .. }) => turn.min(half_extents.min_element()),
                _ => turn,
            }
        };
        match &self.demand {
            Demand::Poses(poses) => poses.iter().map(narrowest).fold(f64::INFINITY, f64::min),
            Demand::Level { tolerance, .. } => *tolerance,
        }
    }

    fn rate(&self, q: &[f64], travel: &[f64]) -> f64 {
        let pace = self.track.pace(q, travel, self.offset.unwrap_or(0.0));
        let of_pose = |pose: &PoseGoal| {
            let turn = if pose.angles == Angles::Euler { pace.turn } else { FRAC_PI_2 * pace.turn };
            pose.orientation.map_or(0.0, |_| turn).max(pose.region.map_or(0.0, |_| pace.speed))
        };
        match &self.demand {
            _ if pace.speed.is_nan() => f64::INFINITY,
            Demand::Poses(poses) => poses.iter().map(of_pose).fold(0.0, f64::max),
            Demand::Level { .. } => pace.turn,
        }
    }

    fn reach(&self, motion: &Motion<'_>, span: Span, q: &[f64]) -> Option<f64> {
        let (travel, offset) =
            (SmallVec::<[f64; 32]>::from_iter(motion.travel()), self.offset.unwrap_or(0.0));
        let ((pose, twist), mut pace) =
            (self.track.velocity(motion, q), self.track.pace(q, &travel, offset));
        // Rounding moves a slope too, by as much for each radian that the joints turn.
        let pad = self.track.rounding(motion, offset) * (1.0 + pace.turn);
        // Joints that turn against each other leave the link far slower than their sum.
        pace.turn = pace.turn.min(twist.angular.length() + pace.swerve * span.radius + pad);
        let reach = self.measure(&Instant { pose, twist, pace }, &Reach { pad });
        (reach > 0.0).then(|| reach.min(span.radius))
    }

    fn deviations(&self, space: &Space, q: &[f64], deviations: &mut Deviations) {
        let mut columns = SmallVec::<[Twist; 12]>::from_elem(Twist::default(), space.dimension());
        let pose = self.track.jacobian(q, &mut columns);
        let counts = |it: &Deviation| it.direction != Vec3::ZERO && it.tolerance.is_finite();
        let turns = match &self.demand {
            Demand::Poses(poses) => {
                let goal = nearest(poses, pose);
                let point = pose.transform_point(goal.point);
                for shift in goal.shifts(point).into_iter().filter(counts).map(rim_of) {
                    let slopes = columns.iter().map(|column| shift.direction.dot(column.at(point)));
                    deviations.push(shift.value, shift.tolerance, slopes);
                }
                goal.turns(pose.rotation)
            }
            &Demand::Level { up, tolerance } => {
                let up = pose.rotation * up;
                let axis = Vec3::Z.cross(up).normalize_or(Vec3::X);
                let turn = |value, direction| Deviation { value, tolerance, direction };
                [turn(tilt(up), axis), turn(0.0, up.cross(axis)), Deviation::default()]
            }
        };
        for turn in turns.into_iter().filter(counts).map(rim_of) {
            let slopes = columns.iter().map(|column| turn.direction.dot(column.angular));
            deviations.push(turn.value, turn.tolerance, slopes);
        }
    }

    fn explain(&self, q: &[f64]) -> String {
        let (name, pose) = (&self.name, self.track.pose(q));
        let goal = match &self.demand {
            Demand::Poses(poses) => nearest(poses, pose),
            Demand::Level { up, tolerance } => {
                let tilt = tilt(pose.rotation * *up);
                return format!(
                    "`{name}` is tilted by {tilt:.4} rad, which is {:.4} more than its path \
                     constraint allows",
                    tilt - tolerance
                );
            }
        };
        let worst = |deviations: [Deviation; 3]| {
            let excesses = deviations.map(|it| (it.value.abs() - it.tolerance, it.value));
            let each = excesses.into_iter().zip(["x", "y", "z"]);
            each.filter(|((excess, _), _)| *excess > 0.0).max_by(|a, b| a.0.0.total_cmp(&b.0.0))
        };
        match (
            worst(goal.shifts(pose.transform_point(goal.point))),
            worst(goal.turns(pose.rotation)),
        ) {
            (Some(((excess, _), axis)), _) => {
                let place = match goal.region {
                    Some(Region::Ball { .. }) => "the sphere of its path constraint".to_owned(),
                    _ => format!("the box of its path constraint, along the box's {axis} axis"),
                };
                format!("`{name}` is {:.3} mm outside {place}", 1e3 * excess)
            }
            (None, Some(((excess, value), axis))) => format!(
                "`{name}` is turned by {value:.4} rad about {axis}, which is {excess:.4} more than \
                 its path constraint allows"
            ),
            (None, None) => {
                format!("the angles of `{name}` that its path constraint bounds are undefined")
            }
        }
    }
}

/// Projection heeds only this much at the edge of a wide tolerance, in metres or radians.
const RIM: f64 = 0.2;

/// `deviation` as it is seen from the inner side of its tolerance's rim.
fn rim_of(deviation: Deviation) -> Deviation {
    let Deviation { value, tolerance, direction } = deviation;
    match tolerance - RIM {
        inner if inner <= 0.0 => deviation,
        inner if value.abs() <= inner => {
            Deviation { value: 0.0, tolerance: inner + RIM, direction }
        }
        inner => Deviation { value: value - inner.copysign(value), tolerance: RIM, direction },
    }
}

/// The one of `poses` that the link at `pose` is deepest in, or nearest to.
fn nearest(poses: &[PoseGoal], pose: Pose) -> &PoseGoal {
    let slack = |goal: &PoseGoal| Instant::at_rest(pose).of_goal(goal, &Slack);
    poses[1..].iter().fold(&poses[0], |best, own| if slack(own) > slack(best) { own } else { best })
}

fn tilt(up: Vec3) -> f64 {
    up.truncate().length().atan2(up.z)
}
