/// The job that a strategy does. Each kind has its own option, and its own set of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A whole search.
    Planner,
    /// Draws configurations.
    Sampler,
    /// Picks the neighbours that a roadmap's node tries to join.
    Policy,
    /// Gives the route of a roadmap's edge.
    Local,
    /// Measures which nodes of a roadmap are near.
    Metric,
    /// Foretells which checks will fail.
    Filter,
    /// Says where a tree's node steps.
    Expansion,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Planner,
        Self::Sampler,
        Self::Policy,
        Self::Local,
        Self::Metric,
        Self::Filter,
        Self::Expansion,
    ];

    /// The option that chooses a strategy of this kind, without the dashes in front.
    #[must_use]
    pub fn option(self) -> &'static str {
        match self {
            Self::Planner => "planner",
            Self::Sampler => "sampler",
            Self::Policy => "connect",
            Self::Local => "local",
            Self::Metric => "metric",
            Self::Filter => "filter",
            Self::Expansion => "expand",
        }
    }

    /// The name that stands for leaving the option alone.
    #[must_use]
    pub fn default_name(self) -> &'static str {
        match self {
            Self::Planner => "auto",
            Self::Sampler => "uniform",
            Self::Policy => "k-closest",
            Self::Local => "straight",
            Self::Metric => "euclidean",
            Self::Filter | Self::Expansion => "none",
        }
    }

    pub(crate) fn of_option(option: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.option() == option)
    }

    /// Whether `text` asks for no part of this kind, and so suits any planner.
    pub(crate) fn is_unset_by(self, text: &str) -> bool {
        !matches!(self, Self::Planner | Self::Policy)
            && text.trim().trim_end_matches(':') == self.default_name()
    }
}
