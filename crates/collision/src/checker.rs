use std::fmt;

use pathlore_cspace::{Motion, SimdLevel, Span, Validity};
use pathlore_kinematics::Group;

use crate::Scene;
use crate::shape_error::MAX_LENGTH;

/// Bodies no further apart than this, in metres, are in contact.
pub const CONTACT_DISTANCE: f64 = 1e-6;

/// How a [`Checker`] judges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CheckerSettings {
    /// The distance in metres that links must keep from obstacles. Default 0.
    pub margin: f64,
    /// The distance in metres that links must keep from each other. Default 0.
    ///
    /// It is apart from `margin` because many links are built only millimetres from each other.
    pub self_margin: f64,
    /// The instructions that the fast checker uses. Default: the best that the processor has.
    pub simd: SimdLevel,
    /// Whether all closed meshes are solids, as those of a [solid](crate::Obstacle::solid) obstacle
    /// are. Default false.
    pub solid: bool,
    /// Whether two bodies may touch if no joint of the group moves one against the other. Default
    /// false, so that such a contact makes every configuration invalid.
    pub pass_fixed_pairs: bool,
}

impl CheckerSettings {
    pub(crate) fn validate(&self) -> Result<(), CheckerError> {
        match [self.margin, self.self_margin].into_iter().find(|m| !(0.0..=MAX_LENGTH).contains(m))
        {
            Some(margin) => Err(CheckerError::BadMargin(margin)),
            None => Ok(()),
        }
    }

    /// The distance at or below which a link and an obstacle are in contact.
    pub(crate) fn scene_floor(&self) -> f64 {
        self.margin + CONTACT_DISTANCE
    }

    /// The distance at or below which two links are in contact.
    pub(crate) fn self_floor(&self) -> f64 {
        self.self_margin + CONTACT_DISTANCE
    }
}

/// Why a [`Checker`] can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckerError {
    /// A margin is negative or not finite.
    #[error("a margin must be a finite distance of zero or more, not {0}")]
    BadMargin(f64),
    /// The group was made from another robot's tree.
    #[error("the group belongs to a robot with other links")]
    ForeignGroup,
    /// The link with this name has a plane among its shapes.
    #[error("link `{0}` has a plane as a shape, but only an obstacle can be endless")]
    EndlessLink(String),
    /// No link or obstacle has this name, or it is an obstacle where a link is needed.
    #[error("`{0}` is no link, and no obstacle that a link could touch")]
    UnknownBody(String),
    /// The link or held object with this name has a cloud among its shapes.
    #[error("`{0}` has a cloud as a shape, but only an obstacle can have one")]
    CloudOnLink(String),
}

/// A link or an obstacle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Body {
    /// The link with this name.
    Link(String),
    /// The obstacle with this name.
    Obstacle(String),
}

impl Body {
    /// Its name.
    #[must_use]
    pub fn name(&self) -> &str {
        let (Self::Link(name) | Self::Obstacle(name)) = self;
        name
    }
}

/// Two bodies and the distance between them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proximity {
    /// A link, and then an obstacle or another link.
    pub bodies: [Body; 2],
    /// The distance in metres; zero if they overlap, and NaN at a configuration that can't be judged.
    pub distance: f64,
}

impl fmt::Display for Proximity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.bodies.each_ref().map(Body::name);
        if self.distance.is_nan() {
            write!(formatter, "`{a}` may touch `{b}`: the numbers are too large to tell")
        } else if self.distance <= CONTACT_DISTANCE {
            write!(formatter, "`{a}` touches `{b}`")
        } else {
            write!(formatter, "`{a}` is only {:.3} mm from `{b}`", 1e3 * self.distance)
        }
    }
}

/// A body that lies wholly inside a closed mesh of another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosure {
    /// The body inside.
    pub inner: Body,
    /// The body around it.
    pub outer: Body,
}

impl fmt::Display for Enclosure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` lies inside `{}`", self.inner.name(), self.outer.name())
    }
}

/// Judges a robot's configurations by geometry alone: joint limits are the space's business.
///
/// Configurations are those of [`group`](Self::group), and so is the space of any motion, though
/// its weights and limits may differ. One with a coordinate that is not finite is never valid.
/// Nor is one so large that rounding could move a link by 0.1 mm, which takes some 10⁹ metres or
/// 10¹¹ radians; [`explain`](Validity::explain) says so.
///
/// Only [`is_valid`](Validity::is_valid) looks inside solid meshes. The checks and proofs of motions
/// need not, since no motion from a valid configuration gets inside without touching the surface.
pub trait Checker: Validity + Send {
    /// The joints that configurations give values for.
    fn group(&self) -> &Group;

    /// Replaces the scene. This is far cheaper than making a new checker.
    fn set_scene(&mut self, scene: &Scene);

    /// Two bodies that touch or are within their margin at `q`, if there are any. Where `q` can't
    /// be judged, any two that may not touch.
    fn contact(&mut self, q: &[f64]) -> Option<Proximity>;

    /// The two bodies nearest each other at `q`, of those that may not touch.
    fn clearance(&mut self, q: &[f64]) -> Option<Proximity>;

    /// The pairs that touch, and that [`CheckerSettings::pass_fixed_pairs`] lets pass.
    fn fixed_contacts(&mut self) -> Vec<Proximity> {
        Vec::new()
    }

    /// A link that is inside a closed mesh of an obstacle at `q`, or an obstacle inside one of a link,
    /// whether that is a solid or not. It may also name one that is only partly inside.
    fn enclosure(&mut self, q: &[f64]) -> Option<Enclosure> {
        let _ = q;
        None
    }
}

/// `cushion` as a length that the checkers can work with.
#[inline]
pub(crate) fn usable_cushion(cushion: f64) -> f64 {
    if cushion > 0.0 { cushion.min(MAX_LENGTH) } else { 0.0 }
}

/// The most of `span`'s radius that a proof can vouch for, unless its centre is off the motion.
///
/// Levers and pads hold between a motion's ends only.
#[inline]
pub(crate) fn radius_within_motion(span: &Span) -> Option<f64> {
    // The ends of a span that was cut from the motion may be rounded outwards.
    let room = span.center.min(1.0 - span.center) + f64::EPSILON;
    let radius = if span.radius > 0.0 { span.radius.min(room) } else { 0.0 };
    (0.0..=1.0).contains(&span.center).then_some(radius)
}

/// Refuses `spans` unless each component of `motion` has a rate that the checkers can work with.
///
/// The motion's levers hold for all of a box, though a slide may leave the motion's range there:
/// any point of it is reached by turning the joints first, and sliding afterwards.
pub(crate) fn check_rates(motion: &Motion<'_>, rates: &[f64], spans: &[Span]) -> Result<(), usize> {
    let is_usable = rates.len() == motion.space.components().len()
        && rates.iter().all(|rate| (0.0..=MAX_LENGTH).contains(rate));
    if is_usable || spans.is_empty() { Ok(()) } else { Err(0) }
}
