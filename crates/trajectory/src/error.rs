use pathlore_cspace::ConfigurationError;

use crate::rate::Rate;

/// Why limits can't be had, or a path can't be timed or sampled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TimingError {
    /// The limits leave out this coordinate, give it twice, or join it with one of another kind.
    #[error("coordinate {0} needs exactly one limit, and a rotation needs one to itself")]
    Coverage(usize),
    /// A limit is not above zero, or is infinite where timing needs it.
    #[error("the {rate} limit of coordinate {coordinate} must be a positive number, not {value}")]
    #[non_exhaustive]
    BadLimit {
        /// The first coordinate that it limits.
        coordinate: usize,
        /// What it limits.
        rate: Rate,
        /// Its value.
        value: f64,
    },
    /// The limits were made for a space with other components.
    #[error("the limits are for another space")]
    OtherSpace,
    /// The path has no waypoints.
    #[error("the path has no waypoints")]
    EmptyPath,
    /// The waypoint with this index is no configuration of the space.
    #[error("waypoint {0} is unusable: {1}")]
    BadWaypoint(usize, ConfigurationError),
    /// The limits are so low, or the path so long, that the duration is no finite number.
    #[error("at these limits the motion would never end")]
    Endless,
    /// The time between samples, or the step of the checks, is not a positive number.
    #[error("a step must be a positive number, not {0}")]
    BadStep(f64),
    /// There would be too many samples to hold.
    #[error("sampling {duration:.3} s every {step} s would give too many samples")]
    #[non_exhaustive]
    TooManySamples {
        /// The trajectory's duration.
        duration: f64,
        /// The time between samples.
        step: f64,
    },
}
