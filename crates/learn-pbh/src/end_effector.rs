use pathlore_cspace::Metric;
use pathlore_kinematics::{Group, Pose, Tree, Vec3};

/// Robots with up to this many frames are placed without allocating.
const FRAMES_ON_STACK: usize = 16;

/// PBH's default distance: how far apart two configurations put the origin of one link.
#[derive(Clone, Debug)]
pub struct EndEffector {
    group: Group,
    frame: usize,
    offset: Vec3,
}

impl EndEffector {
    /// Follows the link with this index in the tree that `group` was made from.
    ///
    /// # Panics
    /// If there is no such link.
    #[must_use]
    pub fn new(group: &Group, link: usize) -> Self {
        let (frame, pose) = group.mount(link);
        Self { group: group.clone(), frame, offset: pose.translation }
    }

    /// The link that the most of `joints` carry. Among equals it is the one with the most links
    /// above it, and then the first.
    #[must_use]
    pub fn default_link(tree: &Tree, joints: &[usize]) -> usize {
        let depth = |&link: &usize| {
            let above = |&joint: &usize| tree.parent_joint(tree.joint_links(joint).0);
            let chain: Vec<_> = std::iter::successors(tree.parent_joint(link), above).collect();
            (chain.iter().filter(|joint| joints.contains(joint)).count(), chain.len())
        };
        (0..tree.links().len()).rev().max_by_key(depth).unwrap_or_default()
    }

    /// Where the link's origin lies at `q`.
    #[must_use]
    pub fn position(&self, q: &[f64]) -> Vec3 {
        let place = |poses: &mut [Pose]| {
            self.group.place_frames(q, poses);
            poses[self.frame].translation + poses[self.frame].rotation * self.offset
        };
        match self.group.frame_count() {
            ..=FRAMES_ON_STACK => place(&mut [Pose::IDENTITY; FRAMES_ON_STACK]),
            count => place(&mut vec![Pose::IDENTITY; count]),
        }
    }
}

impl Metric for EndEffector {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.position(a).distance(self.position(b))
    }
}
