/// The bounds of [`WcoSettings::max_cells`].
const CELLS: (usize, usize) = (512, 1 << 24);

/// Which points of a link are features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FeatureSet {
    /// MP: one point in its middle.
    Middle,
    /// CH: vertices of its convex hull, spaced far apart.
    Hull,
    /// CH ∪ MP.
    #[default]
    Both,
}

/// Which links have features. Links that move as one count as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkSet {
    /// All on a free base, and else the tips.
    #[default]
    Auto,
    /// All that move.
    All,
    /// Those that carry no other.
    Tips,
}

/// How [`Wco`](crate::Wco) and [`Wis`](crate::Wis) sample. The defaults suit any robot and scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WcoSettings {
    /// The points of each link that get a sampler. Only for WCO.
    pub features: FeatureSet,
    /// The links that have features. Only for WCO.
    pub links: LinkSet,
    /// η: the share of uniform choice among samplers, and the rate of learning. Only for WCO.
    /// Default 0.1.
    pub eta: f64,
    /// The most cells that the workspace is cut into, from 512 to 2²⁴. Default 32,768.
    pub max_cells: usize,
    /// The share of samples that lay a body's long axis along the middle of the channel, if it is
    /// on a free base. From 0, as in the paper, to 1; default 0.5. Only for WCO.
    pub aligned: f64,
    /// Whether it now and then seeks channels from all milestones at once, and so finds those of
    /// long passages. False in the paper; default true. Only for WCO.
    pub sweeps: bool,
}

impl Default for WcoSettings {
    fn default() -> Self {
        let (features, links) = Default::default();
        Self { features, links, eta: 0.1, max_cells: 1 << 15, aligned: 0.5, sweeps: true }
    }
}

impl WcoSettings {
    /// The published rules, without our additions.
    #[must_use]
    pub fn paper() -> Self {
        Self { aligned: 0.0, sweeps: false, ..Self::default() }
    }

    /// Checks that every setting is within its range.
    pub fn validate(&self) -> Result<(), WcoError> {
        if !(self.eta > 0.0 && self.eta <= 1.0) {
            Err(WcoError::BadEta(self.eta))
        } else if !(CELLS.0..=CELLS.1).contains(&self.max_cells) {
            Err(WcoError::BadCellLimit(self.max_cells))
        } else if !(0.0..=1.0).contains(&self.aligned) {
            Err(WcoError::BadAlignedShare(self.aligned))
        } else {
            Ok(())
        }
    }
}

/// Why a sampler can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WcoError {
    /// η is out of range.
    #[error("eta must be above 0 and at most 1, not {0}")]
    BadEta(f64),
    /// The limit on cells is out of range.
    #[error("the limit on cells must be from {least} to {most}, not {0}", least = CELLS.0, most = CELLS.1)]
    BadCellLimit(usize),
    /// The group was made from another robot's tree.
    #[error("the group belongs to a robot with other links")]
    ForeignGroup,
    /// There is nothing to put a feature on.
    #[error("no link that moves has a collision shape")]
    NoShapes,
    /// The caller asked it to stop.
    #[error("making the sampler was interrupted")]
    Interrupted,
    /// The share of aligned samples is out of range.
    #[error("the share of aligned samples must be from 0 to 1, not {0}")]
    BadAlignedShare(f64),
}
