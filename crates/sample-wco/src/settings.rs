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
}

impl Default for WcoSettings {
    fn default() -> Self {
        let (features, links) = Default::default();
        Self { features, links, eta: 0.1, max_cells: 1 << 15 }
    }
}

impl WcoSettings {
    /// Checks that every setting is within its range.
    pub fn validate(&self) -> Result<(), WcoError> {
        if !(self.eta > 0.0 && self.eta <= 1.0) {
            Err(WcoError::BadEta(self.eta))
        } else if !(CELLS.0..=CELLS.1).contains(&self.max_cells) {
            Err(WcoError::BadCellLimit(self.max_cells))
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
}
