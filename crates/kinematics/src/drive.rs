use crate::{JointKind, Tree};

/// Where a joint's value comes from: `multiplier * leader + offset`, after all mimics in between.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// The index of the joint that leads. If it is fixed, its value counts as zero.
    pub leader: usize,
    /// The factor on the leader's value.
    pub multiplier: f64,
    /// What is added to that.
    pub offset: f64,
}

impl Drive {
    /// Follows the mimics from `joint` to their leader.
    pub(crate) fn trace(tree: &Tree, joint: usize) -> Result<Self, String> {
        let mut drive = Self { leader: joint, multiplier: 1.0, offset: 0.0 };
        for _ in 0..=tree.joints().len() {
            let follower = &tree.joints()[drive.leader];
            let Some(mimic) = follower.mimic.as_ref().filter(|_| follower.kind != JointKind::Fixed)
            else {
                return Ok(drive);
            };
            let leader = tree
                .joint_index(&mimic.joint)
                .ok_or_else(|| format!("mimics joint `{}`, which doesn't exist", mimic.joint))?;
            if follower.kind.variable_count().max(tree.joints()[leader].kind.variable_count()) > 1 {
                return Err("is tied to another, but planar and floating joints can't be".into());
            }
            drive = Self {
                leader,
                multiplier: drive.multiplier * mimic.multiplier,
                offset: drive.multiplier * mimic.offset + drive.offset,
            };
        }
        Err("follows a cycle of mimic joints".into())
    }
}
