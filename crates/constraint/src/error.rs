/// Why a constraint can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ConstraintError {
    /// The link with this name is not one of the group's.
    #[error("the robot has no link `{0}`")]
    NoSuchLink(String),
    /// There is no joint, or variable of one, with this name that has a value of its own.
    #[error("the robot has no joint `{0}` that turns or slides about one axis")]
    NoSuchJoint(String),
    /// The constraint on this link or joint has a number that is not finite, a quaternion that is
    /// no unit, or nothing that would meet it.
    #[error("the path constraint on `{0}` is empty, or has a number that makes no sense")]
    Malformed(String),
    /// The constraint on this link leaves no room for straight motions of the joints.
    #[error(
        "the path constraint on `{0}` has a tolerance below 0.00001, which no motion of the joints \
         can keep; widen it to what the task allows, such as 0.001"
    )]
    TooNarrow(String),
}
