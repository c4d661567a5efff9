use std::collections::HashMap;
use std::ops::Range;

use crate::{Drive, Joint, JointKind, Pose, is_rigid};

/// Why links and joints form no [`Tree`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// There are no links.
    #[error("the robot has no links")]
    Empty,
    /// A link is at fault.
    #[error("link `{name}` {cause}")]
    #[non_exhaustive]
    Link {
        /// Its place in the list of links.
        index: usize,
        /// Its name.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A joint is at fault.
    #[error("joint `{name}` {cause}")]
    #[non_exhaustive]
    Joint {
        /// Its place in the list of joints.
        index: usize,
        /// Its name.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
}

/// Links joined into a tree. Links and joints keep the indices that they were given in.
///
/// A *state* is a `[f64]` with the variables of every joint; see [`variables`](Self::variables).
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    links: Vec<String>,
    joints: Vec<Joint>,
    link_indices: HashMap<String, usize>,
    joint_indices: HashMap<String, usize>,
    /// Each joint's parent and child link.
    ends: Vec<(usize, usize)>,
    parent_joints: Vec<Option<usize>>,
    /// Joints, each after the one that carries it.
    order: Vec<usize>,
    /// Where each joint's variables begin in a state, and last the state's length.
    offsets: Vec<usize>,
    drives: Vec<Drive>,
}

impl Tree {
    /// Joins `links`, given by name, with `joints`.
    pub fn new(
        links: impl IntoIterator<Item = impl Into<String>>,
        joints: impl IntoIterator<Item = Joint>,
    ) -> Result<Self, TreeError> {
        let links: Vec<String> = links.into_iter().map(Into::into).collect();
        let mut tree = Self {
            parent_joints: vec![None; links.len()],
            links,
            joints: joints.into_iter().collect(),
            link_indices: HashMap::new(),
            joint_indices: HashMap::new(),
            ends: Vec::new(),
            order: Vec::new(),
            offsets: vec![0],
            drives: Vec::new(),
        };
        for link in 0..tree.links.len() {
            if tree.link_indices.insert(tree.links[link].clone(), link).is_some() {
                return Err(tree.link_error(link, "is defined twice".into()));
            }
        }
        for joint in 0..tree.joints.len() {
            tree.attach(joint).map_err(|cause| tree.joint_error(joint, cause))?;
        }
        tree.order = tree.sort_joints()?;
        for joint in 0..tree.joints.len() {
            let drive = tree.trace_drive(joint).map_err(|cause| tree.joint_error(joint, cause))?;
            tree.drives.push(drive);
        }
        Ok(tree)
    }

    /// The links' names.
    #[must_use]
    pub fn links(&self) -> &[String] {
        &self.links
    }

    /// The joints.
    #[must_use]
    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// The index of the link with this name.
    #[must_use]
    pub fn link_index(&self, name: &str) -> Option<usize> {
        self.link_indices.get(name).copied()
    }

    /// The index of the joint with this name.
    #[must_use]
    pub fn joint_index(&self, name: &str) -> Option<usize> {
        self.joint_indices.get(name).copied()
    }

    /// The link that has no parent. Its frame is the world's.
    #[must_use]
    pub fn root(&self) -> usize {
        self.order.first().map_or(0, |&joint| self.ends[joint].0)
    }

    /// The joint that moves `link`; the root has none.
    #[must_use]
    pub fn parent_joint(&self, link: usize) -> Option<usize> {
        self.parent_joints[link]
    }

    /// The parent and the child link of `joint`.
    #[must_use]
    pub fn joint_links(&self, joint: usize) -> (usize, usize) {
        self.ends[joint]
    }

    /// All joints, depth first from the root.
    #[must_use]
    pub fn joints_from_root(&self) -> &[usize] {
        &self.order
    }

    /// Whether `joint` can be planned: it is neither fixed nor a mimic.
    #[must_use]
    pub fn is_free(&self, joint: usize) -> bool {
        self.joints[joint].kind != JointKind::Fixed && self.drives[joint].leader == joint
    }

    /// The joints that can be planned, depth first from the root.
    #[must_use]
    pub fn free_joints(&self) -> Vec<usize> {
        self.order.iter().copied().filter(|&joint| self.is_free(joint)).collect()
    }

    /// The free joints that move `link`, directly or through a mimic, depth first from the root.
    #[must_use]
    pub fn carrying_joints(&self, link: usize) -> Vec<usize> {
        let above = |&joint: &usize| self.parent_joints[self.ends[joint].0];
        let mut carries = vec![false; self.joints.len()];
        for joint in std::iter::successors(self.parent_joints[link], above) {
            carries[self.drives[joint].leader] = true;
        }
        self.free_joints().into_iter().filter(|&joint| carries[joint]).collect()
    }

    /// Where `joint`'s variables lie in a state. A mimic joint has one, which is never read.
    #[must_use]
    pub fn variables(&self, joint: usize) -> Range<usize> {
        self.offsets[joint]..self.offsets[joint + 1]
    }

    /// The length of a state.
    #[must_use]
    pub fn variable_count(&self) -> usize {
        self.offsets[self.joints.len()]
    }

    /// Every joint at zero, or midway between its limits if they exclude zero, as in MoveIt.
    #[must_use]
    pub fn default_state(&self) -> Vec<f64> {
        let mut state = vec![0.0; self.variable_count()];
        for (index, joint) in self.joints.iter().enumerate() {
            let values = &mut state[self.variables(index)];
            match joint.kind.limits() {
                Some((lower, upper)) if lower > 0.0 || upper < 0.0 => {
                    values[0] = lower.midpoint(upper);
                }
                None if joint.kind == JointKind::Floating => values[6] = 1.0,
                _ => {}
            }
        }
        state
    }

    /// The pose of every link in the world.
    ///
    /// # Panics
    /// If `state` is shorter than [`variable_count`](Self::variable_count).
    #[must_use]
    pub fn link_poses(&self, state: &[f64]) -> Vec<Pose> {
        let mut poses = vec![Pose::IDENTITY; self.links.len()];
        for &joint in &self.order {
            let (parent, child) = self.ends[joint];
            poses[child] = poses[parent] * self.joint_pose(joint, state);
        }
        poses
    }

    /// Where `joint`'s value comes from. A joint that mimics none leads itself.
    #[must_use]
    pub fn drive(&self, joint: usize) -> Drive {
        self.drives[joint]
    }

    /// The child's pose in the parent's frame.
    pub(crate) fn joint_pose(&self, joint: usize, state: &[f64]) -> Pose {
        let Drive { leader, multiplier, offset } = self.drives[joint];
        let values = &state[self.variables(leader)];
        if leader == joint {
            self.joints[joint].pose(values)
        } else {
            self.joints[joint].pose(&[multiplier * values.first().unwrap_or(&0.0) + offset])
        }
    }

    /// Follows the mimics from `joint` to their leader.
    fn trace_drive(&self, joint: usize) -> Result<Drive, String> {
        let mut drive = Drive { leader: joint, multiplier: 1.0, offset: 0.0 };
        for _ in 0..=self.joints.len() {
            let follower = &self.joints[drive.leader];
            let Some(mimic) = follower.mimic.as_ref().filter(|_| follower.kind != JointKind::Fixed)
            else {
                return Ok(drive);
            };
            let leader = self
                .joint_index(&mimic.joint)
                .ok_or_else(|| format!("mimics joint `{}`, which doesn't exist", mimic.joint))?;
            if follower.kind.variable_count().max(self.joints[leader].kind.variable_count()) > 1 {
                return Err("is tied to another, but planar and floating joints can't be".into());
            }
            drive = Drive {
                leader,
                multiplier: drive.multiplier * mimic.multiplier,
                offset: drive.multiplier * mimic.offset + drive.offset,
            };
        }
        Err("follows a cycle of mimic joints".into())
    }

    fn attach(&mut self, index: usize) -> Result<(), String> {
        let joint = &self.joints[index];
        check_numbers(joint)?;
        if self.joint_indices.insert(joint.name.clone(), index).is_some() {
            return Err("is defined twice".into());
        }
        let find = |name: &str| {
            self.link_index(name).ok_or_else(|| format!("names link `{name}`, which doesn't exist"))
        };
        let (parent, child) = (find(&joint.parent)?, find(&joint.child)?);
        if let Some(other) = self.parent_joints[child].replace(index) {
            return Err(format!(
                "closes a cycle of links: `{}` is already the child of joint `{}`",
                joint.child, self.joints[other].name
            ));
        }
        self.ends.push((parent, child));
        self.offsets.push(self.offsets[index] + joint.kind.variable_count());
        Ok(())
    }

    fn sort_joints(&self) -> Result<Vec<usize>, TreeError> {
        let mut children = vec![Vec::new(); self.links.len()];
        for (joint, &(parent, _)) in self.ends.iter().enumerate().rev() {
            children[parent].push(joint);
        }
        let roots: Vec<usize> =
            (0..self.links.len()).filter(|&link| self.parent_joints[link].is_none()).collect();
        let mut pending: Vec<usize> = roots.iter().flat_map(|&r| children[r].clone()).collect();
        let mut order = Vec::new();
        let mut reached = vec![false; self.joints.len()];
        while let Some(joint) = pending.pop() {
            order.push(joint);
            reached[joint] = true;
            pending.extend(&children[self.ends[joint].1]);
        }
        if let Some(mut joint) = reached.iter().position(|reached| !reached) {
            // A joint that no root reaches hangs from a cycle: climb until we are on it.
            for _ in 0..self.joints.len() {
                joint = self.parent_joints[self.ends[joint].0].unwrap_or(joint);
            }
            let link = &self.joints[joint].child;
            let cause = format!("closes a cycle of links: `{link}` is its own ancestor");
            return Err(self.joint_error(joint, cause));
        }
        match roots[..] {
            [] => Err(TreeError::Empty),
            [_] => Ok(order),
            [first, second, ..] => {
                let cause =
                    format!("is a second root: no joint ties it to `{}`", self.links[first]);
                Err(self.link_error(second, cause))
            }
        }
    }

    fn link_error(&self, index: usize, cause: String) -> TreeError {
        TreeError::Link { index, name: self.links[index].clone(), cause }
    }

    fn joint_error(&self, index: usize, cause: String) -> TreeError {
        TreeError::Joint { index, name: self.joints[index].name.clone(), cause }
    }
}

fn check_numbers(joint: &Joint) -> Result<(), String> {
    if !is_rigid(&joint.origin) {
        return Err("has an origin that is not finite, or whose quaternion is not a unit".into());
    }
    let uses_axis = !matches!(joint.kind, JointKind::Fixed | JointKind::Floating);
    if uses_axis && joint.axis.try_normalize().is_none() {
        return Err(format!("has the axis {}, which gives no direction", joint.axis));
    }
    if let Some((lower, upper)) = joint.kind.limits()
        && !(lower <= upper && (upper - lower).is_finite())
    {
        return Err(format!("has the limits {lower} to {upper}, which are no finite interval"));
    }
    if joint.mimic.as_ref().is_some_and(|m| !(m.multiplier.is_finite() && m.offset.is_finite())) {
        return Err("has a mimic multiplier or offset that is not finite".into());
    }
    Ok(())
}
