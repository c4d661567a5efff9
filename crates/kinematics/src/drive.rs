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
