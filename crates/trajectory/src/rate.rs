use std::fmt;

/// A derivative of position that can be limited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// The first.
    Velocity,
    /// The second.
    Acceleration,
    /// The third.
    Jerk,
}

impl Rate {
    /// All three, in order.
    pub const ALL: [Self; 3] = [Self::Velocity, Self::Acceleration, Self::Jerk];
}

impl fmt::Display for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Velocity => "velocity",
            Self::Acceleration => "acceleration",
            Self::Jerk => "jerk",
        })
    }
}
