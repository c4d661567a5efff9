use pathlore_cspace::{Constraint, Motion};
use pathlore_kinematics::{Group, Pose, PoseGoal, Quat, Region, Track, Vec3};

use crate::ConstraintError;

/// The share of each tolerance that a path may use. The rest is for rounding its corners in time.
const PATH_SHARES: [f64; 2] = [0.5, 0.25];
/// How exactly a waypoint is placed, in metres and radians.
const EXACTNESS: [f64; 2] = [1e-7, 1e-6];

/// A straight move of a point on a link, while the link turns evenly.
///
/// [`follow`](Self::follow) finds a path along it. As a [`Constraint`] it keeps the link within the
/// tolerances of some place on the line, and its slack is the share of them that is left.
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) link: usize,
    point: Vec3,
    track: Track,
    places: [Vec3; 2],
    /// The first orientation, and the axis in the link's frame times the angle to the last.
    turn: Option<(Quat, Vec3)>,
}

impl Line {
    /// How far the point may be from the line, in metres.
    pub const POSITION_TOLERANCE: f64 = 5e-4;
    /// How far the link may be turned from where an even turn has it, in radians.
    pub const ANGLE_TOLERANCE: f64 = 5e-3;

    /// From where `point` of `link` is at `q` to `position`. The link turns to `orientation`, or
    /// without one may turn any way.
    pub fn new(
        group: &Group,
        (link, point): (usize, Vec3),
        q: &[f64],
        position: Vec3,
        orientation: Option<Quat>,
    ) -> Result<Self, ConstraintError> {
        if link >= group.link_count() {
            return Err(ConstraintError::NoSuchLink(link.to_string()));
        } else if !(position.is_finite()
            && point.is_finite()
            && orientation.is_none_or(Quat::is_normalized))
        {
            return Err(ConstraintError::Malformed("the line".into()));
        }
        let track = Track::new(group, link);
        let pose = track.pose(q);
        let turn = orientation.map(|last| (pose.rotation, turn_between(pose.rotation, last)));
        Ok(Self { link, point, track, places: [pose.transform_point(point), position], turn })
    }

    /// Its length in metres.
    #[must_use]
    pub fn length(&self) -> f64 {
        self.places[0].distance(self.places[1])
    }

    /// The share of the way, from 0 to 1, that the link has come at `q`.
    #[must_use]
    pub fn share_at(&self, q: &[f64]) -> f64 {
        self.share_of(self.track.pose(q))
    }

    fn share_of(&self, pose: Pose) -> f64 {
        let [from, to] = self.places;
        let share = match self.turn.filter(|_| !self.goes_by_place()) {
            Some((first, _)) => turn_between(first, pose.rotation).length() / self.angle(),
            None => {
                (pose.transform_point(self.point) - from).dot(to - from)
                    / self.length().powi(2).max(1e-300)
            }
        };
        share.clamp(0.0, 1.0)
    }

    pub(crate) fn angle(&self) -> f64 {
        self.turn.map_or(0.0, |(_, turn)| turn.length())
    }

    /// How many degrees of freedom it takes.
    pub(crate) fn demands(&self) -> usize {
        self.turn.map_or(3, |_| 6)
    }

    /// Where the link is to be at `share` of the way.
    pub(crate) fn goal_at(&self, share: f64) -> PoseGoal {
        let center = self.places[0].lerp(self.places[1], share);
        let mut goal = PoseGoal::position(self.link, center);
        (goal.point, goal.orientation) = (self.point, self.orientation_at(share));
        goal.region = Some(Region::Ball { center, radius: EXACTNESS[0] });
        goal.angle_tolerances = Vec3::splat(EXACTNESS[1]);
        goal
    }

    /// Bounds the share of its allowance by which `motion` strays while the line goes on between two
    /// `shares`. The motion keeps to the line if that is at most 1.
    ///
    /// The error of the point, and of each direction in the link, is a smooth function of the fraction.
    /// So it is at most that of an end, plus an eighth of its second derivative.
    pub(crate) fn stray(&self, motion: &Motion<'_>, shares: [f64; 2]) -> f64 {
        let offset = self.point.length();
        let pace = self.track.pace(motion.from, &Vec::from_iter(motion.travel()), offset);
        let [first, last] = [(motion.from, shares[0]), (motion.to, shares[1])]
            .map(|(q, share)| self.errors(self.track.pose(q), share));
        let own_turn = self.angle() * (shares[1] - shares[0]);
        let bend = self.turn.map_or(0.0, |_| pace.swerve + pace.turn.powi(2) + own_turn.powi(2));
        let bulges = [pace.acceleration / 8.0, 1.001 * bend / 8.0];
        let rounding = self.track.rounding(motion, offset) / Self::POSITION_TOLERANCE;
        let share = |of: usize| {
            let tolerance = [Self::POSITION_TOLERANCE, Self::ANGLE_TOLERANCE][of];
            (first[of].max(last[of]) + bulges[of]) / (PATH_SHARES[of] * tolerance)
        };
        share(0).max(share(1)) + 4.0 * rounding
    }

    fn orientation_at(&self, share: f64) -> Option<Quat> {
        self.turn.map(|(first, turn)| first * Quat::from_scaled_axis(share * turn))
    }

    /// The metres and radians from the link at `pose` to the line's place at `share`.
    fn errors(&self, pose: Pose, share: f64) -> [f64; 2] {
        let away =
            pose.transform_point(self.point).distance(self.places[0].lerp(self.places[1], share));
        [
            away,
            self.orientation_at(share).map_or(0.0, |it| turn_between(it, pose.rotation).length()),
        ]
    }

    /// Whether the point's place tells the share of the way better than the link's turn does.
    fn goes_by_place(&self) -> bool {
        self.length() / Self::POSITION_TOLERANCE >= self.angle() / Self::ANGLE_TOLERANCE
    }
}

impl Constraint for Line {
    fn slack(&self, q: &[f64]) -> f64 {
        let pose = self.track.pose(q);
        let [away, turned] = self.errors(pose, self.share_of(pose));
        if away.is_nan() {
            away
        } else {
            1.0 - (away / Self::POSITION_TOLERANCE).max(turned / Self::ANGLE_TOLERANCE)
        }
    }

    fn tolerance(&self) -> f64 {
        1.0
    }

    /// The share of the way moves the lesser part of the line no faster than the greater.
    fn rate(&self, q: &[f64], travel: &[f64]) -> f64 {
        let pace = self.track.pace(q, travel, self.point.length());
        let (moving, turning) = (
            pace.speed / Self::POSITION_TOLERANCE,
            self.turn.map_or(0.0, |_| pace.turn) / Self::ANGLE_TOLERANCE,
        );
        turning + if self.goes_by_place() { moving } else { moving.max(turning) }
    }

    fn explain(&self, _: &[f64]) -> String {
        "the tool leaves its line".into()
    }
}

/// The axis in `from`'s frame times the angle of the short turn to `to`. It keeps the digits of tiny turns.
fn turn_between(from: Quat, to: Quat) -> Vec3 {
    let turn = from.inverse() * to;
    let axis = turn.xyz() * 1_f64.copysign(turn.w);
    axis.normalize_or_zero() * 2.0 * axis.length().atan2(turn.w.abs())
}
