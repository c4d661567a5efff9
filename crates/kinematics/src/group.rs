use std::f64::consts::TAU;

use pathlore_cspace::{Component, Space, SpaceError};

use crate::extent::{Scales, trued};
use crate::frame::{Frame, Movement, Slide, Source, z_onto};
use crate::{Joint, JointKind, Pose, Tree, Vec3};

/// The box within which planar and floating joints translate, in each joint's own frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least x, y and z.
    pub lower: Vec3,
    /// The greatest x, y and z.
    pub upper: Vec3,
}

/// Why a [`Group`] can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GroupError {
    /// The list of joints is empty.
    #[error("there is no joint to plan")]
    Empty,
    /// An index is past the tree's joints.
    #[error("the robot has no joint number {0}")]
    NoSuchJoint(usize),
    /// A joint is fixed, a mimic, or listed twice.
    #[error("joint `{0}` can't be planned: it is fixed, mimics another or is listed twice")]
    NotFree(String),
    /// A planar or floating joint was given no [`Bounds`].
    #[error("joint `{0}` translates freely, so planning it needs workspace bounds")]
    Unbounded(String),
    /// The state has the wrong length, a value that is not finite, or a zero quaternion.
    #[error("the state must be {0} finite numbers, with no zero quaternion")]
    BadState(usize),
    /// The bounds are reversed or not finite.
    #[error("bad workspace bounds: {0}")]
    Space(#[from] SpaceError),
}

/// The joints to plan, with all others held still.
///
/// Links that move as one share a *frame*. Frame 0 is the world, and every frame comes after the
/// one that carries it. A configuration lists the variables of the planned joints in their order.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    space: Space,
    names: Vec<String>,
    /// Where each coordinate lies in a state of the tree.
    variables: Vec<usize>,
    /// Frames 1 and up.
    pub(crate) frames: Vec<Frame>,
    pub(crate) slides: Vec<Slide>,
    pub(crate) scales: Scales,
    /// Each link's frame, and its pose in that frame.
    mounts: Vec<(usize, Pose)>,
}

impl Group {
    /// Plans `joints` of `tree`, and holds the others at their values in `state`.
    ///
    /// `bounds` is needed only if a planar or floating joint is planned. A continuous joint is a
    /// circle, unless a mimic joint fails to return to its place after a whole turn of it; then it
    /// is planned between -2π and 2π.
    pub fn new(
        tree: &Tree,
        joints: &[usize],
        state: &[f64],
        bounds: Option<Bounds>,
    ) -> Result<Self, GroupError> {
        if joints.is_empty() {
            return Err(GroupError::Empty);
        }
        let bad_state = GroupError::BadState(tree.variable_count());
        if state.len() != tree.variable_count() || !state.iter().all(|value| value.is_finite()) {
            return Err(bad_state);
        }
        let mut first_components = vec![None; tree.joints().len()];
        let mut components = Vec::new();
        for &index in joints {
            let joint = tree.joints().get(index).ok_or(GroupError::NoSuchJoint(index))?;
            if !tree.is_free(index) || first_components[index].replace(components.len()).is_some() {
                return Err(GroupError::NotFree(joint.name.clone()));
            }
            components.extend(joint_components(tree, index, bounds)?);
        }
        let mut group = Self {
            space: Space::new(components)?,
            names: joints.iter().flat_map(|&j| tree.joints()[j].variable_names()).collect(),
            variables: joints.iter().flat_map(|&joint| tree.variables(joint)).collect(),
            frames: Vec::new(),
            slides: Vec::new(),
            scales: Scales::default(),
            mounts: vec![(0, Pose::IDENTITY); tree.links().len()],
        };
        for &index in tree.joints_from_root() {
            let (parent, child) = tree.joint_links(index);
            let (frame, pose) = group.mounts[parent];
            let drive = tree.drive(index);
            group.mounts[child] = match first_components[drive.leader] {
                None => (frame, trued(pose * tree.joint_pose(index, state))),
                Some(component) => {
                    let joint = &tree.joints()[index];
                    let tie = (drive.multiplier, drive.offset);
                    group.add_joint(joint, (frame, pose * joint.origin), component, tie, state)
                }
            };
        }
        let is_held = |joint: usize| first_components[tree.drive(joint).leader].is_none();
        group.scales = Scales::new((&group.space, &group.frames), tree, state, is_held);
        if group.mounts.iter().all(|(_, pose)| pose.is_finite()) {
            Ok(group)
        } else {
            Err(bad_state)
        }
    }

    /// Its configuration space, unweighted: radians and metres count alike.
    #[inline]
    #[must_use]
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The same group within the intervals of `space`.
    ///
    /// Gives `None` unless `space` has the same kinds of components, with each interval inside the
    /// group's. A circle may become an interval. Its weights don't count.
    #[must_use]
    pub fn narrowed(&self, space: &Space) -> Option<Self> {
        let components: Vec<Component> = space.components().map(|(kind, _)| kind).collect();
        let fits = |((own, _), &new): ((Component, usize), &Component)| match (own, new) {
            (Component::Interval { lower, upper }, Component::Interval { lower: a, upper: b }) => {
                lower <= a && b <= upper
            }
            (Component::Circle, Component::Interval { .. }) => true,
            _ => own == new,
        };
        let own = self.space.components();
        if own.len() != components.len() || !own.zip(&components).all(fits) {
            return None;
        }
        Some(Self { space: Space::new(components).ok()?, ..self.clone() })
    }

    /// The name of each coordinate.
    #[must_use]
    pub fn coordinate_names(&self) -> &[String] {
        &self.names
    }

    /// Picks the group's configuration out of a state of its tree.
    ///
    /// # Panics
    /// If `state` is too short.
    #[must_use]
    pub fn configuration(&self, state: &[f64]) -> Vec<f64> {
        self.variables.iter().map(|&variable| state[variable]).collect()
    }

    /// The pose of every link in the world at configuration `q`.
    #[must_use]
    pub fn link_poses(&self, q: &[f64]) -> Vec<Pose> {
        let mut frames = vec![Pose::IDENTITY; self.frame_count()];
        self.place_frames(q, &mut frames);
        self.mounts.iter().map(|&(frame, pose)| frames[frame] * pose).collect()
    }

    /// The number of links in its tree.
    #[must_use]
    pub fn link_count(&self) -> usize {
        self.mounts.len()
    }

    /// The number of frames, the world included.
    #[must_use]
    pub fn frame_count(&self) -> usize {
        self.frames.len() + 1
    }

    /// The frame that carries `link`, and the link's pose in it.
    #[must_use]
    pub fn mount(&self, link: usize) -> (usize, Pose) {
        self.mounts[link]
    }

    /// Writes the pose of every frame in the world at configuration `q`, without allocating.
    ///
    /// # Panics
    /// If `q` is too short, or `poses` is shorter than [`frame_count`](Self::frame_count).
    pub fn place_frames(&self, q: &[f64], poses: &mut [Pose]) {
        poses[0] = Pose::IDENTITY;
        for (index, frame) in self.frames.iter().enumerate() {
            poses[index + 1] = poses[frame.parent] * frame.pose(q);
        }
    }

    /// Adds a frame for each of `joint`'s components, and returns its child's mount.
    fn add_joint(
        &mut self,
        joint: &Joint,
        mut mount: (usize, Pose),
        first_component: usize,
        (multiplier, offset): (f64, f64),
        state: &[f64],
    ) -> (usize, Pose) {
        // Each axis, and whether the joint slides along it.
        let axes = match joint.kind {
            JointKind::Planar => {
                let plane = joint.alignment();
                vec![(plane * Vec3::X, true), (plane * Vec3::Y, true), (joint.axis, false)]
            }
            JointKind::Floating => {
                vec![(Vec3::X, true), (Vec3::Y, true), (Vec3::Z, true), (Vec3::Z, false)]
            }
            kind => vec![(joint.axis, matches!(kind, JointKind::Prismatic { .. }))],
        };
        let components = self.space.components().enumerate().skip(first_component);
        for ((axis, slides), (component, (kind, coordinate))) in axes.into_iter().zip(components) {
            let source = Source { component, coordinate, multiplier, offset };
            let movement = match kind {
                Component::Rotation => Movement::Rotate,
                Component::Interval { lower, upper } if slides => {
                    let now = state[self.variables[coordinate]];
                    self.slides.push(Slide::new(source, [lower, upper], now));
                    Movement::Slide { index: self.slides.len() - 1 }
                }
                _ => Movement::Turn,
            };
            let onto_axis = Pose::from_rotation(z_onto(axis.normalize()));
            let origin = trued(mount.1 * onto_axis);
            self.frames.push(Frame { parent: mount.0, origin, movement, source });
            mount = (self.frames.len(), onto_axis.inverse());
        }
        mount
    }
}

fn joint_components(
    tree: &Tree,
    index: usize,
    bounds: Option<Bounds>,
) -> Result<Vec<Component>, GroupError> {
    let joint = &tree.joints()[index];
    let side = |axis: usize| match bounds {
        Some(b) => Ok(Component::Interval { lower: b.lower[axis], upper: b.upper[axis] }),
        None => Err(GroupError::Unbounded(joint.name.clone())),
    };
    Ok(match joint.kind {
        JointKind::Fixed => Vec::new(),
        JointKind::Revolute { lower, upper } | JointKind::Prismatic { lower, upper } => {
            vec![Component::Interval { lower, upper }]
        }
        JointKind::Continuous if repeats_each_turn(tree, index) => vec![Component::Circle],
        JointKind::Continuous => vec![Component::Interval { lower: -TAU, upper: TAU }],
        JointKind::Planar => vec![side(0)?, side(1)?, Component::Circle],
        JointKind::Floating => vec![side(0)?, side(1)?, side(2)?, Component::Rotation],
    })
}

/// Whether a whole turn of `leader` brings every joint that follows it back to its place.
fn repeats_each_turn(tree: &Tree, leader: usize) -> bool {
    tree.joints().iter().enumerate().all(|(index, joint)| {
        let drive = tree.drive(index);
        let turns = !matches!(joint.kind, JointKind::Prismatic { .. });
        drive.leader != leader || (turns && drive.multiplier.fract() == 0.0)
    })
}
