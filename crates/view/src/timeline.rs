/// When a path's waypoints are passed, and how fast the joints then move.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    pub(crate) times: Vec<f64>,
    /// Each with its name and its limit.
    pub(crate) speeds: Vec<(String, Option<f64>, Vec<f64>)>,
}

impl Timeline {
    /// With the seconds at each waypoint.
    #[must_use]
    pub fn new(times: Vec<f64>) -> Self {
        Self { times, speeds: Vec::new() }
    }

    /// Adds a plot of the `speeds` at each waypoint against their `limit`.
    pub fn add_speed(&mut self, name: impl Into<String>, limit: Option<f64>, speeds: Vec<f64>) {
        self.speeds.push((name.into(), limit, speeds));
    }
}
