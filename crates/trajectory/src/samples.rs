/// A motion at a list of times. Each table holds one row of coordinates after another.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Samples {
    /// In seconds, rising.
    pub times: Vec<f64>,
    /// The configuration at each time.
    pub positions: Vec<f64>,
    /// The rate of each coordinate at each time. It is empty if they are not known.
    pub velocities: Vec<f64>,
    /// The rate of each velocity at each time. It is empty if they are not known.
    pub accelerations: Vec<f64>,
}

impl Samples {
    /// Samples of positions alone.
    #[must_use]
    pub fn new(times: Vec<f64>, positions: Vec<f64>) -> Self {
        Self { times, positions, ..Self::default() }
    }
}
